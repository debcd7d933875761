"""Take the intercept out of a problem by centring it."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from sketchviz.arrays import Array
from sketchviz.matrices import DenseMatrix, Matrix, SparseMatrix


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
) -> Centred:
    """Sparse A stays sparse. Standardising scales each column to a mean square of 1."""
    n, d = A.shape
    A_mean, y_mean, implied = np.zeros(d), np.zeros(y.shape[1:]), np.zeros(d)
    if intercept:
        y, y_mean = _less_mean(y, weights)
        if isinstance(A, np.ndarray):
            A, A_mean = _less_mean(A, weights)
        else:
            A, A_mean, implied = _sparse_less_mean(A, weights)
    roots = np.ones(n) if weights is None else np.sqrt(weights)
    if weights is not None:
        A, y = sparse.diags_array(roots) @ A, (y.T * roots).T

    def as_matrix(array: Array | sparse.csr_array, offsets: Array) -> Matrix:
        if isinstance(array, np.ndarray):
            return DenseMatrix(array)
        return SparseMatrix(sparse.csr_array(array), roots, offsets)

    units = np.ones(d)
    if standardise:
        units = np.sqrt(as_matrix(A, implied).survey(roots)[1] / (roots @ roots))
        units[units == 0] = 1.0
        A = A / units if isinstance(A, np.ndarray) else A @ sparse.diags_array(1 / units)
    return Centred(as_matrix(A, implied / units), y, A_mean, y_mean, units)


def _less_mean(values: Array, weights: Array | None) -> tuple[Array, Array]:
    # Shifting by one row first makes a constant column exactly zero, not rounding noise.
    first = values[0 if weights is None else weights.argmax()]
    shifted = values - first
    mean = shifted.mean(axis=0) if weights is None else weights @ shifted / weights.sum()
    shifted -= mean
    return shifted, first + mean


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
    block, block_mean = _less_mean(A[:, full].toarray(), weights)
    order = np.argsort(np.concatenate([np.flatnonzero(full), np.flatnonzero(~full)]))
    joined = sparse.hstack([sparse.csc_array(block), A[:, ~full].tocsc()], format="csc")[:, order]
    means = implied.copy()
    means[full], implied[full] = block_mean, 0.0
    return sparse.csr_array(joined), means, implied
