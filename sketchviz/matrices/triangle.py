"""The triangle of a Householder QR."""

import numpy as np

from sketchviz.arrays import Array
from sketchviz.matrices.base import Matrix, blocks
from sketchviz.matrices.blas import householder

_PANEL = 64  # columns


def triangular_factor(A: Matrix, extra_columns: Array | None = None) -> Array:
    """R of a Householder QR of [A, extra_columns], built from blocks of rows to spare memory."""
    n, d = A.shape
    extra = np.empty((n, 0)) if extra_columns is None else extra_columns
    triangle = np.empty((0, d + extra.shape[1]))
    for rows in blocks(n, triangle.shape[1], least=4 * d):
        top = len(triangle)
        stack = np.empty((top + rows.stop - rows.start, triangle.shape[1]), order="F")
        stack[:top], stack[top:, :d], stack[top:, d:] = triangle, A.rows(rows), extra[rows]
        triangle = triangle_of(stack)
    return triangle


def triangle_of(stack: Array) -> Array:
    """R of a Householder QR of `stack`, which is overwritten.

    LAPACK's recursive geqrt is twice as quick as its usual geqrf on a tall matrix.
    """
    short = min(stack.shape)
    return np.triu(householder(stack, min(_PANEL, short))[:short])
