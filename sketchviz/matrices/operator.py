"""A matrix known only by its products."""

from __future__ import annotations

from typing import Any

import numpy as np

from sketchviz.arrays import Array, Indices
from sketchviz.matrices.base import Matrix, blocks

_PROBES = 4


class OperatorMatrix(Matrix):
    """`array` is a SciPy `LinearOperator`. What it costs is unknown, and taken to be little."""

    has_rows = False

    def __init__(self, operator: Any) -> None:
        self.array, self.shape, self.entries = operator, operator.shape, 10 * sum(operator.shape)

    def times(self, v: Array) -> Array:
        return _applied(self.array.matvec, v)

    def transposed_times(self, u: Array) -> Array:
        return _applied(self.array.rmatvec, u)

    def survey(self, y: Array) -> tuple[Array, Array, Array]:
        """Rows and columns are all given the mean norm, since a few probes tell no more."""
        n, d = self.shape
        total = np.square(self._probed()).sum() / _PROBES
        return np.full(n, total / n), np.full(d, total / d), self.transposed_times(y)

    def largest_entry(self) -> float:
        return float(np.abs(self._probed()).max())

    def gram(self, dtype: Any = np.float64) -> Array:
        n, d = self.shape
        gram = np.empty((d, d), dtype, order="F")
        for part in blocks(d, n):
            gram[:, part] = self.normal_product(_unit_vectors(d, part))
        return gram

    def rows(self, which: slice | Indices) -> Array:
        """From one product for each row or for each column, whichever are fewer."""
        n, d = self.shape
        if np.arange(n)[which].size < d:
            return self.transposed_times(_unit_vectors(n, which)).T
        return np.hstack([self.times(_unit_vectors(d, part))[which] for part in blocks(d, n)])

    def _probed(self) -> Array:
        return self.times(np.random.default_rng(0).standard_normal((self.shape[1], _PROBES)))

    def _transposed(self) -> OperatorMatrix:
        return OperatorMatrix(self.array.H)

    def _divided(self, unit: float) -> OperatorMatrix:
        return OperatorMatrix(self.array * (1 / unit))


def _applied(product: Any, v: Array) -> Array:
    """A caller's function sees only plain vectors, and neither shares nor keeps our arrays."""
    if v.ndim == 2:
        return np.array([_applied(product, column) for column in v.T]).T
    return np.array(product(v.copy()), dtype=np.float64)


def _unit_vectors(size: int, which: slice | Indices) -> Array:
    return np.equal.outer(np.arange(size), np.arange(size)[which]).astype(np.float64)
