"""Small positive definite systems, solved without LAPACK.

Its threads spin for a tenth of a second after a call, and slow the next pass over A by half.
"""

import numpy as np

from sketchviz.arrays import Array
from sketchviz.kernels.compile import kernel


@kernel
def shifted_solves(N: Array, shifts: Array, B: Array) -> Array:
    """Row k solves (I + shifts[k]·N)x = B[k], by Cholesky, for a positive semidefinite N."""
    size = len(N)
    L, X = np.zeros((size, size)), B.copy()
    for k in range(shifts.size):
        x = X[k]
        for i in range(size):
            for j in range(i):
                L[i, j] = (shifts[k] * N[i, j] - _leading_dot(L[i], L[j], j)) / L[j, j]
            L[i, i] = np.sqrt(max(1 + shifts[k] * N[i, i] - _leading_dot(L[i], L[i], i), 1.0))
            x[i] = (x[i] - _leading_dot(L[i], x, i)) / L[i, i]
        for i in range(size - 1, -1, -1):
            x[i] /= L[i, i]
            for j in range(i):
                x[j] -= x[i] * L[i, j]
    return X


@kernel
def _leading_dot(a: Array, b: Array, length: int) -> float:
    total = 0.0
    for i in range(length):
        total += a[i] * b[i]
    return total
