"""What the views share: controls and mathematics."""

from dataclasses import replace
from typing import Any

from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Ladder
from sketchviz.lessons.common.lesson import Lesson
from sketchviz.lessons.common.shared_controls import DataChoice
from sketchviz.lessons.common.spectrum import GENERATED
from sketchviz.lessons.sketches import VIEWS, covariance, critical, distortion, picture, rows, stall
from sketchviz.lessons.sketches.covariance import sized
from sketchviz.lessons.sketches.draws import FIRST_EXPONENTIAL, MOST_COLUMNS


class Spectra(DataChoice):
    """Also reads version 1's name for the exponential spectrum."""

    def parse(self, text: str) -> Any:
        return text if text == FIRST_EXPONENTIAL else super().parse(text)

    def shown_as(self, value: str) -> str:
        return "exponential" if value == FIRST_EXPONENTIAL else value


LESSON = Lesson(
    name="sketches",
    title="How can a few rows stand in for many?",
    views=VIEWS,
    tabs={
        "rows": rows.TAB,
        "picture": picture.TAB,
        "distortion": distortion.TAB,
        "stall": stall.TAB,
        "critical": critical.TAB,
        "covariance": covariance.TAB,
    },
    controls=[
        rows.LARGE_CONTROL,
        rows.AIMED_CONTROL,
        shared.SKETCH,
        distortion.SKETCHES_CONTROL,
        replace(
            shared.NONZEROS,
            when=lambda v: (
                "sjlt" in (v["sketches"] if v["view"] == "distortion" else [v["sketch"]])
            ),
        ),
        picture.KEPT_CONTROL,
        stall.M_CONTROL,
        replace(
            shared.ROW_LEVERAGE,
            when=lambda v: v["view"] != "critical" or v["data"] != "upload",
        ),
        Ladder(
            "d",
            "Columns d",
            shared.half_doublings(4, MOST_COLUMNS),
            when=lambda v: sized(v, by=("typed", "upload")),
        ),
        Ladder(
            "n", "Rows n", shared.doublings(2048, 8192), when=lambda v: sized(v, by=("upload",))
        ),
        covariance.VARIABLES_CONTROL,
        replace(shared.NU, label="Penalty ν", rungs=[0.0, *shared.decades(-3, 0)]),
        Spectra("data", "Spectrum of A", GENERATED),
        replace(shared.DECAY, when=lambda v: v["data"] in ("exponential", FIRST_EXPONENTIAL)),
        *(control for control in shared.SPECTRUM if control.key not in ("data", "decay")),
        shared.SEED,
    ],
    mathematics=r"""
Every sketch is scaled so that $\mathbb E[S^\top S]=I$, so squared lengths are right on average.
A mixed row $\sum_i g_ia_i/\sqrt m$ with standard normal $g_i$ is normal with variance
$\lVert a\rVert^2/m$, however the length is spread over the rows. A sampled row $a_i\sqrt{n/m}$ has
the same mean square, but may owe it all to a rare event.

With $H=A^\top A+\nu^2I$,
$H_S=(SA)^\top SA+\nu^2I$ and $C_S=H^{-1/2}H_SH^{-1/2}$, the embedding error is

$$
\varepsilon=\lVert C_S-I\rVert=\max_{x\ne0}\frac{\big|\,\lVert SAx\rVert^2-\lVert Ax\rVert^2\big|}
{\lVert Ax\rVert^2+\nu^2\lVert x\rVert^2}.
$$

For a Gaussian sketch, $\nu=0$ and large $d$, it is $2\sqrt{d/m}+d/m$; small $d$ gives a little
less. The **leverage** of row $a_i$ is $a_i^\top(A^\top A)^{-1}a_i$, between 0 and 1.

**Proven sizes.** Let $\delta$ be the chance of failure, here 0.1, and $d_e$ the effective
dimension, which is $d$ if $\nu=0$. With $m\ge m_\delta/\rho$ rows, the $\varepsilon$ of an SRHT is
at most $\max(\sqrt\rho,\rho)$ (Theorem 5.1), and that of a Gaussian sketch at most
$2\sqrt\rho+\rho$ (Theorem 5.2), where

$$
m_\delta^{\text{SRHT}}=16\log\tfrac{16d_e}{\delta}
\Big(\sqrt{d_e}+\sqrt{8\log\tfrac{2n}{\delta}}\Big)^2,\qquad
m_\delta^{\text{Gaussian}}=\Big(\sqrt{d_e}+\sqrt{8\log\tfrac{16}{\delta}}\Big)^2.
$$

For CountSketch, the SJLT with one non-zero a column, Table 1 gives the order $d_e^2/\delta$. Since
$\mathbb E\lVert C_S-I\rVert_F^2\le(d_e^2+d_e)/m$, Markov's inequality shows that
$m=(d_e^2+d_e)/(\delta\varepsilon^2)$ rows leave an embedding error of at most $\varepsilon$.
With about $\log d$ non-zeros a column, the order falls to $d\log d/\varepsilon^2$.

The measured size is where the 90% quantile of 40 draws falls to the target.

**Covariance** (Theorem 5.3). For Gaussian samples,
$\lVert\tilde\Sigma-\Sigma\rVert\le(2\sqrt\rho+\rho)\lVert\Sigma\rVert$ under the Gaussian condition
on $m$, with $d_\Sigma=\operatorname{tr}\Sigma/\lVert\Sigma\rVert$ for $d_e$.

**Why sketch-and-solve stalls.** Let $f(x)=\tfrac12\lVert Ax-y\rVert^2$. The excess is
$f(x)/f(x^*)-1$. The best residual $y-Ax^*$ is orthogonal to the columns of $A$, but
after sketching it is not, so the sketched fit chases it. For a Gaussian sketch and $\nu=0$,

$$
\mathbb E\,\frac{f(x)}{f(x^*)}-1=\frac{d}{m-d-1}.
$$

An iteration takes its gradient from all the data and uses $H_S$ only as a preconditioner. That
gradient vanishes only at $x^*$, so a rough sketch costs steps, not accuracy.
""",
    source="Lacotte and Pilanci, *Fast Convex Quadratic Optimization Solvers with Adaptive "
    "Sketching-based Preconditioners*, §2 and §5.",
)
