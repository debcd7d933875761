"""Factorisations of BᵀB + ν²I, where B is a sketch of A or A itself."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import linalg
from scipy.linalg import blas, lapack

from sketchviz.arrays import Array, norm, rank_tolerance
from sketchviz.matrices import (
    DenseMatrix,
    Matrix,
    blocks,
    gram_in_blocks,
    triangle_of,
    triangular_factor,
)

# Squaring B loses twice its condition number's digits; this leaves four to precondition with.
_SAFE_CONDITION = 1e6


@dataclass(frozen=True)
class Triangular:
    """BᵀB + ν²I = RᵀR."""

    R: Array
    nu: float
    solutions: Array | None  # of the ridge problem in B, a column for each target
    by_qr: bool = False

    def solve(self, z: Array) -> Array:
        return _solve_squared(self.R, z)

    def degrees_of_freedom(self) -> float:
        return _degrees_of_freedom(self.R, self.nu)


@dataclass(frozen=True)
class Woodbury:
    """For a wide B: BBᵀ + ν²I = RᵀR, and the inverse is (I − Bᵀ(RᵀR)⁻¹B)/ν²."""

    B: Matrix
    R: Array
    nu: float
    solutions: Array | None
    by_qr = False

    def solve(self, z: Array) -> Array:
        return (z - self.B.transposed_times(_solve_squared(self.R, self.B.times(z)))) / self.nu**2

    def degrees_of_freedom(self) -> float:
        return _degrees_of_freedom(self.R, self.nu)


@dataclass(frozen=True)
class PseudoInverse:
    """For a numerically singular matrix, kept as basis·RᵀR·basisᵀ on its range."""

    basis: Array
    R: Array
    solutions: Array | None
    by_qr = True

    def solve(self, z: Array) -> Array:
        return self.basis @ _solve_squared(self.R, z @ self.basis)

    def degrees_of_freedom(self) -> float:
        return float(len(self.R))


Factor = Triangular | Woodbury | PseudoInverse


def factorize(B: Matrix, nu: float, targets: Array | None = None) -> Factor:
    """The cheapest factorisation that is safe: Woodbury, Cholesky, QR, then the SVD."""
    m, d = B.shape
    if m < d and nu > 0 and (woodbury := _woodbury(B, nu, targets)):
        return woodbury
    if m >= d and (R := _cholesky(_gram(B, nu), nu)) is not None:
        solutions = None if targets is None else _solve_squared(R, B.transposed_times(targets))
        return Triangular(R, nu, solutions)
    return _orthogonal(B, nu, targets)


def suits_single_precision(squared_norm: float, nu: float) -> bool:
    """Whether a sketch of this Frobenius norm is worth storing, and squaring, in float32."""
    return nu > 1e-12 and squared_norm < min(1e8 * nu**2, 1e30)


def _gram(B: Matrix, nu: float) -> Array:
    """BᵀB in float64. From a float32 B, its error E must be shown to be small beside ν².

    With ‖E‖ ≤ ν²/2, what is factored is within a factor of 2 of BᵀB + ν²I, through Woodbury too.
    """
    gram = B.gram()
    if gram.dtype == np.float64:
        return gram
    gram = gram.astype(np.float64, order="F")
    probe = np.random.default_rng(0).standard_normal(len(gram))
    for _ in range(3):  # power iteration, allowed to fall short of ‖E‖ by a factor of 5
        probe /= norm(probe) or 1.0
        probe = blas.dsymv(1.0, gram, probe) - B.transposed_times(B.times(probe))
    if norm(probe) <= nu**2 / 10:
        return gram
    del gram
    return gram_in_blocks(B, blocks(*B.shape), np.float64)


def _woodbury(B: Matrix, nu: float, targets: Array | None) -> Woodbury | None:
    gram = _gram(B.transposed(), nu)
    # Dividing by ν² magnifies rounding by ‖B‖²/ν², however well conditioned BBᵀ is.
    if np.trace(gram) > (_SAFE_CONDITION * nu) ** 2 or (R := _cholesky(gram, nu)) is None:
        return None
    solutions = None if targets is None else B.transposed_times(_solve_squared(R, targets))
    return Woodbury(B, R, nu, solutions)


def _cholesky(gram: Array, nu: float) -> Array | None:
    diagonal = np.einsum("ii->i", gram)
    diagonal += nu**2
    units = np.sqrt(diagonal)
    R, failed = lapack.dpotrf(gram, overwrite_a=True, clean=False)
    if failed:
        return None
    if units @ units < (_SAFE_CONDITION * nu) ** 2 or _condition(R, units) < _SAFE_CONDITION:
        return R
    return None


def _orthogonal(B: Matrix, nu: float, targets: Array | None) -> Triangular | PseudoInverse:
    m, d = B.shape
    full = triangular_factor(B, targets)
    if nu > 0 or m < d:
        full = triangle_of(np.vstack([full, nu * np.eye(d, full.shape[1])]))
    R, projected = np.asfortranarray(full[:d, :d]), full[:d, d:]
    # Rank is judged with columns of equal length, so that their units do not matter.
    units = np.linalg.norm(R, axis=0)
    units[units == 0] = 1.0
    tolerance = rank_tolerance(max(m, d))
    if _condition(R, units) * tolerance * d > 1:
        sigma = np.linalg.svd(R / units, compute_uv=False)
        rank = int((sigma > tolerance * sigma[0]).sum())
        if rank < d:
            U, sigma, Vt = np.linalg.svd(R / units)
            rows = sigma[:rank, None] * Vt[:rank] * units
            return _pseudo_inverse(rows, None if targets is None else U[:, :rank].T @ projected)
    solutions = None if targets is None else linalg.solve_triangular(R, projected)
    return Triangular(R, nu, solutions, by_qr=True)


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
    reciprocal = lapack.dtrcon(R / units)[0]
    return 1 / reciprocal if reciprocal > 0 else np.inf


def _solve_squared(R: Array, z: Array) -> Array:
    if not R.size:
        return z
    if z.ndim == 1:  # several times quicker than LAPACK's solver for many columns
        return blas.dtrsv(R, blas.dtrsv(R, z, trans=1), overwrite_x=True)
    return np.column_stack([_solve_squared(R, column) for column in z.T])


def _degrees_of_freedom(R: Array, nu: float) -> float:
    """tr(G(G + ν²I)⁻¹), where RᵀR = G + ν²I."""
    if nu == 0:
        return float(len(R))
    return len(R) - float(np.square(nu * np.triu(lapack.dtrtri(R)[0])).sum())
