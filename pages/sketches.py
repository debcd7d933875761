from dataclasses import replace
from typing import Any

import numpy as np

from sketchviz.charts.text import number
from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Choices, Ladder, Slider, Toggle, Values
from sketchviz.lessons.common.lesson import Challenge, Claim, Lesson, Preset, Question, Run, Tab
from sketchviz.lessons.common.shared_controls import DataChoice
from sketchviz.lessons.common.spectrum import GENERATED
from sketchviz.lessons.sketches import VIEWS, critical, rows, stall
from sketchviz.lessons.sketches.draws import FIRST_EXPONENTIAL, LARGEST_SIZE, MOST_COLUMNS
from sketchviz.sketches import SKETCHES
from sketchviz.ui.page import show


class Spectra(DataChoice):
    """Also reads version 1's name for the exponential spectrum."""

    def parse(self, text: str) -> Any:
        return text if text == FIRST_EXPONENTIAL else super().parse(text)

    def shown_as(self, value: str) -> str:
        return "exponential" if value == FIRST_EXPONENTIAL else value


def sized(values: Values, *, by: tuple[str, ...]) -> bool:
    """Whether the data leave this size to the visitor."""
    return values["view"] == "stall" or values["data"] not in by


def lengths(run: Run, way: str, frame: int = rows.OPENING, **changes: Any) -> np.ndarray:
    """The 10%, 50% and 90% points of the sketch's length over the true one."""
    result = run(**changes)
    return np.quantile(result.lengths(getattr(result, way))[:, frame], [0.1, 0.5, 0.9])


def near_one(values: np.ndarray, slack: float = 0.3) -> bool:
    return bool(np.abs(values - 1).max() <= slack)


def closest(value: float, options: dict[str, float]) -> str:
    return min(options, key=lambda option: abs(np.log(options[option] / value)))


def judge_rows(result: rows.Result, frame: int) -> tuple[bool, str]:
    share = np.mean(np.abs(result.lengths(result.sampled)[:, frame] - 1) <= 0.3)
    large, m = result.large.size, rows.SIZES[frame]
    feedback = f"With {large} large rows and {m} picks, {share:.0%} of the tries are within 30%."
    return bool(share >= 0.8 and m <= 16 and large <= 100), feedback


def judge_stall(result: stall.Result, frame: int) -> tuple[bool, str]:
    (m, once, _), samples = result.frames[frame], SKETCHES[result.sketch].samples_rows
    feedback = f"With {m:,} rows, solving once leaves an excess of {number(once)}."
    if not samples:
        feedback += " But this sketch mixes rows instead of picking them."
    return samples and m <= 512 and once <= 0.1, feedback


def fourfold(values: np.ndarray) -> float:
    """What is left after the last two doublings of m."""
    return float(values[-1] / values[-3])


def needed(run: Run, kind: str, **changes: Any) -> float:
    return run(**changes).measured[critical.KINDS.index(kind), critical.OPENING]


ROWS = Tab(
    "Sample or mix",
    "A **sketch** shrinks many rows of data to a few, and must keep their length, since that is "
    "what least squares measures. **Sampling** keeps a few rows, and can miss the rare large ones. "
    "**Mixing** adds up all rows with random weights near ±1/√m, so every new row gets a share of "
    "them.",
    ["large", "aimed"],
    formula=[
        ("‖A x − y‖", "the length over all n rows"),
        ("≈", ""),
        ("‖S (A x − y)‖", "the length over the sketch’s m rows"),
    ],
    presets=[
        Preset(
            "One row holds it all",
            "With 16 blind picks, sampling usually finds under half the length. A lucky hit is no "
            "better: rescaled, it gives over twice the length.",
            {"large": 1},
            lambda run: (
                lengths(run, "sampled")[1] < 0.5
                and not any(0.6 < v < 2 for v in run().lengths(run().sampled)[:, rows.OPENING])
            ),
        ),
        Preset(
            "All rows alike",
            "No row is special, so sampling is even steadier than mixing.",
            {"large": rows.ROWS},
            lambda run: np.ptp(lengths(run, "sampled")) < np.ptp(lengths(run, "mixed")),
        ),
        Preset(
            "Look before picking",
            "Picking rows in proportion to their squared size keeps one column’s length exactly, "
            "but it has to read every row first.",
            {"aimed": True},
            lambda run: near_one(lengths(run, "sampled"), 1e-9),
        ),
    ],
    questions=[
        Question(
            "Two of 200 rows are large. How often do 16 blind picks miss both?",
            ["1 time in 10", "half the time", "over 8 times in 10"],
            "over 8 times in 10",
            "Each pick misses with chance 0.99, and 0.99¹⁶ is 0.85.",
            {},
            lambda run: closest(
                np.mean(run().lengths(run().sampled)[:, rows.OPENING] < 0.6),
                {"1 time in 10": 0.1, "half the time": 0.5, "over 8 times in 10": 0.85},
            ),
        ),
        Question(
            "Now 64 rows are large instead of two. The band of the mixed lengths…",
            ["narrows", "stays the same", "widens"],
            "stays the same",
            "A mix with normal weights depends only on the total length, not on which rows hold "
            "it.",
            {"large": 64},
            lambda run: closest(
                np.ptp(lengths(run, "mixed")) / np.ptp(lengths(run, "mixed", large=2)),
                {"narrows": 0.6, "stays the same": 1, "widens": 1 / 0.6},
            ),
        ),
    ],
    challenge=Challenge(
        "Change the data so that 16 blind picks get within 30% of the length in 8 tries of 10. At "
        "most half of the rows may be large.",
        {},
        ["large", "at"],
        judge_rows,
        {"large": 100},
        [{"large": 200}, {"large": 16}, {"large": 64, "at": 32}],
    ),
    claims=[
        Claim(
            "Mixing all rows into each new one keeps lengths roughly right, whichever rows matter",
            lambda run: all(near_one(lengths(run, "mixed", large=k)) for k in (1, 2, 200)),
        ),
        Claim("can miss the rare large ones", lambda run: lengths(run, "sampled")[1] < 0.5),
        Claim(
            "sampling typically keeps about a fifth of the length, and mixing nearly all",
            lambda run: (
                0.15 < lengths(run, "sampled")[1] < 0.25 and near_one(lengths(run, "mixed")[1], 0.1)
            ),
        ),
    ],
)

PICTURE = Tab(
    "Kinds of sketch",
    "A sketch is a random matrix S: each of its rows says how much of every old row goes into one "
    "new row. If it keeps lengths, a line fitted to the few new rows lies near the line fitted to "
    "all.",
    ["sketch", "nonzeros", "kept", "rows"],
    title="What does a sketch look like?",
    presets=[
        Preset(
            "A sparse sketch",
            "CountSketch has one entry a column, so forming SA takes a single pass over A.",
            {"sketch": "countsketch"},
            lambda run: (np.count_nonzero(run().S, axis=0) == 1).all(),
        ),
    ],
    claims=[
        Claim(
            "a line fitted to the few new rows lies near the line fitted to all",
            lambda run: abs(run().sketched_slope - run().slope) < 0.35,
        )
    ],
)

DISTORTION = Tab(
    "Many columns",
    "With d columns, a sketch must keep the length of every combination Ax at once. Its "
    "**distortion** is its worst error in a squared length: 0 is perfect, and at 1 a whole "
    "direction may be lost.",
    ["sketches", "nonzeros", "d", "nu"],
    title="Which sketches can be trusted on any data?",
    presets=[
        Preset(
            "Two cures",
            "On uneven rows, blind picks stay far off even at 1,024 rows. Leverage sampling looks "
            "at A first, and an SRHT mixes the rows first.",
            {"sketches": ("srht", "uniform", "leverage")},
            lambda run: list(run().medians[1, :, -1] > 0.5) == [False, True, False],
        ),
        Preset(
            "Sparse mixing can fail",
            "CountSketch adds each row into just one new row, where two that matter can collide. "
            "With 64 columns and uneven rows, it is still over 80% off at 1,024 rows. The other "
            "two are not.",
            {"sketches": ("gaussian", "countsketch", "sjlt"), "d": 64},
            lambda run: list(run().medians[1, :, -1] > 0.8) == [False, True, False],
        ),
    ],
    questions=[
        Question(
            "A Gaussian sketch grows from 256 to 1,024 rows. Its distortion…",
            ["roughly halves", "falls to a quarter", "stays the same"],
            "roughly halves",
            "Once m is well above d, distortion is about 2√(d/m).",
            {},
            lambda run: closest(
                fourfold(run().medians[0, 0]),
                {"roughly halves": 0.5, "falls to a quarter": 0.25, "stays the same": 1},
            ),
        ),
    ],
    claims=[
        Claim("blind sampling stays about 100% off", lambda run: run().medians[1, 1].min() > 0.95)
    ],
)

STALL = Tab(
    "Solve once or iterate",
    "The **excess** says how far a fit’s squared misfit lies above the best. Solving a Gaussian "
    "sketch once, four times the rows leave about a quarter of the excess, or half the distance to "
    "the best fit. Iterating uses that sketch only to steer, and goes on to the exact answer.",
    ["sketch", "nonzeros", "d", "rows"],
    title="Is solving the sketch once enough?",
    questions=[
        Question(
            "With 16 columns, about how many Gaussian rows does one sketched solve need for an "
            "excess of one in a million?",
            ["160", "16,000", "16 million"],
            "16 million",
            "The mean excess is d/(m − d − 1). Iterating gets there with 128 rows in a few steps.",
            {},
            lambda run: closest(
                1024 * run().excesses[:, -1].mean() / 1e-6,
                {"160": 160, "16,000": 16e3, "16 million": 16e6},
            ),
        ),
    ],
    challenge=Challenge(
        "On very uneven rows, pick at most 512 rows, without mixing them, so that solving once "
        "leaves an excess of at most 0.1.",
        {"rows": "uneven", "sketch": "uniform"},
        ["sketch", "m"],
        judge_stall,
        {"sketch": "leverage", "m": 512},
        [{"sketch": "leverage", "m": 1024}, {"sketch": "countsketch", "m": 512}],
    ),
    claims=[
        Claim(
            "four times the rows leave about a quarter of the excess",
            lambda run: 0.17 < fourfold(run().excesses.mean(axis=0)) < 0.33,
        ),
        Claim(
            "goes on to the exact answer",
            lambda run: all(frame.iterated[-1] < 1e-7 for frame in run().frames),
        ),
        Claim(
            "Iterating gets there with 128 rows in a few steps",
            lambda run: run().frames[2].iterated[:11].min() < 1e-6,
        ),
    ],
    from_paper=True,
)

CRITICAL = Tab(
    "Proven sketch sizes",
    "How many rows keep the distortion below a target in nine draws out of ten? The proofs give "
    "sizes that are enough for any data. A Gaussian sketch needs far fewer.",
    ["d", "rows", "nu"],
    title="How many rows do the proofs ask for?",
    presets=[
        Preset(
            "Collisions",
            "On uneven rows, CountSketch needs room for the rows that matter to avoid each other. "
            "It then takes over twice the rows of a Gaussian sketch.",
            {"rows": "uneven"},
            lambda run: not needed(run, "countsketch") <= 2 * needed(run, "gaussian"),
        ),
        Preset(
            "With a penalty",
            "With ν = 0.1 about 10 of the 64 directions count, and a Gaussian sketch needs no more "
            "rows than for 16 columns without ν.",
            {"d": 64, "nu": 0.1},
            lambda run: needed(run, "gaussian") < needed(run, "gaussian", d=16, nu=0.0),
        ),
    ],
    claims=[
        Claim(
            "A Gaussian sketch needs far fewer",
            lambda run: (3 * run().measured[0] < run().proven[0]).all(),
        )
    ],
    from_paper=True,
)

COVARIANCE = Tab(
    "Estimating a covariance",
    "Estimating how variables vary together from m samples is sketching too. The error follows the "
    "number of variables that count, which is their total variance over the largest one.",
    ["data", "decay", "power", "rank", "typed", "variables"],
    title="How many samples does a covariance take?",
    claims=[
        Claim(
            "The error follows the number of variables that count",
            lambda run: near_one(
                np.median(run().errors[:, -1], axis=0)
                / (2 * np.sqrt(np.divide(run().dimensions, 2048))),
                0.6,
            ),
        )
    ],
    from_paper=True,
)

LESSON = Lesson(
    name="sketches",
    title="How can a few rows stand in for many?",
    views=VIEWS,
    tabs={
        "rows": ROWS,
        "picture": PICTURE,
        "distortion": DISTORTION,
        "stall": STALL,
        "critical": CRITICAL,
        "covariance": COVARIANCE,
    },
    controls=[
        Ladder("large", "Large rows in the data", [1, 2, 4, 8, 16, 32, 64, 100, rows.ROWS]),
        Toggle("aimed", "Pick large rows more often"),
        shared.SKETCH,
        Choices("sketches", "Sketches", shared.SKETCH_LABELS),
        replace(
            shared.NONZEROS,
            when=lambda v: (
                "sjlt" in (v["sketches"] if v["view"] == "distortion" else [v["sketch"]])
            ),
        ),
        Slider("kept", "New rows", 2, 32),
        Ladder("m", "Rows in the sketch m", shared.half_doublings(8, LARGEST_SIZE)),
        replace(
            shared.ROW_LEVERAGE,
            label="How much rows matter",
            carried=False,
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
        Ladder(
            "variables",
            "Variables",
            shared.half_doublings(8, 256),
            when=lambda v: sized(v, by=("typed", "upload")),
        ),
        replace(shared.NU, label="Penalty ν", rungs=[0.0, *shared.decades(-3, 0)], carried=False),
        Spectra("data", "How the strengths fall off", GENERATED, carried=True),
        replace(shared.DECAY, when=lambda v: v["data"] in ("exponential", FIRST_EXPONENTIAL)),
        *(control for control in shared.SPECTRUM if control.key not in ("data", "decay")),
        shared.SEED,
    ],
    takeaway="Mixing all rows into each new one keeps lengths roughly right, whichever rows "
    "matter. Blind sampling is safe only if no row is special.",
    mathematics=r"""
Every sketch is scaled so that $\mathbb E[S^\top S]=I$, so squared lengths are right on average.
A mixed row $\sum_i g_ia_i/\sqrt m$ with standard normal $g_i$ is normal with variance
$\lVert a\rVert^2/m$, however the length is spread over the rows. A sampled row $a_i\sqrt{n/m}$ has
the same mean square, but may owe it all to a rare event.

With $H=A^\top A+\nu^2I$,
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

For CountSketch, the SJLT with one non-zero a column, Table 1 gives the order $d_e^2/\delta$. Since
$\mathbb E\lVert C_S-I\rVert_F^2\le(d_e^2+d_e)/m$, Markov's inequality shows that
$m=(d_e^2+d_e)/(\delta\varepsilon^2)$ rows leave a distortion of at most $\varepsilon$. With about
$\log d$ non-zeros a column, the order falls to $d\log d/\varepsilon^2$.

The measured size is where the 90% quantile of 40 draws falls to the target.

**Covariance** (Theorem 5.3). For Gaussian samples,
$\lVert\tilde\Sigma-\Sigma\rVert\le(2\sqrt\rho+\rho)\lVert\Sigma\rVert$ under the Gaussian condition
on $m$, with $d_\Sigma=\operatorname{tr}\Sigma/\lVert\Sigma\rVert$ for $d_e$.

**Why solving once stalls.** Let $f(x)=\tfrac12\lVert Ax-y\rVert^2$. The excess is $f(x)/f(x^*)-1$.
The best residual $y-Ax^*$ is orthogonal to the columns of $A$, but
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
