from sketchviz.lessons.common.step import Calculation, Figure, Prediction, Step, Term
from sketchviz.lessons.refreshed import momentum, redraw
from sketchviz.lessons.refreshed.lesson import LESSON
from sketchviz.ui.guide import show

TEN_STEPS = {"iterations": 10}
LARGER = {"m": 256, "n": 512, "iterations": 15, "at": 10}
POLYAK_STEP = r"x \leftarrow x - \mu\, H_S^{-1}\nabla f(x) + \beta \cdot \text{last move}"

STEPS = [
    Step(
        "A fixed sketch repeats its mistakes",
        r"The [iterative Hessian sketch](ihs) (IHS) minimises $f(x) = \tfrac12\|Ax - y\|^2$ "
        r"with a step size $\mu$ and a sketched Hessian $H_S = (SA)^\top SA$. The eigenvalues "
        r"$\lambda$ of $C_S$ measure $H_S$ against the true $H = A^\top A$."
        "\n\n"
        "The **error**, $f$ minus its minimum, has one part along each eigenvector. A step "
        r"overshoots where $\lambda < \mu$, and falls short where $\lambda > \mu$. The parts "
        "at both ends lag every time.",
        Figure(redraw.VIEW, TEN_STEPS, hide=["Refreshed IHS", "PCG"], player="plays"),
        recall="A **sketch** $S$ is a random matrix with few rows. Each run draws one.",
        formula=[
            r"C_S &&= H^{-1/2} H_S H^{-1/2}",
            r"x &&\leftarrow x - \mu\, H_S^{-1}\nabla f(x)",
            r"\text{part} &&\leftarrow (1 - \mu/\lambda)^2 \cdot \text{part}",
        ],
    ),
    Step(
        "A new sketch spreads them out",
        "A [refreshed sketch](refreshed_ihs) is a new random $S$ at every step. Each $C_S$ has "
        "similar eigenvalues, but its eigenvectors point in new, random directions. So no part is "
        "always unlucky: every part gets the average factor.\n\n"
        "The **rate** is the share of the error that a step keeps in the long run. The worst "
        "factor sets it for a [fixed sketch](ihs), and the average for a refreshed one.",
        Figure(redraw.VIEW, TEN_STEPS, hide=["PCG"], player="plays"),
        formula=[
            r"\textcolor{ihs}{\text{Fixed:}} &&\ \text{largest } (1 - \mu/\lambda)^2",
            r"\textcolor{refreshed_ihs}{\text{Refreshed:}} &&\ \text{mean of } (1 - \mu/\lambda)^2",
        ],
        teaches=[
            Term(
                "Refreshed sketch",
                "A new, independent sketch at every step. The mean error of IHS then falls at the "
                "rate that PCG gets from a single sketch.",
                r"\text{error} \approx (d/m)^t",
            )
        ],
    ),
    Step(
        "The rate becomes $d/m$",
        r"Take $d = @d$ unknowns and $m = @m$ sketched rows. The $\lambda$ spread over about "
        r"$(1 \pm \sqrt{d/m})^2$, and the best $\mu$ then gives these rates. [Fixed IHS](ihs) "
        "slows to its rate, while [refreshed IHS](refreshed_ihs) has an error of "
        "$(d/m)^t$ after $t$ steps.",
        Figure(redraw.VIEW, TEN_STEPS, panels=[1], hide=["PCG", "step"], player="hidden"),
        formula=[
            r"\textcolor{ihs}{\text{Fixed:}} &&\ 4dm/(d + m)^2 = @{fixed_rate:.2f}",
            r"\textcolor{refreshed_ihs}{\text{Refreshed:}} &&\ d/m = @ratio",
        ],
        question=Calculation(
            "With $m = 256$, how many refreshed steps reach $10^{-9}$?",
            "t",
            10,
            "x",
            "After @at steps the error is @refreshed_ihs, averaged over @trials runs.",
            [r"(1/8)^t = 10^{-9}, \quad t = 9/\log_{10} 8 \approx 10"],
            then=Figure(redraw.VIEW, LARGER, panels=[1], hide=["PCG", "step"], player="hidden"),
        ),
    ),
    Step(
        "Does momentum help?",
        r"**Polyak momentum** adds a share $\beta$ of the last move to each step. Moves that "
        "fall short add up, and moves that overshoot to and fro cancel.\n\n"
        r"With a [fixed sketch](polyak_ihs), $\beta \approx d/m$ brings the rate down to about "
        "$d/m = 0.25$. This particular $S$, with $m = 128$, goes from @{plain:.2f} to "
        "@{best:.2f}.",
        Figure(momentum.VIEW, panels=[1], hide=["Refreshed*", "β"], player="hidden"),
        formula=[POLYAK_STEP],
        question=Prediction(
            "With refreshed sketches, momentum makes IHS…",
            ["faster", "slower"],
            "slower",
            "The last sketch’s mistakes say nothing about the next one’s, so repeating its move "
            r"only adds noise. $\beta = 0$ is best.",
            Figure(momentum.VIEW, panels=[1], hide=["β"], player="hidden"),
            with_before=False,
        ),
        teaches=[
            Term(
                "Polyak momentum",
                r"Adding a share $\beta$ of the last move to each step. It speeds up IHS with a "
                "fixed sketch, and slows it with refreshed ones.",
                POLYAK_STEP,
            )
        ],
    ),
    Step(
        "What to remember",
        "[Refreshing](refreshed_ihs) averages out a sketch’s mistakes, and so gives IHS the "
        "rate $d/m$. But [PCG](pcg) is at least as fast with one fixed sketch. Like momentum, "
        "it uses its last move to cancel mistakes that repeat.\n\n"
        "Every sketch needs a **set-up**: forming $SA$ and preparing $H_S^{-1}$. PCG pays for "
        "one, and refreshing for $t$. So **refreshing does not pay**: keep one sketch, and "
        "use PCG.",
        Figure(redraw.VIEW, TEN_STEPS, panels=[1], hide=["step"], player="hidden"),
        recall="**PCG**, preconditioned conjugate gradients, is like IHS with momentum, but "
        r"computes the best $\mu$ and $\beta$ anew at each step.",
        formula=[
            r"\textcolor{refreshed_ihs}{\text{Refreshed:}}"
            r" &&\ t \text{ set-ups} + t \text{ steps}",
            r"\textcolor{pcg}{\text{PCG:}} &&\ 1 \text{ set-up} + t \text{ steps}",
        ],
        playground={
            "d": 32,
            "nu": 0,
            "m": 128,
            "sketches": ("gaussian",),
            "methods": ("ihs", "refreshed_ihs", "pcg"),
            "against": "work",
        },
    ),
]

if __name__ == "__main__":
    show(LESSON, STEPS)
