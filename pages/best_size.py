from sketchviz.lessons.best_size import counted
from sketchviz.lessons.best_size.lesson import LESSON
from sketchviz.lessons.common.step import Calculation, Figure, Prediction, Step, Term
from sketchviz.ui.guide import show

BALANCE = {"view": "balance"}
LANDMARKS = ["Direct", "m = 4d"]
WORK = r"\text{work} \approx \frac{md}{4n} + \frac{\text{digits}}{\log_{10}(m/d)}"


def total_alone(digits: int) -> Figure:
    hidden = [*LANDMARKS, "Set-up", "Steps", "m"]
    return Figure(
        counted.VIEW, {"digits": digits}, panels=[1], hide=hidden, player="hidden", explore=BALANCE
    )


STEPS = [
    Step(
        "More rows save ever fewer steps",
        r"The solver PCG solves least squares for an $n \times d$ matrix $A$, helped by a copy "
        "$SA$ of $m$ rows. Each step multiplies its error by about $d/m$, so 10 digits, an "
        "error of $10^{-10}$, take about the $t$ steps below.\n\n"
        "Drag $m$: [this run](blue) took @t steps. Because of the logarithm, each doubling of "
        "$m$ saves fewer steps than the last.",
        Figure(counted.VIEW, {"at": 400}, explore=BALANCE),
        recall=r"The **sketch** $S$ is a random $m \times n$ matrix. PCG improves $x$ step by "
        r"step. Its error is the excess of $\|Ax - y\|^2$ over the minimum, as a share "
        "of the first.",
        formula=[
            r"t &&\approx \frac{\text{digits}}{\log_{10}(m/d)}",
            r"&&= \frac{10}{\log_{10}(@m/@d)} = @{predicted:.1f}",
        ],
    ),
    Step(
        "But every row costs the same",
        r"The [set-up](orange) forms $(SA)^\top SA$, PCG’s stand-in for $A^\top A$, in $md^2$ "
        r"operations. [A step](blue) multiplies by $A$ and $A^\top$, in $4nd$. So the set-up "
        "costs as much as $md/(4n)$ steps. We leave out smaller terms, such as making $SA$ by "
        "adding up rows.\n\n"
        "One cost rises with $m$ and the other falls, so the **total** is least in between, "
        "at [the star](red).",
        Figure(counted.VIEW, {"at": 400}, panels=[1], hide=LANDMARKS, explore=BALANCE),
        formula=[
            r"\text{work} &&= \textcolor{orange}{\frac{md^2}{4nd}} + \textcolor{blue}{t}"
            r" = \textcolor{orange}{@set_up} + \textcolor{blue}{@t} = @total"
        ],
    ),
    Step(
        "Count the work yourself",
        "Put the two formulas together, and you can price a sketch size before you run anything.",
        Figure(counted.VIEW, panels=[1], hide=[*LANDMARKS, "m"], player="hidden", explore=BALANCE),
        formula=[WORK],
        question=Calculation(
            "A shorter matrix has $n = 2,500$ and $d = 100$. For 10 digits with $m = 1,000$, "
            "what is the work?",
            r"\text{work}",
            20,
            "y",
            "With @m rows, this run cost @set_up for the set-up and took @t steps: @total in all.",
            [r"\frac{1,000 \cdot 100}{4 \cdot 2,500} + \frac{10}{\log_{10} 10} = 10 + 10"],
            then=Figure(
                counted.VIEW, {"n": 2500, "at": 1000}, panels=[1], hide=LANDMARKS, explore=BALANCE
            ),
        ),
    ),
    Step(
        "Where does the minimum move?",
        "A step reads all $n$ rows, and the set-up only $m$. So the taller $A$ is, the more rows "
        "are worth buying to save a step. The formula, rewritten, shows that “tall” means a large "
        "$n/d^2$.\n\n"
        "For @digits digits, the [cheapest](red) size that we tried is $m = @cheapest$.",
        total_alone(2),
        formula=[
            r"\text{work} \approx \frac{m/d}{4\,n/d^2} + \frac{\text{digits}}{\log_{10}(m/d)}"
        ],
        question=Prediction(
            "Ask for 16 digits. The cheapest size…",
            ["shrinks", "stays", "grows"],
            "grows",
            "More digits multiply the steps but not the set-up, so each extra row saves more.",
            total_alone(16),
        ),
    ),
    Step(
        "What to remember",
        "Enlarge the sketch until more rows add more [set-up](orange) than they save in "
        "[steps](blue). That **optimal size**, as a multiple of $d$, grows with $n/d^2$ and "
        "with the digits wanted, so for a tall $A$ it lies well above the rule of thumb $m = "
        "4d$.\n\n"
        "Missing it by a factor of 2 costs little. Always compare with a [direct "
        r"solve](direct), which forms $A^\top A$: its $nd^2$ operations equal $d/4$ steps.",
        Figure(counted.VIEW, panels=[1], explore=BALANCE),
        formula=[
            r"\text{work} &&\approx \textcolor{orange}{\frac{md}{4n}}"
            r" + \frac{\text{digits}}{\log_{10}(m/d)}",
            r"&&= \textcolor{orange}{@set_up} + @{predicted:.1f}",
        ],
        teaches=[
            Term(
                "Optimal sketch size",
                "The $m$ at which PCG’s set-up and steps cost least in total. Its ratio to $d$ "
                "grows with $n/d^2$ and with the digits wanted.",
                WORK,
            )
        ],
        playground={
            "n": 8192,
            "d": 128,
            "nu": 0,
            "m": 1024,
            "sketches": ("countsketch",),
            "methods": ("direct", "pcg"),
            "against": "work",
        },
    ),
]

if __name__ == "__main__":
    show(LESSON, STEPS)
