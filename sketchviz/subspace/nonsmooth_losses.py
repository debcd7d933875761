"""Losses with kinks, each of the form f(w) = max over y in C of yᵀ(w − b).

Examples 1 to 3 of Lacotte and Pilanci, "Adaptive and Oblivious Randomized Subspace Methods for
High-Dimensional Optimization". As there, these losses carry no factor 1/n.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sketchviz.arrays import Array
from sketchviz.subspace.checks import finite_array, require_signs


@dataclass(frozen=True, eq=False)
class DualSet:
    """The box lower ≤ y ≤ upper, cut by ‖y‖₁ ≤ 1 if `unit_l1`, when the box must contain 0."""

    lower: Array
    upper: Array
    unit_l1: bool = False

    @property
    def free(self) -> NDArray[np.bool_]:
        """A mask of the coordinates that are not pinned to one value."""
        return self.lower < self.upper

    def spread(self, A: Array) -> float:
        """An upper bound on the diameter of the set's image under Aᵀ."""
        rows = A[self.free] * (self.upper - self.lower)[self.free, None]
        if not len(rows):
            return 0.0
        lengths = np.linalg.norm(rows, axis=1)
        if self.unit_l1:
            return float(2 * lengths.max())
        return float(min(lengths.sum(), np.sqrt(len(rows)) * np.linalg.norm(rows, 2)))

    def pull_inside(self, y: Array) -> Array:
        y = np.clip(y, self.lower, self.upper)
        return y / max(1.0, np.abs(y).sum()) if self.unit_l1 else y


class NonsmoothLoss(ABC):
    """A loss bound to its n labels b. A prediction within `tolerance` of a kink is on it."""

    domain: DualSet
    lipschitz: float

    def __init__(self, labels: Array) -> None:
        self.labels = finite_array("labels", labels, 1)

    @abstractmethod
    def value(self, w: Array) -> float: ...

    @abstractmethod
    def subgradients(self, w: Array, tolerance: float) -> DualSet:
        """A part of C that contains ∂f(w) and frees only the coordinates at a kink."""

    @abstractmethod
    def easiest_subgradient(self, w: Array, tolerance: float) -> Array: ...


class _BoxLoss(NonsmoothLoss):
    """C is a box, so the loss is a sum over the rows."""

    def __init__(self, labels: Array) -> None:
        super().__init__(labels)
        self.domain = self._box()
        self.lipschitz = float(np.sqrt(len(self.labels)))

    @abstractmethod
    def _box(self) -> DualSet: ...

    def value(self, w: Array) -> float:
        residual = w - self.labels
        return float(np.maximum(self.domain.lower * residual, self.domain.upper * residual).sum())

    def subgradients(self, w: Array, tolerance: float) -> DualSet:
        residual, lower, upper = w - self.labels, self.domain.lower, self.domain.upper
        return DualSet(
            np.where(residual > tolerance, upper, lower),
            np.where(residual < -tolerance, lower, upper),
        )

    def easiest_subgradient(self, w: Array, tolerance: float) -> Array:
        """A subgradient (n,), which is zero at every kink."""
        return self.subgradients(w, tolerance).pull_inside(np.zeros_like(w))


class L1Loss(_BoxLoss):
    """‖w − b‖₁."""

    def _box(self) -> DualSet:
        return DualSet(-np.ones_like(self.labels), np.ones_like(self.labels))


class HingeLoss(_BoxLoss):
    """Σ max(0, 1 − b_i w_i), with b = ±1."""

    def _box(self) -> DualSet:
        require_signs(self.labels, "hinge")
        return DualSet(np.minimum(-self.labels, 0), np.maximum(-self.labels, 0))


class MaxLoss(NonsmoothLoss):
    """‖w − b‖∞."""

    def __init__(self, labels: Array) -> None:
        super().__init__(labels)
        self.domain = DualSet(-np.ones_like(self.labels), np.ones_like(self.labels), unit_l1=True)
        self.lipschitz = 1.0

    def value(self, w: Array) -> float:
        return float(np.abs(w - self.labels).max())

    def subgradients(self, w: Array, tolerance: float) -> DualSet:
        # ∂f asks for ‖y‖₁ = 1. The dual's minimiser meets that unasked, so ≤ serves.
        residual, level = w - self.labels, self.value(w) - tolerance
        lower, upper = np.where(residual <= -level, -1.0, 0), np.where(residual >= level, 1.0, 0)
        return DualSet(lower, upper, unit_l1=True)

    def easiest_subgradient(self, w: Array, tolerance: float) -> Array:
        """A subgradient (n,), with all its weight on the first of the largest residuals."""
        tied = self.subgradients(w, tolerance)
        first = np.argmax(tied.free)
        return np.where(np.arange(len(w)) == first, tied.lower + tied.upper, 0.0)


NONSMOOTH_LOSSES: dict[str, type[NonsmoothLoss]] = {
    "l1": L1Loss,
    "linf": MaxLoss,
    "hinge": HingeLoss,
}
