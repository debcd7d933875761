"""What solvers and sketches need from a matrix, however it is stored."""

from typing import Any

import numpy as np
from scipy.sparse import issparse

from sketchviz import checks
from sketchviz.arrays import EPSILON, Array
from sketchviz.labels import labels_of, paired
from sketchviz.matrices.base import Matrix, blocks
from sketchviz.matrices.dense import DenseMatrix
from sketchviz.matrices.operator import OperatorMatrix
from sketchviz.matrices.shifted import ShiftedMatrix
from sketchviz.matrices.sparse import SparseMatrix
from sketchviz.matrices.triangle import triangle_of, triangular_factor

__all__ = [
    "DenseMatrix",
    "Matrix",
    "OperatorMatrix",
    "ShiftedMatrix",
    "SparseMatrix",
    "as_matrix",
    "blocks",
    "checked_problem",
    "triangle_of",
    "triangular_factor",
]


def as_matrix(name: str, value: Any, *, as_stored: bool = False) -> Matrix:
    """`as_stored` also lets through a float32 array, uncopied, and a `LinearOperator`."""
    if type(value) is np.ndarray:  # the usual case, ahead of slower tests
        return DenseMatrix(checks.real_array(name, value, [2], keep_single=as_stored))
    if isinstance(value, Matrix):
        return value
    if as_stored and checks.is_operator(value):
        return OperatorMatrix(name, checks.real_operator(name, value))
    array = checks.real_matrix(name, value, keep_single=as_stored)
    return SparseMatrix(array) if issparse(array) else DenseMatrix(array)


def checked_problem(A: Any, y: Any) -> tuple[Matrix, Array, list[str]]:
    """The one way in for a caller's A and y: A as stored, y (n or n×k) in A's row order, and notes.

    NaN in a stored A is left to be found by the first pass over it.
    """
    matrix = as_matrix("A", A, as_stored=True)
    y, note = paired("y", y, labels_of(A))
    y, n = checks.real_array("y", y, [1, 2]), matrix.shape[0]
    if len(y) != n:
        raise ValueError(f"y must have one entry for each of A's {n} rows; got {len(y)}.")
    checks.require_finite("y", y)
    if matrix.precision > EPSILON:
        note += f" A's products have a relative error near {matrix.precision:.0e}, which limits x."
    return matrix, y, [note.strip()] if note else []
