"""Regression problems with a chosen condition number and unevenness of rows."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg

from sketchviz.arrays import Array
from sketchviz.problems.generate import assemble
from sketchviz.problems.problem import Problem
from sketchviz.sketches.orthogonal import random_frame
from sketchviz.solvers.leverage.constants import PRACTICAL, Constants


@dataclass(frozen=True)
class RowSettings:
    tails: float = 0.0  # standard deviation of the logarithm of each row's scale
    oversampling: float = PRACTICAL.oversampling
    seed: int = 0


@dataclass(frozen=True)
class ShapeSettings(RowSettings):
    d: int = 4
    condition: float = 1e5  # of AᵀA
    probes: int = PRACTICAL.probes

    @property
    def constants(self) -> Constants:
        return Constants(oversampling=self.oversampling, probes=self.probes)


@dataclass(frozen=True)
class Settings(ShapeSettings):
    n: int = 8192


def uneven_basis(n: int, d: int, tails: float, seed: int) -> Array:
    """Orthonormal columns, so that each row's squared length is its leverage score."""
    rng = np.random.default_rng([seed, 0])
    scaled = rng.standard_normal((n, d)) * rng.lognormal(0.0, tails, (n, 1))
    return np.ascontiguousarray(linalg.qr(scaled, mode="economic", check_finite=False)[0])


def regression(settings: ShapeSettings, n: int) -> Problem:
    """The spectrum does not depend on n, and so neither does κ_sum."""
    d, seed = settings.d, settings.seed
    sigma = np.geomspace(1.0, settings.condition**-0.5, d)
    V = random_frame(d, d, np.random.default_rng([seed, 2]))
    U = uneven_basis(n, d, settings.tails, seed)
    return assemble(U, sigma, V, nu=0.0, noise=0.1, seed=seed)


def least_eigenvalue(problem: Problem) -> float:
    return float(problem.sigma[-1] ** 2)
