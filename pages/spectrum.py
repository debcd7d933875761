from dataclasses import replace

from sketchviz.lessons.spectrum import VIEWS
from sketchviz.lessons.spectrum.sweep import Result
from sketchviz.sketches import SKETCHES
from sketchviz.ui import shared_controls as shared
from sketchviz.ui.controls import Toggle
from sketchviz.ui.page import show
from sketchviz.ui.untabbed import Challenge, Lesson, Preset, Question


def judge(result: Result) -> tuple[bool, str]:
    frame = next(frame for frame in result.frames if frame.m == result.opening_size)
    lower, nonzeros = frame.eigenvalues[0], result.settings.nonzeros
    feedback = f"With s = {nonzeros}, the smallest eigenvalue at m = 4d is {lower:.2f}."
    return bool(lower >= 0.15 and nonzeros <= 4), feedback


LESSON = Lesson(
    name="spectrum",
    title="How much does a sketch distort the problem?",
    intro="$C_S$ compares the sketched problem with the true one: if the sketch were perfect, all "
    "its $d$ eigenvalues would be 1. They spread by a known law, and its two edges set how fast a "
    "solver converges.",
    views=VIEWS,
    controls=[
        shared.SKETCH,
        shared.NONZEROS,
        Toggle("regularised", "Regularise (ν > 0)"),
        replace(shared.NU, when=lambda v: v["regularised"]),
        *(control for control in shared.PROBLEM if control.key not in ("nu", "noise")),
        Toggle(
            "compare",
            "Show a Gaussian sketch’s law",
            when=lambda v: SKETCHES[v["sketch"]].law != "marchenko_pastur",
        ),
    ],
    main={view: ["sketch", "nonzeros", "compare", "regularised", "nu", "d"] for view in VIEWS},
    presets=[
        Preset(
            "Orthogonal is tighter",
            "An SRHT never repeats itself, so its edges lie inside Marchenko–Pastur’s, the more so "
            "as m nears n.",
            {"sketch": "srht"},
        ),
        Preset(
            "Regularised",
            "Only about $d_e$ eigenvalues spread; the others stay at 1.",
            {"regularised": True},
        ),
        Preset(
            "CountSketch fails",
            "When two rows of high leverage land in one bucket, a direction is lost and an "
            "eigenvalue drops to 0.",
            {"sketch": "countsketch", "rows": "uneven", "compare": True},
        ),
    ],
    questions=[
        Question(
            "With a Gaussian sketch of m = 4d rows, the largest eigenvalue is about…",
            ["1.25", "1.5", "2.25"],
            "2.25",
            "The edge is $(1+\\sqrt{d/m})^2 = 2.25$. Distortion falls only like $\\sqrt{d/m}$.",
            {},
        ),
        Question(
            "With ν = 0 and a Gaussian sketch, the rows’ leverage becomes very uneven. The "
            "spectrum…",
            ["keeps the same law", "grows outliers", "shifts towards 0"],
            "keeps the same law",
            "A Gaussian matrix looks the same in every basis, so $SU$ is Gaussian whatever $U$ is.",
            {"rows": "uneven"},
        ),
    ],
    challenge=Challenge(
        "On very uneven rows, lift the smallest eigenvalue at m = 4d to 0.15, with at most four "
        "non-zeros a column.",
        {"sketch": "sjlt", "rows": "uneven", "nonzeros": 1},
        ["nonzeros"],
        judge,
        {"nonzeros": 4},
    ),
    mathematics=r"""
$C_S=H^{-1/2}H_SH^{-1/2}$, where $H=A^\top A+\nu^2I$ and $H_S=(SA)^\top SA+\nu^2I$.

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

if __name__ == "__main__":
    show(LESSON)
