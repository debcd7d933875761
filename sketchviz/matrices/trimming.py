"""Leave out the empty rows and columns of a sparse least-squares problem."""

import numpy as np
from scipy import sparse

from sketchviz.arrays import Array, Indices, norm
from sketchviz.matrices.base import DataError, Matrix
from sketchviz.matrices.shifted import ShiftedMatrix
from sketchviz.matrices.sparse import SparseMatrix


def trimmed(A: Matrix, Y: Array) -> tuple[Matrix, Array, Indices]:
    """A problem with the same AᵀA and AᵀY in the columns it keeps, and which those are."""
    stored, d = A.array, A.shape[1]
    filled = np.diff(stored.indptr) > 0
    used = np.bincount(stored.indices, minlength=d) > 0
    starts, targets = np.append(0, stored.indptr[1:][filled]), Y[filled]
    left = None
    if isinstance(A, ShiftedMatrix):
        used |= A.right != 0
        left, rest = A.left[filled], A.left[~filled]
        if length := norm(rest):  # the empty rows are all multiples of `right`, so one will do
            starts, left = np.append(starts, starts[-1]), np.append(left, length)
            targets = np.vstack([targets, rest @ Y[~filled] / length])
    kept, kind = np.flatnonzero(used), stored.indices.dtype
    places = (np.cumsum(used) - 1).astype(kind)
    parts = stored.data, places[stored.indices], starts.astype(kind)
    matrix: Matrix = SparseMatrix(sparse.csr_array(parts, shape=(len(targets), kept.size)))
    if isinstance(A, ShiftedMatrix) and left is not None:
        matrix = ShiftedMatrix(matrix, left, A.right[kept])
    if A.data_error:
        merged = [norm(A.data_error.rows[~filled])] * (len(targets) - filled.sum())
        matrix.data_error = DataError(
            np.append(A.data_error.rows[filled], merged), A.data_error.columns[kept]
        )
    return matrix, np.asfortranarray(targets), kept
