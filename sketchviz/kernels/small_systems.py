"""Positive definite systems, solved without LAPACK.

Its threads spin for a tenth of a second after a call, and slow the next pass over A by half.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from sketchviz.arrays import Array
from sketchviz.kernels.compile import kernel


@kernel
def shifted_solves(N: Array, shifts: Array, B: Array) -> Array:
    """Row k solves (I + shifts[k]·N)x = B[k], by Cholesky, for a positive semidefinite N."""
    size = len(N)
    L, X = np.zeros((size, size)), B.copy()
    for k in range(shifts.size):
        for i in range(size):
            for j in range(i):
                L[i, j] = (shifts[k] * N[i, j] - _leading_dot(L[i], L[j], j)) / L[j, j]
            L[i, i] = np.sqrt(max(1 + shifts[k] * N[i, i] - _leading_dot(L[i], L[i], i), 1.0))
        cholesky_solves(L, X[k : k + 1])
    return X


@kernel
def cholesky_solves(L: NDArray[Any], X: Array) -> None:
    """Overwrite each row x of X with (LLᵀ)⁻¹x. L may be stored as float32; sums are in float64."""
    for i in range(len(L)):
        for k in range(len(X)):
            x = X[k]
            x[i] = (x[i] - _leading_dot(L[i], x, i)) / L[i, i]
    for i in range(len(L) - 1, -1, -1):
        row = L[i]
        for k in range(len(X)):
            x = X[k]
            x[i] = last = x[i] / row[i]
            for j in range(i):
                x[j] -= last * row[j]


@kernel
def _leading_dot(a: Array, b: Array, length: int) -> float:
    total = 0.0
    for i in range(length):
        total += a[i] * b[i]
    return total
