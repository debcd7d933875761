"""A stand-in H_S for the Hessian, and what is known about it."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np
from scipy.linalg import lapack

from sketchviz.arrays import Array, norm
from sketchviz.solvers.inverses import Diagonal, Factor, Spectral, Triangular, Woodbury


@dataclass(frozen=True)
class Preconditioner:
    factor: Factor
    size: int  # rows of the sketch
    overestimate: float  # H_S ⪯ overestimate·H
    scales: Array  # the column lengths that rounding errors are relative to
    exact: bool = False  # built from A itself, so that H_S = H but for rounding
    lacks_rank: bool = False
    range_basis: Array | None = None  # if it lacks rank and was factored
    _last: list[Array] = field(default_factory=list, repr=False)

    @property
    def only_scales(self) -> bool:
        return isinstance(self.factor, Diagonal)

    def at(self, nu: float | Array) -> "Preconditioner":
        """For another ν, or one for each column, if the factor serves every ν."""
        if not isinstance(self.factor, Spectral):
            return self
        return replace(self, factor=replace(self.factor, nu=nu), _last=[])

    def solve(self, z: Array) -> Array:
        """H_S⁻¹z. The last answer is kept, as a check and the step after it ask the same."""
        if not (self._last and self._last[0] is z):
            self._last[:] = z, self.factor.solve(z)
        return self._last[1]

    @cached_property
    def degrees_of_freedom(self) -> float:
        """tr((SA)ᵀSA·H_S⁻¹): a little under A's, once the sketch is large enough to be useful."""
        assert isinstance(self.factor, Triangular | Woodbury)
        R, nu = self.factor.R, self.factor.nu
        return len(R) - (float(np.square(nu * np.triu(lapack.dtrtri(R)[0])).sum()) if nu else 0.0)

    @cached_property
    def noise_gain(self) -> float:
        """The H_S⁻¹-norm of a typical error of one unit in each entry of the gradient."""
        if isinstance(self.factor, Woodbury):  # H_S is ν²I in most directions, and never less
            return norm(self.scales) / self.factor.nu
        probes = self.scales * _probes(self.scales.size)
        return math.sqrt(max(abs(probe @ self.solve(probe)) for probe in probes))


@lru_cache(maxsize=8)
def _probes(size: int) -> Array:
    return np.random.default_rng(0).standard_normal((2, size))
