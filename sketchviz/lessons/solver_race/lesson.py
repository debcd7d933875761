"""What the views share: controls, algorithms and mathematics."""

from dataclasses import replace

from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Ladder
from sketchviz.lessons.common.lesson import Algorithm, Lesson
from sketchviz.lessons.solver_race import VIEWS, picture, race
from sketchviz.lessons.solver_race.race import SIZES
from sketchviz.solvers.factor import factorize
from sketchviz.solvers.methods import conjugate, ihs

LESSON = Lesson(
    name="solver_race",
    title="Is it worth paying for a preconditioner?",
    views=VIEWS,
    tabs={"picture": picture.TAB, "race": race.TAB},
    controls=[
        race.METHODS_CONTROL,
        Ladder("m", "Rows in the sketch, m", SIZES),
        shared.SKETCH,
        shared.NONZEROS,
        race.RHO_CONTROL,
        race.FIRST_M_CONTROL,
        *(replace(c, label="Penalty ν") if c is shared.NU else c for c in shared.PROBLEM),
        race.ITERATIONS_CONTROL,
        race.BOUNDS_CONTROL,
    ],
    algorithms=[
        Algorithm(
            "Preconditioned conjugate gradients (PCG)",
            [
                "Sketch A down to m rows.",
                "Factor the sketched Hessian H<sub>S</sub>, once.",
                "Take the true gradient, from all the data, and solve with H<sub>S</sub>.",
                "Add some of the last search direction, and go to the lowest point on that line.",
                "Repeat from step 3 until the error is small enough.",
            ],
            [factorize, conjugate.pcg, conjugate.conjugate_gradients],
        ),
        Algorithm(
            "IHS",
            [
                "Factor the same H<sub>S</sub>.",
                "Step against the preconditioned gradient with a fixed μ, and repeat. Polyak-IHS "
                "adds a share of the last step.",
            ],
            [ihs.ihs, ihs.heavy_ball],
        ),
    ],
    mathematics=r"""
All solvers minimise $f(x)=\tfrac12\|Ax-y\|^2+\tfrac12\nu^2\|x\|^2$. The error is
$\delta=\tfrac12\|x-x^*\|_H^2$ with $H=A^\top A+\nu^2I$, measured outside the solver and off its
clock. The set-up factors $H_S=(SA)^\top SA+\nu^2I$. Direct costs $nd^2$; the set-up for a
CountSketch with $m<d$ costs $nd+m^2d$; a step costs $nd$.

On the photograph, $n=8192$, $d=4096$ and $\nu=10^{-3}$. PCG uses a
CountSketch. As in the library, it starts from the answer of the sketched problem, which comes with
the set-up. In your own race all start from $x=0$, as in the papers.

| Solver | Step | $\delta_t/\delta_0$ is at most |
|---|---|---|
| Gradient descent | along $\nabla f$ | $\big(\frac{\kappa-1}{\kappa+1}\big)^{2t}$ |
| CG | conjugate directions | $4\big(\frac{\sqrt\kappa-1}{\sqrt\kappa+1}\big)^{2t}$ |
| IHS | $-\frac{(1-r)^2}{1+r}H_S^{-1}\nabla f$ | $\big(\frac{4r}{(1+r)^2}\big)^t$ |
| Polyak-IHS | $-(1-r)^2H_S^{-1}\nabla f+r\,(x_t-x_{t-1})$ | $r^t$, in the long run |
| PCG | CG preconditioned by $H_S$ | CG's bound, with $\kappa$ that of $C_S$ |

For gradient descent and CG, $\kappa$ is the condition number of $H$. The IHS bounds need the
eigenvalues of $C_S=H^{-1/2}H_SH^{-1/2}$ to lie within $(1\pm\sqrt r)^2$, which the page checks on
the sketch it drew. It sets $r=(\sqrt{d_e}+1)^2/m$, capped at 0.9 since the step vanishes at $r=1$.
Whatever $m$ is, IHS converges exactly when its step is below $2\lambda_{\min}(C_S)$.

**PCG is optimal** (Theorem 3.3 of the second paper). Any method that moves along combinations of
the gradients $H_S^{-1}\nabla f(x_j)$ stays in one space of $t$ dimensions, and PCG finds
the lowest point of that space. So step for step on one sketch of a tall matrix, PCG is never
behind IHS or Polyak-IHS.

Times are processor times of one thread, with compilation left out. Brief runs are repeated, solvers
that share a sketch share one timing of its set-up, and times within 25% are a tie. CG may pass the
limit on steps until it has had twice the leader's time. Memory counts the sketch and its factor.
""",
    source="Lacotte and Pilanci, *Faster Least Squares Optimization*, §3, and *Fast Convex "
    "Quadratic Optimization Solvers with Adaptive Sketching-based Preconditioners*, §3 and §6.",
)
