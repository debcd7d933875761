"""What the views share: controls, algorithms and mathematics."""

from dataclasses import replace

from sketchviz.lessons.common.controls import Choice
from sketchviz.lessons.common.lesson import Algorithm, Lesson
from sketchviz.lessons.common.subspace_controls import SIZE, matrix_controls, penalty
from sketchviz.lessons.nonsmooth import VIEWS, corner, error, kinks
from sketchviz.subspace import recover_nonsmooth
from sketchviz.subspace.nonsmooth import solve_dual

LOSSES = {
    "l1": "L1: sum of |residuals|",
    "linf": "L∞: largest |residual|",
    "hinge": "Hinge (two classes)",
}


LESSON = Lesson(
    name="nonsmooth",
    title="What if the loss has a corner?",
    views=VIEWS,
    tabs={"corner": corner.TAB, "kinks": kinks.TAB, "error": error.TAB},
    controls=[
        Choice("loss", "Loss", LOSSES, help="The hinge loss is that of a support vector machine."),
        SIZE,
        penalty(-8),
        *(
            replace(c, when=lambda v: v["view"] == "error") if c.key == "trials" else c
            for c in matrix_controls(256, "How the singular values σ of A fall off.")
        ),
    ],
    builds_on=["recovery"],
    algorithms=[
        Algorithm(
            "Recovery through the restricted dual",
            [
                "Draw an adaptive sketch S with m columns, and find the best x = Sα.",
                "Give each row that is off a corner the slope of the loss there.",
                "Solve the dual for the slopes of the other rows, and check its duality gap.",
                "Add up the rows of A with the slopes as weights, and divide by −ν².",
            ],
            [recover_nonsmooth, solve_dual],
        )
    ],
    mathematics=r"""
We minimise $f(x)=\ell(Ax)+\tfrac{\nu^2}2\|x\|^2$. Each loss has the form
$\ell(w)=\max_{z\in C}z^\top(w-y)$ for targets $y$, where $C$ is a box (L1, hinge) or the
L1 ball (L∞). Let $Q$ be an orthonormal basis of $A^\top\tilde S$ for a Gaussian $\tilde S$ with
$m$ columns, and let $\alpha$ minimise $f(Q\alpha)$. Every estimate is $\hat x=-A^\top z/\nu^2$.

The **plain dual** searches all of $C$:

$$
z=\arg\min_{z\in C}\;y^\top z+\tfrac1{2\nu^2}\|Q^\top A^\top z\|^2.
$$

The **restricted dual** searches only $\partial\ell(AQ\alpha)$, which has one unknown for each row
on a corner. The **easiest slopes** are one subgradient from that set: zero at each corner, or
for L∞ all the weight on one largest residual.

**Theorem 8.** If $\ell$ is $L$-Lipschitz ($L=\sqrt n$, or 1 for L∞) and $Z=\|A-AQQ^\top\|_2$, which
we measure, then for either dual and every $\nu$,

$$
\|\hat x-x^*\|\le\sqrt6\,\frac{L}{\nu^2}\,Z.
$$

**Corollary 1.** For any other subgradient, add the diameter of
$A^\top\partial\ell(AQ\alpha)/\nu^2$, which does not shrink with $Z$. The chart uses
an upper bound on it.

**Lemma 2.** $Z$ need only be taken over the moves that keep the dual solution in $C$. If that
cone has Gaussian width $\omega$, and the left singular vectors are random and independent of the
solution, $Z$ is of order $(\omega+\sqrt m)\,R_{m/2}(A)/\sqrt n$. With $s$ rows on a corner,
$\omega^2$ is about $(n+s)/2$ for a box and $2s\log(n/s)$ for the L1 ball. A note under
the chart compares that with $\omega^2=n$.

**The check.** The duality gap, the primal value less the dual one, bounds how far a solve is from
its optimum. One whose gap exceeds $10^{-6}f(0)$ is reported and left out.
""",
    source="Lacotte and Pilanci, *Adaptive and Oblivious Randomized Subspace Methods for "
    "High-Dimensional Optimization*, §III-A and §VI.",
)
