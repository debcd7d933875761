import numpy as np

from sketchviz.lessons.best_size import VIEWS, balance, model
from sketchviz.lessons.best_size.sizing import DIGITS
from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Choice, Ladder, Toggle
from sketchviz.lessons.common.lesson import (
    Algorithm,
    Challenge,
    Claim,
    Lesson,
    Preset,
    Question,
    Run,
    Tab,
)
from sketchviz.lessons.common.standing import leaders
from sketchviz.solvers.methods.conjugate import pcg
from sketchviz.theory.best_size import KINDS
from sketchviz.ui.page import show


def judge(result: balance.Result, frame: int) -> tuple[bool, str]:
    work, m = result.total[frame], result.sizes[frame]
    return bool(work < 0.47), f"With m = {m:,} the work is {work:.0%} of a direct solve."


def cheapest_moves(run: Run) -> str:
    rough, fine = run(digits=2.0).best, run().best
    return "grows" if fine > rough else "shrinks" if fine < rough else "stays the same"


def diminishing(result: balance.Result) -> bool:
    saved = -np.diff([errors.size for errors in result.errors[::4]])
    return bool(saved[0] > saved[1] > 0 and 0 < result.best < len(result.sizes) - 1)


def paper_share(result: model.Result) -> float:
    return float(result.paper.at_prescribed[result.settings.frames.index(result.settings.digits)])


BALANCE = Tab(
    "The balance",
    "A sketch gives the solver a rough map of the valley. More rows make a truer map, so fewer "
    "steps are needed, but each extra row costs the same and saves less than the last. The total "
    "work is least in between.",
    ["sketch", "d", "digits"],
    presets=[
        Preset(
            "Few unknowns",
            "With 32 unknowns, a direct solve costs less than any sketch with its steps.",
            {"d": 32},
            lambda run: leaders(run().standings(run().best)) == ["Direct"],
        ),
        Preset(
            "Slow mixing",
            "Mixing with a Gaussian sketch costs more than the whole direct solve.",
            {"sketch": "gaussian", "n": 1024, "d": 64},
            lambda run: run().set_up.min() > 1,
        ),
    ],
    questions=[
        Question(
            "You ask for sixteen digits in place of two. The cheapest sketch size…",
            ["shrinks", "stays the same", "grows"],
            "grows",
            "More digits need more steps and no dearer a map, so a truer map saves more.",
            {"digits": 16.0},
            cheapest_moves,
        )
    ],
    challenge=Challenge(
        "Keep ten digits, and solve with under 47% of a direct solve’s work.",
        {},
        ["n", "d", "sketch"],
        judge,
        {"n": 8192},
        cheats=[{"d": 32}],
    ),
    claims=[
        Claim("saves less than the last", lambda run: diminishing(run())),
        Claim(
            "The cheapest size needs about half the work of Direct",
            lambda run: 0.4 < run().total.min() < 0.6,
        ),
    ],
)
MODEL = Tab(
    "By formula",
    "The same balance from formulas, for matrices of any size. The **usual** size ignores the "
    "precision wanted, while the **paper’s** grows with it. Drag the star to ask for more digits.",
    ["sketch", "n", "d"],
    "Which size do the formulas choose?",
    presets=[
        Preset(
            "Ten million rows",
            "The paper’s example, with ε = d/n. It quotes 46% of the usual cost, from the orders "
            "of growth alone. Its own cost function gives 79%.",
            {"n": 10**7, "d": 50, "digits": 5.3},
            lambda run: round(100 * paper_share(run())) == 79,
        ),
        Preset(
            "Balanced is not cheapest",
            "For a Gaussian sketch the paper makes the map and the steps cost the same. The "
            "minimum lies well to the left of that.",
            {"sketch": "gaussian", "n": 10**5, "d": 100, "digits": 10.0},
            lambda run: (
                run().paper.cheapest[DIGITS.index(10)] < run().settings.prescribed(1e-10) / 2
            ),
        ),
    ],
    claims=[
        Claim(
            "the **paper’s** grows with it",
            lambda run: run().settings.prescribed(1e-16) > run().settings.prescribed(1e-2),
        )
    ],
)
TIMED = Tab(
    "On the clock",
    "At the default size no sketch clearly beats a direct solve. The balance between the map and "
    "the steps still shows, in the real solver’s time at each size.",
    ["sketch", "n", "d", "charge_sketch"],
    "Which size is quickest on this server?",
    presets=[
        Preset(
            "The paper’s timings",
            "Figure 4 of the paper, on a generated 32,768 × 64 problem. The paper’s size needs "
            "fewer steps than the usual one.",
            {"d": 64, "digits": 16.0},
            lambda run: (
                np.diff(
                    np.interp(
                        [(s := run().settings).classical, s.prescribed(s.eps)],
                        run().sizes,
                        run().iterations[-1],
                    )
                )[0]
                < 0
            ),
        ),
    ],
    claims=[
        Claim(
            "no sketch clearly beats a direct solve",
            lambda run: "Direct" in leaders(run().standings(5)),
        )
    ],
)

LESSON = Lesson(
    name="best_size",
    title="Which sketch size is cheapest?",
    views=VIEWS,
    tabs={"balance": BALANCE, "model": MODEL, "timed": TIMED},
    controls=[
        Choice("sketch", "Kind of sketch", {kind: shared.SKETCH_LABELS[kind] for kind in KINDS}),
        Ladder(
            "n",
            "Rows n",
            [*shared.doublings(1024, 65536), 10**5, 10**6, 10**7, 10**8],
            help="Timed runs hold at most 4,194,304 entries, and 8,192 rows with a Gaussian "
            "sketch.",
        ),
        Ladder("d", "Unknowns d", shared.half_doublings(8, 256), help="At most 256."),
        Ladder("digits", "Done at an error of 10 to the minus", DIGITS),
        Toggle(
            "charge_sketch",
            "Draw the time for mixing",
            when=lambda values: values["sketch"] == "gaussian",
        ),
        shared.SEED,
    ],
    takeaway="Enlarge the sketch until a further row costs more than the steps that it saves.",
    builds_on=["spectrum", "solver_race"],
    algorithms=[
        Algorithm(
            "CG steered by one map",
            [
                "Mix the rows of the data into a sketch of m rows.",
                "Make the map: factor the sketch’s curvature H<sub>S</sub>.",
                "Take CG steps, correcting each true gradient by H<sub>S</sub>.",
            ],
            [pcg],
        )
    ],
    mathematics=r"""
After $t$ iterations PCG has a relative error of at most $4(m_0/m)^t$, with high probability. The
critical size $m_0$ is $d$ for a Gaussian sketch and $d\log d$ for the SRHT, constants aside. The
classical size, “usual” on the charts, is $4m_0$. With $L=\log(1/\varepsilon)$, the paper’s model is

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

**Measured** times take the quickest of up to three repeats of the sketch, the factorisation and
each iteration, on a generated problem with $\sigma_j=1/j$.
Compilation, checking the solver’s input and measuring the error are left out.
""",
    source="Lacotte and Pilanci, *Faster Least Squares Optimization*, §6.",
)

if __name__ == "__main__":
    show(LESSON)
