"""The choices of method="auto": how long CG may run, and what to precondition with."""

import math
from functools import cached_property
from typing import NamedTuple

from sketchviz.arrays import dot, norm
from sketchviz.matrices.dense import MOST_KERNEL_VECTORS
from sketchviz.sketches.hashing import dealt_countsketch
from sketchviz.sketches.protocol import random_signs
from sketchviz.solvers.auto.costs import CostModel
from sketchviz.solvers.auto.quantized import QuantizedCopy, suits_quantizing
from sketchviz.solvers.auto.row_sample import Guess, guess_spectrum, needs_qr
from sketchviz.solvers.factor import suits_single_precision
from sketchviz.solvers.system import State
from sketchviz.solvers.workspace import Workspace

# These are judgements, checked against the problems of benchmarks/solver.py and jobs.py.
_SMALL_ENTRIES = 1 << 17  # below this, the interpreter's overhead outweighs any saving
_FINEST_REDUCTION = 1e-28  # about where rounding ends a run with tol = 0
_USUAL_SHARE = 1 / 8  # d_e/d, before anything is known
_WORTH_TRYING = 0.8  # of the direct method's cost, as a sketch can disappoint
_WORTH_GUESSING = 18  # passes that a solve must cost to repay a guess from sampled rows
_WORTH_TRYING_CG = 30  # passes; CG shows its rate in three, a tenth of that
_WORTH_SAMPLING = 30  # n/d, at which 2d rows cost little beside A's Gram matrix


class PcgPlan(NamedTuple):
    """How to run PCG with the workspace's sketch."""

    deviation: float  # of the adaptive test: PCG would take twice the expected steps at this one
    step_limit: int  # well beyond what a sound sketch of this size needs
    copy: QuantizedCopy | None


class Choices:
    """For `width` vectors that share each pass over A."""

    def __init__(self, work: Workspace, width: int) -> None:
        self.work, self.width = work, width
        self.reduction = min(max(work.options.tol, _FINEST_REDUCTION), 0.1)

    @property
    def small(self) -> bool:
        n, d = self.work.matrix.shape
        return n * d < _SMALL_ENTRIES and d < 300 and self.work.matrix.has_rows

    def cg_budget(self, start: State) -> float:
        """The steps within which CG must promise to finish; 0 if it is not worth a try."""
        work = self.work
        # With ν = 0 a small gradient proves nothing, so a preconditioner must come first.
        if work.nu == 0 or self.small or self._sketch_is_given:
            return 0.0
        if not work.can_factor:
            return math.inf
        model, flat = self._model, _looks_flat(start)
        # A step or two with one vector would settle a flat spectrum as cheaply as a guess does.
        guess = Guess(len(start.w) * _USUAL_SHARE, 1.0) if flat and self.width == 1 else self._guess
        budget = min(model.best_sketch(guess.dimension).cost, model.direct()) / model.shared_pass
        # The guess knows nothing of scaling, which is what makes CG quick on a sparse matrix.
        needed = math.sqrt(guess.condition) * math.log(1 / self.reduction) / 4
        hopeful = needed < budget or not work.matrix.dense
        return budget if hopeful and (flat or budget > _WORTH_TRYING_CG) else 0.0

    def precondition(self, *, solve: bool) -> PcgPlan | None:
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
                elif not self._expects_qr() and work.exact_by_squaring(self._model.single_direct):
                    break
        return None

    def pcg_plan(self, seen: float | None = None, copy: QuantizedCopy | None = None) -> PcgPlan:
        """For the workspace's sketch, which has `seen` degrees of freedom."""
        m, seen = self.work.fixed().size, self._seen_dimension() if seen is None else seen
        rate = math.sqrt(min(max(seen / m, 0.1), 0.7))
        steps = self._model.step_count(m, min(seen, 0.8 * m)) if m > 1 else 0
        return PcgPlan(4 * rate / (1 + rate) ** 2, 11 + int(2 * steps), copy)

    @property
    def _sketch_is_given(self) -> bool:
        return bool(self.work.options.sketch or self.work.options.sketch_size)

    @cached_property
    def _model(self) -> CostModel:
        work, matrix = self.work, self.work.matrix
        single = matrix.dense and not work.any_nu
        single = single and suits_single_precision(norm(work.row_norms) ** 2, work.nu)
        quantizable = single and self.width <= MOST_KERNEL_VECTORS
        quantizable = quantizable and suits_quantizing(work.row_norms, matrix.shape[1], work.nu)
        return CostModel(matrix, self.reduction, single, quantizable, self.width, work.any_nu)

    @cached_property
    def _guess(self) -> Guess:
        work, model, d = self.work, self._model, self.work.matrix.shape[1]
        if min(model.direct(), model.best_sketch(d).cost) < _WORTH_GUESSING * model.shared_pass:
            return Guess(d, 1.0)
        return guess_spectrum(work.matrix, work.row_norms, work.nu, work.rng)

    def _expects_qr(self) -> bool:
        """Whether squaring A would be in vain, looked into only where that is dear."""
        work, (n, d) = self.work, self.work.matrix.shape
        dear = work.matrix.dense and n > _WORTH_SAMPLING * d
        return dear and needs_qr(work.matrix, work.row_norms, work.nu, work.rng)

    def _cheaper_than_direct(self, by_qr: bool, solve: bool) -> PcgPlan | None:
        """Leave scaling or a sketch in the workspace, if it beats factoring A; else nothing."""
        work, model, d = self.work, self._model, self.work.matrix.shape[1]
        direct, best = model.direct(by_qr), model.best_sketch(self._guess.dimension, by_qr)
        budget = min(direct, best.cost) / (1 + model.shared_pass)  # the rank check, then the solve
        if not (work.matrix.dense or work.any_nu) and work.scaling(budget):
            return None
        copy = None
        while best.cost < _WORTH_TRYING * direct:
            m, sketch = best.m, dealt_countsketch(work.row_norms, best.m, work.rng)
            if copy := (copy or QuantizedCopy(work.matrix)) if best.quantized else None:
                sketch = copy.made_along_with(sketch)
            if not work.adopt(sketch, m, solve=solve, single=model.single):
                work.fixed()  # it lost rank
                return None
            seen = self._seen_dimension()
            # A sketch sees A as if ν² were larger by 1/(1 − seen/m); this undoes it for σ_j ∝ 1/j.
            dimension = min(d, seen / math.sqrt(max(1 - seen / m, 1e-4)))
            remaining, best = model.iterations(m, seen), model.best_sketch(dimension, by_qr)
            if remaining.cost <= min(best.cost, direct):
                if remaining.quantized:
                    copy = copy or QuantizedCopy(work.matrix)
                return self.pcg_plan(seen, copy)
            work.preconditioner = None
            if best.m <= m:
                break
        return None

    def _seen_dimension(self) -> float:
        """The sketch's degrees of freedom d − ν²·tr(H_S⁻¹), by Hutchinson's estimate."""
        work, d = self.work, self.work.matrix.shape[1]
        if work.nu == 0:
            return d
        signs = random_signs(work.rng, d)
        return d - work.nu**2 * dot(signs, work.fixed().solve(signs))


def _looks_flat(start: State) -> bool:
    """‖b‖/‖y‖ is a lower bound on σ₁. Far above the typical σ, it betrays a steep spectrum."""
    system = start.system.members[0] if start.system.members else start.system
    return norm(system.b) * math.sqrt(system.b.size) < 1.5 * system.y_norm * norm(system.scales)
