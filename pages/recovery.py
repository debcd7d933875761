from sketchviz.experiments.subspace_trials import Sweep
from sketchviz.figures.recovery import VIEWS
from sketchviz.figures.text import number
from sketchviz.ui import shared_controls as shared
from sketchviz.ui.controls import Choice, Ladder
from sketchviz.ui.lesson import Challenge, Lesson, Preset, Question
from sketchviz.ui.page import show
from sketchviz.ui.subspace_controls import SPECTRUM_KEYS, matrix_controls

SMOOTH = [*SPECTRUM_KEYS, "loss", "lam"]


def judge(sweep: Sweep) -> tuple[bool, str]:
    error = sweep.typical("adaptive first")[sweep.steps.index(32)]
    return bool(error <= 0.01), f"At m = 32 the adaptive first-order error is {number(error)}."


LESSON = Lesson(
    name="recovery",
    title="Can a small subspace recover the full solution?",
    intro="We seek the solution $x^*$ along just $m$ random directions. **Oblivious** ones ignore "
    "the data $A$; **adaptive** ones mix its rows. Here “adaptive” means the sketch’s directions, "
    "not its size.",
    views=VIEWS,
    controls=[
        Choice(
            "loss", "Loss f", {"squared": "Squared", "logistic": "Logistic", "relu": "ReLU-type"}
        ),
        Ladder("lam", "Regularisation λ", shared.decades(-6, 0), help="The weight of ½‖x‖²."),
        Choice(
            "sketch",
            "Random matrix",
            {name: shared.SKETCH_LABELS[name] for name in ("gaussian", "srht")},
            help="The unbiased oblivious subspace is always Gaussian.",
        ),
        Choice(
            "labels",
            "Labels",
            {"random": "Random signs", "aligned": "Top singular vector"},
            when=lambda v: v["loss"] == "squared",
            help="Labels along the top singular vector are the hard case of Theorem 5.",
        ),
        *matrix_controls(512, "Singular values are these times √n, except under Risk."),
    ],
    main={
        "error": [*SMOOTH, "labels"],
    },
    presets=[
        Preset(
            "The paper’s Figure 1",
            "Halved to 512 × 1,024, with the decay twice as fast (0.9ʲ for 0.95ʲ) and five draws "
            "for ten. The adaptive error falls to rounding level; the oblivious ones stay above "
            "0.1.",
            {"n": 512, "d": 1024},
        ),
        Preset(
            "Nothing to adapt to",
            "In a flat spectrum no direction matters more than another. Every subspace fails, and "
            "the gradient step, of length 1/λ, makes matters far worse.",
            {"data": "flat"},
        ),
        Preset(
            "Oblivious floors",
            "With labels along the top singular vector, Theorem 5 puts a floor under the "
            "oblivious first-order error too. The unbiased subspace slips below it.",
            {"loss": "squared", "labels": "aligned", "lam": 0.01},
        ),
    ],
    questions=[
        Question(
            "The first-order estimate adds a gradient step to the zero-order one. Is it always "
            "the better of the two?",
            ["Yes", "No: it can be far worse when m is small"],
            "No: it can be far worse when m is small",
            "The step has length 1/λ, and overshoots if the subspace misses too much of $A$. "
            "Compare the two panels at m = 8.",
            {"view": "error"},
        ),
    ],
    challenge=Challenge(
        "By changing λ alone, bring the adaptive first-order error at m = 32 down to 1%.",
        {"view": "error"},
        ["lam"],
        judge,
        {"lam": 0.03},
    ),
    mathematics=r"""
We minimise $f(Ax)+\tfrac\lambda2\|x\|^2$, where $f$ is the mean loss over the $n$ rows and its
gradient is $\mu$-Lipschitz ($\mu=1/4n$ for the logistic loss, otherwise $1/n$). For a $d\times m$
basis $Q$, solve the small problem and map back:

$$
\alpha=\arg\min f(AQ\alpha)+\tfrac\lambda2\|\alpha\|^2,\qquad \hat x^{(0)}=Q\alpha,\qquad
\hat x^{(1)}=-\tfrac1\lambda A^\top\nabla f(AQ\alpha).
$$

An **adaptive** $Q$ is an orthonormal basis of $(A^\top A)^qA^\top\tilde S$ for a random
$\tilde S$. An **oblivious** one is that of a random matrix. An **unbiased oblivious** one is
Gaussian, with $\mathbb E\,QQ^\top=I$. Each draw serves all $m$, through its first $m$ columns.

**Theorem 1.** Let $Z=\|A-AQQ^\top\|_2$, which we measure. If $\lambda\ge2\mu Z^2$, the relative
errors $e_0$ and $e_1$ of the two estimates obey

$$
e_1\le\sqrt{\tfrac{\mu}{2\lambda}}\;Z\,\min(1,e_0).
$$

**Theorems 4 and 5** bound the mean *squared* error of an oblivious subspace, so the charts show
their square roots. The second is for the worst $\gamma$-strongly convex loss:

$$
\mathbb E\,e_0^2\ge1-\tfrac md,\qquad
\mathbb E\,e_1^2\ge\big(1-\tfrac md\big)^3\frac{\sigma_1^4}{(\sigma_1^2+2\lambda/\gamma)^2}.
$$
""",
    source="Lacotte and Pilanci, *Adaptive and Oblivious Randomized Subspace Methods for "
    "High-Dimensional Optimization*, §II to §V, §VII and §VIII.",
)

if __name__ == "__main__":
    show(LESSON)
