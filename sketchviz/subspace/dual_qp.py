"""The dual quadratic program of a non-smooth loss, posed for Clarabel."""

from typing import Any

import clarabel
import numpy as np
from scipy import sparse
from scipy.linalg import qr

from sketchviz.arrays import Array
from sketchviz.subspace.nonsmooth_losses import DualSet

TOLERANCE = 1e-12
SOLVED = "Solved"
# Below this ratio of columns to rows, carrying Bᵀy as variables beats forming BBᵀ.
THIN_RATIO = 0.33


def minimize_dual(B: Array, labels: Array, lam: float, allowed: DualSet) -> tuple[Array, str]:
    """Minimise bᵀy + ‖Bᵀy‖²/(2λ) over y (n,) in `allowed`, for B n×m. Also give Clarabel's status.

    Pinned coordinates are eliminated. The answer is feasible; callers judge it by its duality gap.
    """
    free = np.flatnonzero(allowed.free)
    y, status = allowed.lower.copy(), SOLVED
    y[free] = 0.0
    if len(free):
        # Clarabel's tolerances are partly absolute, so bring the labels to unit size.
        scale = float(np.abs(labels).max()) or 1.0
        factor = B / np.sqrt(lam * scale)
        part = DualSet(allowed.lower[free], allowed.upper[free], allowed.unit_l1)
        solution = _solve(factor[free], y @ factor, labels[free] / scale, part)
        y[free], status = np.nan_to_num(solution.x[: len(free)]), str(solution.status)
    return allowed.pull_inside(y), status


def _solve(factor: Array, offset: Array, linear: Array, allowed: DualSet) -> Any:
    """Minimise cᵀy + ½‖Fᵀy + offset‖² over `allowed`, for F k×m."""
    k, m = factor.shape
    if m >= THIN_RATIO * k:
        solution = _solve_with_gram(factor, linear + factor @ offset, allowed)
        if str(solution.status) == SOLVED:
            return solution
        # FFᵀ squares the condition number, which defeats Clarabel at small λ and low rank.
        frame, triangle = qr(factor.T, mode="economic")
        factor, offset = triangle.T, offset @ frame
    return _solve_with_factor(factor, offset, linear, allowed)


def _solve_with_gram(factor: Array, linear: Array, allowed: DualSet) -> Any:
    constraints, limits = _inequalities(allowed)
    quadratic = sparse.csc_array(np.triu(factor @ factor.T))
    quadratic.resize((constraints.shape[1],) * 2)
    cones = [clarabel.NonnegativeConeT(len(limits))]
    return _run_clarabel(quadratic, linear, constraints, limits, cones)


def _solve_with_factor(factor: Array, offset: Array, linear: Array, allowed: DualSet) -> Any:
    """Carry u = Fᵀy + offset as m further variables.

    Multiplied out, the offset would add a term of size 1/λ to c and drown it.
    """
    k, m = factor.shape
    inequalities, limits = _inequalities(allowed)
    width = inequalities.shape[1]
    quadratic = sparse.diags_array(np.r_[np.zeros(width), np.ones(m)], format="csc")
    link = sparse.csc_array(np.hstack([factor.T, np.zeros((m, width - k))]))
    constraints = sparse.block_array([[inequalities, None], [link, -sparse.eye_array(m)]])
    cones = [clarabel.NonnegativeConeT(len(limits)), clarabel.ZeroConeT(m)]
    return _run_clarabel(quadratic, linear, constraints, np.r_[limits, -offset], cones)


def _run_clarabel(
    quadratic: sparse.sparray,
    linear: Array,
    constraints: sparse.sparray,
    limits: Array,
    cones: list[Any],
) -> Any:
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.max_threads = 1
    settings.direct_solve_method = "faer"
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = TOLERANCE
    costs = np.r_[linear, np.zeros(quadratic.shape[0] - len(linear))]
    solver = clarabel.DefaultSolver(quadratic, costs, constraints.tocsc(), limits, cones, settings)
    return solver.solve()


def _inequalities(allowed: DualSet) -> tuple[sparse.sparray, Array]:
    """G and h of G·(y, t) ≤ h, where t is present only for the ℓ₁ ball."""
    k = len(allowed.lower)
    identity = sparse.eye_array(k)
    if not allowed.unit_l1:
        return sparse.vstack([identity, -identity]), np.r_[allowed.upper, -allowed.lower]
    # With bounds of 0 or ±1, lower·t ≤ y ≤ upper·t fixes the sign and gives |y| ≤ t.
    rows = [
        [identity, sparse.diags_array(-allowed.upper)],
        [-identity, sparse.diags_array(allowed.lower)],
        [None, sparse.csc_array(np.ones((1, k)))],
    ]
    return sparse.block_array(rows), np.r_[np.zeros(2 * k), 1.0]
