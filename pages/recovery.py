from dataclasses import replace

from sketchviz.charts.text import number
from sketchviz.lessons.common.subspace_trials import Sweep
from sketchviz.lessons.recovery import VIEWS
from sketchviz.ui import shared_controls as shared
from sketchviz.ui.controls import Choice, Ladder, Slider
from sketchviz.ui.page import show
from sketchviz.ui.subspace_controls import SPECTRUM_KEYS, matrix_controls
from sketchviz.ui.untabbed import Challenge, Lesson, Preset, Question

SMOOTH = [*SPECTRUM_KEYS, "loss", "lam"]


def judge(sweep: Sweep) -> tuple[bool, str]:
    error = sweep.typical("adaptive first")[sweep.steps.index(32)]
    return bool(error <= 0.01), f"At m = 32 the adaptive first-order error is {number(error)}."


LESSON = Lesson(
    name="recovery",
    title="Can a small subspace recover the full solution?",
    intro="We seek the solution $x^*$ along just $m$ random directions. **Oblivious** ones ignore "
    "the data $A$; **adaptive** ones mix its rows. Here “adaptive” means the sketch’s directions, "
    "not its size. **Unbiased** oblivious ones are scaled to keep lengths on average.",
    view_intros={
        "bases": "An adaptive subspace mixes the rows of $A$ (Gaussian, SRHT) or picks $m$ of them "
        "(Nyström). $Z$ is the part of $A$ it misses, and $R_k(A)$ sums up the spectrum beyond "
        "$k$.",
        "iterate": "Keep one adaptive subspace of $m$ directions. Each round solves the small "
        "problem around the last estimate, then takes a gradient step towards the solution $x^*$.",
        "digits": "Logistic regression tells even handwritten digits from odd ones. We solve it "
        "along $m$ random directions, and compare with the full solution $x^*$.",
        "speed": "One optimiser, two problems: all $d$ features of the digits, or $m$ adaptive "
        "directions and a gradient step. $x^*$ is the exact solution.",
        "risk": "With noise σ in the targets, more directions $m$ mean less bias, more variance. "
        "The **statistical dimension** $d_s$ counts the directions that stand above the noise.",
    },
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
        Ladder("m", "Subspace size m", shared.half_doublings(8, 256)),
        Slider("q", "Power iterations q", 0, 3, help="Each costs two more passes over A."),
        replace(shared.ROW_LEVERAGE, carried=False),
        Choice("form", "Model", {"features": "Fourier features", "kernel": "Gaussian kernel"}),
        Ladder(
            "features",
            "Features d",
            shared.doublings(256, 2048),
            when=lambda v: v["view"] == "speed" or v["form"] == "features",
            help="At most 2,048.",
        ),
        Choice("optimiser", "Optimiser", {"newton": "Newton", "sgd": "SGD", "svrg": "SVRG"}),
        Ladder("sigma", "Noise σ", shared.decades(-2, 1)),
        *matrix_controls(512, "Singular values are these times √n, except under Risk."),
    ],
    main={
        "error": [*SMOOTH, "labels"],
        "bases": [*SPECTRUM_KEYS, "q", "lam"],
        "iterate": ["m", "q", "lam", *SPECTRUM_KEYS],
        "digits": ["form", "features", "lam"],
        "speed": ["optimiser", "m", "features", "lam"],
        "risk": ["sigma", *SPECTRUM_KEYS],
    },
    presets=[
        Preset(
            "The paper’s Figure 1",
            "Halved to 512 × 1,024, with the decay twice as fast (0.9ʲ for 0.95ʲ) and four draws "
            "for ten. The adaptive first-order error falls to rounding level; the oblivious "
            "ones stay above 0.1.",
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
            "oblivious first-order error too. The unbiased one ends below it.",
            {"loss": "squared", "labels": "aligned", "lam": 0.01},
        ),
        Preset(
            "Power iterations",
            "With σⱼ ∝ 1/j, two power iterations bring Z close to the best possible. Set q to 0 to "
            "compare.",
            {"view": "bases", "data": "polynomial", "q": 2},
        ),
        Preset(
            "Nyström misses",
            "A few rows carry nearly everything. Picking rows at random misses them; mixing "
            "cannot.",
            {"view": "bases", "n": 512, "d": 128, "rows": "uneven"},
        ),
        Preset(
            "SVRG race",
            "After the paper’s Figure 4, with 1,000 small digits and 2,048 features standing in "
            "for MNIST’s 50,000 and 10,000, and a larger λ. At this size sketching costs about "
            "what it saves, or more: the paper’s tenfold gain does not appear.",
            {"view": "speed", "optimiser": "svrg", "features": 2048, "lam": 1e-3},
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
        Question(
            "One round in a subspace of 24 directions gives a poor estimate. Ten rounds in it…",
            ["mend it slowly", "do not mend it"],
            "do not mend it",
            "Rounds are sure to help only if λ ≥ 2μZ². Far from that, every step overshoots.",
            {"view": "iterate", "m": 24},
        ),
    ],
    challenge=Challenge(
        "By changing λ alone, bring the adaptive first-order error at m = 32 down to 1%.",
        {"view": "error"},
        ["lam"],
        judge,
        {"lam": 0.3},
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

**Theorem 2** replaces $Z$ by $26R_{m/2}(A)$, which bounds it with high probability:

$$
R_k(A)=\sigma_{k+1}+\Big(\tfrac1k\sum_{j>k}\sigma_j^2\Big)^{1/2}.
$$

**Algorithm 2** repeats the step around its last estimate. Under Theorem 1's condition, $T$ rounds
leave an error of at most $(\mu Z^2/2\lambda)^{T/2}$ (Theorem 7).

**Kernels.** Sketching $K=AA^\top$ by $\tilde S$ is adaptive sketching of $A$, so Theorem 1 holds
in the kernel's norm (Theorem 3). The digits use $\exp(-0.02\|a-a'\|^2)$, or random Fourier
features of it.

**Risk.** Let $b=Ax+w$ with $\|x\|\le1$ and $w\sim N(0,\sigma^2I/n)$, and let $d_s$ be the least
$k$ with $\sigma^2k/n\ge\sigma_{k+1}^2$. No estimate from the sketch beats $\sigma_{d_s+1}^2/4096$
(Theorem 9). As $\lambda\to0$, the zero-order one with $m$ a multiple of $d_s$ has a risk of order
$\sigma^2d_s/n$ (Corollary 2).
""",
    source="Lacotte and Pilanci, *Adaptive and Oblivious Randomized Subspace Methods for "
    "High-Dimensional Optimization*, §II to §V, §VII and §VIII.",
)

if __name__ == "__main__":
    show(LESSON)
