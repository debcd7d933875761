from dataclasses import replace

from sketchviz.charts.text import number
from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Choice, Ladder, Slider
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
from sketchviz.lessons.common.spectrum import GENERATED
from sketchviz.lessons.common.standing import leaders
from sketchviz.lessons.refreshed import VIEWS, maps, race
from sketchviz.lessons.refreshed.step import one_step_rate
from sketchviz.lessons.refreshed.trials import KINDS
from sketchviz.solvers.methods.refreshed import refreshed_ihs
from sketchviz.ui.page import show

SIZES = ["sketch", "m", "d"]


def judge(result: maps.Result, _: int) -> tuple[bool, str]:
    fresh = result.total("refreshed_ihs")[5]
    return bool(fresh < 1e-6), f"At step 5, new maps leave {number(fresh)}."


def ranking(result: maps.Result) -> list[str]:
    return sorted(maps.NAMES, key=lambda method: result.total(method)[-1])


def piles_up(result: maps.Result) -> bool:
    kept, fresh = (result.errors[m][-1] / result.total(m)[-1] for m in ("ihs", "refreshed_ihs"))
    return bool(kept[[0, -1]].sum() > 0.4 > 0.25 > fresh[[0, -1]].sum())


def race_order(result: race.Result) -> list[str]:
    return sorted(race.NAMES, key=result.final)


def best_rate(run: Run, **changes: object) -> float:
    result = run(view="step", trials=5, **changes)
    return one_step_rate(result.runs[result.best])


MAPS = Tab(
    "Keep or redraw",
    "A sketch is a rough map of the valley, too steep in some directions and too flat in others. "
    "Keep **one map**, and the error lingers in those same directions; **new maps** misjudge "
    "others each time, so none is left behind. But a solver with **memory** of its steps learns to "
    "correct a map that stays the same.",
    SIZES,
    presets=[
        Preset(
            "Barely enough rows",
            "With only four more rows than unknowns, every map is nearly flat in some direction. "
            "Steps must be tiny, and in ten of them new maps hardly move.",
            {"m": 36, "iterations": 10},
            lambda run: run().total("refreshed_ihs")[-1] > 0.5,
        )
    ],
    questions=[
        Question(
            "You make the valley a thousand times narrower. With new maps, the solver…",
            ["slows down", "keeps its pace"],
            "keeps its pace",
            "A map’s stretches depend on the sketch’s size and kind, and not on the valley.",
            {"power": 3.0},
            lambda run: (
                "slows down"
                if run().total("refreshed_ihs")[5] > 2 * run(power=1.0).total("refreshed_ihs")[5]
                else "keeps its pace"
            ),
        )
    ],
    challenge=Challenge(
        "Bring the error with new maps under 10⁻⁶ by step 5.",
        {},
        ["sketch", "m"],
        judge,
        {"m": 512, "sketch": "srht"},
        cheats=[{"m": 192}],
    ),
    claims=[
        Claim("the error lingers in those same directions", lambda run: piles_up(run())),
        Claim(
            "one map with memory does better still",
            lambda run: ranking(run()) == ["pcg", "refreshed_ihs", "ihs"],
        ),
    ],
)
RACE = Tab(
    "On the clock",
    "At the default size a direct solve is quickest, so this race is about the order of the rest. "
    "Every new map has to be paid for. With memory, new maps at best draw about level with one "
    "map, and momentum harms them.",
    ["sketch", "m", "momentum", "directions"],
    "Are new maps worth their price?",
    presets=[
        Preset(
            "The paper’s race",
            "Figure 3 of the paper, on a generated 2,048 × 128 problem. One map with memory ends "
            "lowest, and new maps with momentum highest.",
            {
                "sketch": "srht",
                "n": 2048,
                "d": 128,
                "m": 384,
                "iterations": 20,
                "momentum": 0.5,
                "trials": 2,
            },
            lambda run: race_order(run())[::4] == ["pcg", "refreshed_polyak_ihs"],
        ),
        Preset(
            "Too much momentum",
            "Each map’s mistakes are carried into later steps, and the error stays large.",
            {"momentum": 0.9, "trials": 2},
            lambda run: run().final("refreshed_polyak_ihs") > 0.01,
        ),
    ],
    claims=[
        Claim("a direct solve is quickest", lambda run: leaders(run().seconds()) == ["Direct"]),
        Claim(
            "new maps at best draw about level with one map, and momentum harms them",
            lambda run: (
                run().final("pcg") < 3 * run().final("gcc")
                and run().final("refreshed_ihs") < run().final("refreshed_polyak_ihs")
            ),
        ),
    ],
)
MOMENTUM = Tab(
    "Momentum",
    "**Momentum** adds a share of the last move to each step. With a new map each step, that move "
    "holds the last map’s mistakes, and momentum only repeats them.",
    SIZES,
    "Does momentum help with new maps?",
    claims=[
        Claim(
            "momentum only repeats them",
            lambda run: run(trials=2).refreshed.measured.argmin() == 0,
        )
    ],
)
STEP = Tab(
    "Step length, new maps",
    "Short steps get nowhere, and long ones overshoot wherever the map is too flat. With a new map "
    "each step, theory gives the mean error exactly, for every length.",
    SIZES,
    "How long should a step be?",
    claims=[
        Claim(
            "theory gives the mean error exactly",
            lambda run: abs(best_rate(run) / run(trials=5).settings.moments.best_rate - 1) < 0.25,
        )
    ],
    from_paper=True,
)
FIXED_STEP = Tab(
    "Step length, one map",
    "With one map, each direction’s error shrinks by the same factor at every step. The map’s "
    "stretches set these factors, and so predict the mean error.",
    SIZES,
    "How long should a step be with one map?",
    claims=[
        Claim(
            "and so predict the mean error",
            lambda run: 0.5 < run().sweep.runs[0].mean[-1] / run().from_spectra[0, -1] < 2,
        )
    ],
    from_paper=True,
)
FIXED_MOMENTUM = Tab(
    "Momentum, one map",
    "**Momentum** adds a share of the last move to each step. One map makes the same mistakes "
    "every time, and the right momentum cancels much of them.",
    SIZES,
    "Does momentum help with one map?",
    claims=[
        Claim(
            "the right momentum cancels much of them",
            lambda run: (fixed := run(trials=2).fixed).measured[fixed.best] < fixed.measured[0] / 2,
        )
    ],
    from_paper=True,
)

LESSON = Lesson(
    name="refreshed",
    title="Does a new sketch at every step help?",
    views=VIEWS,
    tabs={
        "maps": MAPS,
        "race": RACE,
        "momentum": MOMENTUM,
        "step": STEP,
        "fixed_step": FIXED_STEP,
        "fixed_momentum": FIXED_MOMENTUM,
    },
    controls=[
        Choice("sketch", "Kind of sketch", {kind: shared.SKETCH_LABELS[kind] for kind in KINDS}),
        Ladder(
            "m",
            "Rows in the sketch, m",
            shared.half_doublings(16, 512),
            help="At least d + 4. n is raised to 2m if need be.",
        ),
        Slider("momentum", "Momentum", 0.0, 0.9, 0.05),
        Slider(
            "directions",
            "Steps in the short memory",
            1,
            10,
            help="The paper calls this method FCG, or IPCG if it remembers one step.",
        ),
        Ladder("trials", "Trials", [2, 5, 10, 20], help="Fewer are run if they would be slow."),
        Ladder("iterations", "Steps", [5, 10, 15, 20]),
        Ladder("n", "Rows n", shared.doublings(128, 2048), help="At most 2,048."),
        Ladder("d", "Unknowns d", shared.half_doublings(8, 128), help="At most 128."),
        replace(shared.DATA_SOURCE, options=GENERATED),
        *shared.SPECTRUM[1:],
        replace(shared.ROW_LEVERAGE, carried=False),
        shared.SEED,
    ],
    takeaway="New maps spread their mistakes, and so beat one map for a solver without memory. But "
    "one map with memory does better still, and is paid for once.",
    builds_on=["preconditioning", "solver_race"],
    algorithms=[
        Algorithm(
            "A new map at every step",
            [
                "Compute the true gradient from all the data.",
                "Draw a new sketch, and factor its curvature H<sub>S</sub>.",
                "Step along the gradient as corrected by H<sub>S</sub>, by a fixed length. Repeat.",
            ],
            [refreshed_ihs],
        )
    ],
    mathematics=r"""
A new map each step is the paper’s refreshed IHS. One map with memory is PCG; new maps with
momentum, a short memory and a full one are Polyak-IHS, FCG and GCC.

The problem is least squares, with $A=U\Sigma V^\top$, $H=A^\top A$ and error
$\delta=\tfrac12\|x-x^*\|_H^2$. A sketch gives $H_S=(SA)^\top SA$ and $C_S=(SU)^\top SU$, with
eigenvalues $\lambda$. Polyak-IHS takes the step below, and IHS is the case $\beta=0$.

$$
x_{t+1}=x_t-\mu H_{S_t}^{-1}\nabla f(x_t)+\beta\,(x_t-x_{t-1})
$$

**Refreshed sketches.** If $\mathbb E\,C_S^{-1}=\theta_1I$ and $\mathbb E\,C_S^{-2}=\theta_2I$,
then for IHS (Theorem 4.1)

$$
\mathbb E\,\delta_t=(1-2\mu\theta_1+\mu^2\theta_2)^t\,\delta_0,
$$

which is least at $\mu=\theta_1/\theta_2$, with rate $1-\theta_1^2/\theta_2\approx d/m$. For
a Gaussian sketch, with $c=m-d\ge4$,

$$
\theta_1=\frac{m}{c-1},\qquad\theta_2=\frac{m^2(m-1)}{c(c-1)(c-3)},
$$

and for a Haar sketch, with $r=n-m$,

$$
\theta_1=\frac mn\Big(1+\frac r{c-1}\Big),\qquad
\theta_2=\frac{m^2}{n^2}\Big(1+\frac{2r}{c-1}+r\,\frac{(r+1)(m-1)+(c-2)d+2}{c(c-1)(c-3)}\Big).
$$

Haar’s are exact, where the paper has their limit for large sizes.

FCG makes $H_{S_t}^{-1}\nabla f$ conjugate to its last $k$ directions and searches along the result.
IPCG has $k=1$ and GCC keeps them all. Their mean error is at most that of IHS (Corollary 4.2).

With momentum the mean error follows a linear recurrence in three numbers. The map shows its
spectral radius, which is least at $\beta=0$ (Theorems 4.3 and 4.4). Measured rates are slopes of
the mean error over 16 steps, the first quarter left out.

**One sketch.** For IHS, $\mathbb E\,\delta_t=\Gamma_t\,\delta_0$ with $\Gamma_t$ the mean of
$(1-\mu/\lambda)^{2t}$ (Theorem 3.3). As $d\to\infty$ with $\rho=d/m$ and a Gaussian sketch, the
best step in the long run is $\mu^*=(1-\rho)^2/(1+\rho)$, with rate $4\rho/(1+\rho)^2$ (Theorem
3.4). For Haar and the SRHT the page uses their own limit law in the same way. The map is computed
from the extreme eigenvalues of the one sketch that its runs use, over up to 80 steps.
""",
    source="Lacotte and Pilanci, *Faster Least Squares Optimization*, §3 to §5.",
)

if __name__ == "__main__":
    show(LESSON)
