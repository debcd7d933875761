"""What solvers and sketches need from a matrix, dense or sparse."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, Protocol

import numpy as np
from numpy.typing import DTypeLike
from scipy import linalg, sparse
from scipy.linalg import blas

from sketchviz.arrays import Array
from sketchviz.checks import real_matrix

# Below this BLAS is as quick as a kernel, and a small script need not load numba at all.
_KERNEL_ENTRIES = 1 << 16
_BLOCK_ENTRIES = 1 << 22


class LeftFactor(Protocol):
    def apply(self, A: Array | sparse.sparray) -> Array: ...


class DenseMatrix:
    def __init__(self, array: Array) -> None:
        self.array = array
        self.shape: tuple[int, int] = (array.shape[0], array.shape[1])
        self.entries = array.size

    def transposed(self) -> DenseMatrix:
        return DenseMatrix(self.array.T)

    def divided(self, unit: float) -> DenseMatrix:
        return DenseMatrix(self.array / unit)

    def times(self, v: Array) -> Array:
        if self.entries < _KERNEL_ENTRIES or v.size > len(v):
            return self.array @ v
        from sketchviz.kernels.products import product

        return product(self.array, v.ravel()).reshape(-1, *v.shape[1:])

    def transposed_times(self, u: Array) -> Array:
        return self.transposed().times(u)

    def normal_product(self, v: Array, y: Array | None = None) -> Array:
        """Aᵀ(Av − y), with y = 0 by default."""
        if self.entries < _KERNEL_ENTRIES:
            image = self.array @ v
            return (image if y is None else image - y) @ self.array
        from sketchviz.kernels.products import normal_product

        return normal_product(self.array, v, y)

    def survey(self, y: Array) -> tuple[Array, Array, Array]:
        """Squared row norms, squared column norms and Aᵀy."""
        A = self.array
        if self.entries < _KERNEL_ENTRIES:
            return np.einsum("ij,ij->i", A, A), np.einsum("ij,ij->j", A, A), y @ A
        from sketchviz.kernels.survey import survey

        return survey(A, y)

    def gram(self) -> Array:
        """The upper triangle of AᵀA, in Fortran order and A's precision."""
        A = self.array
        if not A.flags.c_contiguous:
            return blas.get_blas_funcs("syrk", dtype=A.dtype)(1.0, A, trans=1)
        n, d = A.shape
        # In blocks, since SciPy holds the GIL for the whole of a call.
        return gram_in_blocks(self, blocks(n, 2 * d, least=2048), A.dtype)

    def rows(self, which: slice) -> Array:
        return self.array[which]

    def sketched(self, sketch: LeftFactor) -> Array:
        return sketch.apply(self.array)


class SparseMatrix:
    """A sparse matrix less left·rightᵀ: that term centres columns without filling them in."""

    def __init__(
        self, array: sparse.sparray, left: Array | None = None, right: Array | None = None
    ) -> None:
        self.array = array
        self.shape: tuple[int, int] = array.shape
        self.entries: int = array.nnz
        self.left = np.zeros(self.shape[0]) if left is None else left
        self.right = np.zeros(self.shape[1]) if right is None else right

    def transposed(self) -> SparseMatrix:
        return SparseMatrix(self.array.T.tocsr(), self.right, self.left)

    def divided(self, unit: float) -> SparseMatrix:
        return SparseMatrix(self.array / unit, self.left, self.right / unit)

    def times(self, v: Array) -> Array:
        return self.array @ v - np.multiply.outer(self.left, self.right @ v)

    def transposed_times(self, u: Array) -> Array:
        return self.array.T @ u - np.multiply.outer(self.right, self.left @ u)

    def normal_product(self, v: Array, y: Array | None = None) -> Array:
        image = self.times(v)
        return self.transposed_times(image if y is None else image - y)

    def survey(self, y: Array) -> tuple[Array, Array, Array]:
        A, left, right = self.array, self.left, self.right
        squares = A.power(2)
        rows = squares.sum(axis=1) - 2 * left * (A @ right) + left**2 * (right @ right)
        columns = squares.sum(axis=0) - 2 * right * (left @ A) + right**2 * (left @ left)
        return np.maximum(rows, 0), np.maximum(columns, 0), self.transposed_times(y)

    def gram(self) -> Array:
        gram = (self.array.T @ self.array).toarray(order="F")
        mixed = self.left @ self.array - 0.5 * (self.left @ self.left) * self.right
        return blas.dsyr2(-1.0, mixed, self.right, a=gram, overwrite_a=True)

    def rows(self, which: slice) -> Array:
        return self.array[which].toarray() - np.outer(self.left[which], self.right)

    def sketched(self, sketch: LeftFactor) -> Array:
        product = sketch.apply(self.array)
        if self.right.any():
            product -= sketch.apply(self.left[:, None]) * self.right
        return product


Matrix = DenseMatrix | SparseMatrix


def as_matrix(name: str, value: Any) -> Matrix:
    if isinstance(value, Matrix):
        return value
    array = real_matrix(name, value)
    return SparseMatrix(array) if sparse.issparse(array) else DenseMatrix(array)


def blocks(length: int, breadth: int, least: int = 1) -> Iterator[slice]:
    """Split `length` lines of `breadth` entries into pieces that are cheap to hold densely."""
    size = max(least, _BLOCK_ENTRIES // breadth)
    return (slice(start, min(start + size, length)) for start in range(0, length, size))


def gram_in_blocks(A: Matrix, parts: Iterator[slice], dtype: DTypeLike) -> Array:
    """The upper triangle of AᵀA, summed over these parts of its rows in the given precision."""
    d, syrk = A.shape[1], blas.get_blas_funcs("syrk", dtype=dtype)
    gram = np.zeros((d, d), dtype, order="F")
    for rows in parts:
        gram = syrk(1.0, np.ascontiguousarray(A.rows(rows), dtype).T, 1.0, gram, overwrite_c=True)
    return gram


def triangular_factor(A: Matrix, extra_columns: Array | None = None) -> Array:
    """R of a Householder QR of [A, extra_columns], built from blocks of rows to spare memory."""
    n, d = A.shape
    extra = np.empty((n, 0)) if extra_columns is None else extra_columns
    triangle = np.empty((0, d + extra.shape[1]))
    for rows in blocks(n, d, least=4 * d):
        triangle = triangle_of(np.block([[triangle], [A.rows(rows), extra[rows]]]))
    return triangle


def triangle_of(stack: Array) -> Array:
    """R of a Householder QR of `stack`, which is overwritten."""
    return linalg.qr(stack, mode="raw", overwrite_a=True, check_finite=False)[1]
