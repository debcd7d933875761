"""Av, and Aᵀ(Av − y) in one pass over A, for C- and Fortran-ordered A.

BLAS does Av as quickly, but its threads then spin for a while and slow the kernel that follows.
Rows are taken four at a time, one from each quarter: memory delivers distant streams the faster.
"""

import numpy as np

from sketchviz.arrays import Array
from sketchviz.kernels.compile import kernel, read_only, strict_kernel
from sketchviz.kernels.pool import in_parts

# A strip of a Fortran-ordered A should stay in cache between its two uses, but short columns
# defeat the prefetcher. That is also why such an A is split into fewer parts.
_STRIP_ENTRIES, _LEAST_HEIGHT = 1 << 21, 4096
_RUN = 8  # fours of rows that are summed plainly, before their total joins a compensated sum


def normal_product(
    A: Array, v: Array, y: Array | None = None, residual: Array | None = None
) -> Array:
    """Aᵀ(Av − y) for a contiguous A; y defaults to zero. Av − y is left in `residual`."""
    n, d = A.shape
    A, v = read_only(A), read_only(np.ascontiguousarray(v))
    r = np.empty(n) if residual is None else residual
    r[:] = 0.0 if y is None else y
    if A.flags.c_contiguous:
        parts = in_parts(lambda start, stop: _by_rows(A[start:stop], v, r[start:stop]), n, A.size)
    else:
        height = max(_LEAST_HEIGHT, _STRIP_ENTRIES // d)
        parts = in_parts(
            lambda start, stop: _by_strips(A.T, v, r, start, stop, height),
            n,
            A.size,
            parts_per_core=2,
        )
    return sum(parts[1:], parts[0])


def product(A: Array, v: Array) -> Array:
    """Av in float64, for a contiguous A that may be stored as float32."""
    A, v = read_only(A), read_only(np.ascontiguousarray(v))
    if A.flags.c_contiguous:
        return np.concatenate(in_parts(lambda a, b: _row_dots(A[a:b], v), len(A), A.size))
    parts = in_parts(lambda a, b: _row_combination(A.T[a:b], v[a:b]), v.size, A.size)
    return sum(parts[1:], parts[0])


@kernel
def _row_dots(A: Array, v: Array) -> Array:
    out, q = np.empty(len(A)), len(A) // 4
    for i in range(q):
        out[i], out[i + q], out[i + 2 * q], out[i + 3 * q] = _four_dots(A, i, q, v)
    for i in range(4 * q, len(A)):
        out[i] = _dot(A[i], v)
    return out


@kernel
def _row_combination(A: Array, weights: Array) -> Array:
    out, q = np.zeros(A.shape[1]), len(A) // 4
    for i in range(q):
        _add_four(out, weights, A, i, q)
    for i in range(4 * q, len(A)):
        _add_multiple(out, weights[i], A[i])
    return out


@kernel
def _by_rows(A: Array, v: Array, y: Array) -> Array:
    """Aᵀ(Av − y), and y is overwritten with Av − y.

    A plain sum over all rows would round ten times as much as QR, and so limit accuracy.
    """
    total, carry, q = np.zeros(v.size), np.zeros(v.size), len(A) // 4
    for i in range(q):
        for k, product in enumerate(_four_dots(A, i, q, v)):
            y[i + k * q] = product - y[i + k * q]
        _add_four(carry, y, A, i, q)
        if i % _RUN == 0:
            _absorb(total, carry)
    for i in range(4 * q, len(A)):
        y[i] = _dot(A[i], v) - y[i]
        _add_multiple(carry, y[i], A[i])
    return total + carry


@strict_kernel
def _absorb(total: Array, carry: Array) -> None:
    """Kahan's step: move `carry` into `total`, and leave behind what rounding would lose."""
    for j in range(total.size):
        before = total[j]
        total[j] = before + carry[j]
        carry[j] -= total[j] - before


@kernel
def _by_strips(At: Array, v: Array, y: Array, start: int, stop: int, height: int) -> Array:
    d = At.shape[0]
    out = np.zeros(d)
    whole = d - d % 4
    for top in range(start, stop, height):
        end = min(top + height, stop)
        r = np.zeros(end - top)
        for j in range(0, whole, 4):
            a0, a1 = At[j, top:end], At[j + 1, top:end]
            a2, a3 = At[j + 2, top:end], At[j + 3, top:end]
            v0, v1, v2, v3 = v[j], v[j + 1], v[j + 2], v[j + 3]
            for i in range(r.size):
                r[i] += v0 * a0[i] + v1 * a1[i] + v2 * a2[i] + v3 * a3[i]
        for j in range(whole, d):
            _add_multiple(r, v[j], At[j, top:end])
        _add_multiple(r, -1.0, y[top:end])
        y[top:end] = r
        for j in range(whole, d):
            out[j] += _dot(At[j, top:end], r)
        for j in range(whole - 4, -1, -4):  # backwards: the last columns are still in cache
            a0, a1 = At[j, top:end], At[j + 1, top:end]
            a2, a3 = At[j + 2, top:end], At[j + 3, top:end]
            s0 = s1 = s2 = s3 = 0.0
            for i in range(r.size):
                s0 += a0[i] * r[i]
                s1 += a1[i] * r[i]
                s2 += a2[i] * r[i]
                s3 += a3[i] * r[i]
            out[j], out[j + 1] = out[j] + s0, out[j + 1] + s1
            out[j + 2], out[j + 3] = out[j + 2] + s2, out[j + 3] + s3
    return out


@kernel
def _add_four(out: Array, weights: Array, A: Array, i: int, q: int) -> None:
    a0, a1, a2, a3 = A[i], A[i + q], A[i + 2 * q], A[i + 3 * q]
    w0, w1, w2, w3 = weights[i], weights[i + q], weights[i + 2 * q], weights[i + 3 * q]
    for j in range(out.size):
        out[j] += w0 * a0[j] + w1 * a1[j] + w2 * a2[j] + w3 * a3[j]


@kernel
def _four_dots(A: Array, i: int, q: int, v: Array) -> tuple[float, float, float, float]:
    a0, a1, a2, a3 = A[i], A[i + q], A[i + 2 * q], A[i + 3 * q]
    r0 = r1 = r2 = r3 = 0.0
    for j in range(v.size):
        r0 += a0[j] * v[j]
        r1 += a1[j] * v[j]
        r2 += a2[j] * v[j]
        r3 += a3[j] * v[j]
    return r0, r1, r2, r3


@kernel
def _dot(a: Array, b: Array) -> float:
    total = 0.0
    for i in range(a.size):
        total += a[i] * b[i]
    return total


@kernel
def _add_multiple(out: Array, factor: float, a: Array) -> None:
    for i in range(out.size):
        out[i] += factor * a[i]
