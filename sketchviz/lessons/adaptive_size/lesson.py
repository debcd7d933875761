"""What the views share: controls, algorithms and mathematics."""

from sketchviz.lessons.adaptive_size import VIEWS, doubling, guarantees, sizes, work
from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Choice, Ladder
from sketchviz.lessons.common.lesson import Algorithm, Lesson
from sketchviz.solvers.methods import METHODS, adaptive

ADAPTIVE = {name: m.label for name, m in METHODS.items() if m.sketching == "adaptive"}


LESSON = Lesson(
    name="adaptive_size",
    title="Can a solver find its own sketch size?",
    views=VIEWS,
    tabs={
        "doubling": doubling.TAB,
        "work": work.TAB,
        "sizes": sizes.TAB,
        "guarantees": guarantees.TAB,
    },
    controls=[
        Ladder(
            "rho",
            "Tolerance ρ of the test (0 strict, 1 lax)",
            [0.05, 0.125, 0.2, 0.24, 0.25, 0.35, 0.5, 0.65, 0.8, 0.9],
            help="The test demands the rate of a sketch whose eigenvalues all lie within 1 ± √ρ.",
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
    algorithms=[
        Algorithm(
            "Doubling",
            [
                "Draw a sketch of m rows, and note its Newton decrement δ̃.",
                "Try one step of PCG or IHS, preconditioned by that sketch.",
                "If δ̃ has fallen as fast as a good sketch guarantees, keep the step and go on.",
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

**The test.** If the sketch is good, meaning $\varepsilon\le\sqrt\rho$, then $k$ steps after it was
drawn

$$
\tilde\delta_k\le\alpha\,\frac{1+\sqrt\rho}{1-\sqrt\rho}\;\phi^{\,k}\;\tilde\delta_0 .
$$

IHS with step $1-\rho$ has $\alpha=1$ and $\phi=\rho$. PCG has $\alpha=4$ and
$\phi=\frac{1-\sqrt{1-\rho}}{1+\sqrt{1-\rho}}$. Polyak-IHS has PCG's $\phi$, and is tested with
$\alpha=(1+(1+\sqrt\phi)k)^2$, since the constant of Corollary A.2 is too large to use. A poor
sketch may pass too, and then it does no harm.

**The limits.** Let $m_\delta/\rho$ rows make a good sketch with high probability. For
$\rho<\tfrac14$, Theorem 4.1 says that $m\le\max(m_0,2m_\delta/\rho)$, after at most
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
