"""Aᵀ(Av − y) in one pass over compressed sparse rows."""

import numpy as np
from scipy import sparse

from sketchviz.arrays import Array, Indices
from sketchviz.kernels.compile import kernel, read_only
from sketchviz.kernels.pool import in_parts

_DENSE_ENTRIES_EACH = 4  # a stored entry takes about as long as this many of a dense matrix


def sparse_normal_product(A: sparse.csr_array, v: Array, y: Array | None) -> tuple[Array, Array]:
    """Aᵀ(Av − y) and Av − y; y defaults to zero."""
    n = A.shape[0]
    residual = np.zeros(n) if y is None else np.negative(y)
    # Unsigned indices spare numba's test for a negative one.
    starts, columns = (read_only(x).view(f"u{x.itemsize}") for x in (A.indptr, A.indices))
    values, v = read_only(A.data), read_only(np.ascontiguousarray(v))
    parts = in_parts(
        lambda a, b: _by_rows(starts[a : b + 1], columns, values, v, residual[a:b]),
        n,
        _DENSE_ENTRIES_EACH * A.nnz,
        parts_per_core=2,
    )
    return sum(parts[1:], parts[0]), residual


@kernel
def _by_rows(starts: Indices, columns: Indices, values: Array, v: Array, residual: Array) -> Array:
    out = np.zeros(v.size)
    for i in range(residual.size):
        total = 0.0
        for p in range(starts[i], starts[i + 1]):
            total += values[p] * v[columns[p]]
        total += residual[i]
        residual[i] = total
        for p in range(starts[i], starts[i + 1]):
            out[columns[p]] += total * values[p]
    return out
