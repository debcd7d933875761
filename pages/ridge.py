from sketchviz.lessons.common import singular_vectors
from sketchviz.lessons.common.step import Calculation, Figure, Prediction, Step, Term
from sketchviz.lessons.ridge import factor, story
from sketchviz.lessons.ridge.lesson import LESSON
from sketchviz.ui.guide import show

OBJECTIVE = r"f(x) = \tfrac12 \|Ax - y\|^2 + \tfrac12 \nu^2 \|x\|^2"
FACTOR = r"\frac{\sigma^2}{\sigma^2 + \nu^2}"
SIGMA = r"\textcolor{orange}{@sigma}"
PENALTY = {"view": "picture"}
SHARES = {"view": "count", "nu": "@at"}

STEPS = [
    Step(
        "A close fit can be a bad picture",
        "The vector $x$ holds a photograph’s pixels. Each row of $A$ takes one blurred "
        "measurement of them, and $y$ is $Ax$ plus a little noise. Here we make $Ax - y$ "
        r"short, and ask almost nothing else of $x$: the setting $\nu$ of step 4 is near 0."
        "\n\n"
        r"The result fits $y$ better than the original does: the length $\|Ax - y\|$ is "
        "@{fit:.4f}, against @{true_fit:.4f}. It has fitted the noise.",
        Figure(story.PICTURES, {"nu": 1e-5}, player="hidden"),
    ),
    Step(
        "Take the blur apart",
        "Any picture is a sum of some **amount** of each **singular vector** $v_j$ of $A$. These "
        "are perpendicular patterns of length 1.\n\n"
        "$A$ turns each $v_j$ into a pattern of measurements $u_j$, shrunk by the **singular "
        r"value** $\sigma_j$. The $u_j$ are perpendicular and of length 1 too, so we can treat "
        "each $j$ alone. Drag $j$: fine patterns almost vanish.",
        Figure(singular_vectors.VIEW, panels=[0, 1], explore=PENALTY),
        formula=[r"A v_j = \sigma_j u_j"],
        teaches=[
            Term(
                "Singular value",
                "The factor by which $A$ scales the length of its singular vector $v_j$.",
                r"A v_j = \sigma_j u_j",
            )
        ],
    ),
    Step(
        "Undoing the blur magnifies noise",
        r"If the original holds an amount $a$ of $v_j$, then $y$ holds an amount $b = \sigma_j "
        r"a + \text{noise}$ of $u_j$. Plain least squares divides $b$ by $\sigma_j$."
        "\n\n"
        r"That divides the noise too. At $j = @j$ it is multiplied by $1/\sigma_j = @gain$. "
        "Drag the line: once [the noise](red) passes [the original](blue), more singular "
        "vectors spoil the result. (The curves average the sizes of neighbouring amounts.)",
        Figure(story.DIVISION, panels=[0, 1]),
        formula=[
            r"\frac{b}{\sigma_j} = \textcolor{blue}{a} + "
            r"\textcolor{red}{\frac{\text{noise}}{\sigma_j}}"
        ],
    ),
    Step(
        "Ridge regression",
        "Magnified noise makes $x$ large, so we charge for size. **Ridge regression** finds "
        "the $x^*$ that minimises the **objective** $f$: the misfit to $y$, plus a "
        r"**penalty** on the length of $x$, set by $\nu$ (“nu”). The halves only tidy the "
        "derivative.\n\n"
        r"Drag $\nu$. Too small, and noise gets in. Too large, and the picture itself fades.",
        Figure(story.PICTURES, {"nu": 0.0015}, hide=["The data y"], player="plays"),
        formula=[OBJECTIVE],
        teaches=[
            Term(
                "Ridge regression",
                r"Least squares with a penalty on the length of $x$, weighted by $\nu$. Also "
                "called Tikhonov regularisation.",
                OBJECTIVE,
            )
        ],
    ),
    Step(
        "The filter factor",
        r"Take one $j$, with singular value $\sigma$ and amount $b$ in $y$. An amount $c$ in $x$ "
        r"adds $\tfrac12(\sigma c - b)^2 + \tfrac12\nu^2 c^2$ to $f$. That is least where its "
        r"derivative, $\sigma(\sigma c - b) + \nu^2 c$, is 0."
        "\n\nSo ridge keeps a share $w$ of the least-squares amount $b/\\sigma$. This share is the "
        "**filter factor**.",
        Figure(factor.BY_PENALTY, {"nu": 0.01}, explore=SHARES),
        formula=[
            rf"c &&= w \cdot \frac{{b}}{{\sigma}}, \quad w = {FACTOR}",
            rf"w &&= \frac{{{SIGMA}^2}}{{{SIGMA}^2 + (@nu)^2}} = @{{w:.2f}}",
        ],
        teaches=[
            Term(
                "Filter factor",
                "The share of a singular vector that ridge regression keeps.",
                r"w_j = \frac{\sigma_j^2}{\sigma_j^2 + \nu^2}",
            )
        ],
    ),
    Step(
        "How much is kept?",
        r"This singular vector has $\sigma = 0.002$.",
        Figure(factor.VECTOR, {"sigma": 0.002}, explore=PENALTY),
        formula=[f"w = {FACTOR}"],
        question=Calculation(
            r"What share of it does $\nu = 0.004$ keep? Give a number from 0 to 1.",
            "w",
            "w",
            "y",
            r"It keeps @{w:.2f}. This $\sigma$ is below $\nu$, so less than half is left.",
            [r"w = \frac{0.002^2}{0.002^2 + 0.004^2} = \frac{4}{4 + 16} = 0.2"],
            then=Figure(
                factor.BY_PENALTY, {"sigma": 0.002, "nu": 0.004}, player="hidden", explore=SHARES
            ),
        ),
    ),
    Step(
        "Which penalty is best?",
        r"The **error** is the result’s distance from the original, as a share of the original’s "
        r"length. The best $\nu$ makes it least.",
        Figure(story.BEST, panels=[0, 1], explore=PENALTY),
        question=Prediction(
            r"The measurements get 100 times noisier. The best $\nu$ is then…",
            ["smaller", "the same", "larger"],
            "larger",
            r"It is now @best. Noise outweighs the original in more singular vectors, so more of "
            "them must be filtered out.",
            Figure(story.BEST, {"noise": 0.01}, panels=[0, 1], explore=PENALTY | {"noise": 0.01}),
        ),
    ),
    Step(
        "What to remember",
        r"Ridge regression keeps nearly all of a singular vector with $\sigma$ far above "
        r"$\nu$, half at $\sigma = \nu$, and nearly none far below."
        "\n\n"
        r"Noise is now multiplied by $w/\sigma$, which goes to 0 for tiny $\sigma$ instead of "
        r"blowing up. And $x^*$ is made mostly of the singular vectors whose $\sigma$ is near "
        r"$\nu$ or above.",
        Figure(factor.BY_PENALTY, {"nu": 0.0015}, hide=["σ = *"], explore=SHARES),
        formula=[OBJECTIVE.replace("=", "&&="), f"w &&= {FACTOR}"],
        playground={"data": "picture", "nu": 0.0015},
    ),
]

if __name__ == "__main__":
    show(LESSON, STEPS)
