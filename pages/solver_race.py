from dataclasses import replace

from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Choices, Ladder, Toggle, Values
from sketchviz.lessons.common.lesson import (
    Algorithm,
    Challenge,
    Claim,
    Lesson,
    Preset,
    Question,
    Tab,
)
from sketchviz.lessons.solver_race import VIEWS, checks
from sketchviz.lessons.solver_race.checks import SIZES, STEP_LIMIT, speed_up, winners
from sketchviz.solvers.factor import factorize
from sketchviz.solvers.methods import METHODS, conjugate, ihs
from sketchviz.ui.page import show

ROUGH = {"m": 512}
DOUBLING = {"n": 4096, "d": 1024, "decay": 0.93, "nu": 1e-2, "m": 2048}


def doubles(values: Values) -> bool:
    return any(METHODS[method].sketching == "adaptive" for method in values["methods"])


PICTURE = Tab(
    "The photograph",
    "Three solvers seek the same exact picture, the bottom of a long, narrow valley. **Direct** "
    "does one huge calculation, and **CG** takes many cheap steps downhill. **Sketched** first "
    "pays for a rough **map** of the valley, made from m mixtures of the data, so that each cheap "
    "step goes much further.",
    ["m"],
    presets=[
        Preset(
            "Too rough a map",
            "This map costs less, but steers so badly that the steps eat up the saving.",
            ROUGH,
            lambda run: run().set_up < run(m=1536).set_up and speed_up(run()) < 3,
        )
    ],
    questions=[
        Question(
            "You cut the sketch from 1,536 rows to 512. The sketched solver is done…",
            ["sooner", "at about the same time", "later"],
            "later",
            "About 940 directions matter in this picture, and a map from fewer rows misses many.",
            ROUGH,
            lambda run: checks.compared(
                speed_up(run(m=1536)), speed_up(run()), "later", "at about the same time", "sooner"
            ),
        ),
        Question(
            "Once it has its map, one step of the sketched solver costs…",
            ["far less than a step of CG", "about as much as a step of CG", "far more"],
            "about as much as a step of CG",
            "Both read all the data once a step. The gain is in the number of steps.",
            {},
            lambda run: checks.compared(
                run().records["pcg"].step,
                run().records["cg"].step,
                *("far more", "about as much as a step of CG", "far less than a step of CG"),
                by=3,
            ),
        ),
    ],
    challenge=Challenge(
        "Choose m so that the sketched solver is done at least 3 times as fast as Direct.",
        ROUGH,
        ["m"],
        checks.judge_speed,
        {"m": 1536},
    ),
    claims=[
        Claim("each cheap step goes much further", checks.steps_go_further),
        Claim("at least 3 times as fast as Direct", lambda run: speed_up(run()) >= 3),
        Claim("about a dozen steps", lambda run: 8 <= run().records["pcg"].seconds.size <= 15),
    ],
)

RACE = Tab(
    "Your own race",
    "A map pays when plain steps are slow and few directions matter, so that a small sketch will "
    "do. **PCG** is the sketched solver of the first tab, and **IHS** a simpler one. Raise ν or "
    "cut the columns d, and watch the win go away.",
    ["methods", "m", "nu", "d"],
    title="When does the sketch stop winning?",
    presets=[
        Preset(
            "An easy problem",
            "With all directions equally strong, the valley is round. CG needs no map, and wins.",
            {"data": "flat"},
            lambda run: winners(run()) == ["CG"],
        ),
        Preset(
            "Few unknowns",
            "With 64 columns, Direct’s one calculation is small, and it beats PCG.",
            {"d": 64},
            lambda run: run()["direct"].seconds < run()["pcg"].seconds,
        ),
        Preset(
            "Too small a sketch",
            "With m below d<sub>e</sub>, the map is far off in some directions. IHS has steps of "
            "fixed length, so it crawls or diverges. PCG picks its own, and only slows down.",
            {"m": 32, "iterations": 100},
            checks.only_pcg_copes,
        ),
        Preset(
            "Doubling against m = 2d",
            "The headline of the paper on adaptive sketch sizes, with d cut from 7,000 to 1,024, "
            "ρ = 0.5 and a first m of 128. Doubling takes more steps than PCG with m = 2d, but "
            "less time and under a third of the memory.",
            {**DOUBLING, "methods": ("pcg", "adaptive_pcg"), "rho": 0.5, "first_m": 128},
            checks.doubling_wins,
        ),
        Preset(
            "Wide",
            "With more columns than rows, the solvers mix the columns instead, and PCG still "
            "needs fewer steps than CG.",
            {"n": 128, "d": 1024, "m": 512},
            lambda run: run()["cg"].error_at(run()["pcg"].reached().iteration) > 1e-6,
        ),
    ],
    questions=[
        Question(
            "You make ν ten times smaller, so that the valley is ten times as long. PCG needs…",
            ["about ten times the steps", "a few more steps", "fewer steps"],
            "a few more steps",
            "Its pace depends on d<sub>e</sub>/m, and d<sub>e</sub> grows only a little.",
            {"nu": 1e-4},
            checks.change_in_steps,
        ),
        Question(
            "You swap the CountSketch for a Gaussian sketch of the same size. What changes most?",
            ["The number of steps", "The time to make the map"],
            "The time to make the map",
            "Both maps are as good, but the Gaussian one multiplies every row by m weights.",
            {"sketch": "gaussian"},
            checks.larger_change,
        ),
    ],
    challenge=Challenge(
        f"Make PCG reach the target in {STEP_LIMIT} steps, with the smallest m that can.",
        {"methods": ("pcg",), "d": 128, "m": 32, "iterations": 100},
        ["m"],
        checks.judge_size,
        {"m": 96},
        [{"m": 128}, {"m": 1024}],
    ),
    claims=[
        Claim("A map pays when plain steps are slow", lambda run: winners(run()) == ["PCG"]),
        Claim("watch the win go away", checks.win_goes_away),
        Claim("Answer: ν = 1, and d = 64", checks.win_goes_away),
        Claim("PCG is never behind IHS or Polyak-IHS", checks.pcg_is_never_behind),
    ],
)

LESSON = Lesson(
    name="solver_race",
    title="Is it worth paying for a map?",
    views=VIEWS,
    tabs={"picture": PICTURE, "race": RACE},
    controls=[
        Choices(
            "methods",
            "Against Direct and CG",
            {name: method.label for name, method in METHODS.items()},
        ),
        Ladder("m", "Rows in the sketch, m", SIZES),
        shared.SKETCH,
        shared.NONZEROS,
        Ladder(
            "rho",
            "Patience before doubling, ρ",
            [0.05, 0.125, 0.2, 0.3, 0.5, 0.7, 0.8, 0.9],
            when=doubles,
            help="A larger ρ puts up with slower progress. The paper’s proofs need ρ below ¼.",
        ),
        Ladder("first_m", "First m of the doubling", shared.doublings(1, 2048), when=doubles),
        *(replace(c, label="Penalty ν") if c is shared.NU else c for c in shared.PROBLEM),
        Ladder("iterations", "Most steps", [10, 20, 50, 100, 200, 500, 1000]),
        Toggle("bounds", "Show the proven bounds"),
    ],
    takeaway="Pay once for the map, then take few steps. That wins when the problem is large, its "
    "valley narrow and d<sub>e</sub> well below d. On a small problem use Direct, and on an easy "
    "one CG.",
    algorithms=[
        Algorithm(
            "The sketched solver, PCG",
            [
                "Mix the rows of A into a sketch of m rows.",
                "Factor the sketch’s curvature H<sub>S</sub>, once. This is the map.",
                "Take the true gradient, from all the data, and correct it with the map.",
                "Blend it with the last direction, and go to the lowest point along that line.",
                "Repeat from step 3 until the error is small enough.",
            ],
            [factorize, conjugate.pcg, conjugate.conjugate_gradients],
        ),
        Algorithm(
            "IHS",
            [
                "Make the same map.",
                "Take a step of fixed length along the corrected gradient, and repeat. Polyak-IHS "
                "adds a share of the last step.",
            ],
            [ihs.ihs, ihs.heavy_ball],
        ),
    ],
    mathematics=r"""
All solvers minimise $f(x)=\tfrac12\|Ax-y\|^2+\tfrac12\nu^2\|x\|^2$. The error is
$\delta=\tfrac12\|x-x^*\|_H^2$ with $H=A^\top A+\nu^2I$, measured outside the solver and off its
clock. The map is a factorisation of $H_S=(SA)^\top SA+\nu^2I$. Direct costs $nd^2$; a map from a
CountSketch with $m<d$ costs $nd+m^2d$; a step costs $nd$.

On the photograph, $n=8192$, $d=4096$ and $\nu=10^{-3}$. The sketched solver is PCG with a
CountSketch. As in the library, it starts from the answer of the sketched problem, which comes with
the map. In your own race all start from $x=0$, as in the papers.

| Solver | Step | $\delta_t/\delta_0$ is at most |
|---|---|---|
| Gradient descent | along $\nabla f$ | $\big(\frac{\kappa-1}{\kappa+1}\big)^{2t}$ |
| CG | conjugate directions | $4\big(\frac{\sqrt\kappa-1}{\sqrt\kappa+1}\big)^{2t}$ |
| IHS | $-\frac{(1-r)^2}{1+r}H_S^{-1}\nabla f$ | $\big(\frac{4r}{(1+r)^2}\big)^t$ |
| Polyak-IHS | $-(1-r)^2H_S^{-1}\nabla f+r\,(x_t-x_{t-1})$ | $r^t$, in the long run |
| PCG | CG preconditioned by $H_S$ | CG's bound, with $\kappa$ that of $C_S$ |

For gradient descent and CG, $\kappa$ is the condition number of $H$. The IHS bounds need the
eigenvalues of $C_S=H^{-1/2}H_SH^{-1/2}$ to lie within $(1\pm\sqrt r)^2$, which the page checks on
the sketch it drew. It sets $r=(\sqrt{d_e}+1)^2/m$, capped at 0.9 since the step vanishes at $r=1$.
Whatever $m$ is, IHS converges exactly when its step is below $2\lambda_{\min}(C_S)$.

**PCG is optimal** (Theorem 3.3 of the second paper). Any method that moves along combinations of
the corrected gradients $H_S^{-1}\nabla f(x_j)$ stays in one space of $t$ dimensions, and PCG finds
the lowest point of that space. So step for step on one sketch of a tall matrix, PCG is never
behind IHS or Polyak-IHS.

Times are processor times of one thread, with compilation left out. Brief runs are repeated, solvers
that share a sketch share one timing of its set-up, and times within 25% are a tie. CG may pass the
limit on steps until it has had twice the leader's time. Memory counts the sketch and its factor.
""",
    source="Lacotte and Pilanci, *Faster Least Squares Optimization*, §3, and *Fast Convex "
    "Quadratic Optimization Solvers with Adaptive Sketching-based Preconditioners*, §3 and §6.",
)

if __name__ == "__main__":
    show(LESSON)
