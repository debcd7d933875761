"""Algorithms 2 and 3: leverage scores from regressions that are themselves sampled by scores."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sketchviz.arrays import EPSILON, Array
from sketchviz.solvers.leverage.constants import PRACTICAL, Constants
from sketchviz.solvers.leverage.inner import InnerSolver
from sketchviz.solvers.leverage.rows import Rows, sample


class Stage(NamedTuple):
    eta: float
    estimates: Array  # of a_iᵀH⁻¹a_i, where H = AᵀA + diag(ridge) + ηI
    overestimates: Array  # the u_i to sample by
    curvature: float  # a rough estimate of H's least eigenvalue
    kept: int  # rows in the sample that the regressions were solved with


def estimate_scores(
    rows: Rows, ridge: Array, inner: InnerSolver, rng: np.random.Generator, constants: Constants
) -> tuple[Array, Array]:
    """Algorithm 2. Returns the scores, and the fits to Gaussian targets that gave them.

    A fit x has covariance H⁻¹, so (a_iᵀx)² has mean a_iᵀH⁻¹a_i. The paper adds δ/(2nκ) to cover
    the error of the fits in the worst case; that is left out.
    """
    fits, squares = np.zeros((constants.probes, rows.d)), np.zeros(rows.n)
    for fit in fits:
        target, pull = rng.standard_normal(rows.n), np.sqrt(ridge) * rng.standard_normal(rows.d)
        fitted = np.zeros(rows.n)
        # Algorithm 1's steps, with A·direction kept: it gives both the step length and the scores.
        for _ in range(constants.probe_steps):
            gradient = rows.transposed_times(target + fitted) + pull + ridge * fit
            direction = inner.finished(gradient, rng)
            image = rows.times(direction)
            curvature = float(image @ image + ridge @ direction**2)
            if not 0 < curvature < np.inf:
                break
            length = -float(gradient @ direction) / curvature
            fit += length * direction
            fitted += length * image
        squares += fitted**2
    return squares / constants.probes, fits


def shrinking_stages(
    rows: Rows,
    rng: np.random.Generator,
    *,
    ridge: Array | float = 0.0,
    least_eigenvalue: float | None = None,
    step_limit: float = math.inf,
    constants: Constants = PRACTICAL,
) -> Iterator[Stage]:
    """Algorithm 3's loop. Once η ≤ λ_min, scores are within a factor 2 of those at η = 0.

    The paper takes λ_min as known. Without `least_eigenvalue`, the loop ends when η·tr H⁻¹, read
    off the fits, is below ½, which implies η < λ_min; or when `step_limit` forbids a smaller η.
    It starts at AᵀA's mean eigenvalue, not its largest: ‖a_i‖²/η overestimates for any η.
    """
    eta = first = float(rows.lengths @ rows.lengths) / rows.d or 1.0
    overestimates = rows.lengths**2 / eta
    floor = max(least_eigenvalue or float(np.min(ridge)), EPSILON * first)
    while True:
        shifted = np.full(rows.d, eta) + ridge
        B = sample(rows, overestimates, constants.oversampling, rng)
        inner = InnerSolver(B, shifted, eta, rows.tally, step_limit=step_limit, constants=constants)
        estimates, fits = estimate_scores(rows, shifted, inner, rng, constants)
        overestimates = constants.safety * estimates
        variances = np.linalg.eigvalsh(fits @ fits.T) / constants.probes
        yield Stage(eta, estimates, overestimates, 1 / variances[-1], inner.size)
        passed_least = least_eigenvalue is None and eta * variances.sum() < 0.5
        if eta <= floor or passed_least or inner.limited:
            return
        eta = max(eta * constants.shrink, floor)
