"""Upper triangular factors: from a Householder QR, and solves with them."""

import numpy as np
from scipy.linalg import blas, lapack

from sketchviz.arrays import Array
from sketchviz.kernels.pool import in_parts
from sketchviz.matrices.base import Matrix, blocks
from sketchviz.matrices.blas import householder
from sketchviz.matrices.dense import MOST_KERNEL_VECTORS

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


def solve_squared(R: Array, z: Array) -> Array:
    """(RᵀR)⁻¹z in float64, for one vector or several as columns."""
    if not R.size:
        return z
    if R.dtype == np.float32 and z.size <= MOST_KERNEL_VECTORS * len(z):
        from sketchviz.kernels.small_systems import cholesky_solves

        X = np.array(z.T, order="C", ndmin=2)
        in_parts(lambda a, b: cholesky_solves(R.T, X[a:b]), len(X), len(X) * R.size, 1)
        return X.T.reshape(z.shape)
    if z.ndim == 1:  # several times quicker than LAPACK's solver for many columns
        return blas.dtrsv(R, blas.dtrsv(R, z, trans=1), overwrite_x=True)
    if z.shape[1] <= MOST_KERNEL_VECTORS:  # LAPACK's threads would spin and slow the kernels
        return np.array([solve_squared(R, column) for column in z.T]).T
    return lapack.dpotrs(R, z)[0]
