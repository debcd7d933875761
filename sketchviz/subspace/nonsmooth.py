"""Recovering x* when the loss has kinks, so that α* no longer fixes the dual solution.

§VI of Lacotte and Pilanci, "Adaptive and Oblivious Randomized Subspace Methods for
High-Dimensional Optimization".
"""

from dataclasses import dataclass, replace

import numpy as np

from sketchviz.arrays import Array
from sketchviz.checks import choice
from sketchviz.subspace.bases import Subspace
from sketchviz.subspace.checks import finite_array, positive, vector
from sketchviz.subspace.dual_qp import SOLVED, minimize_dual
from sketchviz.subspace.nonsmooth_losses import NONSMOOTH_LOSSES, DualSet, NonsmoothLoss

GAP_LIMIT = 1e-6
# A computed α* is only near its kinks. These distances, relative to the labels, are tried in turn.
KINK_TOLERANCES = (1e-7, 1e-5, 1e-3)


class DualityGapError(ValueError):
    """A solve could not be certified. The message gives the cause."""


@dataclass(frozen=True, eq=False)
class NonsmoothProgram:
    """Minimise F(x) = f(Ax) + ½λ‖x‖², with A n×d. Build one with `nonsmooth_program`."""

    A: Array
    loss: NonsmoothLoss
    lam: float

    def value(self, x: Array) -> float:
        return self.loss.value(self.A @ x) + self.lam * float(x @ x) / 2

    def dual_map(self, dual: Array) -> Array:
        return self.A.T @ dual / -self.lam

    def dual_value(self, dual: Array) -> float:
        """The dual objective, which is at most F* for any feasible y (n,)."""
        mapped = self.dual_map(dual)
        return -float(self.loss.labels @ dual) - self.lam * float(mapped @ mapped) / 2


@dataclass(frozen=True, eq=False)
class NonsmoothSolution:
    """x = −Aᵀy/λ for the `dual` y. `gap` is F(x) less y's value, over F(0)."""

    x: Array
    dual: Array
    gap: float
    status: str

    @property
    def trouble(self) -> str | None:
        """Why the gap does not certify it, if it does not."""
        if self.gap <= GAP_LIMIT:
            return None
        if self.status == SOLVED:
            return "mapping back magnified the solver’s last digits by 1/λ"
        return f"the solver, Clarabel, stopped short of its tolerance ({self.status})"

    def certified(self) -> "NonsmoothSolution":
        if self.trouble:
            raise DualityGapError(f"the duality gap stays at {self.gap:.0e}, as {self.trouble}")
        return self


@dataclass(frozen=True, eq=False)
class NonsmoothEstimates:
    """Four estimates of x*, each (d,); all but `zero_order` are −Aᵀy/λ for some slopes y (n,).

    `subgradients` is ∂f at the small solution. If the restricted dual cannot be certified it is
    None, `trouble` says why, and the optimal slopes are the plain dual's. `gap` is the worst among
    the estimates given.
    """

    zero_order: Array
    plain_dual: Array
    restricted_dual: Array | None
    arbitrary_subgradient: Array
    optimal_slopes: Array
    easiest_slopes: Array
    subgradients: DualSet
    gap: float
    trouble: str | None


def nonsmooth_program(A: Array, labels: Array, lam: float, loss: str = "l1") -> NonsmoothProgram:
    """Check the data and pose min f(Ax) + ½λ‖x‖², for A n×d and n labels."""
    choice("loss", loss, NONSMOOTH_LOSSES)
    A = finite_array("A", A, 2)
    bound_loss = NONSMOOTH_LOSSES[loss](vector("labels", labels, len(A)))
    return NonsmoothProgram(A, bound_loss, positive("lam", lam))


def solve_dual(program: NonsmoothProgram, allowed: DualSet | None = None) -> NonsmoothSolution:
    """Solve the program through its dual, over the slopes `allowed`, by default all."""
    loss = program.loss
    dual, status = minimize_dual(program.A, loss.labels, program.lam, allowed or loss.domain)
    x = program.dual_map(dual)
    gap = (program.value(x) - program.dual_value(dual)) / (loss.value(0 * dual) or 1.0)
    return NonsmoothSolution(x, dual, gap, status)


def solve_nonsmooth(program: NonsmoothProgram) -> NonsmoothSolution:
    """Solve the program, and certify the answer by its duality gap."""
    return solve_dual(program).certified()


def recover_nonsmooth(program: NonsmoothProgram, subspace: Subspace) -> NonsmoothEstimates:
    """Estimate x* by the plain dual (57), the restricted dual (55) and one easy subgradient.

    The paper finds α* by any primal method. Here the solve of (57) yields it too, and (55) is
    then posed from α* alone.
    """
    subspace.require_fit(program.A)
    small = replace(program, A=subspace.image)
    plain = solve_nonsmooth(small)
    loss, predictions = program.loss, subspace.image @ plain.x
    for share in KINK_TOLERANCES:
        tolerance = share * (float(np.abs(loss.labels).max()) or 1.0)
        subgradients = loss.subgradients(predictions, tolerance)
        # A missed kink pins a coordinate wrongly, which shows in the gap of y and its own α.
        restricted = solve_dual(small, subgradients)
        if not restricted.trouble:
            break
    kept = plain if restricted.trouble else restricted
    easiest = loss.easiest_subgradient(predictions, tolerance)
    return NonsmoothEstimates(
        zero_order=subspace.basis @ plain.x,
        plain_dual=program.dual_map(plain.dual),
        restricted_dual=None if restricted.trouble else program.dual_map(restricted.dual),
        arbitrary_subgradient=program.dual_map(easiest),
        optimal_slopes=kept.dual,
        easiest_slopes=easiest,
        subgradients=subgradients,
        gap=max(plain.gap, kept.gap),
        trouble=restricted.trouble,
    )
