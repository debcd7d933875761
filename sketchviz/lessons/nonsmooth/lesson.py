"""What the views share: controls, algorithms and mathematics."""

from dataclasses import replace

from sketchviz.lessons.common.controls import Choice
from sketchviz.lessons.common.lesson import Algorithm, Lesson
from sketchviz.lessons.common.subspace_controls import SIZE, matrix_controls, penalty
from sketchviz.lessons.nonsmooth import VIEWS, corner, error, kinks
from sketchviz.subspace import recover_nonsmooth
from sketchviz.subspace.nonsmooth import solve_dual

LOSSES = {"l1": "Sum of the misses’ sizes", "linf": "Largest miss", "hinge": "Hinge (two classes)"}


LESSON = Lesson(
    name="nonsmooth",
    title="What if the loss has a corner?",
    views=VIEWS,
    tabs={"corner": corner.TAB, "kinks": kinks.TAB, "error": error.TAB},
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
