from sketchviz.lessons.common.step import Calculation, Figure, Prediction, Step, Term
from sketchviz.lessons.effective_dimension import by_hand, damped, multiples, size, weights
from sketchviz.lessons.effective_dimension.lesson import LESSON
from sketchviz.ui.guide import show

FACTOR = r"w_j = \frac{\sigma_j^2}{\sigma_j^2 + \nu^2}"
DIMENSION = r"d_e = \frac{\sum_j w_j}{\max_j w_j}"
SPECTRUM = r"\sigma_j = @sigmas \qquad \nu = @nu"
TOTAL = r"\textstyle\sum_j w_j \approx \textcolor{blue}{@terms} \approx @{total:.2f}"
PENALISED = r"\text{distortion} = \frac{\|SAx\|^2 + \nu^2\|x\|^2}{\|Ax\|^2 + \nu^2\|x\|^2}"
TYPED = {"view": "weights", "data": "typed"}
EXAMPLE = TYPED | {"typed": "0.9 0.6 0.3 0.1 0.03", "nu": "@at"}
EXERCISE = {"sigma": (0.4, 0.2, 0.2, 0.1), "nu": 0.2}
EXERCISE_TYPED = TYPED | {"typed": "0.4 0.2 0.2 0.1", "nu": 0.2}

STEPS = [
    Step(
        "A sketch loses the small singular values",
        r"This $A$ has $d = @d$ columns. Its **singular values** $\sigma_j$ say how much it "
        "scales each of @d perpendicular singular vectors.\n\n"
        "The sketch $S$ shrinks $A$ to $m = @m$ rows, so $SA$ has only @m singular values above "
        r"zero. [These](gaussian), written $\tilde\sigma_j$, follow the largest $\sigma_j$, then "
        "fall away. The other @lost are lost. Does that matter?",
        Figure(damped.VIEW, hide=["ν", "Damped by ν"], player="hidden", diagram="rows"),
        recall="A **sketch** $S$ is a random matrix. This one is **Gaussian**: its entries "
        "are independent and normal.",
    ),
    Step(
        "The penalty hides the loss",
        r"Ridge regression inverts $A^\top A + \nu^2 I$, whose eigenvalues are $\sigma_j^2 + "
        r"\nu^2$. A sketch changes $A^\top A$, but never $\nu^2 I$."
        "\n\n"
        r"In [the shade](nu), $\sigma_j$ is below $\nu$, and $\nu^2$ soon swamps it. So [this "
        r"ratio](gaussian) is near 1 even if $\tilde\sigma_j = 0$. The sketch needs rows only "
        r"for singular values above $\nu$. Drag $\nu$ down until those outnumber $m$.",
        Figure(damped.VIEW, panels=[0, 1], hide=["Without ν", "damped"]),
        recall=r"**Ridge regression** fits data $y$ by minimising $\|Ax - y\|^2 + "
        r"\nu^2\|x\|^2$. The second term is the penalty.",
        formula=[r"\text{ratio} = \sqrt{\frac{\tilde\sigma_j^2 + \nu^2}{\sigma_j^2 + \nu^2}}"],
    ),
    Step(
        "Count the ones that matter",
        r"A singular value near $\nu$ matters partly, so we count it partly. Its [filter "
        r"factor](blue) $w_j$ is the share of its singular vector that ridge regression keeps: "
        r"nearly 1 far above $\nu$, half at $\nu$, nearly 0 far below."
        "\n\nTheir sum is the **degrees of freedom**: here @{total:.2f} out of $d = 5$. "
        r"Drag $\nu$.",
        Figure(
            by_hand.VIEW,
            {"nu": 0.1},
            hide=["Box", "d<sub>e</sub>"],
            board=[SPECTRUM, TOTAL],
            explore=EXAMPLE,
        ),
        formula=[FACTOR],
        teaches=[
            Term(
                "Degrees of freedom",
                r"The sum of the filter factors. Papers write $d_\lambda$, with $\lambda = \nu^2$.",
                r"\sum_j \frac{\sigma_j^2}{\sigma_j^2 + \nu^2}",
            )
        ],
    ),
    Step(
        "The effective dimension",
        r"A large $\nu$ shrinks every $w_j$, so their sum can fall below 1. Yet the ridge answer "
        "is still built from the first few singular vectors, just scaled down.\n\n"
        "To count those, divide by the largest $w_j$, so the first counts as 1. This **effective "
        "dimension** $d_e$ lies between 1 and $d$. [The box](orange) has the tallest bar’s "
        "height, all bars’ area, and width $d_e$.",
        Figure(by_hand.VIEW, {"nu": 0.9}, board=[SPECTRUM, TOTAL], explore=EXAMPLE),
        formula=[
            DIMENSION + r" \approx \frac{@{total:.2f}}{@{largest:.2f}} \approx "
            r"\textcolor{orange}{@{dimension:.2f}}"
        ],
        teaches=[
            Term(
                "Effective dimension",
                r"About the number of singular values above $\nu$, and $d$ if $\nu = 0$. A sketch "
                "needs a few times this many rows.",
                rf"{DIMENSION}, \quad {FACTOR}",
            )
        ],
    ),
    Step(
        "Work one out",
        "This $A$ has four singular values.",
        Figure(
            by_hand.VIEW,
            EXERCISE,
            panels=[],
            board=[SPECTRUM],
            player="hidden",
            explore=EXERCISE_TYPED,
        ),
        formula=[rf"{FACTOR}, \quad {DIMENSION}"],
        question=Calculation(
            "What is its effective dimension?",
            "d_e",
            "dimension",
            "x",
            "[The box](orange) is @{largest:.1f} high, so it takes a width of @{dimension:.1f} to "
            "match the bars’ area of @{total:.1f}.",
            [r"w_1 &&= 0.16/(0.16 + 0.04) = 0.8", r"d_e &&= (0.8 + 0.5 + 0.5 + 0.2)/0.8 = 2.5"],
            then=Figure(
                by_hand.VIEW,
                EXERCISE,
                board=[SPECTRUM, TOTAL.replace(r"\approx", "=")],
                player="hidden",
                explore=EXERCISE_TYPED,
            ),
        ),
    ),
    Step(
        "The rows needed follow $d_e$",
        "Take a new $A$. The **distortion** of a vector $x$, above the plot, is ideally 1. "
        "Say a sketch **works** if its largest distortion is at most 34 times its smallest. "
        "Lesson 5’s solver then halves the excess of the ridge objective over its minimum at "
        "every step.\n\n"
        "[A Gaussian sketch](gaussian) works with $d_e$ to about $2d_e$ rows, or even fewer "
        r"if $\nu$ is large.",
        Figure(size.VIEW, panels=[1], board=[PENALISED], hide=["ν"], player="hidden"),
        question=Prediction(
            r"We double $d$ to 512. The new singular values are far below $\nu$. The rows needed…",
            ["double", "stay about the same"],
            "stay about the same",
            "Each new $w_j$ is nearly 0, so $d_e$ has not moved.",
            Figure(
                size.VIEW, {"d": 512}, panels=[1], board=[PENALISED], hide=["ν"], player="hidden"
            ),
        ),
    ),
    Step(
        "Why $2d_e$, $4d$ or $10d$ rows?",
        r"It is one rule: $m$ is a multiple of $d_e$. With $\nu = 0$ (and no $\sigma_j = 0$) "
        "every $w_j$ is 1, so $d_e = d$.\n\n"
        "The [largest and smallest distortion](blue) stay roughly within [the dashed "
        "curves](orange), which the next lesson explains. A multiple of 2 keeps $SA$ small, "
        "and barely works. A larger one brings the distortion nearer 1, and saves steps.",
        Figure(multiples.VIEW, panels=[0, 1], draws=3, explore={"view": "size"}),
        formula=[
            r"\left(1 \pm \sqrt{d_e/m}\right)^2 &&= \left(1 \pm \sqrt{1/@multiple}\right)^2",
            r"&&= \textcolor{orange}{@{lower:.2f}} \text{ and } \textcolor{orange}{@{upper:.2f}}",
        ],
    ),
    Step(
        "What to remember",
        "Add up the [filter factors](blue) and divide by the largest. That is $d_e$. Unless "
        r"$\nu$ is large, it is roughly the number of singular values above $\nu$."
        "\n\n"
        "Then give a Gaussian sketch from $2d_e$ to $10d_e$ rows, however many rows and "
        r"columns $A$ has. If $\nu = 0$, or $d_e$ is unknown, use $d$ in its place.",
        Figure(weights.VIEW, {"nu": 0.01}, diagram="rows"),
        formula=[
            DIMENSION.replace("=", "&&=") + r" \approx @dimension",
            r"m &&= 4d_e \approx @m",
        ],
        playground={"d": 256, "decay": 0.9, "nu": 0.01, "m": 172, "sketches": ("gaussian",)},
    ),
]

if __name__ == "__main__":
    show(LESSON, STEPS)
