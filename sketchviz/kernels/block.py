"""Products with a few vectors at once, sharing one pass over A.

BLAS repacks A for every product, which takes longer than the arithmetic for so few vectors. Here a
tile of four rows is read from memory once, and used from cache for every vector.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from sketchviz.arrays import Array
from sketchviz.kernels.compile import kernel, read_only
from sketchviz.kernels.pool import in_parts

Numbers = NDArray[Any]
Tile = tuple[int, int, int, int]  # the numbers of its rows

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


def sweep(A: Numbers, V: Numbers, R: Array, scales: Array, multiply_back: bool) -> Array:
    """Add VBᵀ to R (k×n), for B = diag(scales)·A and V k×d. Sums are in V's precision.

    With `multiply_back`, return RB (k×d) for the updated R.
    """
    padded = np.zeros((len(V) + -len(V) % _GROUP, A.shape[1]), V.dtype)
    padded[: len(V)] = V
    A, outputs = read_only(A), len(R) + -len(R) % _GROUP if multiply_back else 0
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
    """`sweep` for rows `start` to `stop`. Returns their share of RB, padded to `outputs` rows."""
    out = np.zeros((outputs, A.shape[1]), V.dtype)
    sums = np.zeros((max(len(V), outputs), 4), V.dtype)
    weights = sums.copy()
    gap, last = -((start - stop) // 4), stop - 1  # memory delivers rows faster that lie far apart
    for top in range(start, start + gap):
        # A short tile is filled up with the last row, at a weight of 0.
        rows = top, min(top + gap, last), min(top + 2 * gap, last), min(top + 3 * gap, last)
        for c in range(0, len(V), _GROUP):
            _dots(A, rows, V, c, sums)
        for i, row in enumerate(rows):
            scale = scales[row] if top + i * gap < stop else 0.0
            for c in range(len(R)):
                R[c, row] += scale * sums[c, i]
                weights[c, i] = scale * R[c, row]
        for c in range(0, outputs, _GROUP):
            _combine(A, rows, weights, c, out)
    return out


@kernel
def _dots(A: Numbers, rows: Tile, V: Numbers, c: int, sums: Numbers) -> None:
    """sums[c, i] = V[c]·A[rows[i]], for the five vectors from c on."""
    u0 = u1 = u2 = u3 = v0 = v1 = v2 = v3 = w0 = w1 = w2 = w3 = V.dtype.type(0)
    x0 = x1 = x2 = x3 = y0 = y1 = y2 = y3 = V.dtype.type(0)
    for j in range(A.shape[1]):
        a0, a1, a2, a3 = A[rows[0], j], A[rows[1], j], A[rows[2], j], A[rows[3], j]
        u, v, w, x, y = V[c, j], V[c + 1, j], V[c + 2, j], V[c + 3, j], V[c + 4, j]
        u0, u1, u2, u3 = u0 + a0 * u, u1 + a1 * u, u2 + a2 * u, u3 + a3 * u
        v0, v1, v2, v3 = v0 + a0 * v, v1 + a1 * v, v2 + a2 * v, v3 + a3 * v
        w0, w1, w2, w3 = w0 + a0 * w, w1 + a1 * w, w2 + a2 * w, w3 + a3 * w
        x0, x1, x2, x3 = x0 + a0 * x, x1 + a1 * x, x2 + a2 * x, x3 + a3 * x
        y0, y1, y2, y3 = y0 + a0 * y, y1 + a1 * y, y2 + a2 * y, y3 + a3 * y
    _put_four(sums, c, u0, u1, u2, u3)
    _put_four(sums, c + 1, v0, v1, v2, v3)
    _put_four(sums, c + 2, w0, w1, w2, w3)
    _put_four(sums, c + 3, x0, x1, x2, x3)
    _put_four(sums, c + 4, y0, y1, y2, y3)


@kernel
def _combine(A: Numbers, rows: Tile, W: Numbers, c: int, out: Numbers) -> None:
    """Add W[c, i]·A[rows[i]] to out[c], for the five vectors from c on."""
    (u0, u1, u2, u3), (v0, v1, v2, v3) = _four(W, c), _four(W, c + 1)
    (w0, w1, w2, w3), (x0, x1, x2, x3) = _four(W, c + 2), _four(W, c + 3)
    y0, y1, y2, y3 = _four(W, c + 4)
    for j in range(A.shape[1]):
        a0, a1, a2, a3 = A[rows[0], j], A[rows[1], j], A[rows[2], j], A[rows[3], j]
        out[c, j] += u0 * a0 + u1 * a1 + u2 * a2 + u3 * a3
        out[c + 1, j] += v0 * a0 + v1 * a1 + v2 * a2 + v3 * a3
        out[c + 2, j] += w0 * a0 + w1 * a1 + w2 * a2 + w3 * a3
        out[c + 3, j] += x0 * a0 + x1 * a1 + x2 * a2 + x3 * a3
        out[c + 4, j] += y0 * a0 + y1 * a1 + y2 * a2 + y3 * a3


@kernel
def _four(W: Numbers, c: int) -> tuple[float, float, float, float]:
    return W[c, 0], W[c, 1], W[c, 2], W[c, 3]


@kernel
def _put_four(W: Numbers, c: int, s0: float, s1: float, s2: float, s3: float) -> None:
    W[c, 0], W[c, 1], W[c, 2], W[c, 3] = s0, s1, s2, s3
