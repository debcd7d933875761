"""The mean error of IHS with a new sketch at every step, for ν = 0.

Section 4 of Lacotte and Pilanci, "Faster Least Squares Optimization".
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sketchviz.arrays import Array
from sketchviz.theory import rates

SPARE_ROWS = 4  # θ₂ is infinite unless m ≥ d + 4


class Moments(NamedTuple):
    """E[C_S⁻¹] = first·I and E[C_S⁻²] = second·I: the paper's θ₁ and θ₂."""

    first: float
    second: float

    @property
    def best_step(self) -> float:
        return self.first / self.second

    @property
    def best_rate(self) -> float:
        return 1 - self.first**2 / self.second

    def rate(self, step: ArrayLike) -> Array:
        """Theorem 4.1: the factor by which one step multiplies the mean error."""
        mu = np.asarray(step, dtype=float)
        return 1 - 2 * mu * self.first + mu**2 * self.second

    def momentum_rate(self, step: ArrayLike, momentum: ArrayLike) -> Array:
        """Λ(μ, β), the long-run rate of the mean error: the spectral radius of (4.7)."""
        mu, beta = np.broadcast_arrays(np.asarray(step, float), np.asarray(momentum, float))
        gamma = 1 + beta - mu * self.first
        eta = gamma**2 + mu**2 * (self.second - self.first**2)
        zero = np.zeros(mu.shape)
        rows = [[eta, 2 * gamma, zero + 1], [-beta * gamma, -beta, zero], [beta**2, zero, zero]]
        matrices = np.moveaxis(np.array(rows), (0, 1), (-2, -1))
        return np.abs(np.linalg.eigvals(matrices)).max(axis=-1)


def exact_moments(law: str | None, n: int, d: float, m: int) -> Moments:
    """Of a Haar sketch if `law` is "orthogonal", and otherwise of a Gaussian one.

    The paper gives Haar's only as a limit, whose step is so long for m near d that the mean error
    grows. These are exact: C_S⁻¹ has the eigenvalues of (m/n)(I + W⁻¹W′), for independent Wishart
    matrices with m and n − m degrees of freedom.
    """
    if m - SPARE_ROWS < d:
        raise ValueError(f"m must be at least d + {SPARE_ROWS} = {d + SPARE_ROWS:g}; got {m}.")
    if law != "orthogonal":
        return Moments(*rates.inverse_moments(law, n, d, m))
    if m > n:
        raise ValueError(f"m must be at most n = {n} for orthogonal rows; got {m}.")
    spare, rest = m - d, n - m
    mean = rest / (spare - 1)
    square = mean * ((rest + 1) * (m - 1) + (spare - 2) * d + 2) / (spare * (spare - 3))
    return Moments(m / n * (1 + mean), (m / n) ** 2 * (1 + 2 * mean + square))
