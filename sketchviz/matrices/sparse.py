"""A matrix in compressed sparse rows."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from sketchviz.arrays import Array, Indices
from sketchviz.matrices.base import KERNEL_ENTRIES, Matrix


class SparseMatrix(Matrix):
    def __init__(self, array: sparse.csr_array) -> None:
        self.array, self.shape, self.entries = array, array.shape, array.nnz

    @cached_property
    def _by_columns(self) -> sparse.csc_array:
        """Aᵀ on the same storage. Making it costs as much as a small product."""
        return self.array.T

    def times(self, v: Array) -> Array:
        return self.array @ v

    def transposed_times(self, u: Array) -> Array:
        return self._by_columns @ u

    def normal_and_residual(self, v: Array, y: Array | None) -> tuple[Array, Array]:
        if self.entries < KERNEL_ENTRIES:
            return super().normal_and_residual(v, y)
        if v.ndim == 2:
            return self._column_by_column(v, y)
        from sketchviz.kernels.sparse_products import sparse_normal_product

        return sparse_normal_product(self.array, v, y)

    def survey(self, y: Array) -> tuple[Array, Array, Array]:
        A, (n, d) = self.array, self.shape
        squares = sparse.csr_array((A.data**2, A.indices, A.indptr), shape=(n, d))
        return squares @ np.ones(d), squares.T @ np.ones(n), self.transposed_times(y)

    def gram(self, dtype: Any = np.float64) -> Array:
        return (self._by_columns @ self.array).toarray(order="F").astype(dtype, copy=False)

    def rows(self, which: slice | Indices) -> Array:
        return self.array[which].toarray()

    def _transposed(self) -> SparseMatrix:
        return SparseMatrix(self._by_columns.tocsr())

    def _divided(self, unit: float) -> SparseMatrix:
        return SparseMatrix(self.array / unit)
