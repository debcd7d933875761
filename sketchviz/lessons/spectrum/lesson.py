"""What the views share: controls and mathematics."""

from dataclasses import replace

from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Toggle
from sketchviz.lessons.common.lesson import Lesson
from sketchviz.lessons.spectrum import VIEWS, circle, eigenvalues, rates
from sketchviz.sketches import SKETCHES

LESSON = Lesson(
    name="spectrum",
    title="How does a sketch distort the data?",
    views=VIEWS,
    tabs={"circle": circle.TAB, "eigenvalues": eigenvalues.TAB, "rates": rates.TAB},
    controls=[
        circle.UNKNOWNS_CONTROL,
        shared.SKETCH,
        shared.NONZEROS,
        Toggle("regularised", "Add the penalty ν"),
        replace(shared.NU, label="Penalty ν", when=lambda v: v["regularised"]),
        *(control for control in shared.PROBLEM if control.key not in ("nu", "noise", "rows")),
        replace(
            shared.ROW_LEVERAGE,
            label="How much rows matter",
            when=lambda v: v["view"] == "circle" or shared.is_generated(v),
        ),
        Toggle(
            "compare",
            "Show a Gaussian sketch’s law",
            when=lambda v: SKETCHES[v["sketch"]].law != "marchenko_pastur",
        ),
    ],
    mathematics=r"""
$C_S=H^{-1/2}H_SH^{-1/2}$, where $H=A^\top A+\nu^2I$ and $H_S=(SA)^\top SA+\nu^2I$. If
$\nu=0$ and $v$ is an eigenvector with eigenvalue $\lambda$, then $x=H^{-1/2}v$ has
$\lVert SAx\rVert^2=\lambda\lVert Ax\rVert^2$. The ellipse is the image of the unit circle under
$C_S$, in the plane of its two extreme eigenvectors.

**Gaussian or Rademacher, ν = 0.** Marchenko–Pastur with $\rho=d/m$:

$$
\lambda_\pm=(1\pm\sqrt\rho)^2,\qquad
p(\lambda)=\frac{\sqrt{(\lambda_+-\lambda)(\lambda-\lambda_-)}}{2\pi\rho\lambda}.
$$

If $m<d$, then $d-m$ eigenvalues are zero.

**Haar or SRHT, ν = 0.** With $\gamma=d/n$ and $\xi=m/n$:

$$
\lambda_\pm=\frac{\big(\sqrt{\xi(1-\gamma)}\pm\sqrt{\gamma(1-\xi)}\big)^2}{\xi},\qquad
p(\lambda)=\frac{\xi\sqrt{(\lambda_+-\lambda)(\lambda-\lambda_-)}}{2\pi\gamma\lambda(1-\xi\lambda)}.
$$

If $m+d>n$, then $m+d-n$ eigenvalues equal $n/m$.

**Gaussian, ν > 0.** With weights $w_j=\sigma_j^2/(\sigma_j^2+\nu^2)$ and $z$ just above the real
point $\lambda$, solve $e=\tfrac1m\sum_j w_j/q_j$ where $q_j=1-w_j+w_j/(1+e)-z$. Then
$p(\lambda)=\operatorname{Im}\operatorname{mean}(1/q_j)/\pi$.

**Rates.** With $\kappa=\lambda_{\max}/\lambda_{\min}$, each step multiplies the error by
$\big(\tfrac{\kappa-1}{\kappa+1}\big)^2$ for IHS with its best step size, and in the long run by
$\big(\tfrac{\sqrt\kappa-1}{\sqrt\kappa+1}\big)^2$ for PCG. Under Marchenko–Pastur the latter is
exactly $d/m$.
""",
    source="Lacotte and Pilanci, *Faster Least Squares Optimization*, §2 and §3.",
)
