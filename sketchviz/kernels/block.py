"""Products with a few vectors at once, sharing one pass over A.

BLAS repacks A for every product, which takes longer than the arithmetic for so few vectors. Here a
tile of rows is read once, converted to the vectors' precision and used from cache.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from sketchviz.arrays import Array
from sketchviz.kernels.compile import kernel, read_only
from sketchviz.kernels.pool import in_parts

Numbers = NDArray[Any]

_HEIGHT = 8  # of a tile
_DOTTED, _COMBINED = 5, 2  # vectors at a time: as many as leave every sum in a register


def block_product(A: Numbers, V: Array) -> Array:
    """AV for a contiguous A."""
    if not A.flags.c_contiguous:
        return _sweep(A.T, np.empty((0, len(A))), V.T.copy(), np.ones(len(V)), True).T
    image = np.zeros((V.shape[1], len(A)))
    _sweep(A, V.T, image, np.ones(len(A)), False)
    return image.T


def block_normal_product(
    A: Numbers, V: Numbers, Y: Array | None, scales: Array | None = None
) -> tuple[Array, Array]:
    """Bᵀ(BV − Y) and BV − Y in V's precision, for B = diag(scales)·A and a C-ordered A."""
    residual = np.zeros((V.shape[1], len(A))) if Y is None else np.negative(Y.T, order="C")
    return _sweep(
        A, V.T, residual, np.ones(len(A)) if scales is None else scales, True
    ).T, residual.T


def _sweep(A: Numbers, V: Numbers, R: Array, scales: Array, back: bool) -> Array:
    """Add VBᵀ to R, in which vectors are rows. Return RB if `back`."""
    padded = np.zeros((len(V) + -len(V) % _DOTTED, A.shape[1]), V.dtype)
    padded[: len(V)] = V
    A, outputs = read_only(A), len(R) + -len(R) % _COMBINED if back else 0
    parts = in_parts(
        lambda start, stop: _tiles(A, scales, padded, R, outputs, start, stop),
        len(A),
        A.size,
        parts_per_core=3,
    )
    return sum(parts[1:], parts[0].astype(np.float64))[: len(R)]


@kernel
def _tiles(
    A: Numbers, scales: Array, V: Numbers, R: Array, outputs: int, start: int, stop: int
) -> Numbers:
    d = A.shape[1]
    tile, out = np.zeros((_HEIGHT, d), V.dtype), np.zeros((outputs, d), V.dtype)
    sums = np.zeros((max(len(V), outputs), _HEIGHT), V.dtype)
    gap = -((start - stop) // _HEIGHT)  # a tile's rows lie far apart, which memory delivers faster
    for top in range(start, start + gap):
        height = -((top - stop) // gap)
        _fetch(A, top, gap, stop - 1, tile[:4])
        _fetch(A, top + 4 * gap, gap, stop - 1, tile[4:])
        sums[:] = 0
        for c in range(0, len(V), _DOTTED):
            _dots(tile[:4], V[c:], sums[c:], 0)
            _dots(tile[4:], V[c:], sums[c:], 4)
        sums[:, height:] = 0  # a short tile is filled up with the last row
        for c in range(len(R)):
            for i in range(height):
                row = top + i * gap
                R[c, row] += scales[row] * sums[c, i]
                sums[c, i] = scales[row] * R[c, row]
        for c in range(0, outputs, _COMBINED):
            _combine(tile, sums[c], sums[c + 1], out[c], out[c + 1])
    return out


@kernel
def _fetch(A: Numbers, first: int, gap: int, last: int, lines: Numbers) -> None:
    a0, a1 = A[min(first, last)], A[min(first + gap, last)]
    a2, a3 = A[min(first + 2 * gap, last)], A[min(first + 3 * gap, last)]
    b0, b1, b2, b3 = lines[0], lines[1], lines[2], lines[3]
    for j in range(a0.size):
        b0[j], b1[j], b2[j], b3[j] = a0[j], a1[j], a2[j], a3[j]


@kernel
def _dots(rows: Numbers, V: Numbers, sums: Numbers, first: int) -> None:
    """sums[c, first + i] = V[c]·rows[i], for five vectors and four rows."""
    a0, a1, a2, a3 = rows[0], rows[1], rows[2], rows[3]
    u, v, w, x, y = V[0], V[1], V[2], V[3], V[4]
    u0 = u1 = u2 = u3 = v0 = v1 = v2 = v3 = w0 = w1 = w2 = w3 = V.dtype.type(0)
    x0 = x1 = x2 = x3 = y0 = y1 = y2 = y3 = V.dtype.type(0)
    for j in range(a0.size):
        b0, b1, b2, b3 = a0[j], a1[j], a2[j], a3[j]
        u0, u1, u2, u3 = u0 + b0 * u[j], u1 + b1 * u[j], u2 + b2 * u[j], u3 + b3 * u[j]
        v0, v1, v2, v3 = v0 + b0 * v[j], v1 + b1 * v[j], v2 + b2 * v[j], v3 + b3 * v[j]
        w0, w1, w2, w3 = w0 + b0 * w[j], w1 + b1 * w[j], w2 + b2 * w[j], w3 + b3 * w[j]
        x0, x1, x2, x3 = x0 + b0 * x[j], x1 + b1 * x[j], x2 + b2 * x[j], x3 + b3 * x[j]
        y0, y1, y2, y3 = y0 + b0 * y[j], y1 + b1 * y[j], y2 + b2 * y[j], y3 + b3 * y[j]
    found = (u0, u1, u2, u3), (v0, v1, v2, v3), (w0, w1, w2, w3), (x0, x1, x2, x3), (y0, y1, y2, y3)
    for c in range(_DOTTED):
        for i in range(4):
            sums[c, first + i] = found[c][i]


@kernel
def _combine(tile: Numbers, p: Numbers, q: Numbers, upper: Numbers, lower: Numbers) -> None:
    """Add pᵀ·tile to `upper` and qᵀ·tile to `lower`."""
    a0, a1, a2, a3 = tile[0], tile[1], tile[2], tile[3]
    a4, a5, a6, a7 = tile[4], tile[5], tile[6], tile[7]
    p0, p1, p2, p3, p4, p5, p6, p7 = p
    q0, q1, q2, q3, q4, q5, q6, q7 = q
    for j in range(upper.size):
        b0, b1, b2, b3, b4, b5, b6, b7 = a0[j], a1[j], a2[j], a3[j], a4[j], a5[j], a6[j], a7[j]
        upper[j] += p0 * b0 + p1 * b1 + p2 * b2 + p3 * b3 + p4 * b4 + p5 * b5 + p6 * b6 + p7 * b7
        lower[j] += q0 * b0 + q1 * b1 + q2 * b2 + q3 * b3 + q4 * b4 + q5 * b5 + q6 * b6 + q7 * b7
