"""A problem turned into the coordinates of its SVD, where a solver's step costs O(d), not O(nd).

With A = UΣVᵀ and r the part of y outside the range of U, the problem becomes [Σ; 0] and
[Uᵀy; ‖r‖; 0], and a sketch S acts on it through SU and Sr alone. The package's own methods run
on it unchanged, and take the steps that they would take on A. A wide A goes through its dual, as
in `solve`, so S acts on V.
"""

import zlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from sketchviz.arrays import Array, norm, rank_tolerance
from sketchviz.lessons.common.embedding import sketched_basis
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.matrices import DenseMatrix
from sketchviz.problems.problem import Problem
from sketchviz.sketches import SKETCHES
from sketchviz.sketches.protocol import Family
from sketchviz.solvers.methods import METHODS
from sketchviz.solvers.options import Options
from sketchviz.solvers.result import Step
from sketchviz.solvers.system import Dual, Primal, State
from sketchviz.solvers.workspace import Workspace
from sketchviz.theory import dimension

DEVIATION = 0.5  # ρ of the adaptive test: a lenient one, which stops doubling near what is needed


@dataclass(frozen=True)
class Draw:
    """One S, as its product with `Coordinates.basis`."""

    product: Array
    # Only the stopping rule needs ‖S‖, and here the true error is known.
    squared_norm_bound = np.inf

    def apply(self, A: Any) -> Array:
        return self.product @ A[: self.product.shape[1]]


class _Diagonal(DenseMatrix):
    """[Σ; 0], with n rows."""

    def __init__(self, sigma: Array, n: int) -> None:
        array = np.zeros((n, sigma.size))
        np.fill_diagonal(array, sigma)
        super().__init__(array)
        self._sigma = sigma

    def normal_product(self, v: Array, y: Array | None = None) -> Array:
        return self._sigma * (self._sigma * v - (0 if y is None else y[: v.size]))

    def sketched(self, sketch: Any, single: bool = False) -> Array:
        return sketch.product[:, : self._sigma.size] * self._sigma


class Coordinates:
    """Sketches have `n` columns, and there are `d` unknowns: for a wide A, those of its dual.

    Directions in which H is zero but for rounding are left out, as x* has no part in them.
    """

    def __init__(self, problem: Problem, seed: int) -> None:
        self.problem, self.seed, self.nu = problem, seed, problem.nu
        self.n = len(problem.long_basis)
        floor = rank_tolerance(self.n) * problem.sigma[0]
        self.d = int((np.hypot(problem.sigma, self.nu) > floor).sum())
        self.sigma = problem.sigma[: self.d]
        self.weights = dimension.weights(self.sigma, self.nu)
        self.effective_dimension = dimension.effective_dimension(self.sigma, self.nu)
        self.y = problem.y @ problem.U[:, : self.d]
        self._curvatures = self.sigma**2 + self.nu**2
        self.solution = self.sigma * self.y / self._curvatures  # Vᵀx*
        self._initial_error = self._curvatures @ self.solution**2
        self._kept: dict[tuple[Family, int, int], Draw] = {}

    @cached_property
    def _residual(self) -> Array:
        return self.problem.y - self.problem.U[:, : self.d] @ self.y

    @cached_property
    def basis(self) -> Array:
        """[U, r/‖r‖], or the singular vectors alone if A is wide or square."""
        vectors = self.problem.long_basis[:, : self.d]
        if self.problem.wide or self.n == self.d:
            return np.ascontiguousarray(vectors)
        return np.column_stack([vectors, self._residual / (norm(self._residual) or 1.0)])

    def draw(self, family: Family, m: int, repeat: int = 0) -> Draw:
        """The same arguments give the same S, in every plot."""
        if (key := (family, m, repeat)) in self._kept:
            return self._kept[key]
        rng = trial_rng(self.seed, zlib.crc32(family.label.encode()), m, repeat)
        weights = np.pad(self.weights, (0, self.basis.shape[1] - self.d))
        draw = Draw(sketched_basis(family, self.basis, m, rng, weights=weights))
        if family not in SKETCHES.values() and not repeat:  # a user's function may ignore `rng`
            self._kept[key] = draw
        return draw

    @cached_property
    def _origin(self) -> State:
        """At x = 0."""
        matrix, scales, zero = _Diagonal(self.sigma, self.n), np.sqrt(self._curvatures), 0 * self.y
        if self.problem.wide:
            zeros = np.zeros(self.n)
            dual = Dual(matrix, scales, self.nu, self.y, norm(self.y), self.y, zeros, zero, zeros)
            return State(dual, zero, -self.y)
        y = np.concatenate([self.y, [norm(self._residual)], np.zeros(self.n)])[: self.n]
        b = self.sigma * self.y
        return State(Primal(matrix, scales, self.nu, y, norm(y), b), zero, -b)

    def workspace(self, family: Family | None = None, m: int | None = None) -> Workspace:
        """Its sketches come from `draw`, and the first has m rows."""
        system, taken = self._origin.system, Counter[int]()

        def next_draw(size: int) -> Draw:
            assert family
            taken[size] += 1
            return self.draw(family, size, taken[size] - 1)

        sketch = family and replace(family, prepare=lambda *_: next_draw)
        Y, dual = system.y[:, None], self.problem.wide
        row_norms = np.pad(self.sigma, (0, self.n - self.d))
        options = Options(sketch=sketch, sketch_size=m, deviation=DEVIATION)
        return Workspace(system.matrix, row_norms, system.scales, self.nu, Y, dual, options, 0)

    def steps(self, method: str, work: Workspace) -> Iterator[tuple[Step, float]]:
        """Each attempted step of a method from x = 0, with δ/δ(0) after it."""
        taken, error, sketches = 0, 1.0, METHODS[method].sketching != "none"
        for proposal in METHODS[method].steps(self._origin, work):
            size = work.preconditioner.size if sketches and work.preconditioner else None
            step = Step(taken + 1, size, proposal.accepted, 0.0)
            if proposal.accepted:
                x = self.sigma * proposal.w if self.problem.wide else proposal.w
                error = float(self._curvatures @ (x - self.solution) ** 2 / self._initial_error)
                taken += 1
            yield step, error
