from sketchviz.lessons.common.step import Calculation, Figure, Prediction, Step, Term
from sketchviz.lessons.preconditioning import paths
from sketchviz.lessons.solver_race import counted, picture, sizes
from sketchviz.lessons.solver_race.lesson import LESSON
from sketchviz.ui.guide import show

PROBLEM = {"d": 512, "decay": 0.9, "nu": 1e-3, "m": 256}
RACE = {"view": "race", "methods": ("pcg",), **PROBLEM}
NO_PENALTY = {"d": 128, "decay": 0.93, "nu": 0.0, "sketch": "gaussian"}
RATE = RACE | {"d": 128, "decay": 0.93, "nu": 1e-5, "sketch": "gaussian", "bounds": True}
FEW_COLUMNS = counted.CASES["Small d"]
THIS_PROBLEM = r"n = @n, \quad d = @d, \quad \kappa \approx @kappa, \quad d_e = @d_e, \quad m = @m"

STEPS = [
    Step(
        "Three ways to the exact answer",
        r"$A$ blurs a picture into $y$, and $\nu$ sets a penalty. Each solver seeks the $x^*$ "
        r"that minimises $f$. A **direct method** forms the Hessian $H = A^\top A + \nu^2 I$ "
        r"and solves $Hx = A^\top y$."
        "\n\n"
        "[Conjugate gradients](cg) (CG) takes many cheap steps. [Preconditioned CG](pcg) "
        "(PCG) aims its steps with a sketch. Its gradients use all of $A$, so it ends at "
        "$x^*$. Solving only the sketched problem merely comes close.",
        Figure(picture.VIEW, player="plays"),
        recall="A **sketch** $S$ is a random matrix that shrinks the $n$ rows of $A$ to $m$ "
        "rows, $SA$. The start page’s picture came from $SA$ alone.",
        formula=[
            r"f(x) = \tfrac12\|Ax - y\|^2 + \underbrace{\tfrac12\nu^2\|x\|^2}_{\text{penalty}}"
        ],
        teaches=[
            Term(
                "Direct method",
                "Solves by one factorisation, with no iteration, in about $nd^2$ operations.",
                r"x^* = (A^\top A + \nu^2 I)^{-1} A^\top y",
            )
        ],
    ),
    Step(
        "Why PCG’s error drops at once",
        "During its **set-up**, [PCG](pcg) sketches $A$ and splits the sketched Hessian $H_S "
        r"= (SA)^\top SA + \nu^2 I$ into triangular factors. That gives it the "
        "sketch-and-solve answer for free, and it starts there.\n\n"
        r"That answer’s error is about as small as the misfit $\|Ax^* - y\|^2/\|y\|^2$. These "
        "data have little noise, so that is only @misfit. Steps do the rest, down to the "
        "**target** of $10^{-10}$.",
        Figure(picture.VIEW, panels=[1], hide=["now"], player="hidden"),
        recall="**Sketch-and-solve** minimises $f$ with $SA$ and $Sy$ in place of $A$ and $y$.",
        formula=[r"\text{error} = \frac{f(x) - f(x^*)}{f(0) - f(x^*)}"],
    ),
    Step(
        "CG never undoes a step",
        "[Gradient descent](gd) zigzags across the level sets. [CG](cg) goes to the lowest "
        "point on a line. Its next line mixes the new gradient with the last direction, so as "
        "to keep that progress. With two unknowns, it lands in two steps.\n\n"
        r"The number of steps $t$ grows only like $\sqrt\kappa$. The **condition number** "
        r"$\kappa$ is the largest eigenvalue of $H$ over the smallest.",
        Figure(
            paths.CONJUGATE,
            lit=["CG", "Level set of f", "x*"],
            player="plays",
            explore=RACE | {"methods": ("gd",)},
        ),
        formula=[
            r"\text{error} &&\le 4\left(\frac{\sqrt\kappa - 1}{\sqrt\kappa + 1}\right)^{2t}",
            r"t &&\approx 6\sqrt\kappa \ \text{ steps bring it to } 10^{-10}",
        ],
        teaches=[
            Term(
                "Conjugate gradients (CG)",
                "An iteration in which no step undoes an earlier one. Its steps grow like the "
                "square root of the condition number.",
                r"\text{error} \le 4\left(\frac{\sqrt\kappa - 1}{\sqrt\kappa + 1}\right)^{2t}",
            )
        ],
    ),
    Step(
        "PCG’s steps depend on $d/m$",
        r"[PCG](pcg) is CG with $H_S^{-1}\nabla f$ for the gradient, so the $\kappa$ that "
        "counts is that of $H_S^{-1}H$. With $d$ unknowns and no penalty, its eigenvalues lie "
        r"near $1/(1 \pm \sqrt{d/m})^2$ at worst (lesson 4). Put that in CG’s bound: from $x "
        "= 0$, each step multiplies the error by at most about $d/m$, whatever $A$ is.",
        Figure(sizes.RATE, NO_PENALTY, player="hidden", explore=RATE),
        formula=[
            r"t \approx \frac{10}{\log_{10}(m/d)} = \frac{10}{\log_{10}(@m/@d)} = @{predicted:.0f}"
        ],
        question=Calculation(
            "With $d = 128$ and $m = 640$, how many steps reach $10^{-10}$?",
            "t",
            14.3,
            "x",
            "With @m rows, this run took @t steps from $x = 0$.",
            [r"t = 10/\log_{10} 5 = 10/0.70 = 14.3"],
            tolerance=0.05,
            then=Figure(sizes.RATE, NO_PENALTY | {"at": 640}, explore=RATE),
        ),
        teaches=[
            Term(
                "Preconditioned conjugate gradients (PCG)",
                r"CG with $H_S^{-1}\nabla f$ for the gradient. Its rate depends on the sketch "
                "size, and not on the condition number of $H$.",
                r"\text{error} \approx (d/m)^t",
            )
        ],
    ),
    Step(
        "Count the work",
        r"$A$ is $n \times d$. [Direct](direct) spends $nd^2$ operations on $A^\top A$. A step "
        r"of [CG](cg) or [PCG](pcg) multiplies by $A$ and $A^\top$: $4nd$, for each of $t$ "
        "steps.\n\n"
        "PCG’s set-up sketches $A$ ($2nd$) and factors $H_S$: $md^2$, or $m^2 d$ through "
        r"$SA(SA)^\top$ if $m < d$. A penalty lets $m$ be under $d$, as the next step shows."
        "\n\n"
        "The curves count small terms too, such as Direct’s $d^3/3$ to solve.",
        Figure(
            counted.IN_OPERATIONS,
            board=[
                r"n = @n, \quad d = @d, \quad m = @m",
                r"\textcolor{direct}{\text{Direct:}} &&\ nd^2 = @direct \text{ million}",
                r"\textcolor{cg}{\text{CG:}} &&\ 4nd \cdot t = @{step:.1f} \cdot t \text{ million}",
                r"\textcolor{pcg}{\text{PCG:}} &&\ 2nd + m^2 d + 4nd \cdot t"
                r" = @sketch + @factor + @{step:.1f} \cdot @t \text{ million}",
            ],
            explore=RACE,
        ),
        recall="A **CountSketch** is that cheap: it adds each row of $A$, with a random sign, "
        "into one random row of $SA$.",
    ),
    Step(
        "More rows buy fewer steps",
        "With a penalty, the **effective dimension** $d_e$ replaces $d$ in $t$. It counts the "
        r"singular values of $A$ above $\nu$: here @d_e of @d."
        "\n\n"
        "$2d_e$ rows have a cheap [set-up](grey), but need up to 33 [steps](pcg). $4d_e$ need "
        "17, and $10d_e$ need 10, which pays when a huge $n$ makes steps costly. If $d_e$ is "
        "unknown, $d$ is safe: hence $4d$ or $10d$.\n\n"
        "Here @m rows took @t steps.",
        Figure(sizes.TRADE, explore=RACE),
        formula=[
            r"t \approx \frac{10}{\log_{10}(m/d_e)} = \frac{10}{\log_{10}(@m/@d_e)}"
            r" = @{predicted:.0f}"
        ],
    ),
    Step(
        "Pick the winner",
        "Divide the main costs by $4nd$, the work of one step. The smallest wins. Here "
        r"$\kappa$ is that of $H$, and CG often beats its bound.",
        Figure(counted.IN_UNITS, board=[THIS_PROBLEM], explore=RACE),
        formula=[
            r"\textcolor{direct}{\text{Direct:}} &&\ d/4 = @direct_units",
            r"\textcolor{cg}{\text{CG:}} &&\ \text{up to } 6\sqrt\kappa = @cg_units",
            r"\textcolor{pcg}{\text{PCG:}} &&\ \frac{m \min(m, d)}{4n}"
            r" + \frac{10}{\log_{10}(m/d_e)} = @pcg_units",
        ],
        question=Prediction(
            r"Who wins if $d = 32$, $\kappa \approx 4 \times 10^5$, $d_e = 30$ and $m = 128$?",
            ["Direct", "CG", "PCG"],
            "Direct",
            "Few columns make Direct cheaper than PCG’s steps.",
            Figure(counted.IN_UNITS, FEW_COLUMNS, board=[THIS_PROBLEM], explore=RACE | FEW_COLUMNS),
            with_before=False,
        ),
    ),
    Step(
        "What to remember",
        "[PCG](pcg) pays once for its set-up, and then takes about 17 steps with $m = 4d_e$, "
        r"whatever $\kappa$ is. [Direct](direct) is cheaper if $d$ is under about 70. "
        r"[CG](cg) is cheaper if $\kappa$ is under about 10."
        "\n\nOtherwise PCG wins if its set-up is cheap: when $d_e$ is far below $d$, or $d$ far "
        "below $n$.\n\nDrag through the three problems. This one goes to **@winner**.",
        Figure(counted.BY_CASE, board=[THIS_PROBLEM], explore=RACE),
        playground={**PROBLEM, "methods": ("direct", "cg", "pcg"), "against": "work"},
    ),
]

if __name__ == "__main__":
    show(LESSON, STEPS)
