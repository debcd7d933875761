"""Estimating Ax from b = Ax + noise within a subspace, as λ → 0.

§VIII of Lacotte and Pilanci, "Adaptive and Oblivious Randomized Subspace Methods for
High-Dimensional Optimization". The noise is N(0, σ²I/n), and ‖x‖ ≤ 1.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import orth

from sketchviz.arrays import Array
from sketchviz.subspace.bases import Subspace
from sketchviz.subspace.checks import finite_array, positive


@dataclass(frozen=True, eq=False)
class Risk:
    """The two parts of sup E‖A(x̂ − x)‖², and the x of the unit ball that attains it."""

    variance: float
    squared_bias: float
    hardest: Array


def least_squares_estimate(subspace: Subspace, observations: Array) -> Array:
    """The zero-order estimate Qα, where α minimises ‖AQα − b‖, for each column b (n,)."""
    observations = finite_array("observations", observations, 2)
    if len(observations) != len(subspace.image):
        raise ValueError(f"observations must have {len(subspace.image)} rows, as A has")
    return subspace.basis @ np.linalg.lstsq(subspace.image, observations)[0]


def worst_case_risk(A: Array, subspace: Subspace, noise: float) -> Risk:
    """The exact risk (74) of `least_squares_estimate` at noise level σ = `noise`.

    The variance counts the rank of AQ where the paper has m; they differ once m passes rank(A).
    """
    A = finite_array("A", A, 2)
    subspace.require_fit(A)
    reached = orth(subspace.image)
    variance = positive("noise", noise) ** 2 * reached.shape[1] / len(A)
    missed = A - reached @ (reached.T @ A)
    # LAPACK's search for one eigenpair can return none when the top eigenvalues are equal.
    direction = missed.T @ np.linalg.eigh(missed @ missed.T)[1][:, -1]
    bias = float(np.linalg.norm(direction))
    return Risk(variance, bias**2, direction / (bias or 1.0))
