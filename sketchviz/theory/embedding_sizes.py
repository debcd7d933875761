"""How many rows a sketch needs, and what it then guarantees.

From Lacotte and Pilanci, "Fast Convex Quadratic Optimization Solvers with Adaptive
Sketching-based Preconditioners". Distortion is ‖C_S − I‖, and `failure` is the paper's δ.
"""

import math
from typing import NamedTuple


class DoublingLimits(NamedTuple):
    size: float
    doublings: int


def srht_critical_size(d_e: float, n: int, failure: float) -> float:
    """m_δ of Theorem 5.1: m_δ/ρ rows leave a distortion of at most max(√ρ, ρ)."""
    _require_probability(failure)
    spread = math.sqrt(d_e) + math.sqrt(8 * math.log(2 * n / failure))
    return 16 * math.log(16 * d_e / failure) * spread**2


def gaussian_critical_size(d_e: float, failure: float) -> float:
    """m_δ of Theorem 5.2: m_δ/ρ rows leave a distortion of at most 2√ρ + ρ."""
    _require_probability(failure)
    return (math.sqrt(d_e) + math.sqrt(8 * math.log(16 / failure))) ** 2


def srht_size(distortion: float, d_e: float, n: int, failure: float) -> float:
    """Rows that Theorem 5.1 asks for. It promises nothing if they exceed n."""
    return srht_critical_size(d_e, n, failure) / min(distortion**2, distortion)


def gaussian_size(distortion: float, d_e: float, failure: float) -> float:
    """Rows that Theorem 5.2 asks for."""
    return gaussian_critical_size(d_e, failure) / (math.sqrt(1 + distortion) - 1) ** 2


def sjlt_size(distortion: float, d_e: float, failure: float) -> float:
    """Table 1's order d_e²/δ for one non-zero a column, with a constant.

    The mean squared Frobenius norm of C_S − I is at most (d_e² + d_e)/m, and Markov's inequality
    does the rest. More non-zeros leave that mean as it is, so the size is enough for them too.
    """
    _require_probability(failure)
    return (d_e**2 + d_e) / (failure * distortion**2)


def covariance_bound(dimension: float, m: int, failure: float) -> float:
    """Theorem 5.3: on ‖Σ̃ − Σ‖/‖Σ‖ from m Gaussian samples, where `dimension` is tr Σ/‖Σ‖."""
    ratio = gaussian_critical_size(dimension, failure) / m
    return 2 * math.sqrt(ratio) + ratio


def doubling_limits(sufficient: float, initial: int) -> DoublingLimits:
    """Theorem 4.1, where `sufficient` rows leave a distortion of at most the test's √ρ."""
    doublings = max(0, math.ceil(math.log2(sufficient / initial)))
    return DoublingLimits(max(initial, 2 * sufficient), doublings)


def sketch_and_solve_excess(d: int, m: int) -> float:
    """The mean of f(x)/f(x*) − 1 for a Gaussian sketch and ν = 0; infinite if m ≤ d + 1."""
    return d / (m - d - 1) if m > d + 1 else math.inf


def _require_probability(failure: float) -> None:
    if not 0 < failure < 1:
        raise ValueError(f"failure must lie strictly between 0 and 1; got {failure!r}.")
