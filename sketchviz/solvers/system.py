"""The positive definite system Hw = b that methods iterate on, and what its residual proves.

A tall problem is solved as it stands: H = AᵀA + ν²I and x = w. A wide one goes through its
dual: H = AAᵀ + ν²I and x = Aᵀw. Each bound holds for any w and any sketch, and carries an
allowance for the rounding in the gradient it is computed from.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from sketchviz.arrays import Array, column_dots, dot, norm, side_by_side
from sketchviz.matrices import Matrix
from sketchviz.solvers.preconditioner import Preconditioner

_FACTOR_SLACK = 1.1  # covers the rounding in the preconditioner itself


class ErrorEstimate(NamedTuple):
    bound: float  # on δ(x)/δ(0)
    size: float  # of the gradient, in the best norm at hand
    plain_size: float  # of the gradient, with columns scaled to unit length
    excess: float  # the gradient, in units of the allowance for its own rounding error

    @property
    def at_rounding_level(self) -> bool:
        return self.excess <= 1

    @property
    def exhausted(self) -> bool:
        """So far below that generous allowance that further steps would change nothing."""
        return self.excess <= 0.003

    @property
    def merit(self) -> float:
        """At rounding level `size` is all noise, while `plain_size` still tells points apart."""
        return math.sqrt(self.size * self.plain_size)

    def improves_on(self, other: ErrorEstimate) -> bool:
        if self.at_rounding_level != other.at_rounding_level:
            return self.at_rounding_level
        return self.merit < other.merit


@dataclass(frozen=True)
class _Quadratic:
    """One right-hand side, or a batch of k `members`, whose vectors are then columns of arrays."""

    matrix: Matrix  # tall: A, or Aᵀ for the dual
    scales: Array  # column norms of [matrix; νI]
    nu: float
    y: Array
    y_norm: float
    b: Array
    column: int = field(default=0, kw_only=True)  # of the caller's y
    members: tuple[System, ...] = field(default=(), kw_only=True)

    def hessian_product(self, v: Array) -> Array:
        return self.matrix.normal_product(v) + self.nu**2 * v

    def objective(self, w: Array, gradient: Array) -> float:
        """½wᵀHw − bᵀw."""
        return 0.5 * column_dots(w, gradient - self.b)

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

    def estimate_error(
        self,
        w: Array,
        gradient: Array,
        preconditioner: Preconditioner | None = None,
        decrement: float | None = None,
    ) -> ErrorEstimate:
        """Uses δ ≤ overestimate·δ̃, δ ≤ ‖∇f‖²/(2ν²) and δ(0) = f(0) − f(x) + δ(x).

        `decrement` is δ̃ = ½∇fᵀH_S⁻¹∇f, if that is known already.
        """
        n, d = self.matrix.shape
        scales = self.scales
        if preconditioner and preconditioner.lacks_rank:
            scales = preconditioner.scales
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
        if preconditioner is not None:
            if decrement is None:
                decrement = 0.5 * dot(gradient, preconditioner.solve(gradient))
            size, noise = math.sqrt(2 * abs(decrement)), product_noise * preconditioner.noise_gain
            excess = max(excess, size / (4 * residual_noise + noise))
            overestimate = _FACTOR_SLACK * preconditioner.overestimate
            distance = min(distance, math.sqrt(overestimate) * (size + noise))
        bound = _relative(distance + residual_noise, gain)
        return ErrorEstimate(bound, size, plain_size, excess)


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

    def estimate_error(
        self,
        w: Array,
        gradient: Array,
        preconditioner: Preconditioner | None = None,
        decrement: float | None = None,
    ) -> ErrorEstimate:
        """Uses δ ≤ ½‖gradient‖², where only the part in the range of A counts."""
        d, n = self.matrix.shape
        total = self.base_w + w
        shrinkage = self.nu**2 * total
        fitted = gradient + self.y - shrinkage
        reach = norm(self.column_norms * self.base_x) + self.y_norm
        noise = self._sum_noise(d) * (reach + norm(self.column_norms) * norm(self.scales * w))
        gain = dot(fitted, self.y - 0.5 * (fitted + shrinkage)) - noise * self.y_norm
        if preconditioner is not None and preconditioner.range_basis is not None:
            gradient = gradient @ preconditioner.range_basis
        size = norm(gradient)
        drift = self.nu * self._sum_noise(n) * norm(self.scales * total)  # of x from Aᵀw
        bound = _relative(size + noise + drift, gain)
        return ErrorEstimate(bound, size, size, size / (4 * noise))


System = Primal | Dual


class State(NamedTuple):
    """A point whose gradient was computed from it, not carried along by a recurrence."""

    system: System
    w: Array
    gradient: Array

    def objective(self) -> float:
        return self.system.objective(self.w, self.gradient)


def stacked(states: Sequence[State]) -> State:
    """k states on one matrix as a batch. Its `column` has k entries, as has ν if they differ."""
    systems, points, gradients = zip(*states, strict=True)
    vectors = ["y", "b", "base_x"] if isinstance(systems[0], Dual) else ["y", "b"]
    fields: dict[str, Any] = {
        name: side_by_side([getattr(system, name) for system in systems])
        for name in [*vectors, "column", "nu"]
    }
    if np.ptp(fields["nu"]) == 0:
        del fields["nu"]
    batch = replace(systems[0], members=systems, **fields)
    return State(batch, side_by_side(points), side_by_side(gradients))


def recomputed_together(batch: System, W: Array) -> list[State]:
    """Each member of the batch at its column of W, in one pass over the matrix."""
    products, images = batch.matrix.normal_and_residual(W, batch.offset)
    columns = zip(batch.members, W.T, products.T, images.T, strict=True)
    return [system.at(w, product, image) for system, w, product, image in columns]


def _relative(distance: float, gain: float) -> float:
    """δ/δ(0), given √(2δ) ≤ distance and δ(0) − δ ≥ gain."""
    error = 0.5 * distance * distance
    if not gain > 0:
        return math.inf
    return error / (error + gain) if error < math.inf else 1.0
