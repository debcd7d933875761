"""The choices of method="auto": how long CG may run, and what to precondition with."""

import math
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sketchviz.arrays import dot, norm
from sketchviz.matrices.dense import MOST_KERNEL_VECTORS
from sketchviz.sketches.hashing import dealt_countsketch
from sketchviz.sketches.protocol import random_signs
from sketchviz.solvers.auto.costs import CostModel
from sketchviz.solvers.auto.quantized import QuantizedCopy, suits_quantizing
from sketchviz.solvers.auto.range_finder import RangeFinder
from sketchviz.solvers.auto.row_sample import NEGLIGIBLE, Guess, guess_spectrum, needs_qr
from sketchviz.solvers.inverses import Diagonal, PseudoInverse
from sketchviz.solvers.preconditioner import Preconditioner
from sketchviz.solvers.system import State
from sketchviz.solvers.workspace import Workspace

# These are judgements, checked against the problems of benchmarks/solver.py and jobs.py.
_SMALL_ENTRIES = 1 << 17  # below this, the interpreter's overhead outweighs any saving
_FINEST_REDUCTION = 1e-28  # about where rounding ends a run with tol = 0
_USUAL_SHARE = 1 / 8  # d_e/d, before anything is known
_WORTH_TRYING = 0.8  # of the direct method's cost, as a sketch can disappoint
_WORTH_GUESSING = 18  # passes that a solve must cost to repay a guess from sampled rows
_WORTH_FINDING_RANK = 0.6  # of the direct method's cost, for a range finder of the usual size
_WORTH_TRYING_CG = 30  # passes; CG shows its rate in three, a tenth of that
_WORTH_SAMPLING = 30  # n/d, at which 2d rows cost little beside A's Gram matrix
_ONE_SOLVE = 25  # passes, with a sketch
_DAMPING = 2.0  # c = 1 + this·d_e/m took the fewest steps, on exponential and polynomial spectra


class SketchPlan(NamedTuple):
    """How to go on with the workspace's sketch."""

    seen: float  # its degrees of freedom, or for a range finder the guess at d_e
    copy: QuantizedCopy | None = None  # to iterate on
    near_exact: bool = False  # H_S is so close to H that a batch needs only Newton's steps


class Choices:
    """For `width` vectors that share each pass over A, and span `directions` dimensions."""

    def __init__(self, work: Workspace, width: int, directions: int) -> None:
        self.work, self.width, self._directions = work, width, directions
        self.reduction = min(max(work.options.tol, _FINEST_REDUCTION), 0.1)
        n, d = work.matrix.shape
        self.small = n * d < _SMALL_ENTRIES and d < 300 and work.matrix.has_rows
        self._sketch_is_given = bool(work.options.sketch or work.options.sketch_size)

    def cg_budget(self, start: State) -> float:
        """The steps within which CG must promise to finish; 0 if it is not worth a try."""
        work = self.work
        # With ν = 0 a small gradient proves nothing, so a preconditioner must come first.
        if work.nu == 0 or self.small or self._sketch_is_given:
            return 0.0
        if not work.can_factor:
            return math.inf
        model, flat = self.model, _looks_flat(start)
        # A step or two with one vector would settle a flat spectrum as cheaply as a guess does.
        guess = Guess(len(start.w) * _USUAL_SHARE, 1.0) if flat and self.width == 1 else self._guess
        budget = min(model.best_sketch(guess.dimension).cost, model.direct()) / model.shared_pass
        # The guess knows nothing of scaling, which is what makes CG quick on a sparse matrix.
        needed = math.sqrt(guess.condition) * math.log(1 / self.reduction) / 4
        hopeful = needed < budget or not work.matrix.dense
        return budget if hopeful and (flat or budget > _WORTH_TRYING_CG) else 0.0

    def precondition(self, *, solve: bool) -> SketchPlan | None:
        """Leave the cheapest preconditioner in the workspace, with a plan if a sketch was sized.

        `solve` asks a sketch for the sketch-and-solve answer too.
        """
        work = self.work
        if self._sketch_is_given:
            work.fixed()
        elif self.small:
            work.exact()
        elif not work.can_factor:
            work.certificate()
        else:
            for by_qr in (False, True):  # against squaring A, and if that is unsafe, against QR
                plan = self._cheaper_than_direct(by_qr, solve)
                if work.preconditioner:
                    return plan
                if by_qr:
                    work.exact_by_qr()
                elif not self._expects_qr() and work.exact_by_squaring(self.model.single_direct):
                    break
        return None

    def direct_beats_single_solves(self, count: int) -> bool:
        allowed = self.work.can_factor and not self._sketch_is_given
        return allowed and self.model.direct() < _ONE_SOLVE * count

    def seen_dimension(self) -> float:
        """The sketch's degrees of freedom d − ν²·tr(H_S⁻¹) at its own ν, by Hutchinson's trick."""
        work, d = self.work, self.work.matrix.shape[1]
        if work.nu == 0:
            return d
        signs, factor = random_signs(work.rng, d), work.fixed().factor
        assert not isinstance(factor, Diagonal | PseudoInverse)
        return d - factor.nu**2 * dot(signs, factor.solve(signs))

    @cached_property
    def model(self) -> CostModel:
        work, matrix = self.work, self.work.matrix
        # float32 has digits to spare, and neither overflows nor underflows.
        single = work.nu > 1e-12 and norm(work.row_norms) < min(1e4 * work.nu, 1e15)
        single = single and matrix.dense and not work.any_nu
        quantizable = single and self.width <= MOST_KERNEL_VECTORS
        quantizable = quantizable and suits_quantizing(work.row_norms, matrix.shape[1], work.nu)
        return CostModel(
            matrix, self.reduction, single, quantizable, self.width, self._directions, work.any_nu
        )

    @cached_property
    def _guess(self) -> Guess:
        work, model, d = self.work, self.model, self.work.matrix.shape[1]
        cheap = min(model.direct(), model.best_sketch(d).cost) < _WORTH_GUESSING * model.shared_pass
        if cheap and model.range_finder(d * _USUAL_SHARE) > _WORTH_FINDING_RANK * model.direct():
            return Guess(d, 1.0)
        return guess_spectrum(work.matrix, work.row_norms, work.nu, work.rng)

    def _expects_qr(self) -> bool:
        """Whether squaring A would be in vain, looked into only where that is dear."""
        work, (n, d) = self.work, self.work.matrix.shape
        dear = work.matrix.dense and n > _WORTH_SAMPLING * d
        return dear and needs_qr(work.matrix, work.row_norms, work.nu, work.rng)

    def _cheaper_than_direct(self, by_qr: bool, solve: bool) -> SketchPlan | None:
        """Leave scaling or a sketch in the workspace, if it beats factoring A; else nothing."""
        work, model, d = self.work, self.model, self.work.matrix.shape[1]
        dimension, _, range_size = self._guess
        direct, best = model.direct(by_qr), model.best_sketch(dimension, by_qr)
        budget = min(direct, best.cost) / (1 + model.shared_pass)  # the rank check, then the solve
        if not (work.matrix.dense or work.any_nu) and work.scaling(budget):
            return None
        low_rank = model.range_finder(range_size) < _WORTH_TRYING * min(direct, best.cost)
        if low_rank and self._find_range(int(range_size)):
            return SketchPlan(dimension, near_exact=True)
        copy = None
        while best.cost < _WORTH_TRYING * direct:
            m, copy = best.m, (copy or QuantizedCopy(work.matrix)) if best.quantized else None
            work.preconditioner = self._damped_sketch(m, dimension, copy, solve)
            if not work.preconditioner:  # it lost rank
                work.fixed()
                return None
            seen = self.seen_dimension()
            # A sketch sees A as if ν² were larger by 1/(1 − seen/m); this undoes it for σ_j ∝ 1/j.
            dimension = min(d, seen / math.sqrt(max(1 - seen / m, 1e-4)))
            remaining, best = model.iterations(m, seen), model.best_sketch(dimension, by_qr)
            if remaining.cost <= min(best.cost, direct):
                if remaining.quantized:
                    copy = copy or QuantizedCopy(work.matrix)
                return SketchPlan(seen, copy)
            work.preconditioner = None
            if best.m <= m:
                break
        return None

    def _find_range(self, m: int) -> Preconditioner | None:
        """Precondition with a range finder of m rows. None if its pivots show m to be too small."""
        work, sketch = self.work, RangeFinder(self.work.matrix, self.work.scales, m, self.work.rng)
        close = sketch.shortfall < 10 * NEGLIGIBLE * work.nu**2
        return work.adopt(sketch, m, solve=False) if close else None

    def _damped_sketch(
        self, m: int, dimension: float, copy: QuantizedCopy | None, solve: bool
    ) -> Preconditioner | None:
        """H_S = (SA)ᵀSA + cν²I for a CountSketch of m rows, of A or of its copy.

        A sketch understates A in some directions, and c > 1 makes up for that in the weak ones.
        """
        work, sketch = self.work, dealt_countsketch(self.work.row_norms, m, self.work.rng)
        root_c = math.sqrt(1 + _DAMPING * dimension / m)
        damped = replace(work, matrix=copy.matrix if copy else work.matrix, nu=root_c * work.nu)
        found = damped.adopt(sketch, m, solve=solve, single=self.model.single)
        if not (found and work.nu):
            return found
        # ‖S·copy·x‖ ≤ ‖S‖(‖Ax‖ + error·ν‖x‖), and H_S's other term is √c·ν‖x‖. Hence this norm.
        S_norm, error = math.sqrt(sketch.squared_norm_bound), copy.error / work.nu if copy else 0.0
        stretch = np.linalg.norm([[S_norm, S_norm * error], [0.0, root_c]], 2)
        return replace(found, overestimate=float(stretch**2 * found.factor.slack))


def _looks_flat(start: State) -> bool:
    """‖b‖/‖y‖ is a lower bound on σ₁. Far above the typical σ, it betrays a steep spectrum."""
    system = start.system.members[0] if start.system.members else start.system
    return norm(system.b) * math.sqrt(system.b.size) < 1.5 * system.y_norm * norm(system.scales)
