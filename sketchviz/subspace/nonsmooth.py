"""Recovering x* when the loss has kinks, so that α* no longer fixes the dual solution.

§VI of Lacotte and Pilanci, "Adaptive and Oblivious Randomized Subspace Methods for
High-Dimensional Optimization".
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from sketchviz.arrays import Array
from sketchviz.checks import choice
from sketchviz.subspace.bases import Subspace
from sketchviz.subspace.checks import finite_array, positive, vector
from sketchviz.subspace.dual_qp import minimize_dual
from sketchviz.subspace.nonsmooth_losses import NONSMOOTH_LOSSES, NonsmoothLoss

GAP_LIMIT = 1e-6
# A computed α* is only near its kinks. These distances, relative to the labels, are tried in turn.
KINK_TOLERANCES = (1e-7, 1e-5, 1e-3)


class DualityGapError(ValueError):
    """A solve could not be certified."""

    def __init__(self, gap: float, lam: float) -> None:
        super().__init__(f"lam = {lam:g} is too small: the duality gap stays at {gap:.1e}")
        self.gap = gap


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

    def duality_gap(self, x: Array, dual: Array) -> float:
        """F(x) less the dual value of a feasible y, over F(0). It bounds (F(x) − F*)/F(0)."""
        mapped = self.dual_map(dual)
        dual_value = -float(self.loss.labels @ dual) - self.lam * float(mapped @ mapped) / 2
        return (self.value(x) - dual_value) / (self.loss.value(np.zeros_like(dual)) or 1.0)


@dataclass(frozen=True, eq=False)
class NonsmoothSolution:
    x: Array
    dual: Array
    gap: float


@dataclass(frozen=True, eq=False)
class NonsmoothEstimates:
    """Four estimates of x*, each (d,); all but `zero_order` are −Aᵀy/λ for some y.

    The slopes (n,) are the y of the last two, and `on_kink` marks the restricted dual's variables.
    `gap` is the worse of the two duals' gaps.
    """

    zero_order: Array
    plain_dual: Array
    restricted_dual: Array
    arbitrary_subgradient: Array
    optimal_slopes: Array
    easiest_slopes: Array
    on_kink: NDArray[np.bool_]
    gap: float


def nonsmooth_program(A: Array, labels: Array, lam: float, loss: str = "l1") -> NonsmoothProgram:
    """Check the data and pose min f(Ax) + ½λ‖x‖², for A n×d and n labels."""
    choice("loss", loss, NONSMOOTH_LOSSES)
    A = finite_array("A", A, 2)
    bound_loss = NONSMOOTH_LOSSES[loss](vector("labels", labels, len(A)))
    return NonsmoothProgram(A, bound_loss, positive("lam", lam))


def solve_nonsmooth(program: NonsmoothProgram) -> NonsmoothSolution:
    """Solve the program through its dual, and certify the pair by the duality gap."""
    dual = minimize_dual(program.A, program.loss.labels, program.lam, program.loss.domain)
    x = program.dual_map(dual)
    return NonsmoothSolution(x, dual, _certified(program.duality_gap(x, dual), program.lam))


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
        restricted = minimize_dual(small.A, loss.labels, small.lam, subgradients)
        # A missed kink pins a coordinate wrongly, which shows in the gap of y and its own α.
        gap = small.duality_gap(small.dual_map(restricted), restricted)
        if gap <= GAP_LIMIT:
            break
    easiest = loss.easiest_subgradient(predictions, tolerance)
    return NonsmoothEstimates(
        zero_order=subspace.basis @ plain.x,
        plain_dual=program.dual_map(plain.dual),
        restricted_dual=program.dual_map(restricted),
        arbitrary_subgradient=program.dual_map(easiest),
        optimal_slopes=restricted,
        easiest_slopes=easiest,
        on_kink=subgradients.free,
        gap=max(plain.gap, _certified(gap, program.lam)),
    )


def _certified(gap: float, lam: float) -> float:
    if not gap <= GAP_LIMIT:
        raise DualityGapError(gap, lam)
    return gap
