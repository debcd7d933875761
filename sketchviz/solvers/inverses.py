"""Ways to hold BᵀB + ν²I so that systems in it are quick to solve, for one vector or several."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from sketchviz.arrays import Array, Indices
from sketchviz.matrices import DenseMatrix, Matrix
from sketchviz.matrices.triangle import solve_squared


@dataclass(frozen=True)
class Triangular:
    """BᵀB + ν²I = RᵀR."""

    R: Array
    nu: float
    solutions: Array | None  # of the ridge problem in B, a column for each target
    slack: float = 1.0  # what is held is at most this times BᵀB + ν²I

    def solve(self, z: Array) -> Array:
        return solve_squared(self.R, z)


@dataclass(frozen=True)
class Woodbury:
    """For a wide B: BBᵀ + ν²I = RᵀR, and the inverse is (I − Bᵀ(RᵀR)⁻¹B)/ν²."""

    B: Matrix
    R: Array
    nu: float
    solutions: Array | None
    slack: float = 1.0

    def solve(self, z: Array) -> Array:
        return (z - self.B.transposed_times(solve_squared(self.R, self.B.times(z)))) / self.nu**2


@dataclass(frozen=True)
class PseudoInverse:
    """For a numerically singular matrix, kept as basis·RᵀR·basisᵀ on its range."""

    basis: Array
    R: Array
    solutions: Array | None
    groups: list[Indices]  # of columns that depend on one another
    slack = 1.0

    def solve(self, z: Array) -> Array:
        return self.basis @ solve_squared(self.R, self.basis.T @ z)

    def null_vector(self) -> Array:
        null = np.random.default_rng(0).standard_normal(len(self.basis))
        for _ in range(2):
            null -= self.basis @ (null @ self.basis)
        return null


@dataclass(frozen=True)
class Spectral:
    """The eigenpairs of BᵀB, or of BBᵀ for a wide B. They serve every ν at once."""

    wide: Matrix | None  # B, if it is
    values: Array
    vectors: DenseMatrix
    nu: Any  # a float, or one for each column of z
    solutions, slack = None, 1.0

    def solve(self, z: Array) -> Array:
        squares = np.full(z.shape[1:], self.nu**2)
        inner = self.vectors.transposed_times(self.wide.times(z) if self.wide else z)
        inner = self.vectors.times(inner / np.add.outer(self.values, squares))
        return (z - self.wide.transposed_times(inner)) / squares if self.wide else inner


@dataclass(frozen=True)
class Diagonal:
    """diag(scales)², which as a preconditioner scales the columns to equal length."""

    scales: Array
    solutions, slack = None, 1.0

    def solve(self, z: Array) -> Array:
        return (z.T / self.scales**2).T


Factor = Triangular | Woodbury | PseudoInverse | Spectral | Diagonal
