"""Products with a few vectors at once, sharing one pass over A.

BLAS repacks A for every product, which takes longer than the arithmetic for so few vectors. Here a
tile of rows is read from memory once, and used from cache for every vector.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from sketchviz.arrays import Array, Indices
from sketchviz.kernels.compile import kernel, read_only
from sketchviz.kernels.pool import in_parts

Numbers = NDArray[Any]

_HEIGHT = 8  # of a tile, which is used four rows at a time
_FEW_ROWS = 1000  # with fewer, adding up many parts would take as long as computing them
_GROUP = 5  # vectors at a time: with four rows, as many as leave every sum in a register


def block_product(A: Numbers, V: Array) -> Array:
    """AV for a contiguous A."""
    if not A.flags.c_contiguous:
        return sweep(A.T, np.empty((0, len(A))), V.T.copy(), np.ones(len(V)), True).T
    image = np.zeros((V.shape[1], len(A)))
    sweep(A, V.T, image, np.ones(len(A)), False)
    return image.T


def block_normal_product(A: Numbers, V: Array, Y: Array | None) -> tuple[Array, Array]:
    """Aᵀ(AV − Y) and AV − Y, for a C-ordered A."""
    residual = np.zeros((V.shape[1], len(A))) if Y is None else np.negative(Y.T, order="C")
    return sweep(A, V.T, residual, np.ones(len(A)), True).T, residual.T


def sweep(A: Numbers, V: Numbers, R: Array, scales: Array, back: bool) -> Array:
    """Add VBᵀ to R (k×n), for B = diag(scales)·A and V k×d. Return RB if `back`.

    Sums are in V's precision.
    """
    padded = np.zeros((len(V) + -len(V) % _GROUP, A.shape[1]), V.dtype)
    padded[: len(V)] = V
    A, outputs = read_only(A), len(R) + -len(R) % _GROUP if back else 0
    parts = in_parts(
        lambda start, stop: _tiles(A, scales, padded, R, outputs, start, stop),
        len(A),
        A.size,
        parts_per_core=3 if len(A) > _FEW_ROWS else 1,
    )
    return sum(parts[1:], parts[0].astype(np.float64))[: len(R)]


@kernel
def _tiles(
    A: Numbers, scales: Array, V: Numbers, R: Array, outputs: int, start: int, stop: int
) -> Numbers:
    out = np.zeros((outputs, A.shape[1]), V.dtype)
    sums = np.zeros((max(len(V), outputs), _HEIGHT), V.dtype)
    weights = sums.copy()
    gap = -((start - stop) // _HEIGHT)  # a tile's rows lie far apart, which memory delivers faster
    rows = np.empty(_HEIGHT, np.intp)
    for top in range(start, start + gap):
        height = -((top - stop) // gap)
        for i in range(_HEIGHT):
            rows[i] = min(top + i * gap, stop - 1)  # a short tile is filled up with the last row
        for i in range(0, _HEIGHT, 4):
            for c in range(0, len(V), _GROUP):
                _dots(A, rows, i, V, c, sums)
        for c in range(len(R)):
            for i in range(height):
                R[c, rows[i]] += scales[rows[i]] * sums[c, i]
                weights[c, i] = scales[rows[i]] * R[c, rows[i]]
            for i in range(height, _HEIGHT):
                weights[c, i] = 0
        for i in range(0, _HEIGHT, 4):
            for c in range(0, outputs, _GROUP):
                _combine(A, rows, i, weights, c, out)
    return out


@kernel
def _dots(A: Numbers, rows: Indices, i: int, V: Numbers, c: int, sums: Numbers) -> None:
    """sums[c, i] = V[c]·A[rows[i]], for the five vectors from c on and the four rows from i on."""
    a0, a1, a2, a3 = A[rows[i]], A[rows[i + 1]], A[rows[i + 2]], A[rows[i + 3]]
    u, v, w, x, y = V[c], V[c + 1], V[c + 2], V[c + 3], V[c + 4]
    u0 = u1 = u2 = u3 = v0 = v1 = v2 = v3 = w0 = w1 = w2 = w3 = V.dtype.type(0)
    x0 = x1 = x2 = x3 = y0 = y1 = y2 = y3 = V.dtype.type(0)
    for j in range(a0.size):
        b0, b1, b2, b3 = a0[j], a1[j], a2[j], a3[j]
        u0, u1, u2, u3 = u0 + b0 * u[j], u1 + b1 * u[j], u2 + b2 * u[j], u3 + b3 * u[j]
        v0, v1, v2, v3 = v0 + b0 * v[j], v1 + b1 * v[j], v2 + b2 * v[j], v3 + b3 * v[j]
        w0, w1, w2, w3 = w0 + b0 * w[j], w1 + b1 * w[j], w2 + b2 * w[j], w3 + b3 * w[j]
        x0, x1, x2, x3 = x0 + b0 * x[j], x1 + b1 * x[j], x2 + b2 * x[j], x3 + b3 * x[j]
        y0, y1, y2, y3 = y0 + b0 * y[j], y1 + b1 * y[j], y2 + b2 * y[j], y3 + b3 * y[j]
    _put_four(sums, c, i, u0, u1, u2, u3)
    _put_four(sums, c + 1, i, v0, v1, v2, v3)
    _put_four(sums, c + 2, i, w0, w1, w2, w3)
    _put_four(sums, c + 3, i, x0, x1, x2, x3)
    _put_four(sums, c + 4, i, y0, y1, y2, y3)


@kernel
def _combine(A: Numbers, rows: Indices, i: int, W: Numbers, c: int, out: Numbers) -> None:
    """Add W[c, i]·A[rows[i]] to out[c], for the same five vectors and four rows."""
    a0, a1, a2, a3 = A[rows[i]], A[rows[i + 1]], A[rows[i + 2]], A[rows[i + 3]]
    u, v, w, x, y = out[c], out[c + 1], out[c + 2], out[c + 3], out[c + 4]
    (u0, u1, u2, u3), (v0, v1, v2, v3) = _four(W, c, i), _four(W, c + 1, i)
    (w0, w1, w2, w3), (x0, x1, x2, x3) = _four(W, c + 2, i), _four(W, c + 3, i)
    y0, y1, y2, y3 = _four(W, c + 4, i)
    for j in range(a0.size):
        b0, b1, b2, b3 = a0[j], a1[j], a2[j], a3[j]
        u[j] += u0 * b0 + u1 * b1 + u2 * b2 + u3 * b3
        v[j] += v0 * b0 + v1 * b1 + v2 * b2 + v3 * b3
        w[j] += w0 * b0 + w1 * b1 + w2 * b2 + w3 * b3
        x[j] += x0 * b0 + x1 * b1 + x2 * b2 + x3 * b3
        y[j] += y0 * b0 + y1 * b1 + y2 * b2 + y3 * b3


@kernel
def _four(W: Numbers, c: int, i: int) -> tuple[float, float, float, float]:
    return W[c, i], W[c, i + 1], W[c, i + 2], W[c, i + 3]


@kernel
def _put_four(W: Numbers, c: int, i: int, s0: float, s1: float, s2: float, s3: float) -> None:
    W[c, i], W[c, i + 1], W[c, i + 2], W[c, i + 3] = s0, s1, s2, s3
