"""Factorisations of BᵀB + ν²I, where B is a sketch of A or A itself."""

import math

import numpy as np
from scipy import linalg
from scipy.linalg import blas, lapack

from sketchviz.arrays import Array, norm, rank_tolerance
from sketchviz.matrices import DenseMatrix, Matrix, triangle_of, triangular_factor
from sketchviz.matrices.blas import cholesky
from sketchviz.solvers.inverses import (
    Factor,
    PseudoInverse,
    Spectral,
    Triangular,
    Woodbury,
    solve_squared,
)

# Squaring B loses twice its condition number's digits; this leaves four to precondition with.
SAFE_CONDITION = 1e6


def factorize(B: Matrix, nu: float, targets: Array | None = None, single: bool = False) -> Factor:
    """The cheapest factorisation that is safe: Woodbury, Cholesky, QR, then the SVD.

    With `single`, the result need only be within a factor of 2 of BᵀB + ν²I.
    """
    return by_squaring(B, nu, targets, single) or by_qr(B, nu, targets)


def suits_single_precision(squared_norm: float, nu: float) -> bool:
    """Whether a sketch of this Frobenius norm is worth storing, and squaring, in float32."""
    return nu > 1e-12 and squared_norm < min(1e8 * nu**2, 1e30)


def by_squaring(
    B: Matrix, nu: float, targets: Array | None = None, single: bool = False
) -> Triangular | Woodbury | None:
    """Through a Gram matrix, or None if that is not safe."""
    m, d = B.shape
    if m >= d:
        gram, slack = _gram(B, nu, single)
        if (R := _cholesky(gram, nu, _blur(B))) is None:
            return None
        solutions = None if targets is None else solve_squared(R, B.transposed_times(targets))
        return Triangular(R, nu, solutions, slack=slack)
    if nu == 0:
        return None
    gram, slack = _gram(B.transposed(), nu, single)
    # Dividing by ν² magnifies rounding by ‖B‖²/ν², however well conditioned BBᵀ is.
    if np.trace(gram) > (SAFE_CONDITION * nu) ** 2 or (R := _cholesky(gram, nu, 0.0)) is None:
        return None
    solutions = None if targets is None else B.transposed_times(solve_squared(R, targets))
    return Woodbury(B, R, nu, solutions, slack)


def diagonalize(B: Matrix, nu: float) -> Spectral:
    """Safe for any ν above ‖B‖/SAFE_CONDITION."""
    wide = B.shape[0] < B.shape[1]
    gram = (B.transposed() if wide else B).gram()
    values, vectors = linalg.eigh(
        gram, lower=False, overwrite_a=True, check_finite=False, driver="evd"
    )
    return Spectral(B if wide else None, np.maximum(values, 0), DenseMatrix(vectors), nu)


def by_qr(B: Matrix, nu: float, targets: Array | None) -> Triangular | PseudoInverse:
    m, d = B.shape
    full = triangular_factor(B, targets)
    if nu > 0 or m < d:
        full = triangle_of(np.vstack([full, nu * np.eye(d, full.shape[1])]))
    R, projected = np.asfortranarray(full[:d, :d]), full[:d, d:]
    # Rank is judged with each column in units of its own uncertainty, whatever it measures.
    tolerance = rank_tolerance(max(m, d))
    units = np.linalg.norm(R, axis=0) + _blur(B) / tolerance
    units[units == 0] = 1.0
    if _condition(R, units) * tolerance * d > 1:
        sigma = np.linalg.svd(R / units, compute_uv=False)
        noise = tolerance * max(sigma[0], 1.0)
        if (rank := int((sigma > noise).sum())) < d:
            U, sigma, Vt = np.linalg.svd(R / units)
            rows = _without_false_ties(sigma[:rank], Vt, noise) * units
            return _pseudo_inverse(rows, None if targets is None else U[:, :rank].T @ projected)
    solutions = None if targets is None else linalg.solve_triangular(R, projected)
    return Triangular(R, nu, solutions, by_qr=True)


def _blur(B: Matrix) -> Array | float:
    return B.blur.columns if B.blur else 0.0


def _gram(B: Matrix, nu: float, single: bool) -> tuple[Array, float]:
    """BᵀB in float64, and its slack. Summed in float32, its error E must be small beside ν².

    What is factored is then within a factor of 1/(1 − ‖E‖/ν²) of BᵀB + ν²I, through Woodbury too.
    """
    if not single:
        return B.gram(), 1.0
    gram = B.gram(np.float32).astype(np.float64, order="F")
    probe = np.random.default_rng(0).standard_normal(len(gram))
    for _ in range(3):  # power iteration, allowed to fall short of ‖E‖ by a factor of 5
        probe /= norm(probe) or 1.0
        probe = blas.dsymv(1.0, gram, probe) - B.normal_product(probe)
    if (error := 5 * norm(probe) / nu**2) <= 0.5:
        return gram, 1 / (1 - error)
    del gram
    return B.gram(), 1.0


def _cholesky(gram: Array, nu: float, blur: Array | float) -> Array | None:
    diagonal = np.einsum("ii->i", gram)
    diagonal += nu**2
    # A singular value anywhere near the blur must show as unsafe, so that QR judges the rank.
    units = np.sqrt(diagonal) + SAFE_CONDITION * math.sqrt(diagonal.size) * blur
    if (R := cholesky(gram)) is None:
        return None
    if units @ units < (SAFE_CONDITION * nu) ** 2 or _condition(R, units) < SAFE_CONDITION:
        return R
    return None


def _without_false_ties(sigma: Array, Vt: Array, noise: float) -> Array:
    """The rows diag(sigma)·Vᵀ, changed within `noise` so that no column is tied by noise alone.

    The shortest solution would otherwise trade a large coefficient of an unrelated column against
    those of the dependent ones.
    """
    rank = sigma.size
    rows, null = sigma[:, None] * Vt[:rank], Vt[rank:].copy()
    doubts = noise * np.linalg.norm(Vt[:rank] / sigma[:, None], axis=0)
    null[:, np.linalg.norm(null, axis=0) < np.minimum(doubts, 1e-3)] = 0.0
    misses = rows @ null.T
    return rows - misses @ null if np.linalg.norm(misses) <= noise else rows


def _pseudo_inverse(rows: Array, values: Array | None) -> PseudoInverse:
    """From independent `rows` with rowsᵀrows = BᵀB; solutions satisfy rows·x = values."""
    # Householder QR is accurate row by row only if the largest come first.
    order = np.argsort(-np.linalg.norm(rows, axis=0))
    Q, T, pivots = linalg.qr(rows.T[order], mode="economic", pivoting=True)
    basis = Q[np.argsort(order)]
    solutions = None
    if values is not None:
        solutions = basis @ linalg.solve_triangular(T, values[pivots], trans="T")
    R = triangular_factor(DenseMatrix(T.T)) if T.size else T
    return PseudoInverse(basis, np.asfortranarray(R), solutions)


def _condition(R: Array, units: Array) -> float:
    """An estimate for R/units, whose norm counts as at least 1."""
    powers = np.exp2(np.rint(np.log2(units)))  # scaling by these is undone exactly, so no copy
    R /= powers
    reciprocal = lapack.dtrcon(R)[0] * min(lapack.dlantr("1", R), 1.0)
    R *= powers
    return 1 / reciprocal if reciprocal > 0 else np.inf
