from sketchviz.charts.typeset import matrix
from sketchviz.lessons.common.step import Calculation, Figure, Step, Term
from sketchviz.lessons.leverage import by_hand, kept
from sketchviz.lessons.leverage.lesson import LESSON
from sketchviz.ui.guide import show

SCORE = r"\tau_i = a_i^\top (A^\top A)^{-1} a_i"


def small_case(copies: int) -> Figure:
    A = by_hand.rows(copies)
    board = [rf"A^\top = {matrix(A.T)} \quad A^\top A = {matrix(A.T @ A)}"]
    explore = {"view": "kept", "rare": copies}
    return Figure(by_hand.VIEW, {"copies": copies}, board=board, explore=explore)


STEPS = [
    Step(
        "A uniform sample misses rare rows",
        "Each dot is a row $a_i$ of a matrix $A$ with $n = 1,000$ rows and $d = 2$ columns. A "
        r"sample of rows should preserve $\|Ax\|^2$ for every $x$."
        "\n\nFor $x = (0, 1)$, only second entries count, and five **rare** rows supply 99% of "
        "the sum. [Uniform sampling](uniform) keeps every row with the same chance, here "
        "@{chance:.1%}, so it tends to lose them.",
        Figure(kept.VIEW),
        formula=[r"\|Ax\|^2 = \sum_i (a_i^\top x)^2"],
    ),
    Step(
        "Score each row by its share",
        r"The **leverage score** $\tau_i$ of row $i$ is the largest share of $\|Ax\|^2$ that it "
        "supplies for any $x$. It lies between 0 and 1.\n\n"
        r"Take this small $A$, shown transposed to save room. With $x = (1, 0)$, "
        "[row 3](blue) supplies 4 out of 10. With $x = (0, 1)$, [row 5](orange) supplies 9 out "
        "of 9: no other row can replace it.",
        small_case(1),
        formula=[
            r"\tau_i &&= \max_x \frac{(a_i^\top x)^2}{\|Ax\|^2} = a_i^\top (A^\top A)^{-1} a_i",
            r"\textcolor{blue}{\tau_3} &&= 2^2/10 = 0.4",
            r"\textcolor{orange}{\tau_5} &&= 3^2/9 = 1",
        ],
        teaches=[
            Term(
                "Leverage score",
                r"The largest share of $\|Ax\|^2$ that row $a_i$ supplies for any $x$. The scores "
                "add up to $d$, and say with what chance to sample each row.",
                SCORE,
            )
        ],
    ),
    Step(
        "The scores add up to $d$",
        r"Summing the formula over all rows gives the trace of $(A^\top A)^{-1} A^\top A$, the "
        r"$d \times d$ identity. So however many rows there are, only a few can score high.",
        small_case(1),
        formula=[
            SCORE.replace("=", "&&="),
            r"\tau_1 + \dots + \tau_n &&= d = 2",
        ],
        question=Calculation(
            "Add four more copies of the row $(0, 3)$. What does each of the five score?",
            r"\tau_5",
            0.2,
            "y",
            "If $k$ equal rows alone use a column, each scores $1/k$. The nine scores "
            "still add up to 2.",
            [r"\tau_5 = 3^2/(5 \cdot 3^2) = 9/45 = 0.2"],
            then=small_case(5),
        ),
    ),
    Step(
        "Sample by leverage",
        "Back to the 1,000 rows. The slider sets a number $c$. [Keep row](leverage) $i$ with "
        r"the chance $p_i$ below. Divide a kept row by $\sqrt{p_i}$, so that $\|Ax\|^2$ is "
        "right on average.\n\n"
        r"A row with $p_i < 1$ then supplies at most $\tau_i/p_i = 1/c$ of $\|Ax\|^2$: with a "
        "large $c$, none matters much. The scores add up to $d$, so on average we keep at "
        "most $cd$ rows. ",
        Figure(kept.VIEW, panels=[1]),
        formula=[
            r"p_i &&= \min(1,\ c\,\tau_i), \quad c = @{c:.1f}",
            r"\text{rare:} &&\ \tau_i = @{rare_score:.2f}, \quad p_i = @{rare_chance:.2f}",
            r"\text{common:} &&\ \tau_i = @{common_score:.5f}, \quad p_i = @{common_chance:.3f}",
        ],
    ),
    Step(
        "What to remember",
        r"Let $\varepsilon$ be the sample’s largest relative error in $\|Ax\|^2$, over all "
        "$x$. With about @kept rows it is typically @{leverage:.2f} [by leverage](leverage), "
        "and @{uniform:.2f} for a [uniform sample](uniform). The bands hold the middle 80% of "
        "samples.\n\n"
        "Leverage protects irreplaceable rows, and the scores sum to $d$, so the rows needed "
        r"do not grow with $n$. The catch: exact scores need $(A^\top A)^{-1}$, so in practice "
        "they are estimated.",
        Figure(kept.VIEW, panels=[2]),
        formula=[r"\text{rows needed} \propto \frac{d \log d}{\varepsilon^2}"],
        playground={"d": 32, "rows": "uneven", "m": 256, "sketches": ("uniform", "leverage")},
    ),
]

if __name__ == "__main__":
    show(LESSON, STEPS)
