"""What the views share: controls, algorithms and mathematics."""

from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Ladder, Position
from sketchviz.lessons.common.lesson import Algorithm, Lesson
from sketchviz.lessons.preconditioning import VIEWS, once, overshoot, valley
from sketchviz.solvers.methods.conjugate import conjugate_gradients
from sketchviz.solvers.methods.ihs import heavy_ball

LESSON = Lesson(
    name="preconditioning",
    title="How can a rough sketch lead to the exact answer?",
    views=VIEWS,
    tabs={"valley": valley.TAB, "once": once.TAB, "overshoot": overshoot.TAB},
    controls=[
        Ladder(
            "condition",
            "How much steeper across than along",
            [1.0, 2.0, 4.0, 9.0, 16.0, 25.0, 50.0, 100.0],
            help="The condition number: the curvature across the valley over that along it.",
        ),
        once.STEPS_CONTROL,
        overshoot.METHOD_CONTROL,
        overshoot.STEP_CONTROL,
        Position("start_x", "Start, first unknown", -20, 20),
        Position("start_y", "Start, second unknown", -20, 20),
        shared.SEED,
    ],
    takeaway="The sketch only steers. A rough map makes the valley nearly round, and the true "
    "gradient keeps the answer exact. Steering by a map is called preconditioning.",
    algorithms=[
        Algorithm(
            "The iterative Hessian sketch (IHS)",
            [
                "Sketch A once, and factor the map H<sub>S</sub>.",
                "Compute the gradient at x from all the data.",
                "Solve with H<sub>S</sub> to turn the gradient into a direction.",
                "Move a fixed share of that direction, and go back to step 2.",
            ],
            [heavy_ball],
        ),
        Algorithm(
            "Preconditioned conjugate gradients (PCG)",
            [
                "Find a direction from the gradient and the map, as IHS does.",
                "Add enough of the last direction to keep the progress made along it.",
                "Go to the lowest point of the true valley on that line, and repeat.",
            ],
            [conjugate_gradients],
        ),
    ],
    mathematics=r"""
The valley is $f(x)=\tfrac12\|Ax-y\|^2$ with 500 rows, placed so that its bottom is $x^*=0$. Its
contours are ellipses of $H=A^\top A$, and the map's are ellipses of $H_S=(SA)^\top SA$ for a
Gaussian $S$. Distance means $\|x-x^*\|_H$. One step of IHS is

$$
x\leftarrow x-\mu\,H_S^{-1}\nabla f(x),
$$

which is plain gradient descent in the rescaled unknowns $z=H_S^{1/2}x$. There the map is a circle,
and the true ellipse has half-axes $\sqrt{\lambda_1}$ and $\sqrt{\lambda_2}$ times its radius: the
two arrows. The $\lambda_i$ are the stretches, the eigenvalues of $C_S=H^{-1/2}H_SH^{-1/2}$.

A step multiplies the error along arrow $i$ by $1-\mu/\lambda_i$, so it grows if $\lambda_i<\mu/2$.
The first two tabs give each descent its best fixed step, $\mu=2/(\lambda_1^{-1}+\lambda_2^{-1})$,
which multiplies the distance by $(\kappa-1)/(\kappa+1)$. For plain descent $\kappa$ is the
condition number of $H$, and for IHS that of $C_S$. A real solver cannot see the stretches, so it
takes a cautious step or uses PCG. The first tab draws 60 plain steps and 12 steered ones.

Solving once minimises $\tfrac12\|SAx-Sy\|^2$. That sketches the gradient too, so its miss shrinks
only like $1/\sqrt m$.
""",
    source="Lacotte and Pilanci, *Faster Least Squares Optimization*, sections 1 and 3.",
)
