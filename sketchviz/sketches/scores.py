"""Leverage scores of rows: a_iᵀ(AᵀA + ν²I)⁺a_i, exact or approximate."""

import math

import numpy as np

from sketchviz.arrays import Array, rank_tolerance
from sketchviz.matrices import DenseMatrix, Matrix, blocks, triangular_factor
from sketchviz.sketches.hashing import sjlt

SCORE_METHODS = ("exact", "fast")
_OVERSAMPLING = 8


def leverage_scores(A: Matrix, nu: float, method: str, rng: np.random.Generator) -> Array:
    """One score a row. They sum to the rank if ν = 0, else to the degrees of freedom.

    "exact" costs O(nd²). "fast" whitens with a sketch of A and projects onto O(log n) random
    directions, for O(nd log n + d³); its scores are right to within a modest factor.
    """
    n, d = A.shape
    stand_in = A
    if method == "fast" and _OVERSAMPLING * d < n:
        stand_in = DenseMatrix(A.sketched(sjlt(n, _OVERSAMPLING * d, 4, rng)))
    whitener = _whitener(triangular_factor(stand_in), nu, n)
    directions = math.ceil(6 * math.log(n + 1))
    if method == "fast" and directions < whitener.shape[1]:
        projection = rng.standard_normal((whitener.shape[1], directions))
        whitener = whitener @ projection / math.sqrt(directions)
    return np.concatenate([np.square(A.rows(rows) @ whitener).sum(axis=1) for rows in blocks(n, d)])


def _whitener(triangle: Array, nu: float, n: int) -> Array:
    """W with WWᵀ = (RᵀR + ν²I)⁺ on the row space of R."""
    # Plain scores ignore the columns' units, so the rank is judged without them.
    scales = np.linalg.norm(triangle, axis=0) if nu == 0 else np.ones(triangle.shape[1])
    scales[scales == 0] = 1.0
    _, sigma, Vt = np.linalg.svd(triangle / scales, full_matrices=False)
    kept = sigma > rank_tolerance(n) * sigma[0]
    return Vt[kept].T / np.hypot(sigma[kept], nu) / scales[:, None]
