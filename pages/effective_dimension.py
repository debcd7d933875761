from sketchviz.lessons.effective_dimension import VIEWS
from sketchviz.lessons.effective_dimension.sweep import Sweep
from sketchviz.ui import shared_controls as shared
from sketchviz.ui.page import show
from sketchviz.ui.untabbed import Challenge, Lesson, Preset, Question

MAIN = ["data", "decay", "power", "rank", "typed", "nu", "d", "sketch"]


def judge(sweep: Sweep) -> tuple[bool, str]:
    m, strong = sweep.smallest[sweep.chosen], sweep.effective[sweep.chosen]
    return bool(
        m <= 64 and strong >= 20
    ), f"$d_e$ is {strong:.1f}, and the sketch needs {m:.0f} rows."


LESSON = Lesson(
    name="effective_dimension",
    title="How large must a sketch be?",
    intro="Regularisation ν mutes every direction of the data $A$ whose singular value σ is below "
    "it. The sketch size $m$ follows the number left, the **effective dimension** $d_e$, and not "
    "the number of columns $d$.",
    views=VIEWS,
    controls=[
        *(control for control in shared.PROBLEM if control.key != "noise"),
        shared.SKETCH,
    ],
    main=dict.fromkeys(VIEWS, MAIN),
    presets=[
        Preset(
            "A step",
            "Twenty strong directions: m stays put until ν sinks to the weak ones at 10⁻³.",
            {"data": "step", "nu": 0.1},
        ),
        Preset(
            "Slow decay",
            "With σⱼ = 1/j, a tenfold smaller ν needs a severalfold larger sketch.",
            {"data": "polynomial"},
        ),
        Preset(
            "Real digits",
            "Random Fourier features of 1,797 handwritten digits.",
            {"data": "fourier", "nu": 0.03},
        ),
        Preset(
            "No saving",
            "In a flat spectrum every direction counts, so m must exceed d.",
            {"data": "flat"},
        ),
    ],
    questions=[
        Question(
            "You double the number of columns, and all the new directions are far weaker than ν. "
            "The sketch size needed…",
            ["doubles", "grows by about 40%", "stays about the same"],
            "stays about the same",
            "Along those directions $H$ is nearly $\\nu^2 I$, which the preconditioner has "
            "exactly.",
            {"view": "columns"},
        ),
        Question(
            "With σⱼ = 0.9ʲ, you make ν ten times smaller. The effective dimension…",
            ["grows tenfold", "grows by about 22", "does not change"],
            "grows by about 22",
            "Each factor of ten uncovers log 10 / log(1/0.9) ≈ 22 more directions.",
            {"nu": 1e-3},
        ),
    ],
    challenge=Challenge(
        "By changing ν alone, keep $d_e$ at 20 or more with a sketch of at most 64 rows.",
        {"nu": 1e-4},
        ["nu"],
        judge,
        {"nu": 0.1},
    ),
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

**What is measured.** If $C_S$ has condition number $\kappa$, PCG shrinks the error by
$\big(\tfrac{\sqrt\kappa-1}{\sqrt\kappa+1}\big)^2$ a step in the long run.
We draw sketches of sizes about 6% apart
and bisect for the smallest that makes this at most ½, which means $\kappa\le34$.
""",
    source="Lacotte and Pilanci, *Fast Convex Quadratic Optimization Solvers with Adaptive "
    "Sketching-based Preconditioners*, §1 and §5.",
)

if __name__ == "__main__":
    show(LESSON)
