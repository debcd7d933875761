from sketchviz.charts.typeset import matrix
from sketchviz.lessons.common.step import Calculation, Figure, Prediction, Step, Term
from sketchviz.lessons.preconditioning import by_hand, paths
from sketchviz.lessons.preconditioning.by_hand import START, A, S, Y
from sketchviz.lessons.preconditioning.lesson import LESSON
from sketchviz.ui.guide import show

PLANE = {"view": "valley"}
BY_SIZE = PLANE | {"at": "@at"}
NARROWER = {"condition": 100.0}
IHS_STEP = r"x \leftarrow x - \mu\, H_S^{-1} \nabla f(x)"
TINY_CASE = [
    rf"A = {matrix(A)} \quad SA = {matrix(S @ A)}"
    rf" \quad y = {matrix(Y[:, None])} \quad Ax - y = {matrix((A @ START - Y)[:, None])}"
]

STEPS = [
    Step(
        "Gradient descent zigzags",
        r"We seek the $x^*$ that minimises $f(x) = \tfrac12\|Ax - y\|^2$, here with two unknowns. "
        "On each ellipse, a **level set**, $f$ is constant.\n\n"
        r"[Gradient descent](gd) moves against the gradient $\nabla f$, scaled by a **step size** "
        r"$\mu$. But the gradient is at right angles to the level set, so it points across the "
        "ellipse, and not at $x^*$.",
        Figure(paths.DESCENT, player="plays", explore=PLANE),
        formula=[r"x &&\leftarrow x - \mu \nabla f(x)", r"\nabla f(x) &&= A^\top(Ax - y)"],
        teaches=[
            Term(
                "Gradient descent",
                r"Repeated steps against the gradient, with a step size $\mu$.",
                r"x \leftarrow x - \mu \nabla f(x)",
            )
        ],
    ),
    Step(
        "Narrow ellipses make it slow",
        r"The **Hessian** $H = A^\top A$ shapes the ellipses. Its **condition number** $\kappa$ is "
        r"its largest eigenvalue over its smallest. An ellipse is $\sqrt\kappa$ times as long as "
        "it is wide.\n\n"
        r"With the best $\mu$, each step multiplies the **error** $f(x) - f(x^*)$ by the factor "
        r"below. Steps to cut it 10,000-fold: **@steps**. Drag $\kappa$.",
        Figure(paths.BY_CONDITION, explore=PLANE | {"condition": "@at"}),
        formula=[
            r"\left(\frac{\kappa - 1}{\kappa + 1}\right)^2"
            r" = \left(\frac{@kappa - 1}{@kappa + 1}\right)^2 = @{rate:.2f}"
        ],
        teaches=[
            Term(
                "Hessian",
                "The second derivatives of $f$, which shape its level sets.",
                r"H = A^\top A + \nu^2 I",
            ),
            Term(
                "Condition number",
                "The largest eigenvalue of a matrix such as $H$ over its smallest. The larger it "
                "is, the more steps an iteration needs.",
                r"\kappa = \lambda_{\max} / \lambda_{\min}",
            ),
        ],
    ),
    Step(
        "The Hessian would fix the aim",
        r"The gradient is zero at $x^*$, so $A^\top y = Hx^*$. Hence the gradient is $H$ times "
        "$x - x^*$, which is why [it misses](gd). Undo that with $H^{-1}$, and [one step](navy) "
        "lands on $x^*$."
        "\n\nBut for $n$ rows and $d$ unknowns, forming $H$ takes $nd^2$ operations, while a "
        "gradient takes only $4nd$. We want a cheap stand-in for $H$.",
        Figure(paths.NEWTON, explore=PLANE),
        formula=[r"\nabla f(x) &&= H(x - x^*)", r"x - H^{-1} \nabla f(x) &&= x^*"],
    ),
    Step(
        "A sketch stands in for it",
        "A **sketch** $S$, a matrix of random normal numbers, shrinks the @n rows of $A$ to "
        "$m = @m$. The **sketched Hessian** $H_S$ sums only those rows, and [its "
        r"ellipse](blue), where $(x - x^*)^\top H_S (x - x^*)$ is constant, is roughly that of "
        "$H$. Such a stand-in is a **preconditioner**.\n\n"
        "Stepping with it is the [iterative Hessian sketch](ihs) (IHS). Steps to cut the "
        "error 10,000-fold: **@steps**, against @plain_steps for [gradient descent](gd).",
        Figure(
            paths.IHS,
            lit=["IHS", "Level set of*", "x*"],
            diagram="rows",
            draws=3,
            explore=BY_SIZE,
        ),
        formula=[r"H_S &&= (SA)^\top SA", IHS_STEP.replace(r"\leftarrow", r"&&\leftarrow")],
        teaches=[
            Term(
                "Preconditioner",
                "A cheap stand-in for the Hessian, whose inverse corrects each gradient.",
                r"H_S = (SA)^\top SA + \nu^2 I",
            ),
            Term(
                "Iterative Hessian sketch (IHS)",
                "Gradient descent with the sketched Hessian as its preconditioner.",
                IHS_STEP,
            ),
        ],
    ),
    Step(
        "Take one step by hand",
        "For easy numbers, this $S$ just adds up the rows of $A$ in pairs. Start at $x = (0, "
        r"2)$, with $\mu = 1$. By the entries below, $x_1$ becomes $0 - (-20)/16 = 1.25$.",
        Figure(by_hand.VIEW, board=TINY_CASE, explore=PLANE),
        formula=[
            rf"\nabla f &&= A^\top(Ax - y) = {matrix([[-20], ['?']])}",
            rf"H_S &&= (SA)^\top SA = {matrix([[16, 0], [0, '?']])}",
        ],
        question=Calculation(
            f"What does $x_2$ become in ${IHS_STEP}$?",
            "x_2",
            0.78,
            "y",
            "The step lands on (1.25, 0.78). Later ones close in on $x^* = (2, 1)$.",
            [r"(\nabla f)_2 &&= 6 + 66 + 25 + 25 = 122", r"x_2 &&= 2 - 122/10^2 = 0.78"],
            then=Figure(by_hand.VIEW, {"steps": 6}, board=TINY_CASE, explore=PLANE),
        ),
    ),
    Step(
        "Why it is fast",
        "Let $z = H_S^{1/2}x$, where $H_S^{1/2}$ squares to $H_S$. Then [the sketch’s "
        "ellipse](blue) is a circle, and IHS is plain gradient descent.\n\n"
        "The level sets of $f$ would be circles too if $H_S = H$. The matrix $C_S$ below "
        r"measures $H_S$ against $H$, so the speed is set by the $\kappa$ of $C_S$, whatever "
        "$H$ is.",
        Figure(paths.RESCALED, panels=[0, 1], explore=PLANE),
        formula=[
            r"C_S &&= H^{-1/2} H_S H^{-1/2}",
            r"\kappa &&= \lambda_{\max} / \lambda_{\min} = @{high:.2f} / @{low:.2f} = @{kappa:.1f}",
        ],
        question=Prediction(
            r"Keep $S$, and make $H$ narrower: $\kappa$ from 25 to 100. IHS takes…",
            ["more steps", "as many", "fewer"],
            "as many",
            r"Still @steps steps, as $H_S$ narrows along with $H$.",
            Figure(paths.RESCALED, NARROWER, panels=[0, 1], explore=PLANE | NARROWER),
            with_before=False,
        ),
    ),
    Step(
        "Why it is exact",
        "At $x^*$ the residual $Ax - y$ is orthogonal to the columns of $A$. A sketch "
        "distorts that right angle. So [sketch-and-solve](sketch_and_solve), which minimises "
        r"$\|SAx - Sy\|$, stops somewhere else."
        "\n\n"
        r"[IHS](ihs) stops only where $H_S^{-1}\nabla f = 0$, that is, where the true gradient "
        "is zero. No $S$ is left in that equation, so whichever $S$ is drawn, IHS can end "
        "only at $x^*$.",
        Figure(paths.ONCE, draws=3, explore={"view": "once", "condition": 25.0, "at": "@at"}),
        formula=[
            r"\textcolor{sketch_and_solve}{\text{Sketch-and-solve:}} &&\ (SA)^\top(SAx - Sy) = 0",
            r"\textcolor{ihs}{\text{IHS:}} &&\ A^\top(Ax - y) = 0",
        ],
    ),
    Step(
        "What to remember",
        "**Sketch-and-precondition**: sketch the Hessian once, and take every gradient from "
        "all the data. Each step cuts the error by the same factor, so a poor sketch costs "
        "steps, and not accuracy.\n\n"
        r"One caution: IHS diverges if $\mu$ exceeds twice the smallest eigenvalue "
        r"$\lambda_{\min}$ of $C_S$. This figure uses the best $\mu$. The next lesson’s solver "
        "finds its own.",
        Figure(paths.ERRORS, explore=BY_SIZE),
        recall=r"Ridge regression adds $\tfrac12\nu^2\|x\|^2$ to $f$, for a chosen $\nu$. Then "
        r"add $\nu^2 I$ to both $H$ and $H_S$.",
        formula=[IHS_STEP, r"\text{best } \mu = 2/(1/\lambda_{\min} + 1/\lambda_{\max})"],
        teaches=[
            Term(
                "Sketch-and-precondition",
                "Using the sketch only as a preconditioner. Gradients come from all the data, so "
                "the iteration ends at the exact answer.",
                r"H_S^{-1} \nabla f(x) = 0 \iff x = x^*",
            )
        ],
        playground={
            "d": 128,
            "decay": 0.93,
            "m": 512,
            "methods": ("gd", "sketch_and_solve", "ihs"),
        },
    ),
]

if __name__ == "__main__":
    show(LESSON, STEPS)
