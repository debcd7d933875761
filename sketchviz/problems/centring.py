"""Take the intercept out of a problem by centring it."""

import math
from typing import NamedTuple

import numpy as np
from scipy import sparse

from sketchviz.arrays import EPSILON, Array
from sketchviz.matrices import DenseMatrix, Matrix, ShiftedMatrix, SparseMatrix
from sketchviz.matrices.base import DataError

# Of an entry, relative: a few operations' worth, or what printing 15 digits leaves.
_DATA_ROUNDING = 16 * EPSILON
_MILD_MEAN = 3.0  # standard deviations; taking off no more than this cancels under two bits
_WORTH_SPARING = 1 << 21  # entries


class Centred(NamedTuple):
    """A problem with no intercept, and what is needed to put it back."""

    A: Matrix
    y: Array
    A_mean: Array
    y_mean: Array
    units: Array  # what each column was divided by

    def coefficients(self, x: Array) -> tuple[Array, Array]:
        """Slopes in the columns' own units, and the intercept."""
        slopes = (x.T / self.units).T
        return slopes, self.y_mean - self.A_mean @ slopes


def centred(
    A: Array | sparse.csr_array,
    y: Array,
    *,
    intercept: bool = True,
    standardise: bool = False,
    weights: Array | None = None,
    spare_memory: bool = False,
) -> Centred:
    """Sparse A stays sparse. Standardising scales each column to a mean square of 1.

    Centring takes off a column's mean but not the rounding that came with it. That is recorded as
    the matrix's `data_error`, against which the solver judges rank. With `spare_memory`,
    a large dense A is not copied if that costs no accuracy, and `A.array` is then still uncentred.
    """
    n, d = A.shape
    A_mean, y_mean, implied = np.zeros(d), np.zeros(y.shape[1:]), np.zeros(d)
    if intercept:
        y, y_mean = _less_mean(y, weights)
        if not isinstance(A, np.ndarray):
            A, A_mean, implied = _sparse_less_mean(A, weights)
        elif spare_memory and weights is None and (means := _mild_means(A)) is not None:
            A_mean = implied = means
        else:
            A, A_mean = _less_mean(A, weights)
    roots = np.ones(n) if weights is None else np.sqrt(weights)
    if weights is not None:
        A, y = sparse.diags_array(roots) @ A, (y.T * roots).T

    length = math.sqrt(np.square(roots).sum())

    def as_matrix(array: Array | sparse.csr_array, offsets: Array) -> Matrix:
        dense = isinstance(array, np.ndarray)
        stored = DenseMatrix(array) if dense else SparseMatrix(sparse.csr_array(array))
        if not offsets.any():
            return stored
        return ShiftedMatrix(stored, roots, offsets, length**2 * offsets)

    units, errors = np.ones(d), _DATA_ROUNDING * np.abs(A_mean)
    if standardise:
        units = np.sqrt(as_matrix(A, implied).survey(roots)[1]) / length
        units[units <= errors] = 1.0  # a constant column, whose rounding must not be blown up
        A = A / units if isinstance(A, np.ndarray) else A @ sparse.diags_array(1 / units)
    matrix = as_matrix(A, implied / units)
    if intercept:
        matrix.data_error = DataError(
            roots * np.hypot.reduce(errors / units), length * errors / units
        )
    return Centred(matrix, y, A_mean, y_mean, units)


def _less_mean(values: Array, weights: Array | None) -> tuple[Array, Array]:
    # Shifting by one row first makes a constant column exactly zero, not rounding noise.
    first = values[0 if weights is None else weights.argmax()].astype(np.float64)
    shifted = values - first
    mean = _mean(shifted, weights)
    shifted -= mean
    # What a long sum's rounding leaves would act as one more independent column.
    rest = _mean(shifted, weights)
    shifted -= rest
    return shifted, first + (mean + rest)


def _mean(values: Array, weights: Array | None) -> Array:
    return values.mean(axis=0) if weights is None else weights @ values / weights.sum()


def _mild_means(A: Array) -> Array | None:
    """The means of a large A, if all can be taken off inside its products."""
    if A.size < _WORTH_SPARING:
        return None
    _, squares, sums = DenseMatrix(A).survey(np.ones(len(A)))
    means = sums / len(A)
    mild = means**2 <= _MILD_MEAN**2 * (squares / len(A) - means**2)
    return means if mild.all() else None


def _sparse_less_mean(
    A: sparse.csr_array, weights: Array | None
) -> tuple[sparse.csr_array, Array, Array]:
    """Centres the columns that are at least half full, which at most doubles their entries.

    In the others the mean is smaller than the spread, so it can be taken off implicitly without
    cancellation. Returns the matrix, all the means, and those still to be taken off.
    """
    shares = np.ones(A.shape[0]) if weights is None else weights
    shares = shares / shares.sum()
    implied = shares @ A
    full = shares @ A.astype(bool) >= 0.5
    if not full.any():
        return A, implied, implied
    block, block_mean = _less_mean(A[:, full].toarray(), weights)
    order = np.argsort(np.concatenate([np.flatnonzero(full), np.flatnonzero(~full)]))
    joined = sparse.hstack([sparse.csc_array(block), A[:, ~full].tocsc()], format="csc")[:, order]
    means = implied.copy()
    means[full], implied[full] = block_mean, 0.0
    return sparse.csr_array(joined), means, implied
