"""How many directions of A outweigh the regularisation."""

from typing import Any

import numpy as np

from sketchviz import checks
from sketchviz.arrays import Array


def weights(sigma: Array, nu: float) -> Array:
    """w_j = σ_j²/(σ_j² + ν²), and 0 where both are 0."""
    size = np.hypot(sigma, nu)
    return np.divide(sigma, size, out=np.zeros(sigma.shape), where=size > 0) ** 2


def effective_dimension(singular_values: Any, nu: float) -> float:
    """d_e = Σ w_j / max w_j with w_j = σ_j²/(σ_j² + ν²): the rank if ν = 0, and 0 if A = 0."""
    sigma = checks.real_array("singular_values", singular_values, [1])
    checks.require_finite("singular_values", sigma)
    if sigma.min() < 0:
        raise ValueError(f"singular_values must be at least 0; got {sigma.min():g}.")
    size = np.hypot(sigma, checks.number("nu", nu))
    kept = sigma > 0
    roots = sigma[kept] / size[kept]
    return float(np.square(roots / roots.max()).sum()) if kept.any() else 0.0


def condition_number(sigma: Array, nu: float) -> float:
    """Of H = AᵀA + ν²I on the row space of A."""
    smallest = np.hypot(sigma.min(), nu)
    return float((np.hypot(sigma.max(), nu) / smallest) ** 2) if smallest > 0 else np.inf
