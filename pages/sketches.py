from dataclasses import replace

from sketchviz.charts.text import number
from sketchviz.lessons.sketches import VIEWS
from sketchviz.lessons.sketches.distortion import LARGEST_SIZE
from sketchviz.lessons.sketches.stall import Result
from sketchviz.sketches import SKETCHES
from sketchviz.ui import shared_controls as shared
from sketchviz.ui.controls import Choices, Ladder, Slider, Values
from sketchviz.ui.page import show
from sketchviz.ui.untabbed import Challenge, Lesson, Preset, Question
from sketchviz.ui.upload import DataChoice


def uses_generated(values: Values) -> bool:
    return values["view"] != "distortion" or values["data"] == "generated"


def judge(result: Result) -> tuple[bool, str]:
    samples = SKETCHES[result.sketch].samples_rows
    feedback = f"With {result.m:,} rows, solving once leaves an excess of {number(result.once)}."
    if not samples:
        feedback += " But this sketch mixes rows instead of picking them."
    return samples and result.m <= 512 and result.once <= 0.1, feedback


LESSON = Lesson(
    name="sketches",
    title="What does a sketch look like, and when does it fail?",
    intro="A **sketch** is a random matrix $S$ that turns the $n$ rows of a data matrix $A$ into "
    "the $m$ rows of $SA$. It mixes rows or picks them, and a fit to the few should be close to a "
    "fit to all.",
    view_intros={
        "distortion": "**Distortion** $\\lVert C_S-I\\rVert$ is the most that a sketch of $m$ rows "
        "changes any squared length $\\lVert Ax\\rVert^2$, as a share of it. At 0 the sketch is "
        "perfect; from 1 on, it may have lost a direction.",
        "stall": "$f(x)$ is the squared misfit of $x$ on $d$ columns, and $x^*$ the best fit. We "
        "can solve the sketched problem once, or let the sketch steer repeated steps on the true "
        "problem.",
        "critical": "How many rows $m$ keep the distortion $\\lVert C_S-I\\rVert$ below a target "
        "$\\varepsilon$ in nine draws out of ten? Two theorems give sizes that are proven to be "
        "enough.",
        "covariance": "Estimating a covariance $\\Sigma$ by $\\tilde\\Sigma$ from $m$ samples is "
        "sketching too. The error depends on $d_\\Sigma$, the total variance over the largest, and "
        "not on the number of variables.",
    },
    views=VIEWS,
    controls=[
        shared.SKETCH,
        DataChoice("data", "Data", {"generated": "Generated"}, help="Or a file from “Your data”."),
        Choices("sketches", "Sketches", shared.SKETCH_LABELS),
        replace(
            shared.NONZEROS,
            when=lambda v: (
                "sjlt" in (v["sketches"] if v["view"] == "distortion" else [v["sketch"]])
            ),
        ),
        Slider("kept", "New rows m", 2, 32),
        Ladder("m", "Sketch size m", shared.half_doublings(16, LARGEST_SIZE)),
        replace(shared.ROW_LEVERAGE, carried=False, when=None),
        Ladder(
            "d", "Columns d", shared.half_doublings(4, 64), help="At most 64.", when=uses_generated
        ),
        Ladder(
            "n", "Rows n", shared.doublings(2048, 8192), help="At most 8,192.", when=uses_generated
        ),
        Ladder("variables", "Variables", shared.half_doublings(8, 256), help="At most 256."),
        replace(shared.NU, rungs=[0.0, *shared.decades(-3, 0)], carried=False),
        replace(
            shared.DECAY,
            carried=False,
            when=lambda v: v["view"] == "covariance" or (v["nu"] > 0 and uses_generated(v)),
        ),
        shared.SEED,
    ],
    main={
        "picture": ["sketch", "nonzeros", "kept", "rows", "seed"],
        "distortion": ["sketches", "nonzeros", "data", "d"],
        "stall": ["sketch", "nonzeros", "m", "d", "rows"],
        "critical": ["d", "rows", "nu", "decay"],
        "covariance": ["variables", "decay"],
    },
    presets=[
        Preset(
            "A sparse sketch",
            "CountSketch has one entry a column, so forming SA takes a single pass over A.",
            {"sketch": "countsketch"},
        ),
        Preset(
            "Uniform sampling fails",
            "On uneven rows, a blind pick misses the few rows that matter and overweights those it "
            "hits. Leverage sampling looks at A first; an SRHT mixes the rows first.",
            {"view": "distortion", "sketches": ("srht", "uniform", "leverage")},
        ),
        Preset(
            "The paper’s sizes",
            "With ν > 0 the sizes follow the effective dimension, here about 10, and not the 64 "
            "columns. The paper proves these sizes without plotting them; the data are generated.",
            {"view": "critical", "d": 64, "nu": 0.1},
        ),
    ],
    questions=[
        Question(
            "A Gaussian sketch gets four times as many rows. Its distortion…",
            ["roughly halves", "falls to a quarter", "stays the same"],
            "roughly halves",
            "Once $m$ is well above $d$, distortion is about $2\\sqrt{d/m}$.",
            {"view": "distortion", "sketches": ("gaussian",)},
        ),
        Question(
            "With 16 columns, about how many Gaussian rows does one sketched solve need for an "
            "excess of one in a million?",
            ["160", "16,000", "16 million"],
            "16 million",
            "The mean excess is $d/(m-d-1)$. Iterating gets there with 128 rows in a few steps.",
            {"view": "stall"},
        ),
    ],
    challenge=Challenge(
        "On very uneven rows, pick at most 512 rows, without mixing them, so that solving once "
        "leaves an excess of at most 0.1.",
        {"view": "stall", "rows": "uneven", "sketch": "uniform"},
        ["sketch", "m"],
        judge,
        {"sketch": "leverage", "m": 512},
    ),
    mathematics=r"""
Every sketch is scaled so that $\mathbb E[S^\top S]=I$. With $H=A^\top A+\nu^2I$,
$H_S=(SA)^\top SA+\nu^2I$ and $C_S=H^{-1/2}H_SH^{-1/2}$, the distortion is

$$
\lVert C_S-I\rVert=\max_{x\ne0}\frac{\big|\,\lVert SAx\rVert^2-\lVert Ax\rVert^2\big|}
{\lVert Ax\rVert^2+\nu^2\lVert x\rVert^2}.
$$

For a Gaussian sketch, $\nu=0$ and large $d$, it is $2\sqrt{d/m}+d/m$; small $d$ gives a little
less. The **leverage** of row $a_i$ is $a_i^\top(A^\top A)^{-1}a_i$, between 0 and 1.

**Proven sizes.** Let $\delta$ be the chance of failure, here 0.1, and $d_e$ the effective
dimension, which is $d$ if $\nu=0$. With $m\ge m_\delta/\rho$ rows, the distortion of an SRHT is at
most $\max(\sqrt\rho,\rho)$ (Theorem 5.1), and that of a Gaussian sketch at most $2\sqrt\rho+\rho$
(Theorem 5.2), where

$$
m_\delta^{\text{SRHT}}=16\log\tfrac{16d_e}{\delta}
\Big(\sqrt{d_e}+\sqrt{8\log\tfrac{2n}{\delta}}\Big)^2,\qquad
m_\delta^{\text{Gaussian}}=\Big(\sqrt{d_e}+\sqrt{8\log\tfrac{16}{\delta}}\Big)^2.
$$

The measured size is where the 90% quantile of 40 draws falls to the target.

**Covariance** (Theorem 5.3). For Gaussian samples,
$\lVert\tilde\Sigma-\Sigma\rVert\le(2\sqrt\rho+\rho)\lVert\Sigma\rVert$ under the Gaussian condition
on $m$, with $d_\Sigma=\operatorname{tr}\Sigma/\lVert\Sigma\rVert$ for $d_e$.

**Why solving once stalls.** The best residual $y-Ax^*$ is orthogonal to the columns of $A$, but
after sketching it is not, so the sketched fit chases it. For a Gaussian sketch and $\nu=0$,

$$
\mathbb E\,\frac{f(x)}{f(x^*)}-1=\frac{d}{m-d-1}.
$$

An iteration takes its gradient from all the data and uses $H_S$ only to choose a direction. That
gradient vanishes only at $x^*$, so a rough sketch costs steps, not accuracy.
""",
    source="Lacotte and Pilanci, *Fast Convex Quadratic Optimization Solvers with Adaptive "
    "Sketching-based Preconditioners*, §2 and §5.",
)

if __name__ == "__main__":
    show(LESSON)
