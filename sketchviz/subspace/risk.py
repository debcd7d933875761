"""Estimating Ax from b = Ax + noise within a subspace, as λ → 0.

§VIII of Lacotte and Pilanci, "Adaptive and Oblivious Randomized Subspace Methods for
High-Dimensional Optimization". The noise is N(0, σ²I/n), and ‖x‖ ≤ 1.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import orth

from sketchviz.arrays import Array
from sketchviz.subspace.bases import Subspace, spectral_norm
from sketchviz.subspace.checks import positive, real_array, vector


@dataclass(frozen=True)
class Risk:
    """The two parts of sup E‖A(x̂ − x)‖², the supremum being over the unit ball."""

    variance: float
    squared_bias: float

    @property
    def total(self) -> float:
        return self.variance + self.squared_bias


def least_squares_estimate(subspace: Subspace, observations: Array) -> Array:
    """The zero-order estimate Qα (d,), where α minimises ‖AQα − b‖ for b (n,)."""
    observations = vector("observations", observations, len(subspace.image))
    return subspace.basis @ np.linalg.lstsq(subspace.image, observations)[0]


def worst_case_risk(A: Array, subspace: Subspace, noise: float) -> Risk:
    """The exact risk (74) of `least_squares_estimate` at noise level σ = `noise`.

    The variance counts the rank of AQ where the paper has m; they differ once m passes rank(A).
    """
    A = real_array("A", A, 2)
    subspace.require_fit(A)
    reached = orth(subspace.image)
    variance = positive("noise", noise) ** 2 * reached.shape[1] / len(A)
    return Risk(variance, spectral_norm(A - reached @ (reached.T @ A)) ** 2)
