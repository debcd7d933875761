import numpy as np

from sketchviz.lessons.adaptive_size import VIEWS, guarantees
from sketchviz.lessons.adaptive_size.attempts import Attempts
from sketchviz.lessons.adaptive_size.sizes import BARE, FOUND, SAFE
from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Choice, Ladder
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
from sketchviz.lessons.common.standing import TIE, leaders
from sketchviz.solvers.methods import METHODS, adaptive
from sketchviz.ui.page import show

ADAPTIVE = {name: m.label for name, m in METHODS.items() if m.sketching == "adaptive"}


def small_and_quick(result: Attempts, frame: int) -> tuple[bool, str]:
    m, steps = result.sizes[-1], len(result.sizes)
    won = bool(result.trace.reached()) and steps <= 50 and m <= 256
    return won, f"It ended at m = {m:,} after trying {steps} steps."


def only_poor_maps_are_doubled(run: Run) -> bool:
    result = run()
    return result.rejected.any() and (result.distortion[result.rejected] > 0.2**0.5).all()


def effect_of_more_unknowns(run: Run) -> str:
    growth = run().sizes[-1] / run(d=128).sizes[-1]
    return "grows as much" if growth > 2 else "shrinks" if growth < 0.5 else "stays about the same"


def three_sizes(run: Run) -> bool:
    result = run()
    bare, found, safe = (result.steps(result.marked[name]) for name in (BARE, FOUND, SAFE))
    return bare > 1.5 * found and found >= safe


def within_the_lemmas(run: Run) -> bool:
    ratios = guarantees.ratios(run())
    return np.nanmax(ratios / run().highest) <= 1 <= np.nanmin(ratios / run().lowest)


def within_the_theorem(run: Run) -> bool:
    limits = guarantees.limits(run().outline)
    assert limits
    return run().rejected.sum() <= limits.doublings and 4 * run().sizes[-1] < limits.size


DOUBLING = Tab(
    "Too slow? Double it",
    "The solver steers by a sketch, its rough map of the valley, and cannot see how poor that map "
    "is. But a good map makes the valley round, so the slope must shrink by a known factor each "
    "step, the **pace**. Hence **slow progress proves the map poor**: undo the step and double the "
    "sketch’s size.",
    main=["rho", "first_m"],
    presets=[
        Preset(
            "A lenient test",
            "It settles for a smaller sketch and pays in steps.",
            {"rho": 0.8},
            lambda run: (
                run().sizes[-1] < run(rho=0.2).sizes[-1]
                and run().sizes.size > run(rho=0.2).sizes.size
            ),
        ),
        Preset(
            "The photograph",
            "With ν = 0.1 and a lenient test, the sketch ends at half the 2,048 rows or fewer.",
            {"data": "picture", "nu": 0.1, "rho": 0.65, "first_m": 16},
            lambda run: run().trace.reached() and run().sizes[-1] <= 1024,
        ),
        Preset(
            "No small map will do",
            "Every direction is strong, so it doubles until the sketch is larger than the number "
            "of unknowns. All the earlier sketches were wasted.",
            {"d": 128, "decay": 0.99, "nu": 1e-3},
            lambda run: run().sizes[-1] > 128,
        ),
        Preset(
            "An uneven penalty",
            "Some unknowns are penalised up to 10,000 times more (a diagonal Λ). That mutes more "
            "directions, and the solver needs no larger a sketch.",
            {"d": 128, "penalty": 1e4},
            lambda run: (
                run().outline.d_e < run(penalty=1.0).outline.d_e
                and run().sizes[-1] <= run(penalty=1.0).sizes[-1]
            ),
        ),
    ],
    questions=[
        Question(
            "Go from 128 unknowns to 512, adding only weak directions. The final sketch…",
            ["grows as much", "stays about the same", "shrinks"],
            "stays about the same",
            "The test sees only progress, and progress depends on the strong directions.",
            {"d": 512},
            effect_of_more_unknowns,
        ),
        Question(
            "Does the final m tell you how many directions are strong?",
            ["Yes, within a factor of 2", "No, it depends on the test too"],
            "No, it depends on the test too",
            "A strict test ends at many times the size that a lenient one accepts.",
            {"rho": 0.05},
            lambda run: (
                "No, it depends on the test too"
                if run().sizes[-1] > 4 * run(rho=0.8).sizes[-1]
                else "Yes, within a factor of 2"
            ),
        ),
    ],
    challenge=Challenge(
        "Set the test so that the solver finishes within 50 steps tried and m never passes 256.",
        {"rho": 0.05, "d": 256, "decay": 0.8, "nu": 1e-4},
        ["rho"],
        small_and_quick,
        {"rho": 0.5},
        [{"rho": 0.9}, {"rho": 0.8}],
    ),
    claims=[
        Claim("slow progress proves the map poor", only_poor_maps_are_doubled),
        Claim(
            "the stretches close in on 1. It stops well short of d = 512",
            lambda run: run().sizes[-1] <= 256 and run().lowest[-1] > 0.3 and run().highest[-1] < 2,
        ),
    ],
)

WORK = Tab(
    "Does it pay?",
    "Each doubling throws a sketch away, but small sketches are cheap. That pays when there are "
    "many unknowns, few strong directions, and a valley too narrow for plain CG.",
    main=["rho", "first_m", "nu"],
    title="Is doubling faster than playing safe?",
    presets=[
        Preset(
            "Nothing to save",
            "Nearly every direction is strong, so the small sketches are wasted, and doubling "
            "loses to Direct.",
            {"n": 2048, "d": 256, "decay": 0.99, "nu": 1e-3},
            lambda run: run().seconds["Doubling"] > TIE * run().seconds["Direct"],
        ),
        Preset(
            "An easy valley",
            "A large ν rounds the valley by itself, so CG is as quick as any, with no map at all.",
            {"n": 2048, "d": 256, "nu": 1.0},
            lambda run: "CG" in leaders(run().seconds),
        ),
    ],
    claims=[
        Claim(
            "With few strong directions, doubling finishes first",
            lambda run: leaders(run().seconds)[0] == "Doubling",
        )
    ],
)

SIZES = Tab(
    "Three sketch sizes",
    "All three reach the same answer: **1.5·d<sub>e</sub>** (lesson 3) is about where PCG merely "
    "works, but you must know d<sub>e</sub>. Doubling with a strict test (0.2) wants every stretch "
    "near 1, so it typically ends near **10·d<sub>e</sub>**. The library’s PCG knows nothing, so "
    "it takes about **4d**, enough even if every direction is strong.",
    main=["rho", "nu", "data"],
    title="Why 1.5·dₑ rows here, 10·dₑ there, and 4d by default?",
    presets=[
        Preset(
            "Every direction strong",
            "The worst case, which the default is made for: 4d rows take under 25 steps.",
            {"d": 128, "data": "flat"},
            lambda run: run().steps(512) < 25,
        )
    ],
    claims=[
        Claim("All three reach the same answer", three_sizes),
        Claim(
            "is about where PCG merely works",
            lambda run: 15 < run().steps(run().marked[BARE]) < 40,
        ),
        Claim(
            "ends near **10·d<sub>e</sub>**",
            lambda run: 5 < run().marked[FOUND] / run().outline.d_e < 25,
        ),
    ],
)

GUARANTEES = Tab(
    "What is proven",
    "The solver’s estimate of its error is off by no more than the map’s worst stretch. And once "
    "the map is good it passes every test, so the doubling stops. The proven limits are safe, and "
    "far above what a run needs.",
    main=["rho", "method", "sketch"],
    title="Can the test be trusted, and does the doubling stop?",
    from_paper=True,
    claims=[
        Claim("off by no more than the map’s worst stretch", within_the_lemmas),
        Claim("The proven limits are safe, and far above what a run needs", within_the_theorem),
    ],
)

LESSON = Lesson(
    name="adaptive_size",
    title="Can a solver find its own sketch size?",
    views=VIEWS,
    tabs={"doubling": DOUBLING, "work": WORK, "sizes": SIZES, "guarantees": GUARANTEES},
    controls=[
        Ladder(
            "rho",
            "Allow a slower pace (0 strict, 1 lax)",
            [0.05, 0.125, 0.2, 0.24, 0.35, 0.5, 0.65, 0.8, 0.9],
            help="The paper’s ρ. The test demands the pace of a map whose stretches all lie "
            "within 1 ± √ρ.",
        ),
        Ladder("first_m", "First sketch size", shared.doublings(1, 1024)),
        Choice("method", "Solver", ADAPTIVE),
        shared.SKETCH,
        shared.NONZEROS,
        *shared.PROBLEM,
        Ladder(
            "penalty",
            "Uneven penalty: largest weight in Λ",
            shared.decades(0, 4, (1,)),
            help="The penalty becomes ½ν²xᵀΛx, with weights that rise from 1 to this.",
        ),
    ],
    takeaway="You need not know how large the sketch must be. Slow progress reveals a poor map, "
    "so double it.",
    algorithms=[
        Algorithm(
            "Doubling",
            [
                "Draw a sketch of m rows, and note its estimate δ̃ of the error.",
                "Try one step of PCG or IHS, steered by that sketch.",
                "If δ̃ has fallen as fast as a good map guarantees, keep the step and try another.",
                "If not, undo the step, double m and go back to step 1.",
            ],
            [adaptive.doubling, adaptive.adaptive_pcg],
        )
    ],
    mathematics=r"""
**The estimate.** The true error $\delta=\tfrac12\nabla f^\top H^{-1}\nabla f$ needs $H^{-1}$. The
solver has $H_S$, and so $\tilde\delta=\tfrac12\nabla f^\top H_S^{-1}\nabla f$ for free. With
$\varepsilon=\|C_S-I\|$, Lemmas 2.1 and 2.2 give $1-\varepsilon\le\delta/\tilde\delta\le
1+\varepsilon$. Each new sketch changes what $\tilde\delta$ means, which is why its curve jumps.

**The pace.** If the map is good, meaning $\varepsilon\le\sqrt\rho$, then $k$ steps after it was
drawn

$$
\tilde\delta_k\le\alpha\,\frac{1+\sqrt\rho}{1-\sqrt\rho}\;\phi^{\,k}\;\tilde\delta_0 .
$$

IHS with step $1-\rho$ has $\alpha=1$ and $\phi=\rho$. PCG has $\alpha=4$ and
$\phi=\frac{1-\sqrt{1-\rho}}{1+\sqrt{1-\rho}}$. Polyak-IHS has PCG's $\phi$, and is tested with
$\alpha=(1+(1+\sqrt\phi)k)^2$, since the constant of Corollary A.2 is too large to use. A poor map
may keep the pace too, and then it does no harm.

**The limits.** Let $m_\delta/\rho$ rows make a good map with high probability. For $\rho<\tfrac14$,
Theorem 4.1 says that $m\le\max(m_0,2m_\delta/\rho)$, after at most
$\lceil\log_2(m_\delta/\rho m_0)\rceil$ doublings. The limits drawn use Theorems 5.1 and 5.2, with a
1% chance of failure for each sketch. Once $m$ would reach $n$, this solver uses $A$ itself.

**The cost.** Table 2 gives these orders for an SRHT and $t=\log(1/\text{target})$, when
$d_e\log d_e<d$. “Three sketch sizes” counts the same three choices on real runs.

| Choice of $m$ | Rows | Operations |
|---|---|---|
| Knowing $d_e$ | $d_e\log d_e$ | $nd\,(t+\log d_e)+d\,d_e^2\log^2 d_e$ |
| Doubling | $d_e\log d_e$ | $nd\,(t+\log^2 d_e)+d\,d_e^2\log^3 d_e$ |
| Knowing nothing | $d\log d$ | $nd\,(t+\log d)+d^3\log d$ |

**An uneven penalty** $\tfrac12\nu^2x^\top\Lambda x$, for a diagonal $\Lambda\succeq I$, is the even
one for the matrix $A\Lambda^{-1/2}$ and the unknowns $\Lambda^{1/2}x$.
""",
    source="Lacotte and Pilanci, *Fast Convex Quadratic Optimization Solvers with Adaptive "
    "Sketching-based Preconditioners*, Algorithms 4.1 and 4.2.",
)

if __name__ == "__main__":
    show(LESSON)
