"""What the views share: controls, algorithms and mathematics."""

from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Choice, Ladder, Slider
from sketchviz.lessons.common.lesson import Algorithm, Lesson
from sketchviz.lessons.common.picture import COLOUR
from sketchviz.lessons.common.subspace_controls import SIZE, matrix_controls, penalty
from sketchviz.lessons.recovery import VIEWS, bases, digits, error, iterate, picture, risk, speed
from sketchviz.subspace import draw_subspace, lift, recover, refinement_steps, restrict
from sketchviz.subspace.bases import span

LESSON = Lesson(
    name="recovery",
    title="Which few columns can build the answer?",
    views=VIEWS,
    tabs={
        "picture": picture.TAB,
        "error": error.TAB,
        "speed": speed.TAB,
        "bases": bases.TAB,
        "iterate": iterate.TAB,
        "digits": digits.TAB,
        "risk": risk.TAB,
    },
    controls=[
        picture.NU_CONTROL,
        picture.STEP_CONTROL,
        COLOUR,
        Choice("loss", "Loss", {"squared": "Squared", "logistic": "Logistic", "relu": "ReLU-type"}),
        penalty(-6),
        error.SKETCH_CONTROL,
        error.LABELS_CONTROL,
        error.DASHED_CONTROL,
        SIZE,
        Slider("q", "Power iterations q", 0, 3, help="Each multiplies S by AᵀA."),
        shared.ROW_LEVERAGE,
        speed.TASK_CONTROL,
        digits.FORM_CONTROL,
        digits.COMPARE_CONTROL,
        Ladder(
            "features",
            "Features",
            shared.doublings(256, 2048),
            when=lambda v: v["view"] == "speed" or v["form"] == "features",
        ),
        speed.OPTIMISER_CONTROL,
        risk.SIGMA_CONTROL,
        *matrix_controls(512, "Singular values are these times √n, except with noisy targets."),
    ],
    algorithms=[
        Algorithm(
            "Solving in an adaptive subspace",
            [
                "Form S = AᵀS̃, whose m columns are random combinations of the rows of A.",
                "Find an orthonormal basis Q of those columns, and form AQ.",
                "Solve the same problem with AQ in place of A. It has only m unknowns.",
                "Take the loss’s slopes at that solution, and add up the rows of A with them as "
                "weights. This is one gradient step of length 1/ν².",
                "If need be, repeat the last two steps around the new estimate.",
            ],
            [draw_subspace, span, restrict, recover, lift, refinement_steps],
        )
    ],
    mathematics=r"""
We minimise $\ell(Ax)+\tfrac{\nu^2}2\|x\|^2$, where $\ell$ is the mean loss over the $n$ rows and
its gradient is $\beta$-Lipschitz ($\beta=1/4n$ for the logistic loss, otherwise $1/n$).
For a $d\times m$ basis $Q$, solve the small problem and lift its answer:

$$
\alpha=\arg\min\ell(AQ\alpha)+\tfrac{\nu^2}2\|\alpha\|^2,\qquad \hat x^{(0)}=Q\alpha,\qquad
\hat x^{(1)}=-\tfrac1{\nu^2} A^\top\nabla\ell(AQ\alpha).
$$

These are the **zero-order** estimate (the best $Q\alpha$) and the **first-order** one (after the
gradient step). For the photograph, $\ell$ is $\tfrac12\|Ax-y\|^2$.
The paper writes λ for ν², and μ for β.

An **adaptive** $Q$ is an orthonormal basis of $(A^\top A)^qA^\top\tilde S$ for a random
$\tilde S$. An **oblivious** one is that of a random matrix. An **unbiased oblivious** one is
Gaussian, with $\mathbb E\,QQ^\top=I$. Each draw serves all $m$, through its first $m$ columns.

**Theorem 1.** Let $Z=\|A-AQQ^\top\|_2$, which we measure. If $\nu^2\ge2\beta Z^2$, the relative
errors $e_0$ and $e_1$ of the two estimates obey

$$
e_1\le\sqrt{\tfrac{\beta}{2\nu^2}}\;Z\,\min(1,e_0).
$$

**Theorems 4 and 5** bound the mean *squared* error of an oblivious subspace, so the charts show
their square roots. The second is for the worst $\gamma$-strongly convex loss:

$$
\mathbb E\,e_0^2\ge1-\tfrac md,\qquad
\mathbb E\,e_1^2\ge\big(1-\tfrac md\big)^3\frac{\sigma_1^4}{(\sigma_1^2+2\nu^2/\gamma)^2}.
$$

**Theorem 6** is for the unbiased oblivious estimate, with $x^*$ in the top $k$ singular
vectors. Let $d_e$ be the effective dimension at the penalty $\nu/\sqrt\beta$, and
$m_0=32\,d_e\log(2d/\delta)$; the page takes $\delta=0.1$. For $m\ge m_0$, with probability
$1-\delta$,

$$
e_1\le2\sqrt{m_0/m}\,\big(1+\sqrt{\nu^2/\beta}\,/\sigma_k\big).
$$

**Theorem 2** replaces $Z$ by $26R_{m/2}(A)$, which bounds it with high probability:

$$
R_k(A)=\sigma_{k+1}+\Big(\tfrac1k\sum_{j>k}\sigma_j^2\Big)^{1/2}.
$$

For an oblivious subspace, **Lemma 4** gives only a multiple of
$\|A\|_F/\sqrt d+\sigma_1\sqrt{1-m/d}$.

**Table I** compares the rates $\sqrt{\beta/\nu^2}\,R_{m/2}(A)$, adaptive, and $\sqrt{d_e/m}$,
unbiased oblivious. The first falls like $m^{-p}$ if $\sigma_j\propto j^{-p}$, and like $c^{m/2}$
if $\sigma_j\propto c^j$. The second falls like $m^{-1/2}$ on any spectrum.

**Cost.** An adaptive subspace takes the two products $A^\top\tilde S$ and $AQ$, of $mnd$
multiplications each. An oblivious one takes only the second. Both pay $dm^2$ for $Q$.

**Algorithm 2** repeats the step around its last estimate. Under Theorem 1's condition, $T$ rounds
leave an error of at most $(\beta Z^2/2\nu^2)^{T/2}$ (Theorem 7).

**Kernels.** Sketching $K=AA^\top$ by $\tilde S$ is adaptive sketching of $A$, so Theorem 1 holds
in the kernel's norm (Theorem 3). The digits use $\exp(-0.02\|a-a'\|^2)$, or random Fourier
features of it.

**Risk.** Let $y=Ax+w$ with $\|x\|\le1$ and $w\sim N(0,\sigma^2I/n)$, and let $d_s$ be the least
$k$ with $\sigma^2k/n\ge\sigma_{k+1}^2$. No estimate from the sketch beats $\sigma_{d_s+1}^2/4096$
(Theorem 9). As $\nu\to0$, the zero-order one with $m$ a multiple of $d_s$ has a risk of order
$\sigma^2d_s/n$ (Corollary 2).
""",
    source="Lacotte and Pilanci, *Adaptive and Oblivious Randomized Subspace Methods for "
    "High-Dimensional Optimization*, §II to §V, §VII and §VIII.",
)
