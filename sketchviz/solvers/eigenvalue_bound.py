"""Check the rank and bound the smallest eigenvalue of H, by products alone.

Let M be H with its columns scaled to unit length. CG on Mv = 0 from a Gaussian z leaves v = p(M)z,
where p(0) = 1 and p has positive roots. So p(λ) ≥ ½ for all λ ≤ 1/(2s), with s = −p′(0): along any
eigenvector that low, half of z is still there. If v vanishes there is no such eigenvector, unless z
all but missed it. If v stays but Mv vanishes, all such eigenvectors are null.
"""

from typing import NamedTuple

import numpy as np

from sketchviz.arrays import Array, dot, norm, rank_tolerance
from sketchviz.matrices import Matrix
from sketchviz.solvers.forecast import Forecast

_VANISHED = 1e-7  # z misses a given eigenvector by this much once in six million draws
_ROUND_REDUCTION = 1e-18  # of ‖Mv‖²; any further, and CG would chase its own rounding
_ROUNDS = 3


class EigenvalueBound(NamedTuple):
    overestimate: float  # diag(scales)² ⪯ overestimate·H, apart from the null space
    null: Array | None  # a null vector of H, if it lacks rank


def bound_smallest_eigenvalue(
    matrix: Matrix, scales: Array, nu: float, budget: float, rng: np.random.Generator
) -> EigenvalueBound | None:
    """For H = matrixᵀmatrix + ν²I, or None if CG would need more than `budget` steps."""

    def product(v: Array) -> Array:
        return (matrix.normal_product(v / scales) + nu**2 * v / scales) / scales

    doubts = rank_tolerance(matrix.shape[0]) + (
        matrix.data_error.columns / scales if matrix.data_error else 0
    )
    v, slope = rng.standard_normal(scales.size), 0.0
    for _ in range(_ROUNDS):
        direction = gradient = product(v)
        size, forecast, share = norm(gradient) ** 2, Forecast(budget), 1.0
        goal = _ROUND_REDUCTION * size
        while size > goal and norm(v) > _VANISHED:
            image = product(direction)
            curvature = dot(direction, image)
            if not (curvature > 0 and forecast.on_track(size, goal)):
                return None
            step = size / curvature
            v, gradient = v - step * direction, gradient - step * image
            before, size = size, norm(gradient) ** 2
            direction = gradient + size / before * direction
            # The same recurrence at λ = 0, where the direction is `share` times the gradient.
            slope, share = slope + step * share, 1 + size / before * share
        if norm(v) <= _VANISHED:
            return EigenvalueBound(2 * slope, None)
        if np.hypot(norm(matrix.times(v / scales)), nu * norm(v / scales)) <= norm(doubts * v):
            return EigenvalueBound(2 * slope, v / scales)
    return None
