"""Chosen rows of the Walsh–Hadamard transform of a dense matrix.

H_N = H_(N/b) ⊗ H_b, so only blocks of b rows are transformed in full, a cache-sized tile at a
time. Each chosen row is then a signed sum of one row from every block.
"""

import numpy as np

from sketchviz.arrays import Array, Indices
from sketchviz.kernels.compile import kernel, read_only
from sketchviz.kernels.pool import in_parts

_TILE_ENTRIES = 1 << 18


def hadamard_rows(A: Array, weights: Array, chosen: Indices) -> Array:
    """Rows `chosen` of H·diag(weights)·A, for H of ±1 and A padded with zeros to fit."""
    d = A.shape[1]
    height = 1 << max(2, (chosen.size - 1).bit_length())
    width = min(d, max(16, _TILE_ENTRIES // height))
    out = np.empty((chosen.size, d))
    A = read_only(A)
    in_parts(
        lambda start, stop: _panels(A, weights, chosen, height, width, start, stop, out),
        d,
        A.size,
        parts_per_core=1,
    )
    return out


@kernel
def _panels(
    A: Array,
    weights: Array,
    chosen: Indices,
    height: int,
    width: int,
    start: int,
    stop: int,
    out: Array,
) -> None:
    n, m = A.shape[0], chosen.size
    flat = np.zeros(height * width)
    tile = flat.reshape(height, width)
    sums = np.empty((m, width))
    # The prefetcher can follow only a few columns of a Fortran-ordered A at once.
    group = width if A.strides[1] <= A.strides[0] else 8
    for left in range(start, stop, width):
        right = min(left + width, stop)
        sums[:] = 0.0
        for top in range(0, n, height):
            filled = min(height, n - top)
            for first in range(left, right, group):
                last = min(first + group, right)
                for i in range(filled):
                    source, weight = A[top + i, first:last], weights[top + i]
                    target = tile[i, first - left :]
                    for j in range(source.size):
                        target[j] = weight * source[j]
            tile[filled:] = 0.0
            _transform(flat, width)
            for k in range(m):
                source, target = tile[chosen[k] & (height - 1)], sums[k]
                sign = _parity_sign(chosen[k] & top)
                for j in range(width):
                    target[j] += sign * source[j]
        for k in range(m):
            source, target = sums[k], out[k, left:right]
            for j in range(target.size):
                target[j] = source[j]


@kernel
def _parity_sign(bits: int) -> float:
    for shift in (32, 16, 8, 4, 2, 1):
        bits ^= bits >> shift
    return 1.0 - 2.0 * (bits & 1)


@kernel
def _transform(flat: Array, width: int) -> None:
    """In place over the rows of a tile, two levels at a time to halve the memory traffic."""
    span = width
    while 4 * span <= flat.size:
        for at in range(0, flat.size, 4 * span):
            a, b = flat[at : at + span], flat[at + span : at + 2 * span]
            c, d = flat[at + 2 * span : at + 3 * span], flat[at + 3 * span : at + 4 * span]
            for j in range(span):
                p, q, r, s = a[j] + b[j], a[j] - b[j], c[j] + d[j], c[j] - d[j]
                a[j], b[j], c[j], d[j] = p + r, q + s, p - r, q - s
        span *= 4
    if span < flat.size:
        a, b = flat[:span], flat[span:]
        for j in range(span):
            a[j], b[j] = a[j] + b[j], a[j] - b[j]
