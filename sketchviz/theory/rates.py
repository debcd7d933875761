"""Step sizes and convergence rates. A rate is the factor by which δ shrinks in one iteration.

Both papers of Lacotte and Pilanci write ρ, for different things. Here:

- `deviation` is that of "Fast Convex Quadratic Optimization Solvers with Adaptive
  Sketching-based Preconditioners": ‖C_S − I‖ ≤ √deviation.
- `aspect` is that of "Faster Least Squares Optimization": the eigenvalues of C_S lie within
  (1 ± √aspect)², so aspect ≈ d/m.
"""

import math
from typing import NamedTuple

import numpy as np

from sketchviz.arrays import Array


class Guarantee(NamedTuple):
    """δ_t ≤ constant · rateᵗ · δ_0."""

    constant: float
    rate: float


def ihs_guarantee(deviation: float) -> Guarantee:
    """With step 1 − deviation."""
    return Guarantee(1.0, deviation)


def pcg_guarantee(deviation: float) -> Guarantee:
    root = math.sqrt(1 - deviation)
    return Guarantee(4.0, (1 - root) / (1 + root))


def progress_threshold(guarantee: Guarantee, deviation: float, steps: int) -> float:
    """The most that δ̃ may be, relative to its start, after `steps` steps with a good sketch."""
    root = math.sqrt(deviation)
    return guarantee.constant * (1 + root) / (1 - root) * guarantee.rate**steps


def estimate_bounds(distortion: Array) -> tuple[Array, Array]:
    """Lemmas 2.1 and 2.2: the least and the most that δ/δ̃ can be, given ‖C_S − I‖."""
    return np.maximum(1 - distortion, 0.0), 1 + distortion


def padded_aspect(d: float, m: int) -> float:
    """d/m, raised a little since a finite sample overshoots its law, and kept below 1."""
    return min((math.sqrt(max(d, 0.0)) + 1) ** 2 / m, 0.9)


def ihs_step(aspect: float) -> float:
    return (1 - aspect) ** 2 / (1 + aspect)


def ihs_rate(aspect: float) -> float:
    return 4 * aspect / (1 + aspect) ** 2


def polyak_parameters(aspect: float) -> tuple[float, float]:
    """Step and momentum; the asymptotic rate is `aspect`."""
    return (1 - aspect) ** 2, aspect


def descent_rate(condition: float) -> float:
    """Of gradient descent or IHS with the best step, given the condition number they face."""
    return (1 - 2 / (condition + 1)) ** 2


def conjugate_rate(condition: float) -> float:
    """Of CG or PCG, up to a constant of 4."""
    return descent_rate(math.sqrt(condition))


def inverse_moments(law: str | None, n: int, d: float, m: int) -> tuple[float, float]:
    """θ₁ and θ₂ with E[C_S⁻¹] = θ₁I and E[C_S⁻²] = θ₂I, for m ≥ d + 4.

    Exact for Gaussian sketches and asymptotic for orthogonal ones, whose published form is
    rescaled here to E[SᵀS] = I.
    """
    if law == "orthogonal":
        share = m / n
        second = (n - d) * (d * d + m * n - 2 * d * m) / (m - d) ** 3
        return share * (n - d) / (m - d), share**2 * second
    return m / (m - d - 1), m * m * (m - 1) / ((m - d) * (m - d - 1) * (m - d - 3))
