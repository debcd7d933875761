from sketchviz.lessons.common.step import Calculation, Figure, Prediction, Step, Term
from sketchviz.lessons.recovery import picture, range_finder
from sketchviz.lessons.recovery.lesson import LESSON
from sketchviz.ui.guide import show

FAST = {"n": 256, "d": 128, "decay": 0.9}
SQUARES = {"data": "polynomial", "power": 2.0}
FLOOR = "√(1 − m/d)"
FLAT = {"data": "flat"}
MISSED = {"view": "bases", "loss": "squared", **FAST, "at": "@at"}
ERRORS = MISSED | {"view": "error"}

STEPS = [
    Step(
        "Sketch the unknowns",
        r"Ridge regression minimises $\|Ax - y\|^2 + \nu^2\|x\|^2$, with penalty $\nu$. Here "
        "$x$ is a photograph of $d = @d$ pixels, and $y$ holds $n = @n$ blurred measurements "
        "of it, one for each row of $A$.\n\n"
        r"Earlier sketches shrank the number of rows. Here $S$ is $d \times m$ and **sketches "
        r"the unknowns**: we allow only $x = S\alpha$, a combination of its $m$ columns, and "
        r"solve for the best $m$ weights $\alpha$.",
        Figure(picture.EACH, panels=[], diagram="columns"),
        recall="A **sketch** $S$ is a random matrix that makes a problem smaller.",
        formula=[r"\min_\alpha\ \|AS\alpha - y\|^2 + \nu^2\|S\alpha\|^2"],
    ),
    Step(
        "Noise cannot build a photograph",
        "An **oblivious sketch** ignores $A$. Ours is Gaussian (independent standard normal "
        "entries), so each column is noise.\n\n"
        "Their span holds only about $m/d$ of the squared length of the exact answer $x^*$. "
        r"So the **recovery error** is at least about $\sqrt{1 - m/d}$, here @{floor:.0%}. It "
        "can be far more: blur hides fine noise, so fitting $y$ does not remove it.",
        Figure(picture.EACH, panels=[0]),
        formula=[r"\text{recovery error} = \frac{\|S\alpha - x^*\|}{\|x^*\|} = @{oblivious:.0%}"],
        teaches=[
            Term("Oblivious sketch", "A sketch that is drawn without looking at $A$."),
            Term(
                "Recovery error",
                "How far the answer found with a sketch of the unknowns is from the exact one.",
                r"\|S\alpha - x^*\| / \|x^*\|",
            ),
        ],
    ),
    Step(
        "Build $S$ from the rows of $A$",
        r"An **adaptive sketch** multiplies a Gaussian $n \times m$ matrix $\tilde S$ by "
        r"$A^\top$. Each column of $S$ is then a random combination of $A$’s rows, which are "
        "smooth blurs.\n\n"
        "The answer is also a combination of rows: setting the gradient to zero gives "
        r"$x^* = A^\top (y - Ax^*)/\nu^2$."
        "\n\n"
        "With @m columns, the recovery error is now [@{adaptive:.0%}](blue), against "
        "[@{oblivious:.0%}](orange) for the oblivious sketch.",
        Figure(picture.EACH, panels=[1]),
        formula=[r"x = S\alpha, \qquad S = A^\top \tilde S"],
        teaches=[
            Term(
                "Adaptive sketch",
                "A sketch of the unknowns whose columns are random combinations of $A$’s rows.",
                r"x = S\alpha, \quad S = A^\top \tilde S",
            )
        ],
    ),
    Step(
        "Why adaptive columns work",
        r"Take a smaller $A$, with singular values $\sigma_j = 0.9^j$ and right singular "
        r"vectors $v_j$. Ridge all but drops those with $\sigma_j$ below $\nu = @nu$. So the "
        r"top @count of @d hold @{answer_share:.0%} of $\|x^*\|^2$."
        "\n\n"
        "An oblivious column has a standard normal weight $g_j$ on every $v_j$. In an "
        r"adaptive one, that becomes $\sigma_j g_j$. So the top @count hold "
        "[@{adaptive_share:.0%} of an average adaptive column](blue), and only "
        "[@{oblivious_share:.0%} of an oblivious one](orange).",
        Figure(range_finder.SHARES, panels=[0, 1], explore={"view": "error", **FAST}),
        recall="Ridge scales each $v_j$’s part of the least-squares answer by "
        r"$\sigma_j^2/(\sigma_j^2 + \nu^2)$. The list of all $\sigma_j$ is the "
        "**spectrum**.",
        formula=[
            r"\textcolor{orange}{\text{oblivious column}} &&= g_1 v_1 + g_2 v_2 + \cdots",
            r"\textcolor{blue}{\text{adaptive column}} &&= \sigma_1 g_1 v_1 + \sigma_2 g_2 v_2"
            r" + \cdots",
        ],
    ),
    Step(
        "How much of $A$ is missed?",
        r"Let $Q$ hold an orthonormal basis of the span of $S$. Then $AQQ^\top$ projects $A$’s "
        "rows onto that span. The **missed part** is the largest singular value of $A - "
        r"AQQ^\top$. Even the best columns, $v_1$ to $v_m$, miss $\sigma_{m+1}$."
        "\n\n"
        "[The adaptive sketch](blue) misses only a few times that. Finding $Q$ this way is "
        "the **range finder** of the **randomized SVD**, which then approximates $A$ from an "
        "SVD of the small $AQ$.",
        Figure(range_finder.BY_SIZE, hide=["ν"], explore=MISSED),
        formula=[
            r"\|A - AQQ^\top\| &&\ge \sigma_{m+1}",
            r"\textcolor{blue}{@{adaptive_missed:.2g}} &&\ge @{best:.2g}",
        ],
        teaches=[
            Term(
                "Range finder",
                "Multiplies a matrix by a random one, to find a basis $Q$ that nearly holds its "
                r"columns. Applied to $A^\top$, it gives the adaptive sketch.",
                r"\|A - AQQ^\top\| \ge \sigma_{m+1}",
            ),
            Term(
                "Randomized SVD",
                "An approximate SVD of $A$, from the range finder’s $Q$ and an SVD of the small "
                "matrix $AQ$.",
                r"A \approx (AQ)Q^\top",
            ),
        ],
    ),
    Step(
        "Choose the sketch size",
        r"Ridge all but drops whatever lies below $\nu$, so the recovery error is small once "
        r"the missed part is well below $\nu$. That needs at least $\sigma_{m+1} \le \nu$. For "
        r"$\sigma_j = 0.9^j$ and $\nu = 0.1$, it means $m \ge 21$.",
        Figure(range_finder.BY_SIZE, panels=[0, 1], hide=["Oblivious", FLOOR], explore=MISSED),
        question=Calculation(
            r"Now let $\sigma_j = 1/j^2$ and $\nu = 0.0025$. What is the least $m$ with "
            r"$\sigma_{m+1} \le \nu$?",
            "m",
            19,
            "player",
            r"With @m columns, $\sigma_{m+1} = @{best:.2g}$ and the recovery error is "
            "@{adaptive:.0%}. A random sketch is not the best one, so take two or three times "
            "the least $m$.",
            [r"1/(m+1)^2 &&\le 0.0025 = 1/400", r"m + 1 &&\ge 20, \text{ so } m = 19"],
            tolerance=0.01,
            then=Figure(
                range_finder.BY_SIZE,
                SQUARES | {"nu": 0.0025},
                panels=[0, 1],
                hide=["Oblivious", FLOOR],
                explore=MISSED | SQUARES,
            ),
        ),
    ),
    Step(
        "Does adaptive always win?",
        r"With $\sigma_j = 0.9^j$, [the adaptive sketch](blue) is far ahead of [the oblivious "
        r"one](orange). Now make the spectrum **flat**: all $d = @d$ singular values equal 1.",
        Figure(range_finder.BY_SIZE, panels=[1], hide=[FLOOR], explore=ERRORS),
        question=Prediction(
            "The adaptive sketch will then be…",
            ["still far ahead", "about as bad as the oblivious one", "exact"],
            "about as bad as the oblivious one",
            r"The errors are [@{adaptive:.0%}](blue) and [@{oblivious:.0%}](orange). With equal "
            r"$\sigma_j$, multiplying by $A^\top$ favours no $v_j$, so both stay near the "
            r"dashed $\sqrt{1 - m/d}$, by chance above or below. "
            r"Slowly falling $\sigma_j$ help only a little.",
            Figure(range_finder.BY_SIZE, FLAT, panels=[1], explore=ERRORS | FLAT),
            with_before=False,
        ),
    ),
    Step(
        "What to remember",
        r"To sketch the unknowns, write $x = S\alpha$ and solve for $\alpha$. [An oblivious "
        "sketch](orange) needs $m$ near $d$, whatever the spectrum.\n\n"
        "[An adaptive sketch](blue) costs one more product with $A$, and leans towards the "
        "top singular vectors, where $x^*$ lies. It wins when the singular values fall fast: "
        r"$m$ need only be two or three times their count above $\nu$. If all $d$ are about "
        "equal, it gains nothing.",
        Figure(range_finder.BY_SIZE, panels=[1], hide=[FLOOR], diagram="columns", explore=ERRORS),
        formula=[r"x = S\alpha, \qquad S = A^\top \tilde S"],
        playground={**FAST, "nu": 0.1, "m": 40, "view": "recovery"},
    ),
]

if __name__ == "__main__":
    show(LESSON, STEPS)
