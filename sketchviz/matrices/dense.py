"""A contiguous array of float64 or float32."""

from __future__ import annotations

from typing import Any

import numpy as np

from sketchviz.arrays import Array, Indices
from sketchviz.matrices import blas
from sketchviz.matrices.base import KERNEL_ENTRIES, Matrix, blocks

MOST_KERNEL_VECTORS = 32  # with more, arithmetic outweighs reading A, and BLAS is the quicker


class DenseMatrix(Matrix):
    array: Array
    # With fewer entries, products use NumPy. A program that makes only a few products can raise
    # this, and save the half second that numba takes to load.
    kernel_entries = KERNEL_ENTRIES

    def __init__(self, array: Array) -> None:
        self.array, self.shape, self.entries = array, (len(array), array.shape[1]), array.size

    def times(self, v: Array) -> Array:
        A = self.array
        if self.entries * max(v.size // len(v), 4) < 4 * self.kernel_entries:
            return A @ v
        if v.size == len(v):
            from sketchviz.kernels.products import product

            return product(A, v.ravel()).reshape(-1, *v.shape[1:])
        if v.shape[1] <= MOST_KERNEL_VECTORS:
            from sketchviz.kernels.block import block_product

            return block_product(A, v)
        if A.dtype == np.float64:
            return blas.product(A, v)
        parts = blocks(*self.shape)
        return np.vstack([blas.product(A[part].astype(np.float64), v) for part in parts])

    def transposed_times(self, u: Array) -> Array:
        return u @ self.array if self._small(u) else self._transposed().times(u)

    def normal_and_residual(self, v: Array, y: Array | None) -> tuple[Array, Array]:
        A = self.array
        if self.entries < self.kernel_entries:
            return super().normal_and_residual(v, y)
        if v.ndim == 1:
            from sketchviz.kernels.products import normal_product

            residual = np.empty(len(A))
            return normal_product(A, v, y, residual), residual
        if v.shape[1] == 1:
            return self._column_by_column(v, y)
        if v.shape[1] <= MOST_KERNEL_VECTORS and A.flags.c_contiguous:
            from sketchviz.kernels.block import block_normal_product

            return block_normal_product(A, v, y)
        return super().normal_and_residual(v, y)

    def survey(self, y: Array) -> tuple[Array, Array, Array]:
        if self.entries < self.kernel_entries:
            A = self.array.astype(np.float64, copy=False)
            return np.einsum("ij,ij->i", A, A), np.einsum("ij,ij->j", A, A), y @ A
        from sketchviz.kernels.survey import survey

        return survey(self.array, y)

    def survey_and_product(self, y: Array, v: Array) -> tuple[Array, Array, Array, Array]:
        from sketchviz.kernels.survey import survey_and_product

        return survey_and_product(self.array, y, v)

    def gram(self, dtype: Any = np.float64) -> Array:
        A = self.array
        if A.dtype != dtype:
            return super().gram(dtype)
        gram = np.zeros(2 * A.shape[1:], dtype, order="F")
        blas.add_gram(gram, A)
        return gram

    def rows(self, which: slice | Indices) -> Array:
        return self.array[which]

    def _small(self, u: Array) -> bool:
        return u.ndim == 1 and self.entries < self.kernel_entries

    def _transposed(self) -> DenseMatrix:
        return DenseMatrix(self.array.T)

    def _divided(self, unit: float) -> DenseMatrix:
        return DenseMatrix(np.divide(self.array, unit, dtype=np.float64))
