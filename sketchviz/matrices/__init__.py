"""What solvers and sketches need from a matrix, however it is stored."""

from typing import Any

import numpy as np
from scipy.sparse import issparse

from sketchviz import checks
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
        return OperatorMatrix(checks.real_operator(name, value))
    array = checks.real_matrix(name, value, keep_single=as_stored)
    return SparseMatrix(array) if issparse(array) else DenseMatrix(array)
