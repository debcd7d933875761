from sketchviz.lessons.common.step import Calculation, Figure, Step, Term
from sketchviz.lessons.nonsmooth import corner, error, one_row
from sketchviz.lessons.nonsmooth.lesson import LESSON
from sketchviz.ui.guide import show

CORNER = {"view": "corner"}

STEPS = [
    Step(
        "A loss with a corner",
        "Row $a_i$ of the $n$-row matrix $A$ misses its target $y_i$ by the residual $r_i = "
        r"a_i^\top x - y_i$. We minimise $\sum_i |r_i|$, with a penalty set by $\nu$. The "
        "minimiser $x^*$ is a sum of rows, each weighted by the **slope** $z_i$ of its loss "
        "$|r_i|$.\n\n"
        "So solve cheaply with an adaptive sketch, and read off each slope: $-1$ or $+1$. But "
        "[@count of the @n rows](red) land exactly on the corner.",
        Figure(corner.RESIDUALS, explore={"view": "kinks", "at": 48}),
        recall="An **adaptive sketch** has $m$ columns, each a random combination of $A$’s "
        "rows. It allows only the $x$ in their span.",
        formula=[
            r"&&\min_x\ \textstyle\sum_i |r_i| + \frac{1}{2}\nu^2\|x\|^2",
            r"&&x^* = -\textstyle\sum_i z_i a_i / \nu^2 = -A^\top z/\nu^2",
        ],
    ),
    Step(
        "On the corner, many slopes fit",
        "Every line through the corner with a slope from $-1$ to $1$ stays under the loss. "
        "Each such slope is a **subgradient**.\n\n"
        "Only one of them gives $x^*$. Drag [one row’s slope](orange), while the other rows "
        r"keep their right ones. At @{z:.2f}, the sum of rows $x$ has a recovery error $\|x - "
        r"x^*\|/\|x^*\|$ of @{error:.1%}. The next step’s “dual” finds [the right slope, "
        "@{chosen:.2f}](blue).",
        Figure(corner.VIEW, panels=[0, 1]),
        teaches=[
            Term(
                "Subgradient",
                "The slope of a line that touches a convex function and stays under it. At a "
                "corner there are many.",
                r"\partial |r| = [-1, 1] \text{ at } r = 0",
            )
        ],
    ),
    Step(
        "The dual solves for slopes",
        "Replace each $|r_i|$ by the line $z_i r_i$ under it. The objective is then least at "
        r"$x = -A^\top z/\nu^2$, where it equals $D(z)$."
        "\n\n"
        "So $D$ never exceeds the true minimum, and the right slopes reach it. Maximising $D$ "
        r"over $-1 \le z_i \le 1$ is the **dual problem**. In the figure, $A$ is one number, "
        r"$a = 2$, with $y = 2$ and $\nu = 1$.",
        Figure(one_row.VIEW, explore=CORNER),
        formula=[r"\textcolor{blue}{D(z)} = -y^\top z - \frac{\|A^\top z\|^2}{2\nu^2}"],
    ),
    Step(
        "How the dual finds the slope",
        "The derivative of $D$ in $z_i$ is the residual $r_i$. So $D$ peaks at the one slope "
        "that keeps the row on its corner: $z = -0.5$ in the last step’s example. If that "
        r"lies beyond $\pm 1$, the dual stops at $\pm 1$ and the row is off the corner.",
        Figure(one_row.VIEW, panels=[0, 1], explore=CORNER),
        formula=[r"D'(z) = ax - y = -a^2 z/\nu^2 - y"],
        question=Calculation(
            r"Now $a = 4$, $y = -3$ and $\nu = 2$. Which slope does the dual pick?",
            "z",
            0.75,
            "player",
            "The slope @{z:.2f} gives $x = @{x:.2f}$ and $r = @{r:.2f}$.",
            [r"r &&= -16z/4 + 3 = 0", r"z &&= 3/4"],
            then=Figure(
                one_row.VIEW, {"a": 4.0, "y": -3.0, "nu": 2.0}, panels=[0, 1], explore=CORNER
            ),
        ),
    ),
    Step(
        "What to remember",
        "On a corner, let the dual choose the slopes $z$. Solve it cheaply with $AQ$ in place "
        "of $A$, where $Q$ is an orthonormal basis of the adaptive sketch’s $m$ columns. "
        r"Then take $x = -A^\top z/\nu^2$."
        "\n\n"
        r"[Its error](blue) shrinks with the largest singular value of $A - AQQ^\top$, the "
        "part of $A$ that the sketch misses. [Guessing slope 0](red) drops the corner’s rows "
        "from the sum, and stays wrong however large $m$ is.",
        Figure(error.RELATIVE, {"trials": 1}, explore={"view": "error", "at": "@at"}),
        formula=[r"\|x - x^*\| \le \frac{\sqrt{6n}}{\nu^2}\,\|A - AQQ^\top\|_2"],
        playground={"n": 128, "d": 256, "decay": 0.85, "nu": 0.1, "m": 48, "view": "recovery"},
    ),
]

if __name__ == "__main__":
    show(LESSON, STEPS)
