from sketchviz.lessons.common.step import Calculation, Figure, Prediction, Step, Term
from sketchviz.lessons.spectrum import angles, law
from sketchviz.lessons.spectrum.lesson import LESSON
from sketchviz.ui.guide import show

TWO_COLUMNS = {"view": "circle", "unknowns": 2, "at": "@at"}
PROBLEM = {"d": 128, "decay": 0.93}
MANY_COLUMNS = {"view": "eigenvalues", **PROBLEM, "at": "@at"}
LAW_AND_EDGES = ["Marchenko–Pastur law", "* edge"]

STEPS = [
    Step(
        "A sketch distorts lengths",
        "The sketch $S$ shrinks $A$ from $n$ rows to $m$. Its **distortion** of a vector $x$ is "
        "the ratio below, and 1 would be perfect.\n\n"
        "This $A$ has two columns, so we can try $x$ at every angle. [The distortion](blue) runs "
        "from @{low:.2f} to @{high:.2f}. Drag $m$ up, and it closes in on 1.",
        Figure(angles.VIEW, hide=["* eigenvalue"], draws=3, explore=TWO_COLUMNS),
        formula=[r"\text{distortion} = \frac{\|SAx\|^2}{\|Ax\|^2}"],
    ),
    Step(
        "The worst distortions are eigenvalues",
        r"Call $H = A^\top A$ the **Hessian**, and $H_S = (SA)^\top SA$ the **sketched Hessian**. "
        "Put $z = H^{1/2}x$, and one $d \\times d$ matrix, $C_S$, gives every distortion.\n\n"
        "Such a ratio runs from the [smallest to the largest eigenvalue](orange) of $C_S$. A "
        "perfect sketch has $C_S = I$.",
        Figure(angles.VIEW, lit=["* eigenvalue", "Distortion"], draws=3, explore=TWO_COLUMNS),
        formula=[
            r"C_S &&= H^{-1/2} H_S H^{-1/2}",
            r"\frac{\|SAx\|^2}{\|Ax\|^2} &&= \frac{x^\top H_S x}{x^\top H x}"
            r" = \frac{z^\top C_S z}{z^\top z}",
        ],
        teaches=[
            Term(
                "Distortion matrix",
                "Its eigenvalues are the factors by which the sketch changes squared lengths.",
                "C_S = H^{-1/2} H_S H^{-1/2}",
            )
        ],
    ),
    Step(
        "Many eigenvalues make a shape",
        "Now $A$ has $d = @d$ columns, so $C_S$ has @d eigenvalues. [The bars](blue) show how "
        "densely they lie, from @{low:.2f} to @{high:.2f}.\n\n"
        "$S$ is a **Gaussian sketch**: its entries are independent normal numbers of variance "
        "$1/m$. Press “New draw” for another $S$. The bars change, but their outline stays.",
        Figure(law.BY_SIZE, hide=LAW_AND_EDGES, diagram="rows", draws=3, explore=MANY_COLUMNS),
    ),
    Step(
        "The edges can be predicted",
        "For large $d$ and $m$, every draw fills the dashed outline: the **Marchenko–Pastur "
        "law**. Its [two edges](orange) predict the smallest and largest eigenvalue. They depend "
        "only on $d/m$, and not on $n$.",
        Figure(
            law.BY_SIZE,
            lit=[*LAW_AND_EDGES, "Eigen*"],
            diagram="rows",
            draws=3,
            explore=MANY_COLUMNS,
        ),
        formula=[
            r"\textcolor{orange}{\lambda_\pm} &&= \left(1 \pm \sqrt{d/m}\right)^2",
            r"&&= \left(1 \pm \sqrt{@d/@m}\right)^2",
            r"&&= \textcolor{orange}{@{lower:.2f}} \text{ and } \textcolor{orange}{@{upper:.2f}}",
        ],
        teaches=[
            Term(
                "Marchenko–Pastur law",
                r"How the eigenvalues of $C_S$ spread for a Gaussian sketch with $\nu = 0$.",
                r"\lambda_\pm = (1 \pm \sqrt{d/m})^2",
            )
        ],
    ),
    Step(
        "Choose the sketch size",
        "Read the formula backwards, and it says how many rows you need.",
        Figure(law.BY_SIZE, lit=[*LAW_AND_EDGES, "Eigen*"], diagram="rows", explore=MANY_COLUMNS),
        formula=[r"\textcolor{orange}{\lambda_+} = \left(1 + \sqrt{d/m}\right)^2"],
        question=Calculation(
            "With $d = 128$, how many rows bring the upper edge down to 1.96?",
            "m",
            128 / (1.96**0.5 - 1) ** 2,
            "player",
            "With @m rows the edge is @{upper:.2f}, and this draw reaches @{high:.2f}.",
            [r"\sqrt{128/m} &&= \sqrt{1.96} - 1 = 0.4", r"m &&= 128/0.4^2 = 800"],
        ),
    ),
    Step(
        "Does the data matter?",
        "So far, all rows of $A$ were about equally large. Now a few rows will hold nearly all "
        "of it. The sketch is still Gaussian, with @m rows.",
        Figure(law.BY_SIZE, hide=["* edge"], player="hidden", explore=MANY_COLUMNS),
        question=Prediction(
            "The eigenvalues of $C_S$ will…",
            ["spread out", "keep their shape", "close in on 1"],
            "keep their shape",
            "They run from @{low:.2f} to @{high:.2f}. A Gaussian sketch mixes all rows alike, so "
            "the law holds for every $A$. A sketch that samples rows has no such guarantee.",
            Figure(
                law.BY_SIZE,
                {"rows": "uneven"},
                hide=["* edge"],
                player="hidden",
                explore=MANY_COLUMNS | {"rows": "uneven"},
            ),
        ),
    ),
    Step(
        "A penalty pulls eigenvalues to 1",
        r"Ridge regression adds the same $\nu^2 I$ to $H$ and $H_S$. Where a singular value of "
        r"$A$ is far below $\nu$, that term dominates both, and the eigenvalue is close to 1."
        "\n\nHere @near_one of the @d are. The rest spread as if $A$ had $d_e = @dimension$ "
        "columns, its **effective dimension**. So fewer rows will do.",
        Figure(
            law.BY_PENALTY,
            lit=["* edge", "Eigen*"],
            player="plays",
            explore={"view": "eigenvalues", **PROBLEM, "regularised": True, "nu": "@at"},
        ),
        formula=[
            r"\textcolor{orange}{\lambda_\pm} &&\approx \left(1 \pm \sqrt{d_e/m}\right)^2",
            r"&&= \left(1 \pm \sqrt{@dimension/@m}\right)^2",
        ],
    ),
    Step(
        "What to remember",
        "The eigenvalues of $C_S$ lie between [two edges](orange) that depend only on $d/m$, or "
        "on $d_e/m$ with a penalty. Four times the rows about halve the gap between them.\n\n"
        r"Their ratio is the **condition number** $\kappa$ of $C_S$. It sets the speed of the "
        "solvers in the next lesson.",
        Figure(law.BY_SIZE, panels=[1], explore=MANY_COLUMNS),
        formula=[
            r"\kappa = \frac{\textcolor{orange}{\lambda_+}}{\textcolor{orange}{\lambda_-}}"
            r" = \frac{@{upper:.3f}}{@{lower:.3f}} = @{kappa:.1f}"
        ],
        playground={**PROBLEM, "nu": 0, "m": 512, "sketches": ("gaussian",)},
    ),
]

if __name__ == "__main__":
    show(LESSON, STEPS)
