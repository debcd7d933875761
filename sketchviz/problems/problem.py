"""A ridge problem together with the SVD of its matrix."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from sketchviz.arrays import Array, rank_tolerance
from sketchviz.theory import dimension


@dataclass(frozen=True, eq=False)
class Problem:
    """Minimise ½‖Ax − y‖² + ½ν²‖x‖², where A = U·diag(sigma)·Vᵀ is n×d and sigma descends."""

    A: Array
    y: Array
    nu: float
    U: Array
    sigma: Array
    V: Array

    @classmethod
    def from_data(cls, A: Array, y: Array, nu: float) -> Problem:
        # SciPy's SVD would hold the GIL, and with it every other visitor's page.
        U, sigma, Vt = np.linalg.svd(A, full_matrices=False)
        sigma[sigma <= rank_tolerance(max(A.shape)) * sigma[0]] = 0.0
        return cls(A, y, nu, np.ascontiguousarray(U), sigma, np.ascontiguousarray(Vt.T))

    @property
    def wide(self) -> bool:
        return self.A.shape[0] < self.A.shape[1]

    @property
    def long_basis(self) -> Array:
        """The singular vectors a sketch acts on: U, or V for the dual of a wide problem."""
        return self.V if self.wide else self.U

    @cached_property
    def weights(self) -> Array:
        return dimension.weights(self.sigma, self.nu)

    @cached_property
    def effective_dimension(self) -> float:
        return dimension.effective_dimension(self.sigma, self.nu)

    @cached_property
    def solution(self) -> Array:
        """x*, of least norm if it is not unique."""
        gain = np.divide(
            self.weights, self.sigma, out=np.zeros(self.sigma.size), where=self.sigma > 0
        )
        return self.V @ (gain * (self.y @ self.U))

    def error(self, x: Array) -> float:
        """δ(x) = ½‖x − x*‖²_H."""
        miss = x - self.solution
        return 0.5 * float(np.sum((self.sigma * (miss @ self.V)) ** 2) + self.nu**2 * (miss @ miss))

    @cached_property
    def initial_error(self) -> float:
        return self.error(np.zeros(self.A.shape[1]))

    def relative_error(self, x: Array) -> float:
        """δ(x)/δ(0), or δ(x) itself if x* = 0."""
        return self.error(x) / (self.initial_error or 1.0)

    def normalised(self) -> Problem:
        """With A scaled to σ₁ = 1, so that ν means the same on every data set."""
        top = self.sigma[0] or 1.0
        return replace(self, A=self.A / top, sigma=self.sigma / top)
