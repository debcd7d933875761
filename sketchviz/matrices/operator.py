"""A matrix known only by its products, and what a few random products show about it."""

from __future__ import annotations

from collections.abc import Callable
from copy import copy
from functools import partial
from typing import Any

import numpy as np

from sketchviz import checks
from sketchviz.arrays import EPSILON, Array, Indices
from sketchviz.matrices.base import DataError, Matrix, blocks

_PROBES = 4
_SAME_SIZE = 100.0  # estimates from four probes scatter by less than this
_DOUBLE_PRECISION = 1e-13  # the most that long sums in float64 lose
_LEAST_PRECISION = 1e-3
_LEAST_MISMATCH = 1e-6  # a transpose that is nearer than this counts as merely imprecise


class OperatorMatrix(Matrix):
    """`array` is a `LinearOperator` that takes blocks and answers in float64, as ours do.

    What a product costs is unknown, and taken to be little.
    """

    has_rows = False

    def __init__(self, name: str, operator: Any) -> None:
        """Refuses an operator that is not linear, or whose `rmatvec` is not its transpose."""
        from scipy.sparse.linalg import LinearOperator  # slow to import, and seldom needed

        times, transposed = partial(_applied, operator.matvec), partial(_applied, operator.rmatvec)
        self.shape, self.entries = operator.shape, 10 * sum(operator.shape)
        self.array = LinearOperator(self.shape, times, transposed, times, np.float64, transposed)

        rng, (n, d) = np.random.default_rng(0), self.shape
        with np.errstate(all="ignore"):
            rows, columns = _Probes(name, times, d, rng), _Probes(name, transposed, n, rng)
            rounding = max(rows.rounding, columns.rounding)
            self._row_norms, self._column_norms = rows.norms(rounding), columns.norms(rounding)
            mismatch = max(
                columns.mismatch(times, self._column_norms, rng),
                rows.mismatch(transposed, self._row_norms, rng),
            )
        if rounding > _LEAST_PRECISION:
            raise ValueError(f"{name} is not linear: its product with u + v is not the sum of two.")
        if mismatch > max(_LEAST_MISMATCH, 30 * rounding):
            raise ValueError(
                f"{name} has an rmatvec that is not the transpose of its matvec: for random u and "
                f"v, u·(Av) and (Aᵀu)·v differ by {mismatch:.1e} of their size."
            )
        if (precision := max(rounding, mismatch)) > _DOUBLE_PRECISION:
            self.precision = precision
            self.data_error = DataError(precision * self._row_norms, precision * self._column_norms)

    def times(self, v: Array) -> Array:
        return self.array @ v

    def transposed_times(self, u: Array) -> Array:
        return self.array.rmatvec(u) if u.ndim == 1 else self.array.rmatmat(u)

    def survey(self, y: Array) -> tuple[Array, Array, Array]:
        """The norms are estimates, and equal for rows or columns of like size."""
        return self._row_norms**2, self._column_norms**2, self.transposed_times(y)

    def largest_entry(self) -> float:
        return float(self._column_norms.max())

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

    def _transposed(self) -> OperatorMatrix:
        other = copy(self)
        other.array, other.shape = self.array.H, self.shape[::-1]
        other._row_norms, other._column_norms = self._column_norms, self._row_norms
        return other

    def _divided(self, unit: float) -> OperatorMatrix:
        other = copy(self)
        other.array = self.array * (1 / unit)
        other._row_norms, other._column_norms = self._row_norms / unit, self._column_norms / unit
        return other


class _Probes:
    """The images BG of a few Gaussian vectors, where B is A or Aᵀ."""

    def __init__(
        self, name: str, product: Callable[[Array], Array], size: int, rng: np.random.Generator
    ) -> None:
        self._G = rng.standard_normal((size, _PROBES))
        self._images = product(self._G)
        checks.require_finite(name, self._images)
        self._sizes = _lengths(self._images) / np.sqrt(_PROBES)
        # B is linear, so whatever B(Gc) − (BG)c leaves is rounding.
        mix = np.full(_PROBES, 0.45)
        self._errors = np.abs(product(self._G @ mix) - self._images @ mix)
        self.rounding = float(_lengths(self._errors) / (_lengths(self._sizes) or 1.0))

    def norms(self, rounding: float) -> Array:
        """Of the rows of B. Rows of like size share one estimate, which averages out the chance.

        A group whose entries are mostly rounding, as an FFT leaves in place of zeros, gets the
        norm that its rounding is relative to.
        """
        norms, left = np.empty_like(self._sizes), np.ones(self._sizes.size, dtype=bool)
        level = 0.0
        while left.any():
            group = left & (self._sizes >= self._sizes[left].max() / _SAME_SIZE)
            size, error = _root_mean_square(self._sizes[group]), self._errors[group].max()
            if size > 0 and (not level or error < _SAME_SIZE * max(rounding, EPSILON) * size):
                level = size
            norms[group], left = level, left & ~group
        return norms

    def mismatch(
        self, transposed: Callable[[Array], Array], norms: Array, rng: np.random.Generator
    ) -> float:
        """Between uᵀ(BG) and (Bᵀu)ᵀG, relative, for a u that gives all rows equal weight."""
        u = rng.standard_normal(norms.size) / np.where(norms > 0, norms, 1.0)
        image = transposed(u)
        size = max(_lengths(image), _lengths(u * self._sizes))
        return _root_mean_square(u @ self._images - image @ self._G) / (size or 1.0)


def _applied(product: Any, v: Array) -> Array:
    """A caller's function sees only plain vectors, and neither shares nor keeps our arrays."""
    if v.ndim == 2:
        return np.array([_applied(product, column) for column in v.T]).T
    return np.array(product(v.copy()), dtype=np.float64)


def _lengths(values: Array) -> Any:
    """Euclidean, along the last axis, and safe from overflow."""
    unit = np.abs(values).max() or 1.0
    return unit * np.sqrt(np.square(values / unit).sum(axis=-1))


def _root_mean_square(values: Array) -> float:
    return float(_lengths(values) / np.sqrt(values.size))


def _unit_vectors(size: int, which: slice | Indices) -> Array:
    return np.equal.outer(np.arange(size), np.arange(size)[which]).astype(np.float64)
