"""Conditions and bounds for sketching the columns of a wide matrix A = UΣVᵀ.

From Chowdhury, Yang and Drineas, "An Iterative, Sketching-based Framework for Ridge Regression",
with λ = ν² and with S m×d, the transpose of theirs. A bound is None where its assumptions fail.
"""

import math
from typing import NamedTuple

import numpy as np

from sketchviz.arrays import Array
from sketchviz.theory import costs
from sketchviz.theory.dimension import weights


class Conditions(NamedTuple):
    """The left sides of the structural conditions."""

    plain: float  # (6): ‖VᵀSᵀSV − I‖
    ridge: float  # (8): the same, with direction j scaled by √w_j


# A condition holds with ε = its left side over its limit, if that is below 1.
LIMITS = Conditions(1 / 2, 1 / (4 * math.sqrt(2)))


def conditions(SV: Array, w: Array) -> Conditions:
    gap, roots = SV.T @ SV - np.eye(w.size), np.sqrt(w)
    sides = (gap, roots[:, None] * gap * roots)
    return Conditions(*(float(np.abs(np.linalg.eigvalsh(side)).max()) for side in sides))


def distortion_matrix(gram: Array, w: Array) -> Array:
    """The dual problem's C_S, from VᵀSᵀSV or a stack of them."""
    roots = np.sqrt(w)
    # Where 1 − w rounds to 0, a direction that the sketch misses would make it singular.
    return roots[:, None] * gram * roots + np.diag(np.maximum(1 - w, 1e-14))


def plain_bound(measured: Conditions, steps: Array) -> Array | None:
    """Theorem 1, on ‖x − x*‖/‖x*‖ after each number of `steps`."""
    epsilon = measured.plain / LIMITS.plain
    return epsilon**steps if epsilon < 1 else None


def ridge_bound(
    measured: Conditions, steps: Array, sigma: Array, nu: float, y: Array, U: Array
) -> Array | None:
    """Theorem 2, on the same. Its k has σ²_(k+1) ≤ λ ≤ σ²_k; the paper drops the squares."""
    epsilon, k = measured.ridge / LIMITS.ridge, int(np.sum(sigma >= nu))
    if epsilon >= 1 or k == 0:
        return None
    along = y @ U
    solution = np.linalg.norm(sigma / (sigma**2 + nu**2) * along)
    return epsilon**steps / 2 * (1 + np.linalg.norm(along[k:]) / (math.sqrt(2) * nu * solution))


def sample_size(dimension: float, accuracy: float, failure: float) -> float:
    """Theorem 3: samples that bring a condition's left side down to `accuracy` ≤ 1.

    `dimension` is the rank for leverage sampling and (6), or d_λ for ridge leverage and (8).
    """
    return 8 * dimension / (3 * accuracy**2) * math.log(4 * (1 + dimension) / failure)


def cost(kind: str, n: int, d: int, m: int, steps: float, nonzeros: int, scores: str) -> float:
    """Equation (10) in operations: `steps` passes over A, a factor of AS, and making AS.

    The last includes the scores that a sampling needs.
    """
    making = costs.sketch_flops(kind, d, n, m, nonzeros)
    if kind.endswith("leverage") and scores == "exact":
        making += 4.0 * d * n * n  # a QR factor, and its product with A
    elif kind.endswith("leverage"):
        projected = min(n, math.ceil(6 * math.log(d + 1)))
        making += costs.sketch_flops("sjlt", d, n, 8 * n, 4) + 16.0 * n**3 + 2.0 * d * n * projected
    each = costs.product_flops(n, d) + costs.precondition_flops(n, m)
    return steps * each + costs.factor_flops(n, m) + making


def exact_mse(sigma: Array, nu: float, truth: Array, noise: float) -> float:
    """Equation (13), for y = AV·truth + noise·(standard noise)."""
    variance = np.sum((noise * sigma / (sigma**2 + nu**2)) ** 2)
    return float(variance + np.sum(((1 - weights(sigma, nu)) * truth) ** 2))


def one_step_mse(SV: Array, sigma: Array, nu: float, truth: Array, noise: float) -> float:
    """Equation (14): the same after one step with a given S."""
    sketched = SV * sigma
    gain = np.linalg.solve(sketched.T @ sketched + nu**2 * np.eye(sigma.size), np.diag(sigma)).T
    return float(np.sum((noise * gain) ** 2) + np.sum((gain @ (sigma * truth) - truth) ** 2))


def mse_ratio_bound(measured: Conditions, sigma: Array, nu: float) -> float | None:
    """Theorem 4, on `one_step_mse` over `exact_mse`: the better of its two cases."""
    first = 1 + (sigma[0] / nu) ** 2
    gammas = (first, max(first, math.hypot(1, nu / sigma[-1])))
    cases = zip(measured, LIMITS, gammas, strict=True)
    bounds = [1 + 3 * side / limit * gamma**2 for side, limit, gamma in cases if side < limit]
    return float(min(bounds)) if bounds else None
