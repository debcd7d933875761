from sketchviz.lessons.common import angles
from sketchviz.lessons.common.step import Calculation, Figure, Prediction, Step, Term
from sketchviz.lessons.sketches import by_hand, distortion, kinds, picture, rows, shapes
from sketchviz.lessons.sketches.lesson import LESSON
from sketchviz.ui.guide import show

ENTRIES = {"view": "picture"}
SMALL = ENTRIES | {"sketch": "countsketch"}
EXERCISE = {"S": ((0, -1, 1, 0), (1, 0, 0, -1)), "A": ((2, 6), (1, 4), (5, 3), (7, -2))}
PRODUCT = r"\overset{S}{@S} \overset{A}{@A} = \overset{SA}{@SA}"
WORKED = [PRODUCT, r"@products = \textcolor{red}{@entry}"]
ENTRY = r"(SA)_{ij} = \sum_k \textcolor{S}{S_{ik}} \, \textcolor{orange}{A_{kj}}"
SKETCHED_PROBLEM = r"\min_x \|SAx - Sy\|"
EMBEDDING = r"1 - \varepsilon \le \frac{\|SAx\|^2}{\|Ax\|^2} \le 1 + \varepsilon"
COMPARED = ("gaussian", "srht", "countsketch", "uniform")

STEPS = [
    Step(
        "A sketch makes a tall matrix short",
        "The data matrix $A$ has $n$ rows, one for each equation, and $d$ columns, one for "
        "each unknown. A **sketch** $S$ is a random matrix with only $m$ rows.\n\n"
        "The product $SA$ keeps all $d$ columns, but has $m$ rows. Least squares takes about "
        "$nd^2$ operations on $A$, and $md^2$ on $SA$, once that is formed. Drag $m$.",
        Figure(shapes.VIEW, panels=[], diagram="rows", explore=ENTRIES),
        formula=[r"\frac{nd^2}{md^2} = \frac{@n}{@m} = @saving \text{ times fewer}"],
    ),
    Step(
        "Multiply one by hand",
        "Take [row @i](S) of $S$ and [column @j](orange) of $A$. Multiply them pair by pair, and "
        "add. That is [the entry](red) of $SA$ in row $i = @i$, column $j = @j$.\n\n"
        "So each row of $SA$ is a **linear combination** of the rows of $A$. Here the first is "
        "row 1 minus row 3, and the second is row 2 plus row 4.",
        Figure(by_hand.VIEW, {"at": 2}, panels=[], board=WORKED, explore=SMALL),
        formula=[ENTRY],
    ),
    Step(
        "Find the missing entry",
        "Here are another sketch and another $A$.",
        Figure(
            by_hand.VIEW,
            EXERCISE,
            panels=[],
            board=[PRODUCT.replace("@SA", "@asked")],
            player="hidden",
            explore=SMALL,
        ),
        formula=[ENTRY],
        question=Calculation(
            "What stands in row 2, column 2 of $SA$?",
            "(SA)_{22}",
            "entry",
            "y",
            "The four products add up to @entry. This row of $SA$ is row 1 of $A$ minus row 4.",
            [r"(SA)_{22} = 6 + 0 + 0 + 2 = 8"],
            then=Figure(by_hand.VIEW, EXERCISE, board=WORKED, player="hidden", explore=SMALL),
        ),
    ),
    Step(
        "Sketch-and-solve",
        r"Plain least squares finds the $x^*$ that minimises the length $\|Ax - y\|$. "
        "**Sketch-and-solve** applies the same $S$ to $A$ and to the data $y$, and takes the "
        r"minimiser $\hat x$ of that small problem."
        "\n\n"
        "Here $A$ has one column, so $x$ is a line’s slope. [All @n rows](grey) give $x^* = "
        r"@{slope:.2f}$. The [@kept sketched rows](gaussian) give $\hat x = @{sketched:.2f}$: "
        "near, but not exact. “New draw” picks another random $S$.",
        Figure(picture.VIEW, panels=[1], draws=3),
        formula=[SKETCHED_PROBLEM],
        teaches=[
            Term(
                "Sketch-and-solve",
                "Solve the sketched problem in place of the whole one. The answer is approximate.",
                SKETCHED_PROBLEM,
            )
        ],
    ),
    Step(
        "Why it works: lengths are kept",
        "The ratio below is the [distortion](blue) of $x$. If it is within a small number "
        r"[ε](orange) of 1 for every $x$, then $S$ is a **subspace embedding**: "
        r"$\|SAx\| \approx \|Ax\|$."
        "\n\nAppend $y$ to $A$ as a column, and this covers every $Ax - y$ too. So the sketch’s "
        "best $x$ is nearly the best.\n\n"
        r"Here $d = 2$, so we try every angle of $x$, and find $\varepsilon = @{epsilon:.2f}$.",
        Figure(angles.WITH_EPSILON, draws=3, explore={"view": "distortion"}),
        formula=[EMBEDDING, r"\text{for all } x \text{ with } Ax \ne 0"],
        teaches=[
            Term(
                "Distortion",
                "The factor by which a sketch changes the squared length of $Ax$. 1 is perfect.",
                r"\|SAx\|^2 / \|Ax\|^2",
            ),
            Term(
                "Subspace embedding",
                r"A sketch whose distortion is within $\varepsilon$ of 1 for every $x$ at once.",
                EMBEDDING,
            ),
        ],
    ),
    Step(
        "The usual sketches, and their cost",
        "**Uniform sampling** picks $m$ random rows. The others **mix**: they sum rows.\n\n"
        "**CountSketch** adds each row, with a random sign, into one random new row.\n\n"
        "The **SRHT** (subsampled randomized Hadamard transform) flips signs at random, "
        "multiplies by a fixed orthogonal (“Hadamard”) matrix, then samples.\n\n"
        "**Gaussian** entries are independent and normal. It is costly.\n\n"
        r"Scaling, here by $\sqrt{n/m}$ for samples, makes distortion average 1. Cost: "
        "operations to form $SA$.",
        Figure(
            kinds.VIEW,
            panels=[],
            board=[
                r"\text{One } S \text{ of each kind, for } m = 2, \; n = 4",
                r"\text{Uniform sampling, cost } md && \quad @uniform",
                r"\text{CountSketch, cost } nd && \quad @countsketch",
                r"\text{SRHT, cost } nd \log n && \quad @srht",
                r"\text{Gaussian, cost } mnd && \quad @gaussian",
            ],
            draws=3,
            explore=ENTRIES,
        ),
        teaches=[
            Term(
                "Uniform sampling",
                r"Keep $m$ random rows, times $\sqrt{n/m}$. It fails if a few rows matter most.",
                r"\text{cost } md",
            ),
            Term(
                "CountSketch",
                "Each column of $S$ has one entry, $+1$ or $-1$, in a random row. The SJLT (sparse "
                "Johnson–Lindenstrauss transform) has several.",
                r"\text{cost } nd",
            ),
            Term(
                "SRHT",
                "Subsampled randomized Hadamard transform: random signs, a fast orthogonal "
                "transform, then uniform sampling.",
                r"\text{cost } nd \log n",
            ),
            Term(
                "Gaussian sketch",
                "Independent normal entries, of mean 0 and variance $1/m$. It works alike for "
                "every $A$.",
                r"\text{cost } mnd",
            ),
        ],
    ),
    Step(
        "When sampling fails",
        "Uniform sampling is cheapest, and works while all rows matter alike: no $x$ puts "
        "most of $Ax$ in a few of them. But if $k$ of the $n$ rows matter most, each of the "
        "$m$ picks misses them with chance $1 - k/n$.",
        Figure(rows.ONE_SIZE, {"large": rows.ROWS}, panels=[0, 1]),
        formula=[r"\text{chance that all picks miss} = (1 - k/n)^m"],
        question=Prediction(
            "Suppose 2 of the 200 rows held nearly all the length. With 16 picks, sampling’s "
            "distortion would usually be…",
            ["near 0", "near 1", "near 100"],
            "near 0",
            r"All picks miss both with chance $0.99^{16} = 0.85$. A lucky hit is scaled up, "
            "and overshoots. A [Gaussian sketch](gaussian) mixes all rows, so it misses none.",
            Figure(rows.ONE_SIZE, panels=[0, 1]),
            with_before=False,
        ),
    ),
    Step(
        "What to remember",
        r"Sketch-and-solve needs a subspace embedding: $\|SAx\| \approx \|Ax\|$ for all $x$."
        "\n\n"
        "Here $d = @d$, and a few rows matter most. [Uniform sampling](uniform) misses them "
        r"($\varepsilon = 1$, useless) or overshoots ($\varepsilon > 1$). Each point is a "
        r"median over draws. Mixing rows brings $\varepsilon$ down as $m$ grows."
        "\n\n"
        "[CountSketch](countsketch) is the cheapest mixer, but can merge two important rows. "
        "To be safe it needs $m$ of order $d^2$.",
        Figure(
            distortion.VIEW,
            {"sketches": COMPARED},
            panels=[1],
            hide=["Theory*", "*10–90%", "m"],
            player="hidden",
        ),
        formula=[SKETCHED_PROBLEM, EMBEDDING],
        playground={"rows": "uneven", "nu": 0, "d": 64, "m": 512, "sketches": ("srht", "uniform")},
    ),
]

if __name__ == "__main__":
    show(LESSON, STEPS)
