from sketchviz.lessons.adaptive_size import decrement, stairs
from sketchviz.lessons.adaptive_size.lesson import LESSON
from sketchviz.lessons.common.step import Calculation, Figure, Prediction, Step, Term
from sketchviz.ui.guide import show

DOUBLING = {"view": "doubling", "method": "adaptive_ihs", "rho": decrement.RHO}
FEWER_COLUMNS = {"d": 128}
LATER_START = {"first_m": 16}
TEST = r"\tilde\delta_t \le 3 \left(\tfrac14\right)^t \tilde\delta_0"
DECREMENTS = (
    r"\tilde\delta_0 = @after_0, \quad \tilde\delta_1 = @{after_1:.1f}, \quad "
    r"\tilde\delta_2 = @{after_2:.1f}, \quad \tilde\delta_3 = @{after_3:.1f}"
)

STEPS = [
    Step(
        "The solver finds its own $m$",
        "To speed up a solver, a sketch needs several times $d_e$ rows. This **effective "
        r"dimension** roughly counts the singular values of $A$ above $\nu$. But computing it "
        "costs as much as solving.\n\n"
        "So start tiny. When a step is too slow (×), undo it and draw a sketch twice as "
        "large. This **adaptive size** stops at $m = @m$, for $d = @d$ unknowns.",
        Figure(stairs.SIZES, player="plays", explore=DOUBLING),
        recall=r"We minimise $f(x) = \tfrac12\|Ax - y\|^2 + \tfrac12\nu^2\|x\|^2$, whose last "
        "term is the penalty. A **sketch** $S$ shrinks $A$ to $m$ random combinations "
        "of its rows, $SA$.",
        teaches=[
            Term(
                "Adaptive size",
                "Start with a small sketch, and double it whenever a step falls short of the rate "
                "that a good sketch guarantees.",
                r"m \leftarrow 2m",
            )
        ],
    ),
    Step(
        "A good sketch guarantees a rate",
        r"The eigenvalues $\lambda$ of $C_S$ compare the sketched Hessian $H_S$ with the true "
        "$H$. A sketch is **good** if all lie [between 1/2 and 3/2](orange). This one is "
        "**@verdict**.\n\n"
        r"The step below multiplies $x - x^*$ by $1 - 0.75/\lambda$ along each eigenvector of "
        "$H_S^{-1}H$. A good sketch at least halves it, and quarters the [error](grey) "
        r"$\delta = f(x) - f(x^*)$. Anything slower proves the sketch poor.",
        Figure(
            decrement.BY_SIZE,
            panels=[0, 1],
            hide=[decrement.DECREMENT],
            board=[r"H = A^\top A + \nu^2 I, \qquad H_S = (SA)^\top SA + \nu^2 I"],
            explore=DOUBLING,
        ),
        recall="This step, towards the minimiser $x^*$, is the **iterative Hessian sketch** (IHS).",
        formula=[
            r"C_S &&= H^{-1/2} H_S H^{-1/2}",
            r"x &&\leftarrow x - \tfrac34 H_S^{-1} \nabla f(x)",
            r"\delta_t &&\le \left(\tfrac14\right)^t \delta_0 \ \text{ after } t \text{ steps}",
        ],
    ),
    Step(
        "An error that the solver can see",
        r"The solver cannot compute the [error](grey) $\delta$: that needs $H^{-1}$. Put "
        "$H_S^{-1}$ in its place, and you get the sketched [Newton decrement](adaptive_ihs) "
        r"$\tilde\delta$. It is free, since each step computes $H_S^{-1}\nabla f$ anyway."
        "\n\n"
        r"The ratio $\delta/\tilde\delta$ lies between the extreme eigenvalues of $C_S$, here "
        "@{low:.2f} and @{high:.2f}.",
        Figure(decrement.BY_SIZE, panels=[2], hide=["(1/4)*"], explore=DOUBLING),
        formula=[
            r"\textcolor{grey}{\delta} &&= \tfrac12 \nabla f^\top H^{-1} \nabla f",
            r"\textcolor{adaptive_ihs}{\tilde\delta} &&= \tfrac12 \nabla f^\top H_S^{-1} \nabla f",
        ],
        teaches=[
            Term(
                "Newton decrement",
                "The error, written with the gradient. With $H_S$ in place of $H$ it is an "
                "estimate that costs nothing.",
                r"\tilde\delta = \tfrac12 \nabla f^\top H_S^{-1} \nabla f",
            )
        ],
    ),
    Step(
        "The doubling test",
        r"With a good sketch, $\delta/\tilde\delta$ can drift from 3/2 to 1/2, a factor of 3. "
        "So $t$ steps after it is drawn, [the decrement](adaptive_ihs) must be under the "
        "dashed **limit**.\n\n"
        "If it is, keep the step. If not (×), undo it, double $m$, and restart at $t = 0$. A "
        "good sketch never fails, so the doubling stops. A poorer one may pass too. (This new "
        "run starts at 16.)",
        Figure(stairs.TESTS, LATER_START, explore=DOUBLING | LATER_START),
        formula=[TEST],
    ),
    Step(
        "Apply the test",
        r"A new sketch starts at $\tilde\delta_0 = 128$. After one step the limit is "
        r"$3 \cdot \tfrac14 \cdot 128 = 96$, and @{after_1:.1f} passes.",
        Figure(decrement.TINY, board=[DECREMENTS], explore=DOUBLING),
        formula=[TEST],
        question=Calculation(
            "What is the limit after the third step?",
            r"\text{limit}\,",
            6.0,
            "y",
            "The decrement still fell, but @{after_3:.1f} is over the limit of 6. So that step "
            "is undone, and $m$ doubles.",
            [r"3 \cdot \left(\tfrac14\right)^3 \cdot 128 = 384/64 = 6"],
            then=Figure(decrement.TINY, {"limit_up_to": 3}, board=[DECREMENTS], explore=DOUBLING),
        ),
    ),
    Step(
        "The discarded sketches are cheap",
        "Each size is twice the one before, so [all the earlier sketches](grey) together have "
        "fewer rows than [the last](m). Factoring $H_S$, to apply its inverse, costs $m^2 d$ "
        "operations, or $md^2$ once $m > d$: at least in proportion to the rows. So together "
        "they cost less than the last.\n\n"
        "Each doubling also wastes a step and reads $A$ again, but there are only about "
        r"$\log_2 m$ of them.",
        Figure(
            stairs.DISCARDED,
            board=[r"\textcolor{grey}{@terms} = @earlier < @m"],
            explore=DOUBLING,
        ),
        formula=[r"\tfrac{m}{2} + \tfrac{m}{4} + \cdots + \text{the first size} < m"],
    ),
    Step(
        "What sets the final size?",
        "This problem has $d = @d$ columns and an effective dimension of $d_e = @d_e$. The "
        "doubling stopped at $m = @m$.",
        Figure(
            stairs.SIZES,
            FEWER_COLUMNS,
            player="hidden",
            explore=DOUBLING | FEWER_COLUMNS,
        ),
        question=Prediction(
            r"Go from 128 columns to 512, adding only singular values far below $\nu$. The final "
            "$m$ will…",
            ["grow fourfold", "stay about the same", "shrink fourfold"],
            "stay about the same",
            r"Along the new singular vectors, $\nu^2 I$ is nearly all of $H$ and $H_S$. "
            "So $m$ follows $d_e$, although the solver never computes it.",
            Figure(stairs.SIZES, player="hidden", explore=DOUBLING),
        ),
    ),
    Step(
        "What to remember",
        "Too slow? Undo the step and double $m$.\n\n"
        r"In general a good sketch has the eigenvalues of $C_S$ within $1 \pm \sqrt\rho$, and "
        r"the test is as below. We used $\rho = \tfrac14$. A small $\rho$ is strict: it takes "
        "more rows, and fewer steps. That is why doubling may end well above $d_e$.\n\n"
        r"With $\rho = @rho$ it tried @tried steps, and ended at about $@multiple\,d_e$.",
        Figure(stairs.BY_RHO, explore=DOUBLING | {"rho": "@at"}),
        formula=[
            r"\tilde\delta_t \le \frac{1 + \sqrt\rho}{1 - \sqrt\rho}\, \rho^t\, \tilde\delta_0"
        ],
        playground={
            "d": 512,
            "decay": 0.7,
            "nu": 0.01,
            "methods": ("adaptive_ihs", "adaptive_pcg"),
        },
    ),
]

if __name__ == "__main__":
    show(LESSON, STEPS)
