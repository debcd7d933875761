"""Smooth separable losses f(w) = (1/n) Σ ℓ(w_i, y_i) of the predictions w = Ax.

The logistic and ReLU-type losses are those of §IV-B in Lacotte and Pilanci, "Adaptive and
Oblivious Randomized Subspace Methods for High-Dimensional Optimization".
"""

from abc import ABC, abstractmethod
from typing import ClassVar

import numpy as np
from scipy.special import expit

from sketchviz.arrays import Array
from sketchviz.subspace.checks import finite_array, require_signs


class SmoothLoss(ABC):
    """A loss bound to its n labels. Every method takes the n predictions w."""

    name: ClassVar[str]
    peak_curvature: ClassVar[float] = 1.0

    def __init__(self, labels: Array) -> None:
        self.labels = finite_array("labels", labels, 1)
        self.n = len(self.labels)

    @property
    def smoothness(self) -> float:
        """μ, the Lipschitz constant of ∇f."""
        return self.peak_curvature / self.n

    @abstractmethod
    def value(self, w: Array) -> float: ...

    @abstractmethod
    def gradient(self, w: Array) -> Array: ...

    @abstractmethod
    def curvature(self, w: Array) -> Array:
        """The diagonal of ∇²f."""


class SquaredLoss(SmoothLoss):
    """ℓ = ½(w − y)²."""

    name = "squared"

    def value(self, w: Array) -> float:
        return float(np.mean((w - self.labels) ** 2) / 2)

    def gradient(self, w: Array) -> Array:
        return (w - self.labels) / self.n

    def curvature(self, w: Array) -> Array:
        return np.full(self.n, 1 / self.n)


class LogisticLoss(SmoothLoss):
    """ℓ = log(1 + exp(−yw)), with y = ±1."""

    name = "logistic"
    peak_curvature = 0.25

    def __init__(self, labels: Array) -> None:
        super().__init__(labels)
        require_signs(self.labels, self.name)

    def value(self, w: Array) -> float:
        return float(np.mean(np.logaddexp(0, -self.labels * w)))

    def gradient(self, w: Array) -> Array:
        return -self.labels * expit(-self.labels * w) / self.n

    def curvature(self, w: Array) -> Array:
        return expit(w) * expit(-w) / self.n


class ReluLoss(SmoothLoss):
    """ℓ = ½ max(w, 0)² − wy, a convex stand-in for ½(max(w, 0) − y)².

    A negative label leaves ℓ unbounded below, so that ‖x*‖ can grow like 1/λ.
    """

    name = "relu"

    def value(self, w: Array) -> float:
        return float(np.mean(np.maximum(w, 0) ** 2 / 2 - w * self.labels))

    def gradient(self, w: Array) -> Array:
        return (np.maximum(w, 0) - self.labels) / self.n

    def curvature(self, w: Array) -> Array:
        # Either value is valid at 0. With 1, Newton's first step is a ridge fit, not a 1/λ leap.
        return (w >= 0) / self.n


SMOOTH_LOSSES: dict[str, type[SmoothLoss]] = {
    loss.name: loss for loss in (SquaredLoss, LogisticLoss, ReluLoss)
}
