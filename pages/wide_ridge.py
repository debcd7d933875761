from dataclasses import replace

import numpy as np

from sketchviz.charts.text import number
from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Choice, Choices, Ladder, Slider, Toggle, Values
from sketchviz.lessons.common.lesson import (
    Algorithm,
    Challenge,
    Claim,
    Lesson,
    Preset,
    Question,
    Run,
    Tab,
)
from sketchviz.lessons.common.standing import leaders
from sketchviz.lessons.wide_ridge import VIEWS, draws
from sketchviz.lessons.wide_ridge.algorithm import start
from sketchviz.lessons.wide_ridge.setting import DATA, KINDS, MOST_ROWS
from sketchviz.sketches.sampling import sampler
from sketchviz.sketches.scores import leverage_scores
from sketchviz.solvers.methods.ihs import heavy_ball
from sketchviz.ui.page import show

LABELS = {kind: shared.SKETCH_LABELS[kind] for kind in KINDS}
PLAIN, RIDGE = "leverage", "ridge_leverage"


def chosen(values: Values) -> set[str]:
    one_sketch = "sketch" in VIEWS[values["view"]].defaults
    return {values["sketch"]} if one_sketch else set(values["sketches"])


def typical(run: Run, kind: str, nu: float = 0.1) -> float:
    return run().frames[nu][kind].typical.at(draws.STEPS)


def last(run: Run) -> dict[str, float]:
    return {kind: path.solution[-1] for kind, path in run().paths.items()}


def judge(result: draws.Result, frame: int) -> tuple[bool, str]:
    nu, trials = list(result.frames.items())[frame]
    error, m = trials[RIDGE].typical.at(draws.STEPS), result.settings.m
    return m <= 64 and error < 1e-4, f"With m = {m:,} and ν = {nu:g} it is {number(error)}."


def winners(run: Run) -> list[str]:
    costs = {"sketch": run().sketched[-2], **run().plain}
    return leaders({name: cost for name, cost in costs.items() if np.isfinite(cost)})


def promises_kept(run: Run) -> bool:
    pairs = [(f.path.solution[1:], b) for f in run().frames for b in f.bounds if b is not None]
    return bool(pairs) and all((errors <= b[: errors.size] + 1e-13).all() for errors, b in pairs)


DRAWS = Tab(
    "The draws",
    "With few rows and thousands of columns, rows and columns swap roles: descent takes its map "
    "from a few columns drawn at random. Each column is a mix of the data’s directions, and the "
    "penalty ν mutes the weak ones, so only columns rich in strong ones matter. **Leverage** "
    "spreads its draws over all directions, muted or not; **ridge leverage** favours the strong "
    "ones.",
    ["m", "data"],
    presets=[
        Preset(
            "Too few draws",
            "With ν = 0.001, 64 draws cannot cover the 30 directions that count. Both diverge.",
            {"m": 64, "nu": 0.001},
            lambda run: (
                np.sum(run().sigma > 0.001) == 30
                and min(typical(run, kind, 0.001) for kind in (PLAIN, RIDGE)) > 10
            ),
        ),
        Preset(
            "Nothing is muted",
            "Every direction is stronger than ν, so no draw is wasted and the two are the same.",
            {"data": "flat", "m": 2048},
            lambda run: np.isclose(typical(run, PLAIN), typical(run, RIDGE), rtol=0.5, atol=0),
        ),
    ],
    questions=[
        Question(
            "ν falls from 0.1 to 0.002, with the same number of draws. Ridge leverage’s error…",
            ["gets smaller", "stays the same", "gets larger"],
            "gets larger",
            "More directions count, so each of them gets fewer draws.",
            {"nu": 0.002},
            lambda run: ["gets smaller", "stays the same", "gets larger"][
                np.searchsorted([0.1, 10], typical(run, RIDGE, 0.002) / typical(run, RIDGE))
            ],
        ),
    ],
    challenge=Challenge(
        "With at most 64 draws, bring ridge leverage’s typical error below 10⁻⁴.",
        {"m": 64, "nu": 0.01},
        ["m", "nu"],
        judge,
        {"nu": 1.0},
        [{"m": 2048}],
    ),
    claims=[
        Claim(
            "spreads its draws over all directions, muted or not",
            lambda run: np.allclose(run().frames[0.1][PLAIN].draws, 512 / 48, rtol=0.4),
        ),
        Claim(
            "favours the strong ones",
            lambda run: 1 - run().wasted(RIDGE, 0.1) > 2 * (1 - run().wasted(PLAIN, 0.1)),
        ),
        Claim(
            "leverage spends over three quarters of its draws on muted directions, and ridge "
            "leverage under half; its typical error is over ten times smaller",
            lambda run: (
                run().wasted(RIDGE, 0.1) < 0.5 < 0.75 < run().wasted(PLAIN, 0.1)
                and 10 * typical(run, RIDGE) < typical(run, PLAIN)
            ),
        ),
        Claim(
            "Leverage’s draws stay where they are",
            lambda run: np.ptp([f[PLAIN].draws for f in run().frames.values()], axis=0).max() == 0,
        ),
    ],
)
ITERATIONS = Tab(
    "One run",
    "Each step trusts the sample to say how steep every direction is. If the sample sees one at "
    "under half its true steepness, each step there is over twice too long, and the error grows. "
    "Uniform sampling draws blindly, so it can miss the columns that carry a direction.",
    ["sketches", "m", "nu", "redrawn"],
    title="Why does a poor sample make the error grow?",
    presets=[
        Preset(
            "Mix, don’t pick",
            "SRHT and SJLT mix all the columns, so they converge with no scores at all.",
            {"sketches": ("srht", "sjlt", "uniform")},
            lambda run: max(last(run)["srht"], last(run)["sjlt"]) < 1e-2,
        ),
        Preset(
            "The paper’s experiment",
            "Its synthetic data, scaled from 500 × 50,000 to 96 × 16,384; they also stand in for "
            "its ARCENE data. All columns matter about equally, so all three samplings converge.",
            {"data": "signal_noise", "n": 96, "d": 16384, "m": 4096, "steps": 20},
            lambda run: max(last(run).values()) < 1e-6,
        ),
    ],
    questions=[
        Question(
            "All columns have about the same leverage. Uniform sampling now…",
            ["still diverges", "converges too"],
            "converges too",
            "With nearly equal scores, the three samplings are nearly the same.",
            {"rows": "even"},
            lambda run: "converges too" if last(run)["uniform"] < 1e-3 else "still diverges",
        ),
    ],
    claims=[
        Claim(
            "each step there is over twice too long, and the error grows",
            lambda run: run().stretches["uniform"].min() < 0.5 and last(run)["uniform"] > 10,
        ),
        Claim(
            "uniform sampling diverges, while both kinds of leverage converge",
            lambda run: last(run)["uniform"] > 10 > 0.1 > max(last(run)[PLAIN], last(run)[RIDGE]),
        ),
    ],
)
SIZE = Tab(
    "How many?",
    "Draws are made with replacement, so a column with a high score comes up again and again. The "
    "repeats are not idle: they settle how much weight that column gets. More draws tend to give "
    "truer weights, and a smaller error.",
    ["sketches", "steps", "nu", "redrawn"],
    title="How many draws are enough?",
    claims=[
        Claim(
            "a column with a high score comes up again and again",
            lambda run: 10 * run().distinct[RIDGE][-1] < run().sizes[-1],
        ),
        Claim(
            "More draws tend to give truer weights, and a smaller error",
            lambda run: 100 * run().paths[-1][RIDGE].at(10) < run().paths[0][RIDGE].at(10),
        ),
    ],
)
FREEDOM = Tab(
    "A smaller penalty",
    "The data and the number of draws stay as they are, and only ν moves. A smaller ν mutes fewer "
    "directions, so the same draws must cover more of them.",
    ["sketches", "m", "steps", "redrawn"],
    title="What does a smaller penalty cost?",
    claims=[
        Claim(
            "the same draws must cover more of them",
            lambda run: 100 * run().paths[1.0][RIDGE].at(10) < run().paths[0.003][RIDGE].at(10),
        )
    ],
    from_paper=True,
)
SCORES = Tab(
    "The scores",
    "A column’s **leverage** says how hard it is to replace by other columns. **Ridge leverage** "
    "asks the same, but leaves out the directions that ν mutes. Both can be estimated from a "
    "sketch of the data.",
    ["nu", "rows", "data"],
    title="Which columns does each score favour?",
    claims=[
        Claim(
            "Both can be estimated from a sketch of the data",
            lambda run: all(1 / 3 < end < 3 for s in run().scores.values() for end in s.ratios),
        )
    ],
    from_paper=True,
)
COST = Tab(
    "What it costs",
    "Sampling by scores cannot win at this size: finding the scores takes more arithmetic than "
    "Direct does. A sketch that mixes the columns needs no scores, and can win. A larger one "
    "saves steps, but costs more to set up.",
    ["sketch", "nu", "n"],
    title="Is this cheaper than solving directly?",
    presets=[
        Preset(
            "Paying for scores",
            "Ridge leverage needs few steps, but its scores hand the win to Direct.",
            {"sketch": RIDGE},
            lambda run: run().steps[-1] < 15 and winners(run) == ["Direct"],
        )
    ],
    claims=[
        Claim("needs no scores, and can win", lambda run: winners(run) == ["sketch"]),
        Claim("A larger one saves steps", lambda run: run().steps[-1] < run().steps[-3]),
        Claim(
            "finding the scores takes more arithmetic than Direct does",
            lambda run: np.nanmin(np.subtract(run().sketched, run().steps)) > run().plain["Direct"],
            {"sketch": RIDGE, "scores": "fast"},
        ),
    ],
    from_paper=True,
)
BOUNDS = Tab(
    "The guarantees",
    "The paper has two tests of a sketch. The strict one limits its distortion in every direction; "
    "the lenient one forgives the directions that ν mutes. Passing either promises that the error "
    "shrinks by a fixed factor each step.",
    ["sketch", "nu", "rows", "redrawn"],
    title="When is the error sure to fall?",
    presets=[
        Preset(
            "Both promises",
            "Leverage is made for the strict test, and at the largest m passes both.",
            {"sketch": PLAIN, "n": 16},
            lambda run: all(bound is not None for bound in run().frames[-1].bounds),
        )
    ],
    claims=[Claim("Passing either promises that the error shrinks", promises_kept)],
    from_paper=True,
)
MSE = Tab(
    "Noisy data",
    "Suppose that y comes from a true x, plus noise. Even the exact ridge answer then misses the "
    "truth. A single sketched step adds a miss of its own, which fades as the sketch grows.",
    ["sketch", "nu", "noise", "rows"],
    title="If the data are noisy anyway, is one step enough?",
    presets=[
        Preset(
            "Mostly muted",
            "Here ν mutes most directions, and what they held is lost to every method. The sketch "
            "hardly matters, and even x = 0 misses under twice as badly.",
            {"n": 48, "decay": 0.8},
            lambda run: np.median(run().ratios[:, 2:]) < 1.05 and run().at_zero < 2,
        )
    ],
    claims=[
        Claim(
            "adds a miss of its own, which fades as the sketch grows",
            lambda run: (
                np.median(run().ratios[:, 0]) > 3 * np.median(run().ratios[:, -1])
                and 10 * np.median(run().ratios[:, -1]) < run().at_zero
            ),
        ),
        Claim(
            "It holds, and is loose by orders of magnitude",
            lambda run: 100 * run().ratios[:, -1].max() < run().bounds[-1],
        ),
    ],
    from_paper=True,
)

LESSON = Lesson(
    name="wide_ridge",
    title="With far more columns than rows, which ones matter?",
    views=VIEWS,
    tabs=dict(
        zip(VIEWS, [DRAWS, ITERATIONS, SIZE, FREEDOM, SCORES, COST, BOUNDS, MSE], strict=True)
    ),
    controls=[
        Choices("sketches", "Sketches", LABELS),
        Choice("sketch", "Sketch", LABELS),
        Ladder("m", "Draws m", shared.half_doublings(32, 8192), help="At most half the columns."),
        replace(
            shared.NU,
            label="Penalty ν",
            rungs=shared.decades(-3, 0),
            carried=False,
            help="The paper’s λ is ν².",
        ),
        Toggle("redrawn", "New sketch each step"),
        Slider("steps", "Steps", 1, 20),
        Toggle("objective", "Also show the error in the cost"),
        Choice(
            "scores",
            "Scores",
            {"exact": "Exact", "fast": "Fast estimates"},
            when=lambda v: bool(chosen(v) & {PLAIN, RIDGE}),
        ),
        replace(shared.NONZEROS, high=8, when=lambda v: "sjlt" in chosen(v)),
        replace(shared.DATA_SOURCE, options=DATA),
        *shared.SPECTRUM[1:],
        Ladder(
            "n",
            "Rows n",
            shared.half_doublings(16, MOST_ROWS),
            when=lambda v: v["data"] != "typed",
            help="At most 128.",
        ),
        Ladder("d", "Columns d", shared.doublings(1024, 16384), help="At most 16,384."),
        replace(
            shared.ROW_LEVERAGE,
            label="Leverage of the columns",
            carried=False,
            help="With very uneven leverage, a few columns carry nearly all the information.",
        ),
        replace(
            shared.NOISE,
            carried=False,
            when=lambda v: v["view"] == "mse" or (v["view"] != "scores" and shared.is_generated(v)),
        ),
        shared.SEED,
    ],
    takeaway="Only the directions stronger than ν need to be right. Ridge leverage draws the "
    "columns that carry them, where plain leverage also pays for the muted ones.",
    builds_on=["effective_dimension", "leverage"],
    algorithms=[
        Algorithm(
            "Steer by sampled columns",
            [
                "Score each column by what it alone adds to the directions stronger than ν.",
                "Draw m columns with chances that follow the scores, and scale them up to match.",
                "Find what the current answer leaves of y, using all the columns.",
                "Solve the small ridge problem of the drawn columns for that remainder.",
                "Add the correction whole, and repeat from step 3.",
            ],
            [leverage_scores, sampler, start, heavy_ball],
        )
    ],
    mathematics=r"""
$A=U\Sigma V^\top$ is $n\times d$ with $d\gg n$, $\lambda=\nu^2$, and
$f(x)=\lVert Ax-y\rVert^2+\lambda\lVert x\rVert^2$. Here $S$ is $m\times d$; the paper writes its
transpose, and $s$ for $m$.

**Algorithm 1** starts at $z=0$, returns $x=A^\top z$, and repeats

$$
z\leftarrow z+(AS^\top SA^\top+\lambda I)^{-1}\big(y-(AA^\top+\lambda I)z\big).
$$

This is the iterative Hessian sketch with step 1 on the dual problem. With a fixed sketch it
diverges once $C_S$ has an eigenvalue below ½.

**Algorithm 2** draws column $i$ with chance $p_i$ and scales it by $1/\sqrt{mp_i}$. With
$w_j=\sigma_j^2/(\sigma_j^2+\lambda)$, leverage has $p_i\propto\sum_jV_{ij}^2$ and ridge leverage
$p_i\propto\sum_jw_jV_{ij}^2$. These scores sum to the rank and to $d_\lambda=\sum_jw_j$. Fast
scores come from a sketch of $A$.

**Cost**, equation (10). With $t$ steps it is $O(t\cdot nd)+O(mn^2)$ plus that of making $AS^\top$,
where Direct takes $O(dn^2)$. The chart counts $4nd$ operations a step and $mn^2$ for the factor,
and charges a sampling for its scores.

**Conditions** (6) and (8) are the strict and the lenient test. For some $\varepsilon<1$,
with $E=V^\top S^\top SV-I$ and
$W=\operatorname{diag}(w)$:

$$
(6)\quad\lVert E\rVert\le\frac\varepsilon2,\qquad\qquad
(8)\quad\lVert W^{1/2}EW^{1/2}\rVert\le\frac{\varepsilon}{4\sqrt2}.
$$

After $t$ steps, (6) gives $\lVert x-x^*\rVert\le\varepsilon^t\lVert x^*\rVert$ (Theorem 1), and (8)
gives (Theorem 2)

$$
\lVert x-x^*\rVert\le\frac{\varepsilon^t}2\Big(\lVert x^*\rVert+
\frac{\lVert U_{k,\perp}^\top y\rVert}{\sqrt{2\lambda}}\Big),
$$

where $U_{k,\perp}$ holds the directions with $\sigma_j^2<\lambda$. The charts take the smallest
$\varepsilon$ that the run's own sketches allow.

**Theorem 3.** Sampling brings the left side of a condition below $\eta$, except with chance
$\delta$, once $m\ge\frac{8r}{3\eta^2}\ln\frac{4(1+r)}\delta$. For leverage and (6), $r$ is the
rank; for ridge leverage and (8), it is $d_\lambda$.

**Theorem 4.** One step has at most $1+3\varepsilon\gamma^2$ times the mean squared error (MSE) of
$x^*$. Under (6),
$\gamma=1+\sigma_1^2/\lambda$; under (8), it is the larger of that and
$\sqrt{1+\lambda/\sigma_n^2}$.
For each sketch drawn, the MSE is averaged over the noise exactly. $x_0$ is taken in the row space
of $A$, since no estimate here can see the rest.
""",
    source="Chowdhury, Yang and Drineas, *An Iterative, Sketching-based Framework for Ridge "
    "Regression*, §2, §4 and Appendix H.",
)

if __name__ == "__main__":
    show(LESSON)
