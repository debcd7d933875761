"""What the views share: controls, algorithms and mathematics."""

from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Ladder, Position
from sketchviz.lessons.common.lesson import Algorithm, Lesson
from sketchviz.lessons.preconditioning import VIEWS, descent, once, overshoot
from sketchviz.solvers.methods.conjugate import conjugate_gradients
from sketchviz.solvers.methods.ihs import heavy_ball

LESSON = Lesson(
    name="preconditioning",
    title="How can a rough sketch lead to the exact answer?",
    views=VIEWS,
    tabs={"valley": descent.TAB, "once": once.TAB, "overshoot": overshoot.TAB},
    controls=[
        Ladder(
            "condition",
            "Condition number κ",
            [1.0, 2.0, 4.0, 9.0, 16.0, 25.0, 50.0, 100.0],
            help="The Hessian’s largest eigenvalue over its smallest.",
        ),
        once.STEPS_CONTROL,
        overshoot.METHOD_CONTROL,
        overshoot.STEP_CONTROL,
        Position("start_x", "Start, first unknown", -20, 20),
        Position("start_y", "Start, second unknown", -20, 20),
        shared.SEED,
    ],
    algorithms=[
        Algorithm(
            "The iterative Hessian sketch (IHS)",
            [
                "Sketch A once, and factor the sketched Hessian H<sub>S</sub>.",
                "Compute the gradient at x from all the data.",
                "Solve with H<sub>S</sub> to get the preconditioned gradient.",
                "Subtract μ times that from x, and go back to step 2.",
            ],
            [heavy_ball],
        ),
        Algorithm(
            "Preconditioned conjugate gradients (PCG)",
            [
                "Compute the preconditioned gradient, as IHS does.",
                "Add enough of the last search direction to keep the progress made along it.",
                "Go to the lowest point of f on that line, and repeat.",
            ],
            [conjugate_gradients],
        ),
    ],
    mathematics=r"""
The objective is $f(x)=\tfrac12\|Ax-y\|^2$ with 500 rows, placed so that $x^*=0$. Its level sets
are ellipses of $H=A^\top A$, drawn beside one of $H_S=(SA)^\top SA$ for a Gaussian $S$. Distance
means $\|x-x^*\|_H$, and the error $f(x)-f(x^*)$ is half its square. One step of IHS is

$$
x\leftarrow x-\mu\,H_S^{-1}\nabla f(x),
$$

which is plain gradient descent in the rescaled unknowns $z=H_S^{1/2}x$. There $H_S$ has
circles for level sets, and the true ellipse has half-axes $\sqrt{\lambda_1}$ and $\sqrt{\lambda_2}$
times the radius: the two arrows. The $\lambda_i$ are the eigenvalues of $C_S=H^{-1/2}H_SH^{-1/2}$.

A step multiplies the distance along arrow $i$ by $1-\mu/\lambda_i$, so it grows if
$\lambda_i<\mu/2$.

The first two tabs give each descent its best fixed step, $\mu=2/(\lambda_1^{-1}+\lambda_2^{-1})$,
which multiplies the distance by $(\kappa-1)/(\kappa+1)$. For gradient descent $\kappa$ is the
condition number of $H$, and for IHS that of $C_S$. A real solver cannot see the $\lambda_i$, so it
takes a cautious step or uses PCG. The first tab draws 60 plain steps and 12 of IHS.

Sketch-and-solve minimises $\tfrac12\|SAx-Sy\|^2$. That sketches the gradient too, so its distance
shrinks only like $1/\sqrt m$.
""",
    source="Lacotte and Pilanci, *Faster Least Squares Optimization*, sections 1 and 3.",
)
