"""The error of IHS with one sketch throughout, from the eigenvalues of C_S.

Section 3 of Lacotte and Pilanci, "Faster Least Squares Optimization".
"""

import numpy as np
from numpy.typing import ArrayLike

from sketchviz.arrays import Array
from sketchviz.theory import laws, rates
from sketchviz.theory.laws import Edges

_NODES = 512


def expected_error(
    eigenvalues: Array, step: float, iterations: int, masses: Array | None = None
) -> Array:
    """Theorem 3.3: Γ_t(μ), the mean of (1 − μ/λ)^(2t), for t = 0 … `iterations`."""
    factors = np.square(1 - step / np.ravel(eigenvalues))
    return np.average(factors ** np.arange(iterations + 1)[:, None], axis=1, weights=masses)


def limit_edges(law: str | None, n: int, d: int, m: int) -> Edges:
    if law == "orthogonal":
        return laws.orthogonal_edges(n, d, m)
    return laws.marchenko_pastur_edges(d, m)


def limit_error(law: str | None, n: int, d: int, m: int, step: float, iterations: int) -> Array:
    """Γ_t(μ) as n, d and m grow in proportion."""
    orthogonal = law == "orthogonal"
    if m <= d or (orthogonal and m + d > n):
        raise ValueError(f"m must exceed d, and be at most n − d for orthogonal rows; got {m}.")
    lower, upper = limit_edges(law, n, d, m)
    # In this angle the density's square-root edges are smooth, so the midpoint rule is accurate.
    angle = np.pi * (np.arange(_NODES) + 0.5) / _NODES
    at = lower + (upper - lower) * np.sin(angle / 2) ** 2
    if orthogonal:
        density = laws.orthogonal_density(at, n, d, m)
    else:
        density = laws.marchenko_pastur_density(at, d, m)
    return expected_error(at, step, iterations, density * np.sin(angle))


def best_step(edges: Edges, momentum: float = 0.0) -> float:
    """Balances the two ends of the spectrum: μ* of Theorem 3.4 on Marchenko–Pastur's edges."""
    return 2 * (1 + momentum) / (1 / edges.lower + 1 / edges.upper)


def best_momentum(edges: Edges) -> float:
    """Which is also the rate that it reaches."""
    return rates.conjugate_rate(edges.upper / edges.lower)


def momentum_rate(edges: Edges, step: ArrayLike, momentum: ArrayLike) -> Array:
    """The long-run rate of Polyak-IHS: the squared spectral radius of (3.11)."""
    mu, beta = np.asarray(step, dtype=float), np.asarray(momentum, dtype=float)
    half_trace = np.maximum(*(np.abs(1 + beta - mu / edge) for edge in edges)) / 2
    return np.maximum(beta, (half_trace + np.sqrt(np.maximum(half_trace**2 - beta, 0))) ** 2)
