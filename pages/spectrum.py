from sketchviz.lessons.common import angles
from sketchviz.lessons.common.step import Calculation, Figure, Prediction, Step, Term
from sketchviz.lessons.spectrum import law
from sketchviz.lessons.spectrum.lesson import LESSON
from sketchviz.ui.guide import show

TWO_COLUMNS = {"view": "circle", "unknowns": 2, "at": "@at"}
PROBLEM = {"d": 128, "decay": 0.93}
MANY_COLUMNS = {"view": "eigenvalues", **PROBLEM, "at": "@at"}
LAW_AND_EDGES = ["Marchenko–Pastur law", "* edge"]

STEPS = [
    Step(
        "A sketch distorts lengths",
        "$A$ has $n$ rows and $d$ columns, and the random sketch $S$ shrinks it to $m$ rows. "
        "Its **distortion** of a vector $x$ is the ratio below, and 1 would be perfect.\n\n"
        "Here $d = 2$, so we can try $x$ at every angle. [The distortion](blue) runs from "
        "@{low:.2f} to @{high:.2f}. Drag $m$ up, and it closes in on 1.",
        Figure(angles.WITH_EIGENVALUES, hide=["* eigenvalue"], draws=3, explore=TWO_COLUMNS),
        formula=[r"\text{distortion} = \frac{\|SAx\|^2}{\|Ax\|^2}"],
    ),
    Step(
        "The worst distortions are eigenvalues",
        r"Write $\|Ax\|^2 = x^\top H x$, where $H = A^\top A$ is the **Hessian**. The "
        r"**sketched Hessian** is $H_S = (SA)^\top SA$."
        "\n\n"
        "Put $z = H^{1/2}x$, where $H^{1/2}$ is the symmetric matrix whose square is $H$. The "
        "distortion becomes a ratio that runs from the [smallest to the largest "
        r"eigenvalue](orange) of one $d \times d$ matrix, $C_S$. A perfect sketch has $C_S = "
        "I$.",
        Figure(
            angles.WITH_EIGENVALUES,
            lit=["* eigenvalue", "Distortion"],
            draws=3,
            explore=TWO_COLUMNS,
        ),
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
        "Now $d = @d$, so $C_S$ has @d eigenvalues, from @{low:.2f} to @{high:.2f}. The area "
        "of [each bar](blue) is the share of them that it covers.\n\n"
        "$S$ is a **Gaussian sketch**: its entries are independent normal numbers, of mean 0 "
        "and variance $1/m$. Press “New draw” for another $S$. Single bars change, but the "
        "range and the rough shape stay.",
        Figure(law.BY_SIZE, hide=LAW_AND_EDGES, diagram="rows", draws=3, explore=MANY_COLUMNS),
    ),
    Step(
        "The edges can be predicted",
        "Each entry of $C_S$ averages $m$ random terms, so it differs from that of $I$ by "
        r"about $1/\sqrt m$. A row has $d$ such errors, of total length $\sqrt{d/m}$."
        "\n\n"
        "For large $d$ and $m$ the shape tends to the dashed **Marchenko–Pastur law**. Its "
        "[two edges](orange) predict the smallest and largest eigenvalue, whatever $n$ is.",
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
        "So far, all rows of $A$ had about the same length. Now we make a few rows far longer "
        "than the rest. The sketch is still Gaussian, with @m rows.",
        Figure(law.BY_SIZE, hide=["* edge"], player="hidden", explore=MANY_COLUMNS),
        question=Prediction(
            "The eigenvalues of $C_S$ will…",
            ["spread out", "keep their shape", "close in on 1"],
            "keep their shape",
            "They run from @{low:.2f} to @{high:.2f}. A Gaussian sketch mixes all rows alike, so "
            "the law holds for every $A$. Keeping a random few rows has no such guarantee.",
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
        r"Ridge regression adds the same $\nu^2 I$ to $H$ and to $H_S$. Along a singular "
        r"vector of $A$ with singular value far below $\nu$, that term is nearly all of both. "
        "So they agree there, and $C_S$ has an eigenvalue near 1.\n\n"
        r"Only those above $\nu$ can be distorted much. The **effective dimension** $d_e$ "
        "counts them, so it replaces $d$ in [the edges](orange). A draw may stray a little "
        "past them.",
        Figure(
            law.BY_PENALTY,
            lit=["* edge", "Eigen*"],
            player="plays",
            explore={"view": "eigenvalues", **PROBLEM, "regularised": True, "nu": "@at"},
        ),
        recall=r"**Ridge regression** fits data $y$ by minimising $\|Ax - y\|^2$ plus the "
        r"penalty $\nu^2\|x\|^2$.",
        formula=[
            r"\textcolor{orange}{\lambda_\pm} &&\approx \left(1 \pm \sqrt{d_e/m}\right)^2",
            r"&&= \left(1 \pm \sqrt{@dimension/@m}\right)^2",
        ],
    ),
    Step(
        "What to remember",
        "For a Gaussian sketch, the eigenvalues of $C_S$ lie roughly between [two "
        r"edges](orange) set by $d/m$, as drawn here for $\nu = 0$. With a penalty, use "
        "$d_e/m$. Four times the rows about halve the gap between the edges.\n\n"
        r"The **condition number** $\kappa$ of $C_S$ is its largest eigenvalue over its "
        "smallest. The next lesson needs it small.",
        Figure(law.BY_SIZE, panels=[1], explore=MANY_COLUMNS),
        formula=[
            r"\kappa \approx \frac{\textcolor{orange}{\lambda_+}}{\textcolor{orange}{\lambda_-}}"
            r" = \frac{@{upper:.3f}}{@{lower:.3f}} = @{kappa:.1f}"
        ],
        playground={**PROBLEM, "nu": 0, "m": 512, "sketches": ("gaussian",)},
    ),
]

if __name__ == "__main__":
    show(LESSON, STEPS)
