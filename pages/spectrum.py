from dataclasses import replace
from typing import Any

import numpy as np

from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Ladder, Toggle
from sketchviz.lessons.common.lesson import Challenge, Claim, Lesson, Preset, Question, Run, Tab
from sketchviz.lessons.spectrum import VIEWS, circle, rates, sweep
from sketchviz.sketches import SKETCHES
from sketchviz.ui.page import show

MAIN = ["sketch", "nonzeros", "regularised", "nu", "data"]


def spread(run: Run, multiple: int, **changes: Any) -> float:
    return np.ptp(run(**changes).stretches[circle.MULTIPLES.index(multiple)])


def closest(value: float, options: dict[str, float]) -> str:
    return min(options, key=lambda option: abs(np.log(options[option] / value)))


def follows_its_law(result: sweep.Result) -> bool:
    frames = [frame for frame in result.frames if frame.m >= 2 * result.dimension]
    return all(f.prediction and np.allclose(f.edges, f.prediction.edges, rtol=0.2) for f in frames)


def judge_circle(result: circle.Result, frame: int) -> tuple[bool, str]:
    m, (low, high) = result.sizes[frame], result.stretches[frame, [0, -1]]
    feedback = f"With {m:,} rows, the stretches run from {low:.2f} to {high:.2f}."
    return bool(low >= 0.5 and high <= 1.5 and m <= 512), feedback


def judge_sparse(result: sweep.Result, frame: int) -> tuple[bool, str]:
    shown, nonzeros = result.frames[frame], result.settings.nonzeros
    feedback = (
        f"With {nonzeros} a column, the smallest at m = {shown.m} is {shown.edges.lower:.2f}."
    )
    return bool(shown.edges.lower >= 0.15 and nonzeros <= 4 and shown.m <= 1024), feedback


CIRCLE = Tab(
    "Circle to ellipse",
    "The vectors Ax of length 1 form a circle, here seen in one plane, and a perfect sketch would "
    "keep it. By chance, a real one stretches some directions and squashes others: each factor on "
    "squared length is an **eigenvalue** of C<sub>S</sub>. With enough rows the chance averages "
    "out, and they close in on 1.",
    ["unknowns", "sketch", "nonzeros"],
    presets=[
        Preset(
            "A lost direction",
            "Blind sampling misses the few rows that matter. At 32 rows the smallest stretch is "
            "nearly 0, and the ellipse is flat.",
            {"sketch": "uniform", "rows": "uneven"},
            lambda run: run().stretches[circle.OPENING, 0] < 0.005,
        ),
        Preset(
            "No rows to spare",
            "With as many rows as directions, the smallest stretch is under a tenth.",
            {"at": 8},
            lambda run: run().stretches[0, 0] < 0.1,
        ),
    ],
    questions=[
        Question(
            "With 32 directions, the sketch grows from 128 to 512 rows. The gap between the "
            "largest and the smallest stretch…",
            ["roughly halves", "falls to a quarter", "stays the same"],
            "roughly halves",
            "The gap is about 4√(d/m), for d directions and m rows.",
            {"unknowns": 32, "at": 512},
            lambda run: closest(
                spread(run, 16) / spread(run, 4),
                {"roughly halves": 0.5, "falls to a quarter": 0.25, "stays the same": 1},
            ),
        ),
        Question(
            "Keep 128 rows, but go from 8 directions to 32. The ellipse gets…",
            ["rounder", "flatter"],
            "flatter",
            "More directions give chance more room: what counts is rows per direction.",
            {"unknowns": 32, "at": 128},
            lambda run: "flatter" if spread(run, 4) > spread(run, 16, unknowns=8) else "rounder",
        ),
    ],
    challenge=Challenge(
        "On very uneven rows, get every stretch between 0.5 and 1.5 with at most 512 rows.",
        {"sketch": "uniform", "rows": "uneven"},
        ["sketch", "nonzeros", "at"],
        judge_circle,
        {"sketch": "gaussian", "at": 512},
        [{"at": 512}, {"sketch": "gaussian", "at": 1024}, {"sketch": "gaussian", "at": 16}],
    ),
    claims=[
        Claim(
            "they close in on 1",
            lambda run: np.abs(run().stretches[-1] - 1).max() < 0.3 < spread(run, 4) / 2,
        ),
        Claim(
            "Four times the rows bring them about twice as close to 1",
            lambda run: 0.35 < spread(run, 64, unknowns=32) / spread(run, 16, unknowns=32) < 0.65,
        ),
    ],
)

EIGENVALUES = Tab(
    "Hundreds of directions",
    "With many directions, chance becomes predictable. The stretches of a Gaussian sketch fill a "
    "known shape, which without ν depends only on the rows per direction, m/d.",
    MAIN,
    title="Can the stretches be predicted?",
    presets=[
        Preset(
            "Orthogonal is tighter",
            "An SRHT never repeats itself, so at m = 4d its stretches lie inside a Gaussian "
            "sketch’s.",
            {"sketch": "srht", "compare": True},
            lambda run: run().opening.edges.lower > 0.25 and run().opening.edges.upper < 2.25,
        ),
        Preset(
            "With a penalty",
            "Only about d<sub>e</sub> stretches spread out. The muted ones stay near 1.",
            {"regularised": True},
            lambda run: (
                0.7 < np.sum(abs(run().opening.eigenvalues - 1) > 0.02) / run().dimension < 1.6
            ),
        ),
        Preset(
            "CountSketch fails",
            "When two rows that matter are added into the same new row, a direction is lost and "
            "its stretch drops to nearly 0.",
            {"sketch": "countsketch", "rows": "uneven", "compare": True},
            lambda run: run().opening.edges.lower < 0.05,
        ),
    ],
    questions=[
        Question(
            "With a Gaussian sketch of m = 4d rows, the largest stretch is about…",
            ["1.25", "1.5", "2.25"],
            "2.25",
            "The edge is (1 + √(d/m))² = 2.25.",
            {},
            lambda run: closest(
                run().opening.edges.upper, {"1.25": 1.25, "1.5": 1.5, "2.25": 2.25}
            ),
        ),
        Question(
            "A few rows of the data come to matter far more than the rest. With a Gaussian sketch, "
            "the stretches…",
            ["keep the same shape", "spread out"],
            "keep the same shape",
            "Normal weights favour no direction, so it makes no difference which rows matter.",
            {"rows": "uneven"},
            lambda run: "keep the same shape" if follows_its_law(run()) else "spread out",
        ),
    ],
    challenge=Challenge(
        "On very uneven rows, lift the smallest stretch to 0.15, with at most 1,024 rows and four "
        "non-zeros a column.",
        {"sketch": "sjlt", "rows": "uneven", "nonzeros": 1},
        ["nonzeros", "at"],
        judge_sparse,
        {"nonzeros": 4},
        [{"nonzeros": 4, "at": 1792}],
    ),
    claims=[
        Claim("fill a known shape", lambda run: follows_its_law(run())),
        Claim(
            "the stretches run from about 0.25 to 2.25",
            lambda run: np.allclose(run().opening.edges, [0.25, 2.25], rtol=0.1),
        ),
    ],
)

RATES = Tab(
    "What it promises",
    "In the next lessons, the sketch steers two solvers, IHS and PCG. Only the largest and the "
    "smallest stretch enter their promise: the closer together, the less error a step leaves.",
    MAIN,
    title="How fast a solver do the stretches promise?",
    claims=[
        Claim(
            "Under Marchenko–Pastur the latter is exactly $d/m$",
            lambda run: abs(rates.rate("pcg", run().opening.edges) - 0.25) < 0.03,
        )
    ],
    from_paper=True,
)

LESSON = Lesson(
    name="spectrum",
    title="How does a sketch distort the data?",
    views=VIEWS,
    tabs={"circle": CIRCLE, "eigenvalues": EIGENVALUES, "rates": RATES},
    controls=[
        Ladder("unknowns", "Directions in the data", [2, 4, 8, 16, 32]),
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
    takeaway="Each eigenvalue of C<sub>S</sub> is the sketch’s stretch in one direction. Four "
    "times the rows bring them about twice as close to 1.",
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

if __name__ == "__main__":
    show(LESSON)
