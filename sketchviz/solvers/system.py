"""The positive definite system Hw = b that methods iterate on, and what its residual proves.

A tall problem is solved as it stands: H = AᵀA + ν²I and x = w. A wide one goes through its
dual: H = AAᵀ + ν²I and x = Aᵀw. Each bound holds for any w and any sketch, and carries an
allowance for the rounding in the gradient it is computed from.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from sketchviz.arrays import Array, dot, norm
from sketchviz.matrices import Matrix
from sketchviz.solvers.preconditioner import Preconditioner

_FACTOR_SLACK = 1.1  # covers the rounding in the preconditioner itself
_SPENT = 0.003  # of the allowance for rounding, which is generous


class Gauge(NamedTuple):
    bound: float  # on δ(x)/δ(0)
    size: float  # of the gradient, in the best norm at hand
    settled: bool  # the gradient cannot be told from its own rounding error
    plain_size: float  # of the gradient, with columns scaled to unit length
    spent: bool  # it is so far below that error that further steps would change nothing

    @property
    def merit(self) -> float:
        """At rounding level `size` is all noise, while `plain_size` still tells points apart."""
        return math.sqrt(self.size * self.plain_size)


@dataclass(frozen=True)
class _Quadratic:
    matrix: Matrix  # tall: A, or Aᵀ for the dual
    scales: Array  # column norms of [matrix; νI]
    nu: float
    y: Array
    y_norm: float
    b: Array
    column: int = field(default=0, kw_only=True)  # of the caller's y

    def hessian_product(self, v: Array) -> Array:
        return self.matrix.normal_product(v) + self.nu**2 * v

    def objective(self, w: Array, gradient: Array) -> float:
        """½wᵀHw − bᵀw."""
        return 0.5 * dot(w, gradient - self.b)

    def _sum_noise(self, terms: int) -> float:
        """A generous estimate of the relative rounding error in a sum."""
        return self.matrix.precision * (2 + math.sqrt(terms) / 6)


@dataclass(frozen=True)
class Primal(_Quadratic):
    def gradient(self, w: Array) -> Array:
        # Forming Aw − y first keeps the digits that AᵀAw − Aᵀy would cancel.
        return self.matrix.normal_product(w, self.y) + self.nu**2 * w

    def solution(self, w: Array) -> Array:
        return w

    def recomputed(self, w: Array) -> State:
        return State(self, w, self.gradient(w))

    @property
    def offset(self) -> Array:
        return self.y

    def at(self, w: Array, product: Array, image: Array) -> State:
        """Given Mᵀ·image, where image = Mw − offset for the matrix M."""
        return State(self, w, product + self.nu**2 * w)

    def gauge(
        self, w: Array, gradient: Array, judge: Preconditioner | None, decrement: float | None
    ) -> Gauge:
        """Uses δ ≤ stretch·δ̃, δ ≤ ‖∇f‖²/(2ν²) and δ(0) = f(0) − f(x) + δ(x)."""
        n, d = self.matrix.shape
        scales = judge.scales if judge and judge.lacks_rank else self.scales
        y_norm, reach = self.y_norm, norm(scales * w)
        residual_noise = self._sum_noise(d) * (reach + y_norm)
        gain = -self.objective(w, gradient) - self._sum_noise(n) * reach * y_norm
        residual = math.sqrt(max(y_norm**2 - 2 * gain, 0.0))
        product_noise = self._sum_noise(n) * (residual + residual_noise)

        size = plain_size = norm(gradient / scales)
        excess = size / (math.sqrt(d) * (residual_noise + product_noise))
        distance = math.inf
        if self.nu > 0:
            distance = (norm(gradient) + product_noise * norm(scales)) / self.nu
        if judge is not None:
            if decrement is None:
                decrement = 0.5 * dot(gradient, judge.solve(gradient))
            size, noise = math.sqrt(2 * abs(decrement)), product_noise * judge.noise_gain
            excess = max(excess, size / (4 * residual_noise + noise))
            distance = min(distance, math.sqrt(_FACTOR_SLACK * judge.stretch) * (size + noise))
        bound = _relative(distance + residual_noise, gain)
        return Gauge(bound, size, excess <= 1, plain_size, excess <= _SPENT)


@dataclass(frozen=True)
class Dual(_Quadratic):
    """Solves for a correction to (base_w, base_x), with b the residual there.

    Aᵀw cancels badly when w is large, so x is accumulated and never formed anew from all of w.
    """

    column_norms: Array  # of A
    base_w: Array
    base_x: Array

    def gradient(self, w: Array) -> Array:
        return self.hessian_product(w) - self.b

    def solution(self, w: Array) -> Array:
        return self.base_x + self.matrix.times(w) if w.any() else self.base_x

    def recomputed(self, w: Array) -> State:
        return self.at(w, *self.matrix.normal_and_residual(w, self.offset))

    @property
    def offset(self) -> Array:
        return -self.base_x

    def at(self, w: Array, product: Array, x: Array) -> State:
        total = self.base_w + w
        b = self.y - product - self.nu**2 * total
        return State(replace(self, b=b, base_w=total, base_x=x), np.zeros(w.size), -b)

    def gauge(
        self, w: Array, gradient: Array, judge: Preconditioner | None, decrement: float | None
    ) -> Gauge:
        """Uses δ ≤ ½‖gradient‖², where only the part in the range of A counts."""
        d, n = self.matrix.shape
        total = self.base_w + w
        shrinkage = self.nu**2 * total
        fitted = gradient + self.y - shrinkage
        reach = norm(self.column_norms * self.base_x) + self.y_norm
        noise = self._sum_noise(d) * (reach + norm(self.column_norms) * norm(self.scales * w))
        gain = dot(fitted, self.y - 0.5 * (fitted + shrinkage)) - noise * self.y_norm
        if judge is not None and judge.range_basis is not None:
            gradient = gradient @ judge.range_basis
        size = norm(gradient)
        drift = self.nu * self._sum_noise(n) * norm(self.scales * total)  # of x from Aᵀw
        bound = _relative(size + noise + drift, gain)
        return Gauge(bound, size, size <= 4 * noise, size, size <= 4 * _SPENT * noise)


System = Primal | Dual


class State(NamedTuple):
    """A point whose gradient was computed from it, not carried along by a recurrence."""

    system: System
    w: Array
    gradient: Array

    def objective(self) -> float:
        return self.system.objective(self.w, self.gradient)


def recomputed_together(systems: Sequence[System], W: Array) -> list[State]:
    """Each system at its column of W, in one pass over the matrix that they share."""
    offsets = np.array([system.offset for system in systems]).T
    products, images = systems[0].matrix.normal_and_residual(W, offsets)
    columns = zip(systems, W.T, products.T, images.T, strict=True)
    return [system.at(w, product, image) for system, w, product, image in columns]


def _relative(distance: float, gain: float) -> float:
    """δ/δ(0), given √(2δ) ≤ distance and δ(0) − δ ≥ gain."""
    error = 0.5 * distance * distance
    if not gain > 0:
        return math.inf
    return error / (error + gain) if error < math.inf else 1.0
