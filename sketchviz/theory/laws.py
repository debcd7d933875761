"""Limit laws of the eigenvalues of C_S = H^(−½) H_S H^(−½)."""

import math
from typing import Any, NamedTuple

import numpy as np
from scipy import optimize

from sketchviz.arrays import Array


class Edges(NamedTuple):
    lower: float
    upper: float


def marchenko_pastur_edges(d: float, m: int) -> Edges:
    """Of the continuous part. For m < d, a share 1 − m/d of the eigenvalues is zero besides."""
    root = math.sqrt(d / m)
    return Edges((1 - root) ** 2, (1 + root) ** 2)


def marchenko_pastur_density(at: Array, d: int, m: int) -> Array:
    return _arc(at, marchenko_pastur_edges(d, m), 2 * np.pi * d / m * at)


def orthogonal_edges(n: int, d: float, m: int) -> Edges:
    """For Haar and SRHT. For m + d > n, m + d − n eigenvalues equal n/m besides."""
    gamma, xi = d / n, m / n
    centre, half = math.sqrt(xi * (1 - gamma)), math.sqrt(gamma * (1 - xi))
    return Edges((centre - half) ** 2 / xi, (centre + half) ** 2 / xi)


def orthogonal_density(at: Array, n: int, d: int, m: int) -> Array:
    return _arc(at, orthogonal_edges(n, d, m), 2 * np.pi * d / m * at * (1 - m / n * at))


def regularised_density(at: Array, w: Array, m: int, blur: float) -> Array:
    """For a Gaussian sketch and weights w_j, smoothed by a Cauchy kernel of width `blur`."""
    # Weights much closer than the blur act as one.
    _, groups, counts = np.unique(np.rint(8 * w / blur), return_inverse=True, return_counts=True)
    w, z = np.bincount(groups, w) / counts, at + 1j * blur

    def resolvent(e: Any, z: Any) -> Any:
        return 1 / ((1 - z)[:, None] - np.outer(e / (1 + e), w))

    # e = Σ w·resolvent / m has one root with Im e > 0. Where Newton's step would leave that half
    # plane, or has had its chance, a damped fixed-point step is taken, which is slow but sure.
    e, moving = np.full(at.size, 1j), np.arange(at.size)
    for turn in range(2000):
        now = e[moving]
        terms = resolvent(now, z[moving])
        change = terms @ (counts * w / m) - now
        newton = now + change / (1 - (terms * terms) @ (counts * w * w / m) / (1 + now) ** 2)
        e[moving] = np.where((newton.imag > 0) & (turn < 60), newton, now + change / 2)
        moving = moving[np.abs(change) > 1e-5 * np.abs(1 + now)]
        if not moving.size:
            break
    return (resolvent(e, z) @ counts).imag / (np.pi * counts.sum())


def regularised_edges(w: Array, m: int) -> Edges:
    """The outermost edges of the regularised law, for any m.

    With u = 1/(1 + e), the law's equation has a real solution z(u) outside the bulk, and the
    edges are the turning points of z(u): the lower for 0 < u < 1 and the upper for u > 1.
    """

    def position(u: float, side: int) -> float:
        poles, target = 1 - w + w * u, 1 / u - 1
        nearest = poles.min() if side < 0 else poles.max()
        distances = np.abs(poles - nearest)

        def excess(gap: float) -> float:
            """Between reciprocals, where it is nearly linear in the gap."""
            return m / float(w @ (1 / (distances + gap))) - 1 / abs(target)

        widest = 2 * w.sum() / (m * abs(target))
        return float(nearest + side * optimize.brentq(excess, widest * 1e-30, widest))

    def turning_point(side: int) -> float:
        best = optimize.minimize_scalar(
            lambda log_u: side * position(math.exp(side * log_u), side),
            bounds=(1e-6, 25),
            options={"xatol": 1e-4},
        )
        return float(side * best.fun)

    return Edges(turning_point(-1), turning_point(1))


def _arc(at: Array, edges: Edges, divisor: Array) -> Array:
    height = np.sqrt(np.maximum((edges.upper - at) * (at - edges.lower), 0))
    return np.divide(height, divisor, out=np.zeros(at.shape), where=(height > 0) & (divisor > 0))
