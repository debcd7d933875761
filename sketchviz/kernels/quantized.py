"""A 16-bit copy of a dense matrix. Products wait on memory, and this is a quarter as much."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sketchviz.arrays import Array
from sketchviz.kernels.block import sweep
from sketchviz.kernels.compile import kernel, read_only
from sketchviz.kernels.pool import in_parts

Levels = NDArray[np.int16]
Singles = NDArray[np.float32]

_TOP_LEVEL = 32767
_TILE_HEIGHT, _TILE_WIDTH = 1024, 32  # for a Fortran-ordered A, which is transposed on the way


class Quantized(NamedTuple):
    """A[i, j] is within steps[i]/2 of steps[i]·levels[i, j]."""

    levels: Levels
    steps: Array

    def normal_product(self, v: Array, y: Array | None = None) -> tuple[Array, Array]:
        """Aᵀ(Av − y) and Av − y, summed in float32 after scaling everything to about 1.

        v and y may hold several columns.
        """
        v_unit, step_unit = np.abs(v).max(axis=0) + 1e-300, self.steps.max()
        x, scales = (v / v_unit).astype(np.float32), self.steps / step_unit
        unit, levels = v_unit * step_unit, self.levels
        r = np.zeros((*v.shape[1:], len(levels))).T
        if y is not None:
            np.divide(y, -unit, out=r)
        if v.ndim == 2:
            product = sweep(levels, x.T, r.T, scales, True).T
        else:
            parts = in_parts(
                lambda a, b: _normal_product(levels[a:b], scales[a:b], x, r[a:b]),
                len(levels),
                levels.size,
            )
            product = np.sum(parts, axis=0, dtype=np.float64)
        r *= unit
        return product * (unit * step_unit), r


def quantized(A: Array) -> Quantized:
    """For a contiguous, finite A of float64 or float32."""
    A, levels, steps = read_only(A), np.empty(A.shape, np.int16), np.empty(len(A))
    if A.flags.c_contiguous:
        in_parts(lambda a, b: _round_rows(A[a:b], levels[a:b], steps[a:b]), len(A), A.size)
    else:
        in_parts(lambda a, b: _round_columns(A.T, levels, steps, a, b), len(A), A.size)
    return Quantized(levels, steps)


@kernel
def _step(largest: float) -> float:
    return max(largest / _TOP_LEVEL, 1e-300)


@kernel
def _round_rows(A: Array, levels: Levels, steps: Array) -> None:
    for i in range(len(A)):
        row, out = A[i], levels[i]
        # Sizes compare as their bits do, and a maximum of integers vectorises.
        largest = 0
        for j in range(row.size):
            largest = max(largest, int(np.float64(abs(row[j])).view(np.int64)))
        steps[i] = _step(np.int64(largest).view(np.float64))
        scale = 1 / steps[i]
        for j in range(row.size):
            out[j] = np.int32(np.rint(scale * row[j]))


@kernel
def _round_columns(At: Array, levels: Levels, steps: Array, start: int, stop: int) -> None:
    d = len(At)
    largest = np.zeros(stop - start)
    for j in range(d):
        column = At[j, start:stop]
        for i in range(largest.size):
            largest[i] = max(largest[i], abs(column[i]))
    for i in range(largest.size):
        steps[start + i] = _step(largest[i])
    tile = np.empty((_TILE_WIDTH, _TILE_HEIGHT + 32), np.int16)  # padded against cache conflicts
    for top in range(start, stop, _TILE_HEIGHT):
        end = min(top + _TILE_HEIGHT, stop)
        scales = 1 / steps[top:end]
        for left in range(0, d, _TILE_WIDTH):
            width = min(_TILE_WIDTH, d - left)
            for j in range(width):
                column, line = At[left + j, top:end], tile[j]
                for i in range(column.size):
                    line[i] = np.int32(np.rint(scales[i] * column[i]))
            for i in range(end - top):
                out = levels[top + i, left : left + width]
                for j in range(width):
                    out[j] = tile[j, i]


@kernel
def _normal_product(levels: Levels, scales: Array, v: Singles, r: Array) -> Singles:
    """For B = diag(scales)·levels, add Bv to r and return Bᵀr. Eight rows share each read of v."""
    (n, d), single = levels.shape, np.float32
    out, w, q = np.zeros(d, single), np.empty(8, single), n // 8
    for i in range(q):
        a0, a1, a2, a3 = levels[i], levels[i + q], levels[i + 2 * q], levels[i + 3 * q]
        a4, a5, a6, a7 = levels[i + 4 * q], levels[i + 5 * q], levels[i + 6 * q], levels[i + 7 * q]
        s0 = s1 = s2 = s3 = s4 = s5 = s6 = s7 = single(0)
        for j in range(d):
            x = v[j]
            s0, s1, s2, s3 = s0 + a0[j] * x, s1 + a1[j] * x, s2 + a2[j] * x, s3 + a3[j] * x
            s4, s5, s6, s7 = s4 + a4[j] * x, s5 + a5[j] * x, s6 + a6[j] * x, s7 + a7[j] * x
        w[0], w[1], w[2], w[3], w[4], w[5], w[6], w[7] = s0, s1, s2, s3, s4, s5, s6, s7
        for k in range(8):
            r[i + k * q] += scales[i + k * q] * w[k]
            w[k] = scales[i + k * q] * r[i + k * q]
        s0, s1, s2, s3, s4, s5, s6, s7 = w[0], w[1], w[2], w[3], w[4], w[5], w[6], w[7]
        for j in range(d):
            first = s0 * a0[j] + s1 * a1[j] + s2 * a2[j] + s3 * a3[j]
            out[j] += first + s4 * a4[j] + s5 * a5[j] + s6 * a6[j] + s7 * a7[j]
    for i in range(8 * q, n):
        row = levels[i].astype(single)
        r[i] += scales[i] * (row * v).sum()
        out += single(scales[i] * r[i]) * row
    return out
