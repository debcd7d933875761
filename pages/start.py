from sketchviz.lessons.common import singular_vectors
from sketchviz.lessons.common.picture import LARGE
from sketchviz.lessons.common.step import Calculation, Figure, Step, Term
from sketchviz.lessons.start import enough, story
from sketchviz.lessons.start.lesson import LESSON
from sketchviz.ui.guide import show

PHOTOGRAPH = {"view": "picture"}
AT_THIS_SIZE = PHOTOGRAPH | {"at": "@at"}

STEPS = [
    Step(
        "Big problems, small sketches",
        "**sketchviz** is a hands-on course on **sketching**: shrink a huge system of equations "
        "at random, and still get nearly its answer.\n\n"
        "Here @n equations describe a blurred photograph. We solve only $m = @m$ random "
        "combinations of them. Drag $m$, and watch the picture come back.",
        Figure(story.RESULT, player="plays", explore=AT_THIS_SIZE),
        playground={},
    ),
    Step(
        "A photograph as equations",
        "List the $d = @d$ unknown pixels in a vector $x$.\n\n"
        "A camera takes $n = @n$ measurements, the vector $y$. Measurement $i$ is a weighted "
        "sum of the pixels in one small fuzzy patch, a **spot**, plus a little noise. Drawn "
        "at their spots, the measurements look blurred.\n\n"
        r"The known $n \times d$ matrix $A$ holds the weights, one spot in each row.",
        Figure(story.EQUATIONS, explore=PHOTOGRAPH),
        formula=[r"y = Ax + \text{noise}"],
    ),
    Step(
        "Least squares, with a penalty",
        "Because of noise, no $x$ fits all the equations. **Least squares** makes $Ax - y$ as "
        r"short as it can. ($\|\cdot\|$ is a vector’s length.)"
        "\n\n"
        r"We add a **penalty** on large $x$, set by the small number $\nu = @nu$ (“nu”), to "
        "keep noise out. The minimiser $x^*$ is the **exact answer**. It is slow to compute.",
        Figure(story.WHOLE, explore=PHOTOGRAPH),
        formula=[r"\min_x \; \|Ax - y\|^2 + \nu^2 \|x\|^2"],
        teaches=[
            Term(
                "Least squares",
                "Find the $x$ for which $Ax$ is nearest to the data $y$.",
                r"\min_x \|Ax - y\|^2",
            )
        ],
    ),
    Step(
        "A sketch shrinks the problem",
        "A **sketch** $S$ is a random matrix with few rows: $m$, the **sketch size**. Each "
        "row of this $S$ adds up about @added equations, with random signs. An $x$ that "
        "nearly fits the equations nearly fits their sums, so we solve those $m$ instead.\n\n"
        "A colour pixel is three numbers: red, green and blue. That makes three right-hand "
        "sides $y$, which share one sketch.",
        Figure(story.RESULT, panels=[], diagram="rows", explore=AT_THIS_SIZE),
        formula=[r"\min_x \; \|SAx - Sy\|^2 + \nu^2 \|x\|^2"],
        teaches=[
            Term(
                "Sketch",
                r"A random $m \times n$ matrix $S$, with $m$ far below $n$. Each row of $SA$ is "
                "a random combination of the rows of $A$.",
                "A \\to SA, \\quad y \\to Sy",
            )
        ],
    ),
    Step(
        "Blur erases fine patterns",
        "How can 1,024 equations fix @d unknowns?\n\n"
        "Every picture is a weighted sum of @d fixed patterns $v_j$ of length 1, the **singular "
        r"vectors** of $A$. The blur shrinks $v_j$ to length $\sigma_j$, its **singular value**."
        "\n\nDrag $j$: the finer the pattern, the less of it reaches $y$. (White is plus, black "
        "is minus.)",
        Figure(singular_vectors.VIEW, {"side": LARGE}, panels=[0, 1], explore=PHOTOGRAPH),
        formula=[r"\|Av_j\| = \sigma_j = @sigma"],
    ),
    Step(
        "Why 1,024 equations are enough",
        r"Where $\sigma_j$ is [below](nu) $\nu$, including that pattern costs $\nu^2$ in "
        r"penalty but gains only $\sigma_j^2$ in fit. So even the exact answer all but leaves "
        "it out.\n\n"
        r"Only [@above singular values](blue) of @d are above $\nu$. In effect there are just "
        "@above unknowns, and about that many random equations will do. With fewer, the "
        "coarse patterns come first, and they hold most of a picture.",
        Figure(enough.WHY, panels=[0, 1], explore=AT_THIS_SIZE),
        formula=[r"\text{error} = \frac{\|\text{result} - \text{original}\|}{\|\text{original}\|}"],
    ),
    Step(
        "How many equations now?",
        r"For this blur, $\sigma_j$ falls tenfold about every 300 singular vectors.",
        Figure(enough.ASKED, explore=PHOTOGRAPH),
        formula=[r"\sigma_j \approx 10^{-j/300}"],
        question=Calculation(
            r"We raise the penalty to $\nu = 0.01$. About how many equations will do?",
            "m",
            600,
            "x",
            r"In fact [@above singular values](blue) are above $\nu$. The picture comes from that "
            "many equations.",
            [r"10^{-j/300} &&> 0.01 = 10^{-2}", r"j &&< 600, \text{ so } m \approx 600"],
            then=Figure(enough.FEWER, panels=[0, 1], explore=PHOTOGRAPH),
        ),
    ),
    Step(
        "What to remember",
        r"A sketch replaces the $n$ equations $Ax \approx y$ by $m$ random combinations, $SAx "
        r"\approx Sy$."
        "\n\n"
        r"About as many rows as $A$ has singular values above $\nu$ are enough. That can be "
        "far fewer than the $d$ unknowns.\n\n"
        "The result is near $x^*$, but not equal to it. Later lessons use a sketch to find "
        "$x^*$ itself, quickly.",
        Figure(story.RESULT, diagram="rows", explore=AT_THIS_SIZE),
        playground={"data": "picture", "nu": 0.001, "m": 1024},
    ),
]

if __name__ == "__main__":
    show(LESSON, STEPS)
