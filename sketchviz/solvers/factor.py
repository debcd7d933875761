"""Factorisations of BᵀB + ν²I, where B is a sketch of A or A itself."""

import math

import numpy as np
from scipy import linalg
from scipy.linalg import blas, lapack

from sketchviz.arrays import EPSILON, Array, Indices, norm, rank_tolerance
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
    """Cholesky of the smaller Gram matrix of B (m×d) plus ν²I, or None if that is not safe."""
    m, d = B.shape
    if B.precision > EPSILON:  # a Gram matrix from such products has too few digits to spare
        return None
    if m >= d:
        gram, slack = _gram(B, nu, single)
        if (R := _cholesky(gram, nu, _column_errors(B))) is None:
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


def _cholesky(gram: Array, nu: float, errors: Array | float) -> Array | None:
    diagonal = np.einsum("ii->i", gram)
    diagonal += nu**2
    # A singular value near the data's errors must show as unsafe, so that QR judges the rank.
    scales = np.sqrt(diagonal) + SAFE_CONDITION * math.sqrt(diagonal.size) * errors
    if (R := cholesky(gram)) is None:
        return None
    if scales @ scales < (SAFE_CONDITION * nu) ** 2 or _condition(R, scales) < SAFE_CONDITION:
        return R
    return None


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
