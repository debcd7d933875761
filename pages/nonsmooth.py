from dataclasses import replace

from sketchviz.charts.text import number
from sketchviz.lessons.common.subspace_trials import Sweep
from sketchviz.lessons.nonsmooth import VIEWS
from sketchviz.ui import shared_controls as shared
from sketchviz.ui.controls import Choice, Ladder
from sketchviz.ui.page import show
from sketchviz.ui.subspace_controls import SPECTRUM_KEYS, matrix_controls
from sketchviz.ui.untabbed import Challenge, Lesson, Preset, Question

LOSSES = {"l1": "L1: sum of |residuals|", "linf": "L∞: largest |residual|", "hinge": "Hinge (SVM)"}


def judge(sweep: Sweep) -> tuple[bool, str]:
    share = sweep.typical("restricted")[sweep.steps.index(16)] / sweep.facts["length"]
    return bool(share <= 0.01), f"At m = 16 the error is {number(100 * share)}% of ‖x\\*‖."


LESSON = Lesson(
    name="nonsmooth",
    title="What if the loss has no gradient?",
    intro="We solve along $m$ directions drawn from the data, then use the slope of the loss to "
    "recover the full solution $x^*$. At a kink many slopes (**subgradients**) fit, and a **dual** "
    "problem must pick the right one.",
    view_intros={
        "kinks": "Each dot is a row of the data, after solving along $m$ directions. Off a kink, "
        "the loss fixes the row’s slope $y_i$. The **restricted dual** solves only for the rest."
    },
    views=VIEWS,
    controls=[
        Choice("loss", "Loss f", LOSSES),
        Ladder("lam", "Regularisation λ", shared.decades(-8, 0), help="The weight of ½‖x‖²."),
        *(
            replace(c, when=lambda v: v["view"] == "error") if c.key == "trials" else c
            for c in matrix_controls(256, "How the singular values σ of A fall off.")
        ),
    ],
    main={view: ["loss", "lam", *SPECTRUM_KEYS] for view in VIEWS},
    presets=[
        Preset(
            "The paper’s Figure 3",
            "A quarter of its size, 256 × 512, with the decay four times as fast (0.93ʲ for "
            "0.98ʲ), Gaussian targets and four draws for twenty. Change the loss for its other two "
            "panels.",
            {"n": 256, "d": 512, "decay": 0.93},
        ),
        Preset(
            "Support vectors",
            "With the hinge loss, the rows on a kink are the few that lie exactly on the margin.",
            {"view": "kinks", "loss": "hinge"},
        ),
        Preset(
            "Too little λ",
            "The error grows as λ shrinks. With a slow decay and λ = 10⁻⁵, even the right "
            "subgradient misses by more than the length of the solution.",
            {"data": "polynomial", "lam": 1e-5},
        ),
        Preset(
            "The check fails",
            "At λ = 10⁻⁸ rounding defeats some solves. Their duality gaps cross the limit, and "
            "their errors are left out.",
            {"lam": 1e-8},
        ),
    ],
    questions=[
        Question(
            "The subspace grows until it holds nearly all of $A$. The error of an arbitrary "
            "subgradient…",
            ["falls to zero", "levels off"],
            "levels off",
            "The full solution sits on kinks too, so the slopes of those rows stay wrong.",
            {"view": "error"},
        ),
    ],
    challenge=Challenge(
        "By changing the decay alone, bring the restricted dual within 1% of ‖x\\*‖ at m = 16.",
        {"view": "error"},
        ["decay"],
        judge,
        {"decay": 0.5},
    ),
    mathematics=r"""
We minimise $F(x)=f(Ax)+\tfrac\lambda2\|x\|^2$. Each loss has the form
$f(w)=\max_{y\in C}y^\top(w-b)$ for targets $b$, where $C$ is a box (L1, hinge) or the $\ell_1$
ball (L∞). Let $Q$ be an orthonormal basis of $A^\top\tilde S$ for a Gaussian $\tilde S$ with $m$
columns, and let $\alpha$ minimise $F(Q\alpha)$. Every estimate is $\hat x=-A^\top y/\lambda$.

The **plain dual** searches all of $C$:

$$
y=\arg\min_{y\in C}\;b^\top y+\tfrac1{2\lambda}\|Q^\top A^\top y\|^2.
$$

The **restricted dual** searches only $\partial f(AQ\alpha)$, which has one unknown for each row
on a kink. The **arbitrary subgradient** is the easiest member of that set: zero at each kink, or
for L∞ all the weight on one largest residual.

**Theorem 8.** If $f$ is $L$-Lipschitz ($L=\sqrt n$, or 1 for L∞) and $Z=\|A-AQQ^\top\|_2$, which
we measure, then for either dual and every $\lambda$,

$$
\|\hat x-x^*\|\le\sqrt6\,\frac{L}{\lambda}\,Z.
$$

**The check.** The duality gap, the primal value less the dual one, bounds how far a solve is from
its optimum. One whose gap exceeds $10^{-6}F(0)$ is reported and left out.
""",
    source="Lacotte and Pilanci, *Adaptive and Oblivious Randomized Subspace Methods for "
    "High-Dimensional Optimization*, §VI.",
)

if __name__ == "__main__":
    show(LESSON)
