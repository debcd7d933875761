"""A 16-bit copy of a dense matrix. Products wait on memory, and this is a quarter as much."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sketchviz.arrays import Array, Indices
from sketchviz.kernels.block import block_normal_product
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

    def normal_product(
        self, v: Array, y: Array | None = None, residual: Array | None = None
    ) -> Array:
        """Aᵀ(Av − y), summed in float32 after scaling everything to about 1.

        v may hold several columns. Av − y is left in `residual`.
        """
        v_unit, step_unit = np.abs(v).max(axis=0) + 1e-300, self.steps.max()
        x, scales = (v / v_unit).astype(np.float32), self.steps / step_unit
        unit = v_unit * step_unit
        r = np.zeros((*v.shape[1:], len(scales))).T if y is None else y / unit
        if v.ndim == 2:
            product, r = block_normal_product(self.levels, x, r, scales)
        else:
            parts = in_parts(
                lambda a, b: _normal_product(self.levels[a:b], scales[a:b], x, r[a:b]),
                len(self.levels),
                self.levels.size,
            )
            product = np.array(parts, dtype=np.float64).sum(axis=0)
        if residual is not None:
            np.multiply(r, unit, out=residual)
        return product * (unit * step_unit)

    @classmethod
    def blank(cls, A: Array) -> "Quantized":
        return cls(np.empty(A.shape, np.int16), np.empty(len(A)))

    def fill(self, A: Array, rows: Indices) -> None:
        """Copy these rows of a C-ordered A."""
        _round_rows(read_only(A), rows.astype(np.intp), self.levels, self.steps)


def quantized(A: Array) -> Quantized:
    """For a contiguous, finite A of float64 or float32."""
    A, copy = read_only(A), Quantized.blank(A)
    if A.flags.c_contiguous:
        in_parts(lambda a, b: copy.fill(A, np.arange(a, b)), len(A), A.size)
    else:
        in_parts(lambda a, b: _round_columns(A.T, *copy, a, b), len(A), A.size)
    return copy


@kernel
def _step(largest: float) -> float:
    return max(largest / _TOP_LEVEL, 1e-300)


@kernel
def _round_rows(A: Array, rows: Indices, levels: Levels, steps: Array) -> None:
    for i in rows:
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
def _normal_product(levels: Levels, scales: Array, v: Singles, y: Array) -> Singles:
    """Overwrites y with the residual. Each four rows are added up while the next four stream in."""
    (n, d), single = levels.shape, np.float32
    out, q = np.zeros(d, single), n // 4
    w0 = w1 = w2 = w3 = single(0)
    for step in range(q + 1 if q else 0):
        i, k = min(step, q - 1), max(step - 1, 0)
        a0, a1, a2, a3 = levels[i], levels[i + q], levels[i + 2 * q], levels[i + 3 * q]
        b0, b1, b2, b3 = levels[k], levels[k + q], levels[k + 2 * q], levels[k + 3 * q]
        r0 = r1 = r2 = r3 = single(0)
        for j in range(d):
            r0, r1 = r0 + single(a0[j]) * v[j], r1 + single(a1[j]) * v[j]
            r2, r3 = r2 + single(a2[j]) * v[j], r3 + single(a3[j]) * v[j]
            first = w0 * single(b0[j]) + w1 * single(b1[j])
            out[j] += first + w2 * single(b2[j]) + w3 * single(b3[j])
        if step < q:
            w0, w1 = _weighed(r0, scales, y, i), _weighed(r1, scales, y, i + q)
            w2, w3 = _weighed(r2, scales, y, i + 2 * q), _weighed(r3, scales, y, i + 3 * q)
    for i in range(4 * q, n):
        row = levels[i].astype(single)
        out += _weighed((row * v).sum(), scales, y, i) * row
    return out


@kernel
def _weighed(total: np.float32, scales: Array, y: Array, i: int) -> np.float32:
    y[i] = scales[i] * total - y[i]
    return np.float32(scales[i] * y[i])
