"""Factorisations of BᵀB + ν²I, where B is a sketch of A or A itself."""

import math

import numpy as np
from scipy import linalg
from scipy.linalg import lapack

from sketchviz.arrays import EPSILON, Array, Indices, norm, rank_tolerance
from sketchviz.matrices import DenseMatrix, Matrix, triangle_of, triangular_factor
from sketchviz.matrices.blas import cholesky
from sketchviz.matrices.triangle import solve_squared
from sketchviz.solvers.inverses import Factor, PseudoInverse, Spectral, Triangular, Woodbury

# Squaring B loses twice its condition number's digits; this leaves four to precondition with.
SAFE_CONDITION = 1e6


def factorize(B: Matrix, nu: float, targets: Array | None = None, single: bool = False) -> Factor:
    """The cheapest factorisation that is safe: Woodbury, Cholesky, QR, then the SVD.

    With `single`, the result need only be within a factor of 2 of BᵀB + ν²I.
    """
    return by_squaring(B, nu, targets, single) or by_qr(B, nu, targets)


def by_squaring(
    B: Matrix, nu: float, targets: Array | None = None, single: bool = False
) -> Triangular | Woodbury | None:
    """Cholesky of the smaller Gram matrix of B (m×d) plus ν²I, or None if that is not safe."""
    wide = B.shape[0] < B.shape[1]
    # A Gram matrix from products of low precision has too few digits to spare.
    if B.precision > EPSILON or (wide and nu == 0):
        return None
    R = _cholesky(B, nu, np.float32) if single else None
    if R is None or not (error := _rounding_error(R, B, nu)) <= 0.5:
        del R
        R, error = _cholesky(B, nu, np.float64), 0.0
    if R is None:
        return None
    if wide:
        solutions = None if targets is None else B.transposed_times(solve_squared(R, targets))
        return Woodbury(B, R, nu, solutions, 1 / (1 - error))
    solutions = None if targets is None else solve_squared(R, B.transposed_times(targets))
    return Triangular(R, nu, solutions, 1 / (1 - error))


def diagonalize(B: Matrix, nu: float) -> Spectral:
    """The eigenpairs of B's smaller Gram matrix, safe for any ν above ‖B‖/SAFE_CONDITION."""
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
    scales = np.linalg.norm(R, axis=0) + _column_errors(B) / tolerance
    scales[scales == 0] = 1.0
    if _condition(R, scales) * tolerance * d > 1:
        sigma = np.linalg.svd(R / scales, compute_uv=False)
        noise = tolerance * max(sigma[0], 1.0)
        if (rank := int((sigma > noise).sum())) < d:
            return _pseudo_inverse(R, projected, scales, rank, noise)
    solutions = None if targets is None else linalg.solve_triangular(R, projected)
    return Triangular(R, nu, solutions)


def _column_errors(B: Matrix) -> Array | float:
    return B.data_error.columns if B.data_error else 0.0


def _cholesky(B: Matrix, nu: float, dtype: type) -> Array | None:
    """R with RᵀR = G + ν²I for B's smaller Gram matrix G, which is summed as `dtype`."""
    wide = B.shape[0] < B.shape[1]
    # Woodbury's R stays in that type, to halve what each step reads. A d×d R is made in float64.
    gram = B.transposed().gram(dtype) if wide else B.gram(dtype).astype(float, copy=False)
    diagonal = np.einsum("ii->i", gram)
    diagonal += nu**2
    # A singular value near the data's errors must show as unsafe, so that QR judges the rank.
    errors = 0.0 if wide else _column_errors(B)
    scales = np.sqrt(diagonal) + SAFE_CONDITION * math.sqrt(diagonal.size) * errors
    if scales @ scales < (SAFE_CONDITION * nu) ** 2:
        return cholesky(gram)
    # Woodbury's division by ν² magnifies rounding by ‖B‖²/ν², however well conditioned BBᵀ is.
    R = None if wide else cholesky(gram)
    return R if R is not None and _condition(R, scales) < SAFE_CONDITION else None


def _rounding_error(R: Array, B: Matrix, nu: float) -> float:
    """A high estimate e of `_cholesky`'s ‖RᵀR − G − ν²I‖/ν². The factor's slack is 1/(1 − e)."""
    tall = B.transposed() if B.shape[0] < B.shape[1] else B
    probe = np.random.default_rng(0).standard_normal(len(R))
    for _ in range(3):  # power iteration, allowed to fall short of the norm by a factor of 5
        probe /= norm(probe) or 1.0
        probe = DenseMatrix(R).normal_product(probe) - tall.normal_product(probe) - nu**2 * probe
    return 5 * norm(probe) / nu**2


def _pseudo_inverse(
    R: Array, projected: Array, scales: Array, rank: int, noise: float
) -> PseudoInverse:
    """Of R cut to this rank, with the shortest solutions of Rx = `projected` (d×k, k ≥ 0).

    Each group of dependent columns gets a basis of its own. Rounding would otherwise let the
    shortest solution trade a large coefficient outside the group against small ones inside it.
    """
    U, sigma, Vt = np.linalg.svd(R / scales)
    groups = _dependent_groups(sigma[:rank], Vt, noise)
    free = np.setdiff1d(np.arange(len(R)), np.concatenate(groups))
    basis, filled = np.zeros((len(R), rank)), free.size
    basis[free, np.arange(filled)] = 1.0
    for group in groups:
        span = Vt[:rank, group]
        if group.size < len(R):  # its singular values are 1 in the group's row space, else 0
            _, lengths, span = np.linalg.svd(span, full_matrices=False)
            span = span[lengths > 0.5]
        # Householder QR is accurate row by row only if the largest come first.
        order = np.argsort(-scales[group])
        Q = linalg.qr((span * scales[group]).T[order], mode="economic", pivoting=True)[0]
        basis[group[order], filled : filled + len(span)] = Q
        filled += len(span)
    rows = sigma[:rank, None] * Vt[:rank] * scales
    reduced = np.hstack([rows @ basis, U[:, :rank].T @ projected])
    full = triangle_of(reduced) if rank else reduced
    T = np.asfortranarray(full[:, :rank])
    solutions = basis @ linalg.solve_triangular(T, full[:, rank:]) if projected.size else None
    return PseudoInverse(basis, T, solutions, groups)


def _dependent_groups(sigma: Array, Vt: Array, noise: float) -> list[Indices]:
    """The sets of columns that null vectors tie together, not counting ties that are only noise.

    `sigma` holds the singular values above `noise`, and the remaining rows of Vt are null.
    """
    from scipy.sparse.csgraph import connected_components  # slow to import, and seldom needed

    rank = sigma.size
    ties = Vt[rank:].T @ Vt[rank:]  # the projector on the null space
    lengths = np.sqrt(np.diag(ties))
    doubts = np.minimum(noise * np.linalg.norm(Vt[:rank] / sigma[:, None], axis=0), 1e-3)
    tied = np.abs(ties) > np.maximum(np.outer(doubts, lengths), np.outer(lengths, doubts))
    labels = connected_components(tied, directed=False)[1]
    cut = ties * ((labels[:, None] != labels) | ~tied.any(axis=0))
    if np.linalg.norm(cut) > 0.1 or np.linalg.norm(sigma[:, None] * Vt[:rank] @ cut) > noise:
        return [np.arange(len(Vt))]  # a weak tie was real
    return [np.flatnonzero(labels == label) for label in np.unique(labels[tied.any(axis=0)])]


def _condition(R: Array, scales: Array) -> float:
    """Estimate the condition number of R/scales, whose norm counts as at least 1."""
    powers = np.exp2(np.rint(np.log2(scales)))  # scaling by these is undone exactly, so no copy
    R /= powers
    reciprocal = lapack.dtrcon(R)[0] * min(lapack.dlantr("1", R), 1.0)
    R *= powers
    return 1 / reciprocal if reciprocal > 0 else np.inf
