"""The operations that every kind of matrix offers."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from sketchviz.arrays import EPSILON, Array, Indices
from sketchviz.matrices.blas import add_gram

# Below this NumPy is as quick as a kernel, and a small script need not load numba at all.
KERNEL_ENTRIES = 1 << 16
_BLOCK_ENTRIES = 1 << 22


class DataError(NamedTuple):
    """The length of the error in each row and column, where that is more than their own rounding.

    Centring leaves such errors, and so does an operator that computes in low precision.
    """

    rows: Array
    columns: Array


class Matrix(ABC):
    """Products take a vector, or several as columns, and are computed in float64."""

    array: Any  # the stored entries
    shape: tuple[int, int]
    entries: int
    data_error: DataError | None = None
    precision = EPSILON  # the relative error of one operation in its products
    has_rows = True  # at hand, and not only through products

    @abstractmethod
    def times(self, v: Array) -> Array: ...

    @abstractmethod
    def transposed_times(self, u: Array) -> Array: ...

    @abstractmethod
    def survey(self, y: Array) -> tuple[Array, Array, Array]:
        """Squared row norms, squared column norms and Aᵀy."""

    @abstractmethod
    def rows(self, which: slice | Indices) -> Array:
        """These rows as a dense array, which must not be written to."""

    @abstractmethod
    def _transposed(self) -> Matrix: ...

    @abstractmethod
    def _divided(self, unit: float) -> Matrix: ...

    @property
    def dense(self) -> bool:
        return isinstance(self.array, np.ndarray)

    def transposed(self) -> Matrix:
        matrix = self._transposed()
        matrix.data_error = self.data_error and DataError(
            self.data_error.columns, self.data_error.rows
        )
        return matrix

    def divided(self, unit: float) -> Matrix:
        matrix = self._divided(unit)
        matrix.data_error = self.data_error and DataError(
            self.data_error.rows / unit, self.data_error.columns / unit
        )
        return matrix

    def normal_product(self, v: Array, y: Array | None = None) -> Array:
        """Aᵀ(Av − y), with y = 0 by default."""
        return self.normal_and_residual(v, y)[0]

    def normal_and_residual(self, v: Array, y: Array | None) -> tuple[Array, Array]:
        """Aᵀ(Av − y) and Av − y."""
        residual = self.times(v) if y is None else self.times(v) - y
        return self.transposed_times(residual), residual

    def survey_and_product(self, y: Array, v: Array) -> tuple[Array, Array, Array, Array]:
        """The survey, and Av."""
        return *self.survey(y), self.times(v)

    def _column_by_column(self, V: Array, Y: Array | None) -> tuple[Array, Array]:
        pairs = [
            self.normal_and_residual(v, None if Y is None else Y[:, k]) for k, v in enumerate(V.T)
        ]
        products, residuals = zip(*pairs, strict=True)
        return np.array(products).T, np.array(residuals).T

    def largest_entry(self) -> float:
        """max |A[i, j]|, or NaN if any entry is."""
        return float(np.maximum(self.array.max(), -self.array.min()))

    def gram(self, dtype: Any = np.float64) -> Array:
        """The upper triangle of AᵀA, in Fortran order and summed in the given precision."""
        n, d = self.shape
        gram = np.zeros((d, d), dtype, order="F")
        for part in blocks(n, 2 * d, least=2048):
            add_gram(gram, self.rows(part).astype(dtype, copy=False))
        return gram

    def sketched(self, sketch: Any, single: bool = False) -> Array:
        """SA. Only a sparse sketch can store it as float32, which `single` asks for."""
        return sketch.apply(self.array, np.float32) if single else sketch.apply(self.array)


def blocks(length: int, breadth: int, least: int = 1) -> Iterator[slice]:
    """Split `length` lines of `breadth` entries into pieces that are cheap to hold densely."""
    size = max(least, _BLOCK_ENTRIES // breadth)
    return (slice(start, min(start + size, length)) for start in range(0, length, size))
