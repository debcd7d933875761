"""What the views share: controls, algorithms and mathematics."""

from dataclasses import replace

from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Choice, Ladder
from sketchviz.lessons.common.lesson import Algorithm, Lesson
from sketchviz.lessons.common.spectrum import GENERATED
from sketchviz.lessons.refreshed import (
    VIEWS,
    fixed_momentum,
    fixed_step,
    momentum,
    race,
    redraw,
    step,
)
from sketchviz.lessons.refreshed.trials import KINDS
from sketchviz.solvers.methods.refreshed import refreshed_ihs

LESSON = Lesson(
    name="refreshed",
    title="Does a new sketch at every step help?",
    views=VIEWS,
    tabs={
        "maps": redraw.TAB,
        "race": race.TAB,
        "momentum": momentum.TAB,
        "step": step.TAB,
        "fixed_step": fixed_step.TAB,
        "fixed_momentum": fixed_momentum.TAB,
    },
    controls=[
        Choice("sketch", "Kind of sketch", {kind: shared.SKETCH_LABELS[kind] for kind in KINDS}),
        Ladder(
            "m",
            "Sketch size m",
            shared.half_doublings(16, 512),
            help="At least d + 4. n is raised to 2m if need be.",
        ),
        race.MOMENTUM_CONTROL,
        race.DIRECTIONS_CONTROL,
        Ladder("trials", "Trials", [2, 5, 10, 20], help="Fewer are run if they would be slow."),
        Ladder("iterations", "Steps", [5, 10, 15, 20]),
        Ladder("n", "Rows n", shared.doublings(128, 2048), help="At most 2,048."),
        Ladder("d", "Unknowns d", shared.half_doublings(8, 128), help="At most 128."),
        replace(shared.DATA_SOURCE, options=GENERATED),
        *shared.SPECTRUM[1:],
        shared.ROW_LEVERAGE,
        shared.SEED,
    ],
    builds_on=["preconditioning", "solver_race"],
    algorithms=[
        Algorithm(
            "Refreshed IHS",
            [
                "Compute the true gradient from all the data.",
                "Draw a new sketch, and factor the sketched Hessian H<sub>S</sub>.",
                "Step along the gradient as corrected by H<sub>S</sub>, with a fixed μ. Repeat.",
            ],
            [refreshed_ihs],
        )
    ],
    mathematics=r"""
Refreshed IHS with momentum is the paper’s Polyak-IHS. Flexible CG is its FCG, or GCC if it keeps
all its search directions.

The problem is least squares, with $A=U\Sigma V^\top$, $H=A^\top A$ and error
$\delta=\tfrac12\|x-x^*\|_H^2$. A sketch gives $H_S=(SA)^\top SA$ and $C_S=(SU)^\top SU$, with
eigenvalues $\lambda$. Polyak-IHS takes the step below, and IHS is the case $\beta=0$.

$$
x_{t+1}=x_t-\mu H_{S_t}^{-1}\nabla f(x_t)+\beta\,(x_t-x_{t-1})
$$

**Refreshed sketches.** If $\mathbb E\,C_S^{-1}=\theta_1I$ and $\mathbb E\,C_S^{-2}=\theta_2I$,
then for IHS (Theorem 4.1)

$$
\mathbb E\,\delta_t=(1-2\mu\theta_1+\mu^2\theta_2)^t\,\delta_0,
$$

which is least at $\mu=\theta_1/\theta_2$, with rate $1-\theta_1^2/\theta_2\approx d/m$. For
a Gaussian sketch, with $c=m-d\ge4$,

$$
\theta_1=\frac{m}{c-1},\qquad\theta_2=\frac{m^2(m-1)}{c(c-1)(c-3)},
$$

and for a Haar sketch, with $r=n-m$,

$$
\theta_1=\frac mn\Big(1+\frac r{c-1}\Big),\qquad
\theta_2=\frac{m^2}{n^2}\Big(1+\frac{2r}{c-1}+r\,\frac{(r+1)(m-1)+(c-2)d+2}{c(c-1)(c-3)}\Big).
$$

Haar’s are exact, where the paper has their limit for large sizes.

FCG makes $H_{S_t}^{-1}\nabla f$ conjugate to its last $k$ directions and searches along the result.
IPCG has $k=1$ and GCC keeps them all. Their mean error is at most that of IHS (Corollary 4.2).

With momentum the mean error follows a linear recurrence in three numbers. The heatmap shows its
spectral radius, which is least at $\beta=0$ (Theorems 4.3 and 4.4). Measured rates are slopes of
the mean error over 16 steps, the first quarter left out.

**One sketch.** For IHS, $\mathbb E\,\delta_t=\Gamma_t\,\delta_0$ with $\Gamma_t$ the mean of
$(1-\mu/\lambda)^{2t}$ (Theorem 3.3). As $d\to\infty$ with $\rho=d/m$ and a Gaussian sketch, the
best step in the long run is $\mu^*=(1-\rho)^2/(1+\rho)$, with rate $4\rho/(1+\rho)^2$ (Theorem
3.4). For Haar and the SRHT the page uses their own limit law in the same way. The heatmap comes
from the extreme eigenvalues of the one sketch that its runs use, over up to 80 steps.
""",
    source="Lacotte and Pilanci, *Faster Least Squares Optimization*, §3 to §5.",
)
