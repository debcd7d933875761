"""Coordinate steps that cut the inner solver's error by a constant factor.

From Agarwal, Kakade, Kidambi, Lee, Netrapalli and Sidford, "Leverage Score Sampling for Faster
Accelerated Regression and ERM". `lengths` are the rows', and `least` is AᵀA's least eigenvalue.
"""

import math

import numpy as np

from sketchviz.arrays import Array


def unsampled_steps(lengths: Array, least: float) -> float:
    """Theorem 4: n + Σ‖a_i‖/√λ_min, which is at most n + √(nκ_sum)."""
    return lengths.size + float(lengths.sum()) / math.sqrt(least)


def sampled_steps(lengths: Array, scores: Array, least: float, factor: float = 1.0) -> float:
    """Theorem 5: d + Σ‖a_i‖√σ_i/√λ_min, which is at most d + √(dκ_sum).

    It bounds the mean of Theorem 4 over samples that keep row i with chance min(1, `factor`·σ_i).
    The paper hides that factor in its Õ.
    """
    chances = factor * scores
    return float(chances.sum() + lengths @ np.sqrt(chances / least))
