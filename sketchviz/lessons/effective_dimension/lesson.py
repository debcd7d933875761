"""What the views share: controls and mathematics."""

from dataclasses import replace

from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.lesson import Lesson
from sketchviz.lessons.effective_dimension import VIEWS, columns, damped, size, weights

LESSON = Lesson(
    name="effective_dimension",
    title="How many rows does a sketch need?",
    views=VIEWS,
    tabs={"muted": damped.TAB, "size": size.TAB, "columns": columns.TAB, "weights": weights.TAB},
    controls=[
        *(control for control in shared.PROBLEM if control.key not in ("nu", "noise")),
        replace(shared.NU, label="Penalty ν"),
        shared.SKETCH,
        damped.M_CONTROL,
    ],
    mathematics=r"""
We minimise $\tfrac12\|Ax-y\|^2+\tfrac12\nu^2\|x\|^2$, whose Hessian is $H=A^\top A+\nu^2I$.
Singular value $\sigma_j$ has the filter factor $w_j$:

$$
w_j=\frac{\sigma_j^2}{\sigma_j^2+\nu^2},\qquad d_\lambda=\sum_j w_j,\qquad
d_e=\frac{d_\lambda}{\max_j w_j}.
$$

A sketch replaces $H$ by $H_S=(SA)^\top SA+\nu^2I$. With $A=U\Sigma V^\top$ and
$D=\operatorname{diag}(\sqrt{w_j})$, the matrix $C_S=H^{-1/2}H_SH^{-1/2}$ has the eigenvalues of

$$
I+D\,(U^\top S^\top SU-I)\,D,
$$

so the sketch's error along singular vector $j$ is damped by $w_j$.

**The spectrum of $SA$.** $SA$ has at most $m$ singular values $\tilde\sigma_j$ above zero.
The first view pairs them with those of $A$ by rank, and draws
$\sqrt{(\tilde\sigma_j^2+\nu^2)/(\sigma_j^2+\nu^2)}$. The square of each ratio lies
between the extreme eigenvalues of $C_S$, which the next lesson draws.

**What works.** If $C_S$ has condition number $\kappa$, PCG shrinks the error by
$\big(\tfrac{\sqrt\kappa-1}{\sqrt\kappa+1}\big)^2$ a step in the long run. We draw sketches
of sizes about 6% apart and bisect for the smallest that makes this at most ½, which means
$\kappa\le34$.
""",
    source="Lacotte and Pilanci, *Fast Convex Quadratic Optimization Solvers with Adaptive "
    "Sketching-based Preconditioners*, §1 and §5.",
)
