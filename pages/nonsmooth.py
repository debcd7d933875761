from dataclasses import replace

from sketchviz.charts.text import number
from sketchviz.lessons.common.controls import Choice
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
from sketchviz.lessons.common.subspace_controls import SIZE, SPECTRUM_KEYS, matrix_controls, penalty
from sketchviz.lessons.nonsmooth import VIEWS
from sketchviz.lessons.nonsmooth.corner import Corner
from sketchviz.subspace import recover_nonsmooth
from sketchviz.subspace.nonsmooth import solve_dual
from sketchviz.ui.page import show

LOSSES = {"l1": "Sum of the misses’ sizes", "linf": "Largest miss", "hinge": "Hinge (two classes)"}


def share(run: Run, route: str) -> float:
    """The error at the largest m, relative to the answer's length."""
    return run().typical(route)[-1] / run().facts["length"]


def judge(corner: Corner, frame: int) -> tuple[bool, str]:
    error = corner.dual_error
    return error <= 0.01, f"The dual’s slopes leave the answer {number(100 * error)}% off."


CORNER = Tab(
    "One corner",
    "The answer is a sum of the data’s rows, each weighted by its loss’s **slope**. Solving along "
    "only m adaptive directions gives those slopes, unless a row’s miss is at the **corner** of "
    "the V, where any line under the V could be the slope. Drag the slope: only one is right, "
    "since any other gives an x that moves this row off its corner.",
    ["loss", "m"],
    formula=[
        ("minimise Σ |aᵢ·x − yᵢ|", "aᵢ·x − yᵢ is the miss of row aᵢ"),
        ("+ ½λ‖x‖²", "a penalty"),
        ("⇒", ""),
        ("x = −Σ slopeᵢ aᵢ / λ", "from setting the gradient to zero"),
    ],
    presets=[
        Preset(
            "Too few directions",
            "With 8 directions the small problem puts the wrong rows on corners. No slope for this "
            "row can then bring the answer within 30%.",
            {"m": 8},
            lambda run: run().errors.min() > 0.3,
        ),
    ],
    questions=[
        Question(
            "Slope 0 fits the corner of |miss|. If every row on a corner takes it, the answer is…",
            ["within 10%", "far off"],
            "far off",
            "A row on its target still pulls on the answer. Slope 0 drops it from the sum.",
            {},
            lambda run: "far off" if run().easy_error > 0.3 else "within 10%",
        ),
    ],
    challenge=Challenge(
        "With 16 directions, change the spectrum’s decay until the dual’s slopes are within 1%.",
        {"m": 16},
        ["decay"],
        judge,
        {"decay": 0.5},
        [{"decay": 0.95}],
    ),
    claims=[
        Claim("only one is right", lambda run: (run().errors < 0.005).sum() == 1),
        Claim("the dual’s slope leaves well under 1%", lambda run: run().dual_error < 0.005),
    ],
)

KINKS = Tab(
    "All the rows",
    "Each dot is one row of the data, after solving along m directions. Away from a corner, the "
    "loss fixes the row’s slope. So the dual need only solve for the rows on a corner.",
    ["loss", "lam", *SPECTRUM_KEYS],
    title="How many slopes are in doubt?",
    presets=[
        Preset(
            "Support vectors",
            "With random labels, most rows are support vectors: on the margin or on its wrong "
            "side. Only the few exactly on it sit on a corner.",
            {"loss": "hinge"},
            lambda run: run().supporting[-1].mean() > 0.5 > 3 * run().on_kink[-1].mean() > 0,
        ),
    ],
    claims=[
        Claim(
            "under a fifth of the rows are on a corner", lambda run: run().on_kink[-1].mean() < 0.2
        )
    ],
)

ERROR = Tab(
    "More directions",
    "More directions make the small problem more like the full one. That mends the slopes which "
    "the loss fixes, but not a careless choice on the corners.",
    ["loss", "lam", *SPECTRUM_KEYS],
    title="Do more directions settle the slopes?",
    presets=[
        Preset(
            "The paper’s Figure 3",
            "A quarter of its size, 256 × 512, with the decay four times as fast (0.93ʲ for "
            "0.98ʲ) and two draws for twenty. The duals end over 100 times closer than the easiest "
            "slopes. Change the loss for its other two panels.",
            {"n": 256, "d": 512, "decay": 0.93},
            lambda run: 100 * share(run, "restricted") < share(run, "arbitrary"),
        ),
        Preset(
            "Too small a penalty",
            "Mapping back divides by λ. With a slow decay and λ = 10⁻⁵, even the dual’s slopes do "
            "worse than guessing zero.",
            {"data": "polynomial", "lam": 1e-5},
            lambda run: share(run, "plain") > 1,
        ),
    ],
    questions=[
        Question(
            "The directions grow until they hold nearly all the data. The easiest slopes’ error…",
            ["falls to zero", "levels off"],
            "levels off",
            "The full solution sits on corners too, so the slopes of those rows stay wrong.",
            {},
            lambda run: "levels off" if share(run, "arbitrary") > 0.3 else "falls to zero",
        ),
    ],
    claims=[
        Claim(
            "That mends the slopes which the loss fixes, but not a careless choice",
            lambda run: share(run, "restricted") < 1e-4 and share(run, "arbitrary") > 0.3,
        )
    ],
)

LESSON = Lesson(
    name="nonsmooth",
    title="What if the loss has a corner?",
    views=VIEWS,
    tabs={"corner": CORNER, "kinks": KINKS, "error": ERROR},
    controls=[
        Choice("loss", "Loss", LOSSES, help="L1, L∞, or the loss of a support vector machine."),
        SIZE,
        penalty(-8),
        *(
            replace(c, when=lambda v: v["view"] == "error") if c.key == "trials" else c
            for c in matrix_controls(256, "How the singular values σ of A fall off.")
        ),
    ],
    takeaway="At a corner the loss does not say which slope to use. Let the dual problem choose: "
    "it has only one unknown for each row on a corner.",
    builds_on=["recovery"],
    algorithms=[
        Algorithm(
            "Recovery through the restricted dual",
            [
                "Draw m adaptive directions, and solve the small problem along them.",
                "Give each row that is off a corner the slope of the loss there.",
                "Solve the dual for the slopes of the other rows, and check its duality gap.",
                "Add up the rows of A with the slopes as weights, and divide by −λ.",
            ],
            [recover_nonsmooth, solve_dual],
        )
    ],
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
on a corner. The **easiest slopes** are one subgradient from that set: zero at each corner, or
for L∞ all the weight on one largest residual.

**Theorem 8.** If $f$ is $L$-Lipschitz ($L=\sqrt n$, or 1 for L∞) and $Z=\|A-AQQ^\top\|_2$, which
we measure, then for either dual and every $\lambda$,

$$
\|\hat x-x^*\|\le\sqrt6\,\frac{L}{\lambda}\,Z.
$$

**Corollary 1.** For any other subgradient, add the diameter of
$A^\top\partial f(AQ\alpha)/\lambda$, which does not shrink with $Z$. The chart uses
an upper bound on it.

**Lemma 2.** $Z$ need only be taken over the moves that keep the dual solution in $C$. If that
cone has Gaussian width $\omega$, and the left singular vectors are random and independent of the
solution, $Z$ is of order $(\omega+\sqrt m)\,R_{m/2}(A)/\sqrt n$. With $s$ rows on a corner,
$\omega^2$ is about $(n+s)/2$ for a box and $2s\log(n/s)$ for the $\ell_1$ ball. A note under
the chart compares that with $\omega^2=n$.

**The check.** The duality gap, the primal value less the dual one, bounds how far a solve is from
its optimum. One whose gap exceeds $10^{-6}F(0)$ is reported and left out.
""",
    source="Lacotte and Pilanci, *Adaptive and Oblivious Randomized Subspace Methods for "
    "High-Dimensional Optimization*, §III-A and §VI.",
)

if __name__ == "__main__":
    show(LESSON)
