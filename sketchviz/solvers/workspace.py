"""Draws and keeps the preconditioner H_S = (SA)ᵀSA + ν²I for a run."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from sketchviz import checks
from sketchviz.arrays import Array, Seed, norm
from sketchviz.matrices import DenseMatrix, Matrix
from sketchviz.sketches import SKETCHES
from sketchviz.sketches.hashing import SparseSketch
from sketchviz.sketches.protocol import Draw, Family, Sketch, SketchOptions
from sketchviz.solvers.factor import Factor, PseudoInverse, factorize
from sketchviz.solvers.options import Options

if TYPE_CHECKING:
    from sketchviz.kernels.rounded import Rounded

DEFAULT_SKETCH = "sjlt"
_LARGEST_FACTOR = 10**8  # entries


class RankDeficientError(Exception):
    """The minimiser is not unique, and only the direct method finds the one of least norm."""


@dataclass
class Preconditioner:
    factor: Factor
    size: int
    stretch: float  # H_S ⪯ stretch·H
    exact: bool = False  # built from A itself, so that H_S = H
    range_basis: Array | None = None  # if the matrix truly lacks rank
    noise_gain: float | None = None  # kept here by the stopping rule, which measures it once
    seen_dimension: float | None = None  # likewise, by "auto"
    rounded: "Rounded | None" = None  # a copy of A, kept here so that it is freed with the sketch

    def solve(self, z: Array) -> Array:
        return self.factor.solve(z)

    @cached_property
    def degrees_of_freedom(self) -> float:
        """Of SA: a slight underestimate of A's, once the sketch is large enough to be useful."""
        return self.factor.degrees_of_freedom()


@dataclass
class Workspace:
    """Shared by all restarts and right-hand sides. `matrix` is A if tall, and Aᵀ if wide."""

    matrix: Matrix
    row_norms: Array
    nu: float
    targets: Array | None  # the columns of y, unless the dual is being solved
    options: Options
    seed: Seed
    preconditioner: Preconditioner | None = None
    column: int = 0  # the right-hand side in hand
    running: str = "direct"  # the method at work, which "auto" changes as it goes

    def __post_init__(self) -> None:
        self.notes: dict[str, str] = {}

    @cached_property
    def rng(self) -> np.random.Generator:
        return checks.generator(self.seed)

    @property
    def family(self) -> Family:
        return SKETCHES[self.options.sketch or DEFAULT_SKETCH]

    @property
    def sketch_size(self) -> int:
        """The size asked for, or one that suits any spectrum."""
        return self.options.sketch_size or 4 * self.matrix.shape[1] + 32

    @property
    def can_factor(self) -> bool:
        """False for a sparse matrix that is tiny beside a dense d×d one."""
        return self.matrix.shape[1] ** 2 <= max(self.matrix.entries, _LARGEST_FACTOR)

    @property
    def minimiser_is_unique(self) -> bool:
        """As far as is known yet."""
        return not (self.preconditioner and isinstance(self.preconditioner.factor, PseudoInverse))

    @cached_property
    def _draw(self) -> Draw:
        options = SketchOptions(self.nu, self.options.nonzeros, self.options.scores)
        return self.family.prepare(self.matrix, options, self.rng)

    def fixed(self, *, solve: bool = False) -> Preconditioner:
        """The run's one preconditioner. `solve` asks for the sketch-and-solve answer too."""
        return self.preconditioner or self.redraw(self.sketch_size, solve=solve)

    def sketched_solution(self, preconditioner: Preconditioner) -> Array:
        assert preconditioner.factor.solutions is not None
        return preconditioner.factor.solutions[:, self.column].copy()

    def certificate(self) -> Preconditioner | None:
        """A preconditioner only to bound the error and check the rank with, if one fits."""
        n, d = self.matrix.shape
        if self.preconditioner is None and self.can_factor:
            notes = self.notes.copy()
            self.redraw(min(2 * d + 32, n))
            self.notes = notes  # sizes the caller never chose need no remark
        return self.preconditioner

    def redraw(self, m: int, *, solve: bool = False) -> Preconditioner:
        """Replace the preconditioner by a new one of m rows, or more if it would be singular."""
        self.preconditioner = None  # frees its memory first
        n, d = self.matrix.shape
        if self.nu == 0 and m < d:
            self.notes["size"] = f"With nu = 0 a sketch needs {d} rows, so it was raised from {m}."
            m = d
        for size in (m, 2 * m):  # a second loss of rank points to A itself, which then decides
            if size >= n:
                self.notes["clamp"] = f"The sketch size was clamped from {size} to all {n} rows."
                break
            if drawn := self.adopt(self._draw(size), size, solve=solve):
                return drawn
            remedy = "its size was doubled" if size == m else "A itself was used"
            self.notes["rank"] = f"A sketch of {size} rows lost rank, so {remedy}."
        exact = self.exact()
        if isinstance(exact.factor, PseudoInverse):
            raise RankDeficientError
        return exact

    def adopt(
        self, sketch: Sketch, m: int, *, solve: bool, single: bool = False
    ) -> Preconditioner | None:
        """Precondition with this sketch, unless it loses rank. `single` stores SA as float32."""
        self.preconditioner = None
        targets = sketch.apply(self.targets) if solve and self.targets is not None else None
        stretch = max(1.0, sketch.stretch)
        if single:
            assert isinstance(sketch, SparseSketch)
            SA, stretch = sketch.apply(self.matrix.array, np.float32), 2.1 * stretch
        else:
            SA = self.matrix.sketched(sketch)
        factor = factorize(DenseMatrix(SA), self.nu, targets)
        if not isinstance(factor, PseudoInverse):
            self.preconditioner = Preconditioner(factor, m, stretch)
        return self.preconditioner

    def exact(self) -> Preconditioner:
        if not (self.preconditioner and self.preconditioner.exact):
            self.preconditioner = None
            factor = factorize(self.matrix, self.nu, self.targets)
            self.preconditioner = Preconditioner(factor, self.matrix.shape[0], 1.0, exact=True)
            if isinstance(factor, PseudoInverse) and self._truly_singular(factor):
                self.preconditioner.range_basis = factor.basis
                self.notes = {
                    "rank": f"A has numerical rank {len(factor.R)} of {self.matrix.shape[1]}, "
                    "so x is the minimum-norm solution, found directly."
                }
        return self.preconditioner

    def _truly_singular(self, factor: PseudoInverse) -> bool:
        """In the dual, rank is also lost to columns of A that dwarf the rest. This looks again."""
        if self.targets is not None:
            return True
        null = np.random.default_rng(0).standard_normal(len(factor.basis))
        for _ in range(2):
            null -= factor.basis @ (null @ factor.basis)
        misses = np.abs(self.matrix.times(null))
        return bool((misses <= 1e-8 * norm(null) * self.row_norms).all())
