from sketchviz.lessons.solver_race import VIEWS
from sketchviz.lessons.solver_race.race import Result
from sketchviz.solvers.methods import METHODS
from sketchviz.ui import shared_controls as shared
from sketchviz.ui.controls import Choices, Ladder
from sketchviz.ui.page import show
from sketchviz.ui.untabbed import Challenge, Lesson, Preset, Question


def judge(result: Result) -> tuple[bool, str]:
    step, m = result.traces[0].reached(), result.settings.m
    if step is None or step.iteration > 12:
        return False, f"With m = {m}, 12 iterations were not enough."
    feedback = f"m = {m} took {step.iteration} iterations."
    return m <= 1024, feedback + (" A smaller sketch can do it." if m > 1024 else "")


LESSON = Lesson(
    name="solver_race",
    title="Which solver gets there first?",
    intro="Conjugate gradients (CG) crawls on an ill-conditioned problem. The iterative Hessian "
    "sketch (IHS) and preconditioned CG (PCG) pay once for a sketch of $m$ rows, and then cut the "
    "error δ by a steady factor each step.",
    views=VIEWS,
    controls=[
        Choices("methods", "Solvers", {name: method.label for name, method in METHODS.items()}),
        shared.SKETCH,
        Ladder(
            "m",
            "Sketch size m",
            shared.half_doublings(16, 4096),
            help="Adaptive solvers start from m = 1 instead.",
        ),
        shared.NONZEROS,
        *shared.PROBLEM,
        Ladder("iterations", "Most iterations", [10, 20, 50, 100, 200, 500, 1000]),
    ],
    main={"race": ["methods", "sketch", "m", "nu"]},
    presets=[
        Preset(
            "A larger race",
            "Figure 1 of the paper on adaptive sketch sizes, with d cut from 7,000 to 1,024 and σⱼ "
            "= 0.93ʲ for 0.995ʲ, which keeps its stated $d_e/d$ of 6%. PCG uses m = 2d. In the "
            "paper doubling beats it; at this d, one large sketch is still cheaper than ten.",
            {
                "n": 16384,
                "d": 1024,
                "decay": 0.93,
                "nu": 1e-2,
                "m": 2048,
                "iterations": 200,
                "methods": ("pcg", "adaptive_pcg", "adaptive_ihs", "direct", "cg"),
            },
        ),
        Preset(
            "Too small a sketch",
            "With m below $d_e$, IHS diverges. PCG never does, but it slows down.",
            {"m": 96},
        ),
        Preset(
            "An easy problem",
            "With a large ν the problem is well conditioned, and a sketch buys little.",
            {"nu": 1.0, "methods": ("gd", "cg", "pcg", "direct")},
        ),
        Preset(
            "Wide",
            "With more columns than rows, the solvers work on the dual and sketch the columns.",
            {"n": 128, "d": 1024, "m": 512},
        ),
    ],
    questions=[
        Question(
            "You make ν ten times smaller, so the condition number grows a hundredfold. PCG needs…",
            ["about ten times the iterations", "a few more iterations", "fewer iterations"],
            "a few more iterations",
            "Its rate depends on $d_e/m$, and $d_e$ grows only with log(1/ν) here.",
            {"nu": 1e-4},
        ),
        Question(
            "You swap the CountSketch for a dense Gaussian sketch of the same size. What changes "
            "most?",
            ["The number of iterations", "The set-up time", "The final error"],
            "The set-up time",
            "On even rows both embed equally well, but the dense product costs m times as much.",
            {"sketch": "gaussian"},
        ),
    ],
    challenge=Challenge(
        "Make PCG reach 10⁻¹⁰ in 12 iterations, with the smallest m you can.",
        {"methods": ("pcg",), "m": 256},
        ["m", "sketch", "nonzeros"],
        judge,
        {"m": 1024, "sketch": "srht"},
    ),
    mathematics=r"""
All solvers minimise $f(x)=\tfrac12\|Ax-y\|^2+\tfrac12\nu^2\|x\|^2$ from $x=0$. The error is
$\delta=\tfrac12\|x-x^*\|_H^2$ with $H=A^\top A+\nu^2I$, measured outside the solver and off its
clock. The sketched Hessian is $H_S=(SA)^\top SA+\nu^2I$.

| Solver | Step | $\delta_t/\delta_0$ is at most |
|---|---|---|
| Gradient descent | along $\nabla f$ | $\big(\frac{\kappa-1}{\kappa+1}\big)^{2t}$ |
| CG | conjugate directions | $4\big(\frac{\sqrt\kappa-1}{\sqrt\kappa+1}\big)^{2t}$ |
| IHS | $-\frac{(1-\rho)^2}{1+\rho}H_S^{-1}\nabla f$ | $\big(\frac{4\rho}{(1+\rho)^2}\big)^t$ |
| Polyak-IHS | $-(1-\rho)^2H_S^{-1}\nabla f+\rho\,(x_t-x_{t-1})$ | $\rho^t$, in the long run |
| PCG | CG preconditioned by $H_S$ | CG's bound, with $\kappa$ that of $C_S$ |

For gradient descent and CG, $\kappa$ is the condition number of $H$.
The IHS bounds need the eigenvalues of $C_S=H^{-1/2}H_SH^{-1/2}$ to lie within $(1\pm\sqrt\rho)^2$.
The page sets $\rho=(\sqrt{d_e}+1)^2/m$, at most 0.9, and checks that on the sketch it drew.

Times are processor times of one run on the server, with compilation left out.
""",
    source="Lacotte and Pilanci, *Faster Least Squares Optimization*, §3, and *Fast Convex "
    "Quadratic Optimization Solvers with Adaptive Sketching-based Preconditioners*, §6.",
)

if __name__ == "__main__":
    show(LESSON)
