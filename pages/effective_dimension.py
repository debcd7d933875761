from dataclasses import replace
from typing import Any

import numpy as np

from sketchviz.charts import nearest
from sketchviz.charts.text import number
from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Ladder
from sketchviz.lessons.common.lesson import Challenge, Claim, Lesson, Preset, Question, Run, Tab
from sketchviz.lessons.effective_dimension import VIEWS, muted, size
from sketchviz.ui.page import show

SPECTRUM = ["data", "power", "rank", "typed"]


def worst(run: Run, nu: float, **changes: Any) -> float:
    result = run(**changes)
    return result.worst[nearest(result.sweep.nus, nu)]


def needed(run: Run, nu: float) -> float:
    return run().smallest[nearest(run().sweep.nus, nu)]


def counted(run: Run, nu: float) -> float:
    return run().sweep.effective[nearest(run().sweep.nus, nu)]


def change(factor: float) -> str:
    return (
        "about the same" if factor < 1.2 else "about 40% more" if factor < 1.7 else "twice as many"
    )


def judge_copy(result: muted.Result, frame: int) -> tuple[bool, str]:
    nu, off = result.sweep.nus[frame], result.worst[frame]
    feedback = f"At ν = {number(nu)}, {result.m} rows are off by a factor of {number(off, 3)}."
    return bool(nu <= 0.01 and off <= 1.5 and result.m <= 192), feedback


def judge_size(result: size.Result, frame: int) -> tuple[bool, str]:
    m, d_e = result.smallest[frame], result.sweep.effective[frame]
    return bool(m <= 64 and d_e >= 20), f"{d_e:.1f} directions count, and need {number(m)} rows."


MUTED = Tab(
    "Why so few",
    "A sketch with m rows can copy at most m of the data’s directions: the strong ones stand out "
    "in any mixture, and the weak are lost. But the penalty ν mutes weak directions anyway, so "
    "losing those does no harm. The sketch need only be right **above the ν line**: drag it down "
    "to unmute more.",
    ["m", *SPECTRUM],
    presets=[
        Preset(
            "Too small a penalty",
            "At ν = 0.0001, far more directions are unmuted than the sketch has rows. Those that "
            "it loses come out over ten times too weak.",
            {"nu": 1e-4},
            lambda run: worst(run, 1e-4) > 10 and counted(run, 1e-4) > 1.5 * run().m,
        ),
        Preset(
            "The photograph",
            "Blur leaves most of its 1,024 directions weak. At ν = 0.1, 384 rows copy every "
            "strength within a factor of 1.6.",
            {"data": "picture", "m": 384},
            lambda run: worst(run, 0.1) < 1.6 and counted(run, 0.1) < 512,
        ),
    ],
    questions=[
        Question(
            "You double the columns to 512, and all the new directions are far weaker than ν. To "
            "be as good as before, the sketch needs…",
            ["twice the rows", "no more rows"],
            "no more rows",
            "In a muted direction the penalty does the work, and the penalty is never sketched.",
            {"d": 512},
            lambda run: (
                "no more rows"
                if worst(run, 0.1) < 1.15 * worst(run, 0.1, d=256)
                else "twice the rows"
            ),
        ),
        Question(
            "Each direction has 0.95 times the strength of the one before. You make ν ten times "
            "smaller. The number of unmuted directions…",
            ["grows tenfold", "grows by about 45"],
            "grows by about 45",
            "It takes 45 factors of 0.95 to make a tenth.",
            {"nu": 0.01},
            lambda run: (
                "grows by about 45"
                if abs(counted(run, 0.01) - counted(run, 0.1) - 45) < 2
                else "grows tenfold"
            ),
        ),
    ],
    challenge=Challenge(
        "With ν at most 0.01, copy every strength within a factor of 1.5, using fewer rows than "
        "the 256 directions.",
        {"nu": 0.01, "m": 32},
        ["m", "nu"],
        judge_copy,
        {"m": 192},
        [{"m": 64}, {"m": 256}, {"m": 96, "nu": 1.0}],
    ),
    claims=[
        Claim(
            "can copy at most m of the data’s directions",
            lambda run: np.count_nonzero(run().copy) == 96,
        ),
        Claim(
            "losing those does no harm",
            lambda run: np.allclose(run().ratios[-7, 96:], 1, atol=0.01),
        ),
        Claim(
            "the worst factor stays under 1.5 at ν = 0.1, and passes 10 at ν = 0.0001",
            lambda run: worst(run, 0.1) < 1.5 and worst(run, 1e-4) > 10,
        ),
    ],
)

SIZE = Tab(
    "Rows needed",
    "The number of unmuted directions is the **effective dimension** d<sub>e</sub>. For each ν we "
    "search for the smallest sketch that works. While ν is well below the top strength, a Gaussian "
    "sketch follows d<sub>e</sub>, however many directions there are in all.",
    [*SPECTRUM, "sketch"],
    presets=[
        Preset(
            "A step",
            "Twenty strong directions: from ν = 0.1 down to 0.003 the sketch stays under 100 rows. "
            "It passes 256 once ν sinks below the weak ones at 0.001.",
            {"data": "step", "nu": 0.1},
            lambda run: max(needed(run, 0.1), needed(run, 0.003)) < 100 and needed(run, 1e-4) > 256,
        ),
        Preset(
            "Slow decay",
            "With σⱼ = 1/j, going from ν = 0.1 to 0.01 takes a severalfold larger sketch.",
            {"data": "polynomial"},
            lambda run: needed(run, 0.01) > 3 * needed(run, 0.1),
        ),
        Preset(
            "Real digits",
            "256 random features of 1,797 handwritten digits. At ν = 0.1, under 128 rows work.",
            {"data": "fourier", "nu": 0.1},
            lambda run: needed(run, 0.1) < 128,
        ),
        Preset(
            "No saving",
            "All strengths are 1. Up to ν = 0.1 nothing is muted, so the sketch needs more rows "
            "than there are directions. At ν = 1 all are half muted, and far fewer do.",
            {"data": "flat"},
            lambda run: run().smallest[:-2].min() > 256 and needed(run, 1.0) < 64,
        ),
    ],
    challenge=Challenge(
        "By changing ν alone, keep 20 or more directions with a sketch of at most 64 rows.",
        {"nu": 1e-4},
        ["nu"],
        judge_size,
        {"nu": 0.1},
        [{"nu": 1.0}],
    ),
    claims=[
        Claim(
            quote,
            lambda run: all(
                1 < needed(run, nu) / counted(run, nu) < 2.3 for nu in run().sweep.nus[:-3]
            ),
        )
        for quote in (
            "a Gaussian sketch follows d<sub>e</sub>",
            "the rows needed stay between d_e and 2.3·d_e",
            "A sketch needs rows in proportion to the unmuted directions",
        )
    ],
)

COLUMNS = Tab(
    "More columns",
    "Keep only the strongest directions of the data, then add weaker and weaker ones. Once the new "
    "ones lie far below ν, a Gaussian sketch needs no more rows for them.",
    [*SPECTRUM, "nu"],
    title="Do more columns need a larger sketch?",
    questions=[
        Question(
            "You go from 111 directions to 256, and all the new ones are far weaker than ν. How "
            "many rows does the sketch need?",
            ["twice as many", "about 40% more", "about the same"],
            "about the same",
            "Along those directions the penalty is nearly all there is, and it is kept exactly.",
            {},
            lambda run: change(run().smallest[-1] / run().smallest[-3]),
        ),
    ],
    claims=[
        Claim(
            "a Gaussian sketch needs no more rows for them",
            lambda run: run().smallest[-1] < 1.2 * run().smallest[-3] < 256,
        )
    ],
)

WEIGHTS = Tab(
    "Counting directions",
    "Muting is gradual. A direction of strength σ has the weight σ²/(σ² + ν²): nearly 1 far above "
    "ν, and nearly 0 far below. The papers count directions by adding up these weights, in two "
    "ways.",
    SPECTRUM,
    title="How are the unmuted directions counted?",
    from_paper=True,
)

LESSON = Lesson(
    name="effective_dimension",
    title="How many rows does a sketch need?",
    views=VIEWS,
    tabs={"muted": MUTED, "size": SIZE, "columns": COLUMNS, "weights": WEIGHTS},
    controls=[
        *(control for control in shared.PROBLEM if control.key not in ("nu", "noise")),
        replace(shared.NU, label="Penalty ν"),
        shared.SKETCH,
        Ladder("m", "Rows in the sketch m", shared.half_doublings(2, 1024), help="At most n."),
    ],
    takeaway="A sketch needs rows in proportion to the unmuted directions, d<sub>e</sub>, "
    "and not to all d of them.",
    mathematics=r"""
We minimise $\tfrac12\|Ax-y\|^2+\tfrac12\nu^2\|x\|^2$, whose Hessian is $H=A^\top A+\nu^2I$.
Direction $j$ gets the weight

$$
w_j=\frac{\sigma_j^2}{\sigma_j^2+\nu^2},\qquad d_\lambda=\sum_j w_j,\qquad
d_e=\frac{d_\lambda}{\max_j w_j}.
$$

A sketch replaces $H$ by $H_S=(SA)^\top SA+\nu^2I$. With $A=U\Sigma V^\top$ and
$D=\operatorname{diag}(\sqrt{w_j})$, the matrix $C_S=H^{-1/2}H_SH^{-1/2}$ has the eigenvalues of

$$
I+D\,(U^\top S^\top SU-I)\,D,
$$

so the sketch's error in direction $j$ is damped by $w_j$.

**The copy.** $SA$ has at most $m$ singular values $\tilde\sigma_j$ above zero. The first view pairs
them with those of $A$ by rank, and draws $\sqrt{(\tilde\sigma_j^2+\nu^2)/(\sigma_j^2+\nu^2)}$. The
square of each ratio lies between the extreme eigenvalues of $C_S$, which the next lesson draws.

**What works.** If $C_S$ has condition number $\kappa$, PCG shrinks the error by
$\big(\tfrac{\sqrt\kappa-1}{\sqrt\kappa+1}\big)^2$ a step in the long run. We draw sketches
of sizes about 6% apart and bisect for the smallest that makes this at most ½, which means
$\kappa\le34$.
""",
    source="Lacotte and Pilanci, *Fast Convex Quadratic Optimization Solvers with Adaptive "
    "Sketching-based Preconditioners*, §1 and §5.",
)

if __name__ == "__main__":
    show(LESSON)
