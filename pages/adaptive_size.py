from sketchviz.lessons.adaptive_size import VIEWS
from sketchviz.lessons.adaptive_size.runs import Result
from sketchviz.solvers.methods import METHODS
from sketchviz.ui import shared_controls as shared
from sketchviz.ui.controls import Choice, Ladder
from sketchviz.ui.page import show
from sketchviz.ui.untabbed import Challenge, Lesson, Preset, Question

ADAPTIVE = {name: m.label for name, m in METHODS.items() if m.sketching == "adaptive"}


def judge(result: Result) -> tuple[bool, str]:
    last = result.adaptive.steps[-1]
    won = bool(result.adaptive.reached()) and last.iteration <= 35 and (last.sketch_size or 0) <= 64
    return won, f"It ended at m = {last.sketch_size} after {last.iteration} iterations."


LESSON = Lesson(
    name="adaptive_size",
    title="Can a solver find its own sketch size?",
    intro="Start with one row. After each step, compare the sketch’s estimate δ̃ of the error with "
    "what a good sketch would guarantee; if it falls short, reject the step and double $m$. What "
    "adapts here is the sketch’s *size*.",
    views=VIEWS,
    controls=[
        Ladder(
            "rho",
            "Distortion allowed ρ",
            [0.05, 0.125, 0.2, 0.24, 0.35, 0.5, 0.65, 0.8, 0.9],
            help="The test demands the progress of a sketch with ‖C_S − I‖ ≤ √ρ. Smaller is "
            "stricter.",
        ),
        Ladder("first_m", "First sketch size", shared.doublings(1, 1024)),
        Choice("method", "Solver", ADAPTIVE),
        shared.SKETCH,
        shared.NONZEROS,
        *shared.PROBLEM,
    ],
    main={view: ["rho", "first_m", "nu", "method"] for view in VIEWS},
    presets=[
        Preset(
            "A lenient test",
            "A large ρ settles for a smaller sketch and pays in iterations.",
            {"rho": 0.8},
        ),
        Preset(
            "The paper’s experiment",
            "Figure 1 at ν = 0.1 and ρ = ⅛, with n cut from 16,384 to 4,096, d from 7,000 to "
            "1,024, and σⱼ = 0.93ʲ for 0.995ʲ, which keeps its stated $d_e/d$ of 3%. The sketch "
            "ends well below 2d, but at so small a d little or none of the paper’s gain in time "
            "is left.",
            {"view": "work", "n": 4096, "d": 1024, "decay": 0.93, "nu": 0.1, "rho": 0.125},
        ),
        Preset(
            "Nothing to save",
            "With slow decay and a small ν, $d_e$ is nearly d. Every small sketch is wasted work.",
            {"decay": 0.99, "nu": 1e-3, "view": "work"},
        ),
    ],
    questions=[
        Question(
            "You double the number of columns d and keep the decay. The final sketch size…",
            ["doubles", "stays about the same", "halves"],
            "stays about the same",
            "The test only sees progress, and progress depends on $d_e$, which has not changed.",
            {"d": 1024},
        ),
        Question(
            "Does the final m tell you the effective dimension?",
            ["Yes, it is within a factor of 2", "No, it depends on ρ as well"],
            "No, it depends on ρ as well",
            "It scales like $d_e/\\rho$, so a strict test ends far above $d_e$.",
            {"rho": 0.05},
        ),
    ],
    challenge=Challenge(
        "Choose ρ so that the solver reaches 10⁻¹⁰ within 35 iterations and m never passes 64.",
        {"rho": 0.05},
        ["rho"],
        judge,
        {"rho": 0.5},
    ),
    mathematics=r"""
The true error $\delta=\tfrac12\nabla f^\top H^{-1}\nabla f$ needs $H^{-1}$. The solver has the
sketched $H_S$ instead, and so $\tilde\delta=\tfrac12\nabla f^\top H_S^{-1}\nabla f$ for free.

If the sketch is good, meaning $\|C_S-I\|\le\sqrt\rho$, then $k$ steps after it was drawn

$$
\tilde\delta_k\le\alpha\,\frac{1+\sqrt\rho}{1-\sqrt\rho}\;\phi^{\,k}\;\tilde\delta_0 .
$$

The right side is the threshold. IHS with step $1-\rho$ has $\alpha=1$ and $\phi=\rho$; PCG has
$\alpha=4$ and $\phi=\frac{1-\sqrt{1-\rho}}{1+\sqrt{1-\rho}}$. A step that breaks it proves the
sketch poor, so the step is discarded and a sketch twice as large is drawn.

For $\rho<\tfrac14$, Theorem 4.1 says that $m$ stays below $2m_\delta/\rho$ with high probability,
where the critical size $m_\delta$ grows with $d_e$ and not with $d$. Once $m$ would reach $n$, this
solver uses $A$ itself.

Each new sketch changes what $\tilde\delta$ means, which is why the curve jumps, and why
$\tilde\delta$ alone cannot say when to stop.
""",
    source="Lacotte and Pilanci, *Fast Convex Quadratic Optimization Solvers with Adaptive "
    "Sketching-based Preconditioners*, Algorithms 4.1 and 4.2.",
)

if __name__ == "__main__":
    show(LESSON)
