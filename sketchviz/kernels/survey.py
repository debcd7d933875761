"""Row norms, column norms and Aᵀy in one pass over A."""

import numpy as np

from sketchviz.arrays import Array
from sketchviz.kernels.compile import kernel, read_only
from sketchviz.kernels.pool import in_parts


def survey(A: Array, y: Array) -> tuple[Array, Array, Array]:
    """Squared row norms, squared column norms and Aᵀy of a contiguous A."""
    return survey_and_product(A, y, np.zeros(A.shape[1]))[:3]


def survey_and_product(A: Array, y: Array, v: Array) -> tuple[Array, Array, Array, Array]:
    """The same, and Av."""
    by_rows = A.flags.c_contiguous
    B = read_only(A if by_rows else A.T)
    height = len(B)
    left, right = (read_only(np.ascontiguousarray(x)) for x in ((y, v) if by_rows else (v, y)))
    across = np.empty((2, height))
    parts = in_parts(lambda start, stop: _scan(B, left, right, across, start, stop), height, B.size)
    down = sum(parts[1:], parts[0])
    rows, columns = (across, down) if by_rows else (down, across)
    return rows[0], columns[0], columns[1], rows[1]


@kernel
def _scan(B: Array, left: Array, right: Array, across: Array, start: int, stop: int) -> Array:
    """Fill `across` with row squares and B·right; return column squares and Bᵀ·left."""
    down = np.zeros((2, B.shape[1]))
    column_squares, left_product = down[0], down[1]
    half = (stop - start + 1) // 2
    for i in range(start, start + half):  # two rows at a time halve the writes
        k = i + half if i + half < stop else i
        share = 1.0 if k > i else 0.0  # 0 for a last row that is paired with itself
        upper, lower, upper_weight, lower_weight = B[i], B[k], left[i], share * left[k]
        upper_squares = lower_squares = upper_product = lower_product = 0.0
        for j in range(upper.size):
            a, b = np.float64(upper[j]), np.float64(lower[j])
            upper_squares += a * a
            lower_squares += b * b
            upper_product += a * right[j]
            lower_product += b * right[j]
            column_squares[j] += a * a + share * b * b
            left_product[j] += upper_weight * a + lower_weight * b
        across[0, i], across[1, i] = upper_squares, upper_product
        across[0, k], across[1, k] = lower_squares, lower_product
    return down
