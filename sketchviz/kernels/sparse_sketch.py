"""SA for a sparse S, with a loop for each way that A may be stored."""

from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray
from scipy import sparse

from sketchviz.arrays import Array, Indices
from sketchviz.kernels.compile import kernel, read_only
from sketchviz.kernels.pool import in_parts

Unsigned = NDArray[np.uintp]  # spares numba's test for a negative index in an innermost loop
_GROUP = 8  # columns of a Fortran-ordered A that share one walk over S


def sparse_product(
    targets: Indices,
    sources: Indices,
    weights: Array,
    m: int,
    A: Array | sparse.sparray,
    dtype: DTypeLike = np.float64,
) -> NDArray[Any]:
    """The dense m×d product, for S[targets[p], sources[p]] = weights[p], stored as `dtype`."""
    d = A.shape[1]
    entries = targets.astype(np.uintp), sources.astype(np.uintp), weights
    if not isinstance(A, np.ndarray):
        rows, out = A.tocsr(), np.zeros((m, d))
        _scatter_sparse(
            *entries, read_only(rows.indptr), read_only(rows.indices), read_only(rows.data), out
        )
        return out.astype(dtype, copy=False)
    A, work = read_only(A), sources.size * d
    if A.flags.c_contiguous:
        out = np.empty((m, d), dtype)
        starts, order = _by_target(entries[0], m)
        plan = entries[1][order], weights[order]
        in_parts(lambda a, b: _gather_rows(starts[a : b + 1], *plan, A, out[a:b]), m, work)
        return out
    out = np.empty((d, m), dtype)
    in_parts(lambda a, b: _scatter_columns(*entries, A.T[a:b], out[a:b]), d, work)
    return out.T


@kernel
def _by_target(targets: Unsigned, m: int) -> tuple[Indices, Indices]:
    """A counting sort: where each target's entries start, and the entries in that order."""
    starts, order = np.zeros(m + 1, np.intp), np.empty(targets.size, np.intp)
    counts = starts[1:]
    for target in targets:
        counts[target] += 1
    for k in range(m):
        starts[k + 1] += starts[k]
    free = starts.copy()
    for p in range(targets.size):
        order[free[targets[p]]] = p
        free[targets[p]] += 1
    return starts, order


@kernel
def _gather_rows(starts: Indices, sources: Unsigned, weights: Array, A: Array, out: Array) -> None:
    d = A.shape[1]
    total = np.empty(d)
    for k in range(out.shape[0]):
        total[:] = 0.0
        p, stop = starts[k], starts[k + 1]
        while p + 4 <= stop:
            a0, a1, a2, a3 = A[sources[p]], A[sources[p + 1]], A[sources[p + 2]], A[sources[p + 3]]
            w0, w1, w2, w3 = weights[p], weights[p + 1], weights[p + 2], weights[p + 3]
            for j in range(d):
                total[j] += w0 * a0[j] + w1 * a1[j] + w2 * a2[j] + w3 * a3[j]
            p += 4
        for q in range(p, stop):
            a0, w0 = A[sources[q]], weights[q]
            for j in range(d):
                total[j] += w0 * a0[j]
        row = out[k]
        for j in range(d):
            row[j] = total[j]


@kernel
def _scatter_columns(
    targets: Unsigned, sources: Unsigned, weights: Array, At: Array, out: Array
) -> None:
    d, m = out.shape
    totals = np.empty((m, _GROUP))
    for first in range(0, d, _GROUP):
        totals[:] = 0.0
        group = At[first : first + _GROUP]
        if len(group) == _GROUP:  # a fixed length lets the compiler unroll
            for p in range(sources.size):
                target, source, weight = targets[p], sources[p], weights[p]
                for j in range(_GROUP):
                    totals[target, j] += weight * group[j, source]
        else:
            for p in range(sources.size):
                for j in range(len(group)):
                    totals[targets[p], j] += weights[p] * group[j, sources[p]]
        for j in range(len(group)):
            for k in range(m):
                out[first + j, k] = totals[k, j]


@kernel
def _scatter_sparse(
    targets: Unsigned,
    sources: Unsigned,
    weights: Array,
    starts: Indices,
    columns: Indices,
    values: Array,
    out: Array,
) -> None:
    ends = starts[1:]
    for p in range(sources.size):
        row, source = out[targets[p]], sources[p]
        for q in range(starts[source], ends[source]):
            row[columns[q]] += weights[p] * values[q]
