from sketchviz.lessons.common.step import Calculation, Figure, Prediction, Step, Term
from sketchviz.lessons.wide_ridge import by_hand, sampling
from sketchviz.lessons.wide_ridge.lesson import LESSON
from sketchviz.ui.guide import show

PROBLEM = {"n": 24, "decay": 0.7}
EVEN = {"view": "iterations", **PROBLEM, "m": sampling.SIZE, "rows": "even"}
UNEVEN = {"rows": "uneven"}
SCORES = {"view": "scores"}
A_AND_H = [r"A = @A \qquad H = @H"]

STEPS = [
    Step(
        "A wide problem has a small dual",
        r"Ridge regression minimises $\|Ax - y\|^2 + \nu^2\|x\|^2$, with penalty $\nu$. Now "
        "$A$ is **wide**: it has $n$ rows and $d$ columns, with $d$ far above $n$.\n\n"
        r"A zero gradient gives the exact answer $x^* = A^\top z$, where $z = (y - "
        r"Ax^*)/\nu^2$. Put the first equation into the second to get the **dual problem** "
        r"below. Its matrix $H$ is only $n \times n$. In the example, 2 unknowns replace 5.",
        Figure(
            by_hand.VIEW,
            panels=[],
            board=[
                r"A &&= @A \quad y = @y \quad \nu = @nu",
                r"H &&= @H \quad z = H^{-1}y = @z",
                r"x^* &&= A^\top z = @x^\top",
            ],
            explore=SCORES,
        ),
        formula=[r"Hz = y, \qquad H = AA^\top + \nu^2 I"],
        teaches=[
            Term(
                "Dual problem",
                "An equivalent problem with one unknown for each row of $A$. For ridge regression "
                "it is a linear system.",
                r"(AA^\top + \nu^2 I)z = y, \quad x^* = A^\top z",
            )
        ],
    ),
    Step(
        "A few columns estimate $H$",
        r"$AA^\top$ is a sum with one term for each column $c_i$, and costs $dn^2$ operations. "
        "The sampled estimate $H_S$ costs only $mn^2$: draw $m$ columns (repeats allowed), "
        "with chances $p_i$, and divide each term by $mp_i$. On average, that gives the full "
        "sum.\n\n"
        r"Here $n = @n$ and every $p_i = 1/d$. With @m draws, $v^\top H_S v$ is between "
        r"@{low:.2f} and @{high:.2f} times $v^\top Hv$, for every vector $v$.",
        Figure(sampling.MATRICES, player="plays", draws=3, explore=EVEN),
        formula=[
            r"H &&= \sum_{\text{all } i} c_i c_i^\top + \nu^2 I",
            r"H_S &&= \sum_{\text{drawn } i} \frac{c_i c_i^\top}{m p_i} + \nu^2 I",
        ],
    ),
    Step(
        "The estimate is a preconditioner",
        "With $H$ in place of $H_S$, the update below would finish at once. A cheap stand-in, "
        "or **preconditioner**, needs a few repeats. The residual $y - Hz$ uses all of $A$, "
        r"cheaply, as $Hz = A(A^\top z) + \nu^2 z$. So $x = A^\top z$ can only settle at "
        "$x^*$.\n\n"
        "The curve: median of 15 runs, on @m equally likely (**uniform**) draws.",
        Figure(sampling.ERRORS, hide=["Ridge leverage"], explore=EVEN),
        formula=[r"z \leftarrow z + H_S^{-1}(y - Hz)"],
        question=Prediction(
            "If a few columns are far longer than the rest, the error will…",
            ["fall faster", "grow"],
            "grow",
            "The draws miss those columns. "
            "Where $v^\\top H_S v$ is under half of $v^\\top Hv$, each "
            "correction is over twice too long, and overshoots.",
            Figure(sampling.ERRORS, UNEVEN, hide=["Ridge leverage"], explore=EVEN | UNEVEN),
        ),
    ),
    Step(
        "Score the columns",
        r"The **ridge leverage score** $\tau_i$, from 0 to 1, is the largest share of $v^\top "
        r"Hv$ that column $c_i$ supplies for any $v$. Here $\nu = 1$. The first column alone "
        "fills the top row, and scores $2^2/5 = 0.8$. The others can replace each other, and "
        "score $1/5$.",
        Figure(by_hand.VIEW, board=A_AND_H, explore=SCORES),
        formula=[r"\tau_i = c_i^\top H^{-1} c_i"],
        question=Calculation(
            "Change the 2 in $A$ to $1/3$, which changes $H$ too. What is the score of column 1?",
            r"\tau_1",
            "score",
            "y",
            r"It is @score. The column is now shorter than $\nu$, so the penalty makes up most of "
            "$H$ there, and missing it does little harm.",
            [r"\tau_1 = \frac{1/9}{1/9 + 1} = 0.1"],
            then=Figure(by_hand.VIEW, {"first": 1 / 3}, board=A_AND_H, explore=SCORES),
        ),
        teaches=[
            Term(
                "Ridge leverage score",
                "How hard a column $c_i$ is to replace, discounting what the penalty damps.",
                r"\tau_i = c_i^\top (AA^\top + \nu^2 I)^{-1} c_i",
            )
        ],
    ),
    Step(
        "What to remember",
        "Precondition the dual with $m$ columns drawn [in proportion to their "
        "scores](ridge_leverage). With step 3’s long columns, that converges where [uniform "
        "draws](uniform) fail.\n\n"
        "Every draw has the same small largest share of $H$ (below). The scores sum to about "
        r"$d_e$, the count of singular values above $\nu$, so a multiple of $d_e \log d_e$ "
        "draws is enough, whatever $d$ is. In practice, scores are estimated.",
        Figure(sampling.ERRORS, UNEVEN, explore=EVEN | UNEVEN),
        formula=[
            r"p_i &&= \tau_i / \textstyle\sum_k \tau_k",
            r"\text{share} &&= \frac{\tau_i}{m p_i} = \frac{\sum_k \tau_k}{m}"
            r" = \frac{@{total:.1f}}{@m}",
        ],
        playground={
            **PROBLEM,
            **UNEVEN,
            "d": 1024,
            "nu": 0.1,
            "m": sampling.SIZE,
            "sketches": ("uniform", "ridge_leverage"),
        },
    ),
]

if __name__ == "__main__":
    show(LESSON, STEPS)
