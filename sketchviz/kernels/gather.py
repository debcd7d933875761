"""SA for a sparse S and a dense A: each row of the result gathers a few rows of A."""

from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from sketchviz.arrays import Array, Indices
from sketchviz.kernels.compile import kernel, read_only
from sketchviz.kernels.pool import in_parts


def gather(
    starts: Indices, sources: Indices, weights: Array, A: Array, dtype: DTypeLike = np.float64
) -> NDArray[Any]:
    """Row k is the sum of weights[p]·A[sources[p]] over starts[k] ≤ p < starts[k + 1].

    The result is ordered like A. Sums are taken in float64 whatever `dtype` stores them.
    """
    m, d = starts.size - 1, A.shape[1]
    A, entries = read_only(A), sources.size * d
    if A.flags.c_contiguous:
        out = np.empty((m, d), dtype)
        in_parts(lambda a, b: _rows(starts[a : b + 1], sources, weights, A, out[a:b]), m, entries)
        return out
    out = np.empty((d, m), dtype)
    targets = np.repeat(np.arange(m), np.diff(starts))
    order = np.argsort(sources, kind="stable")
    # Unsigned indices spare numba's test for negative ones in the innermost loop.
    plan = targets[order].astype(np.uintp), sources[order].astype(np.uintp), weights[order]
    in_parts(lambda a, b: _columns(*plan, A.T[a:b], out[a:b]), d, entries)
    return out.T


@kernel
def _rows(starts: Indices, sources: Indices, weights: Array, A: Array, out: Array) -> None:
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
def _columns(
    targets: NDArray[np.uintp], sources: NDArray[np.uintp], weights: Array, At: Array, out: Array
) -> None:
    total = np.empty(out.shape[1])
    for j in range(At.shape[0]):
        column, row = At[j], out[j]
        total[:] = 0.0
        for p in range(sources.size):
            total[targets[p]] += weights[p] * column[sources[p]]
        for k in range(total.size):
            row[k] = total[k]
