import math

from sketchviz.lessons.best_size import VIEWS
from sketchviz.lessons.best_size.experiment import DIGITS, Modelled
from sketchviz.theory.best_size import KINDS
from sketchviz.ui import shared_controls as shared
from sketchviz.ui.controls import Choice, Ladder, Toggle
from sketchviz.ui.page import show
from sketchviz.ui.untabbed import Challenge, Lesson, Preset, Question


def judge(result: Modelled) -> tuple[bool, str]:
    share = result.paper.at_prescribed[result.settings.frame]
    if math.isnan(share):
        return False, "There is no m\\* unless n > d²."
    return bool(share < 0.5), f"In the paper’s model, m\\* costs {share:.0%} of the classical size."


LESSON = Lesson(
    name="best_size",
    title="Which sketch size is cheapest?",
    intro="A sketch of more rows $m$ costs more to form and to factor, but preconditioned CG (PCG) "
    "then needs fewer iterations to reach a relative error ε. The paper prescribes a size $m^*$, "
    "in place of the classical $4d\\log d$ (SRHT) or $4d$ (Gaussian) for $d$ columns.",
    view_intros={
        "timed": "The real solver, timed on the server at each sketch size $m$ until its relative "
        "error is ε. The paper prescribes $m^*$; the classical size is $4d\\log d$ for the SRHT "
        "and $4d$ for a Gaussian sketch."
    },
    views=VIEWS,
    controls=[
        Choice("sketch", "Sketch S", {kind: shared.SKETCH_LABELS[kind] for kind in KINDS}),
        Ladder(
            "n",
            "Rows n",
            [*shared.doublings(1024, 65536), 10**5, 10**6, 10**7, 10**8],
            help="Timed runs hold at most 4,194,304 entries, and 8,192 rows with a Gaussian "
            "sketch.",
        ),
        Ladder("d", "Columns d", shared.half_doublings(8, 256), help="At most 256."),
        Ladder("digits", "Digits of precision: −log₁₀ ε", DIGITS),
        Toggle(
            "charge_sketch",
            "Count the time to form SA",
            when=lambda values: values["sketch"] == "gaussian",
        ),
        shared.SEED,
    ],
    main={
        "model": ["sketch", "n", "d", "digits"],
        "timed": ["sketch", "n", "d", "digits", "charge_sketch"],
    },
    presets=[
        Preset(
            "The paper’s timings",
            "Figure 4 of the paper, on a generated 65,536 × 64 problem that runs in seconds. Play "
            "through the precisions. The total is flat near its minimum, so the quickest size "
            "moves with the server’s load.",
            {"view": "timed", "n": 65536, "d": 64, "digits": 16.0},
        ),
        Preset(
            "Ten million rows",
            "The paper’s example, with ε = d/n. It quotes 46% of the classical cost, from the "
            "orders of growth alone. Its own cost function gives 79%.",
            {"n": 10**7, "d": 50, "digits": 5.3},
        ),
        Preset(
            "Balanced is not cheapest",
            "The Gaussian m\\* is where factoring and iterating cost the same. The minimum lies "
            "well to its left.",
            {"sketch": "gaussian", "n": 10**5, "d": 100, "digits": 10.0},
        ),
        Preset(
            "No free sketch",
            "On one processor, forming a Gaussian SA outweighs all the rest, and m\\* is far "
            "slower than the classical size.",
            {"view": "timed", "sketch": "gaussian", "n": 4096, "charge_sketch": True},
        ),
    ],
    questions=[
        Question(
            "You ask for more digits: ε falls from 10⁻¹² to 10⁻¹⁶. The cheapest sketch size…",
            ["shrinks", "stays the same", "grows"],
            "grows",
            "Iterating costs more and set-up does not, so a better preconditioner pays.",
            {"digits": 16.0},
        )
    ],
    challenge=Challenge(
        "Find a shape of A for which the Gaussian m\\* costs under half as much as the classical "
        "size, in the paper’s model.",
        {"sketch": "gaussian"},
        ["n", "d"],
        judge,
        {"n": 10**6},
    ),
    mathematics=r"""
After $t$ iterations PCG has a relative error of at most $4(m_0/m)^t$, with high probability. The
critical size $m_0$ is $d$ for a Gaussian sketch and $d\log d$ for the SRHT, constants aside. The
classical size is $4m_0$. With $L=\log(1/\varepsilon)$, the paper’s model is

$$
C(m)=\underbrace{nd\log m}_{\text{sketch}}+\underbrace{md^2}_{\text{factor}}
+\underbrace{nd\,L/\log(m/m_0)}_{\text{iterate}},
$$

without the first term for a Gaussian sketch. For $n>d^2$, Theorems 6.1 and 6.2 prescribe:

| Sketch | $m^*$ |
|---|---|
| SRHT, $\sqrt L<\log(n/d^2)$ | $e^{\sqrt L}\,d\log d$ |
| SRHT, otherwise | $\frac nd\max\{\log d,\ L/\log(n/d^2)\}$ |
| Gaussian | $d\,e^{W(c)}$, with $c=nL/d^2$ and Lambert’s function $W$ |

These are right in order of growth, but they do not minimise $C$. The Gaussian $m^*$ makes the two
terms equal; the minimiser is $d\,e^{2W(\sqrt c/2)}$.

**Counting every flop** restores the constants: $nd(1+\log_2m)$ for the SRHT or $2mnd$ for a
Gaussian sketch, $md^2+d^3/3$ to factor, and $4nd+2d^2$ for each of
$\log(4/\varepsilon)/\log(m/d)$ iterations. It takes $m_0=d$ for both sketches, as the measured
iterations suggest.

**Measured** times take the quickest of up to five repeats of the sketch, the factorisation and
each iteration, on a generated problem with $\sigma_j=1/j$.
Compilation, checking the solver’s input and measuring the error are left out.
""",
    source="Lacotte and Pilanci, *Faster Least Squares Optimization*, §6.",
)

if __name__ == "__main__":
    show(LESSON)
