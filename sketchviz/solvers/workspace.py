"""Draws and keeps the preconditioner H_S = (SA)ᵀSA + ν²I for a run."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from sketchviz import checks
from sketchviz.arrays import Array, Indices, Seed, norm
from sketchviz.matrices import DenseMatrix, Matrix
from sketchviz.sketches.function import ExplicitSketch
from sketchviz.sketches.hashing import SJLT
from sketchviz.sketches.protocol import Draw, Family, Sketch, SketchOptions
from sketchviz.solvers.eigenvalue_bound import bound_smallest_eigenvalue
from sketchviz.solvers.factor import by_qr, by_squaring, diagonalize, factorize
from sketchviz.solvers.inverses import Diagonal, Factor, PseudoInverse
from sketchviz.solvers.options import Options
from sketchviz.solvers.preconditioner import Preconditioner

_WIDEST_SPREAD = 1e6  # of column lengths; the shortest x can be off by eps times its square
_LARGEST_FACTOR = 10**8  # entries, or 800 MB
_LONGEST_RANK_CHECK = 3000  # steps


class RankDeficientError(Exception):
    """The minimiser is not unique, and the method in hand would not find the shortest."""


@dataclass
class Workspace:
    """Shared by all restarts and right-hand sides. `matrix` is A if tall, and Aᵀ if wide."""

    matrix: Matrix
    row_norms: Array
    scales: Array  # column norms of [matrix; νI], or 1 where that is 0
    nu: float
    Y: Array  # the right-hand sides, as columns
    dual: bool  # whether the system is AAᵀ + ν²I, in which Y cannot be sketched or factored
    options: Options
    seed: Seed
    any_nu: bool = False  # factors must serve every larger ν too
    preconditioner: Preconditioner | None = None
    notes: dict[str, str] = field(default_factory=dict)
    certified: bool = False  # a certificate has been sought, with or without success

    @cached_property
    def rng(self) -> np.random.Generator:
        return checks.generator(self.seed)

    @property
    def family(self) -> Family:
        return self.options.sketch or SJLT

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
        """False once a preconditioner has shown that A lacks rank."""
        return not (self.preconditioner and self.preconditioner.lacks_rank)

    @cached_property
    def _draw(self) -> Draw:
        options = SketchOptions(self.nu, self.options.nonzeros, self.options.scores)
        return self.family.prepare(self.matrix, options, self.rng)

    def fixed(self, *, solve: bool = False) -> Preconditioner:
        """The run's one preconditioner. `solve` asks for the sketch-and-solve answer too."""
        return self.preconditioner or self.redraw(self.sketch_size, solve=solve)

    def certificate(self) -> Preconditioner | None:
        """A preconditioner only to bound the error and check the rank with, if one is in reach."""
        if self.preconditioner or self.certified:
            return self.preconditioner
        self.certified, (n, d) = True, self.matrix.shape
        if not (self.can_factor and self.matrix.has_rows):
            return self.scaling(_LONGEST_RANK_CHECK)
        if not self.matrix.dense and (scaling := self.scaling(d / 4)):  # cheaper than any sketch
            return scaling
        notes = self.notes.copy()
        drawn = self.redraw(min(2 * d + 32, n))
        self.notes = notes  # sizes the caller never chose need no remark
        return drawn

    def scaling(self, budget: float) -> Preconditioner | None:
        """Precondition by scaling the columns, if `budget` steps of CG show that to be enough."""
        found = bound_smallest_eigenvalue(self.matrix, self.scales, self.nu, budget, self.rng)
        if found is None or (found.null is not None and not self._is_truly_null(found.null)):
            return None
        lacks_rank = found.null is not None
        scales = self._scales_with_data_error() if lacks_rank else self.scales
        self.preconditioner = Preconditioner(
            Diagonal(self.scales), 0, found.overestimate, scales, lacks_rank=lacks_rank
        )
        if lacks_rank:
            self.notes["rank"] = self._rank_note("A lacks full rank")
            raise RankDeficientError
        return self.preconditioner

    def redraw(self, m: int, *, solve: bool = False) -> Preconditioner:
        """Replace the preconditioner by a new one of m rows, or more if it would be singular."""
        self.preconditioner = None  # frees its memory first
        n, d = self.matrix.shape
        if self.nu == 0 and m < d:
            self.notes["size"] = f"With nu = 0 a sketch needs m ≥ {d}, so m was raised from {m}."
            m = d
        for size in (m, 2 * m):  # a second loss of rank points to A itself, which then decides
            if size >= n:
                how = f"was clamped from {size} to" if size > n else "reached"
                self.notes["clamp"] = f"The sketch size {how} n = {n}, so A itself was used."
                break
            sketch = self._draw(size)
            if isinstance(sketch, ExplicitSketch) and sketch.flaw:
                self.notes["scale"] = f"{self.family.label} returned an S {sketch.flaw}."
                if not sketch.can_be_squared:
                    break
            if drawn := self.adopt(sketch, size, solve=solve):
                return drawn
            remedy = "its size was doubled" if size == m else "A itself was used"
            self.notes["rank"] = f"A sketch with m = {size} lost rank, so {remedy}."
        exact = self.exact()
        if exact.lacks_rank:
            raise RankDeficientError
        return exact

    def adopt(
        self, sketch: Sketch, m: int, *, solve: bool, single: bool = False
    ) -> Preconditioner | None:
        """Precondition with this sketch, unless it loses rank. `single` stores SA as float32."""
        self.preconditioner = None
        targets = sketch.apply(self.Y) if solve and not self.dual else None
        SA = DenseMatrix(self.matrix.sketched(sketch, single))
        SA.data_error = self.matrix.data_error  # a sketch keeps the lengths of columns, errors too
        nu = self.nu
        factor = diagonalize(SA, nu) if self.any_nu else factorize(SA, nu, targets, single)
        if not isinstance(factor, PseudoInverse):
            stretch = max(sketch.squared_norm_bound, 1.0 if nu else 0.0)  # ν²I is not sketched
            self.preconditioner = Preconditioner(factor, m, stretch * factor.slack, self.scales)
        return self.preconditioner

    def exact_by_squaring(self, single: bool = False) -> Preconditioner | None:
        """Factor H through AᵀA, if that is safe. `single` sums it in float32."""
        self.preconditioner = None
        A, nu = self.matrix, self.nu
        factor = diagonalize(A, nu) if self.any_nu else by_squaring(A, nu, single=single)
        return self._adopt_exact(factor) if factor else None

    def exact_by_qr(self) -> Preconditioner:
        self.preconditioner = None
        return self._adopt_exact(by_qr(self.matrix, self.nu, None if self.dual else self.Y))

    def exact(self) -> Preconditioner:
        """H itself, in place of a sketch."""
        if self.preconditioner and self.preconditioner.exact:
            return self.preconditioner
        return self.exact_by_squaring() or self.exact_by_qr()

    def _adopt_exact(self, factor: Factor) -> Preconditioner:
        (n, d), scales, basis = self.matrix.shape, self.scales, None
        if isinstance(factor, PseudoInverse) and self._is_truly_null(factor.null_vector()):
            scales, basis = self._scales_with_data_error(), factor.basis
            finding = f"A has numerical rank {len(factor.R)} of {d}"
            self.notes = {"rank": self._rank_note(finding, None if self.dual else factor.groups)}
        singular = isinstance(factor, PseudoInverse)
        self.preconditioner = Preconditioner(factor, n, factor.slack, scales, True, singular, basis)
        return self.preconditioner

    def _rank_note(self, finding: str, groups: list[Indices] | None = None) -> str:
        """`groups` are the sets of A's columns that depend on one another, if they are known."""
        lengths = self.row_norms if self.dual else self.scales
        for part in [lengths[group] for group in groups] if groups else [lengths]:
            if part.max() > _WIDEST_SPREAD * part.min(where=part > 0, initial=np.inf):
                return (
                    f"{finding}, so many x fit equally well. Its columns differ so much in length "
                    "that rounding may have chosen among them."
                )
        return f"{finding}, so x is the minimum-norm solution."

    def _scales_with_data_error(self) -> Array:
        """Once a direction is dropped as noise, x is defined no better than the data are."""
        errors = self.matrix.data_error
        return self.scales + errors.columns / (4 * self.matrix.precision) if errors else self.scales

    def _is_truly_null(self, null: Array) -> bool:
        """In the dual, rank is also lost to columns of A that dwarf the rest. This looks again."""
        errors = self.matrix.data_error
        allowed = norm(null) * (1e-8 * self.row_norms + (errors.rows if errors else 0))
        return not self.dual or bool((np.abs(self.matrix.times(null)) <= allowed).all())
