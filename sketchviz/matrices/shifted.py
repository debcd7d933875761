"""A matrix less left·rightᵀ. That term centres columns without copying them or filling them in."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.linalg import blas

from sketchviz.arrays import Array, Indices
from sketchviz.matrices.base import Matrix


class ShiftedMatrix(Matrix):
    """As accurate as the stored matrix only while the shift is not much larger than the rest."""

    def __init__(
        self, stored: Matrix, left: Array, right: Array, sums: Array | None = None
    ) -> None:
        """`sums` is storedᵀ·left, if that is known already."""
        self.stored, self.left, self.right, self._sums = stored, left, right, sums
        self.array, self.shape, self.entries = stored.array, stored.shape, stored.entries

    def times(self, v: Array) -> Array:
        return self.stored.times(v) - _rank_one(self.left, self.right, v)

    def transposed_times(self, u: Array) -> Array:
        return self.stored.transposed_times(u) - _rank_one(self.right, self.left, u)

    def normal_and_residual(self, v: Array, y: Array | None) -> tuple[Array, Array]:
        shift = _rank_one(self.left, self.right, v)
        product, residual = self.stored.normal_and_residual(v, shift if y is None else shift + y)
        return product - _rank_one(self.right, self.left, residual), residual

    def survey(self, y: Array) -> tuple[Array, Array, Array]:
        left, right = self.left, self.right
        rows, columns, product, image = self.stored.survey_and_product(y, right)
        rows = rows - 2 * left * image + left**2 * _dot(right, right)
        columns = columns - 2 * right * self._left_sums() + right**2 * _dot(left, left)
        return np.maximum(rows, 0), np.maximum(columns, 0), product - _rank_one(right, left, y)

    def gram(self, dtype: Any = np.float64) -> Array:
        left, right = self.left, self.right
        mixed = self._left_sums() - 0.5 * _dot(left, left) * right
        less_both = blas.get_blas_funcs("syr2", dtype=dtype)
        return less_both(-1.0, mixed, right, a=self.stored.gram(dtype), overwrite_a=True)

    def rows(self, which: slice | Indices) -> Array:
        return self.stored.rows(which) - np.outer(self.left[which], self.right)

    def sketched(self, sketch: Any, single: bool = False) -> Array:
        product = self.stored.sketched(sketch, single)
        left = sketch.apply(self.left[:, None])[:, 0]
        less_outer = blas.get_blas_funcs("ger", dtype=product.dtype)
        if product.flags.c_contiguous:
            return less_outer(-1.0, self.right, left, a=product.T, overwrite_a=True).T
        return less_outer(-1.0, left, self.right, a=product, overwrite_a=True)

    def _left_sums(self) -> Array:
        return self.stored.transposed_times(self.left) if self._sums is None else self._sums

    def _transposed(self) -> ShiftedMatrix:
        return ShiftedMatrix(self.stored.transposed(), self.right, self.left)

    def _divided(self, unit: float) -> ShiftedMatrix:
        return ShiftedMatrix(self.stored.divided(unit), self.left, self.right / unit)


def _dot(a: Array, b: Array) -> Any:
    """aᵀb without BLAS, whose threads would spin afterwards and slow the kernels."""
    return np.einsum("i,i...", a, b)


def _rank_one(column: Array, row: Array, v: Array) -> Array:
    return np.multiply.outer(_dot(row, v), column).T
