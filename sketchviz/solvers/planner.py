"""The choices of method="auto": how long CG may run, and what to precondition with."""

import math
from functools import cached_property

from sketchviz.arrays import dot, norm
from sketchviz.matrices import Matrix
from sketchviz.matrices.dense import MOST_KERNEL_VECTORS
from sketchviz.sketches.hashing import dealt_countsketch
from sketchviz.sketches.protocol import random_signs
from sketchviz.solvers.factor import suits_single_precision
from sketchviz.solvers.pilot import Guess, guess_spectrum, needs_qr
from sketchviz.solvers.planning import CostModel
from sketchviz.solvers.preconditioner import Preconditioner
from sketchviz.solvers.rounded import suits_rounding
from sketchviz.solvers.system import State
from sketchviz.solvers.workspace import RankDeficientError, Workspace

_SMALL_ENTRIES = 1 << 17  # below this, the interpreter's overhead outweighs any saving
_FINEST_REDUCTION = 1e-28
_USUAL_SHARE = 1 / 8  # d_e/d, before anything is known
_WORTH_TRYING = 0.8  # of the direct method's cost
_WORTH_GUESSING, _WORTH_PROBING = 18, 30  # passes
_WORTH_SAMPLING = 30  # n/d, at which 2d rows cost little beside A's Gram matrix


class Planner:
    """For `width` vectors that share each pass. Its preconditioner is left in the workspace."""

    def __init__(self, work: Workspace, width: int = 1) -> None:
        self.work, self.width = work, width
        self.rounded: Matrix | None = None  # a 16-bit stand-in for A, while it is of use
        self._reduction = min(max(work.options.tol, _FINEST_REDUCTION), 0.1)
        self._seen: float | None = None
        self._tried_cg = False

    @property
    def running(self) -> str:
        """The method that the choices so far amount to."""
        preconditioner = self.work.preconditioner
        if preconditioner is None:
            return "cg" if self._tried_cg else "direct"
        if preconditioner.only_scales:
            return "cg"
        return "direct" if preconditioner.exact else "adaptive_pcg"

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
            self._tried_cg = True
            return math.inf
        model, flat = self._model, _looks_flat(start)
        # A step or two with one vector would settle a flat spectrum as cheaply as a guess does.
        guess = Guess(start.w.size * _USUAL_SHARE, 1.0) if flat and self.width == 1 else self._guess
        budget = min(model.best_sketch(guess.dimension).cost, model.direct()) / model.shared_pass
        # The guess knows nothing of scaling, which is what makes CG quick on a sparse matrix.
        needed = math.sqrt(guess.condition) * math.log(1 / self._reduction) / 4
        hopeful = needed < budget or not work.matrix.dense
        self._tried_cg = hopeful and (flat or budget > _WORTH_PROBING)
        return budget if self._tried_cg else 0.0

    def goal(self, state: State) -> float:
        """The ‖∇f‖² at which the stopping rule would be met without a preconditioner."""
        return 2 * state.system.nu**2 * self._reduction * abs(state.objective())

    def precondition(self, *, solve: bool) -> Preconditioner:
        """`solve` asks a sketch for the sketch-and-solve answer too."""
        work = self.work
        if self._sketch_is_given:
            return work.fixed()
        if self.small:
            return work.exact()
        if not work.can_factor:
            if certificate := work.certificate():
                return certificate
            raise RankDeficientError  # for all that is known
        squared = self._cheaper_than_direct(False, solve) or (
            not self._expects_qr() and work.exact_by_squaring(self._model.single_is_quicker)
        )
        return squared or self._cheaper_than_direct(True, solve) or work.exact_by_qr()

    def step_limit(self) -> float:
        """Well beyond the steps that a sound sketch of this size would need."""
        preconditioner = self.work.preconditioner
        assert preconditioner is not None
        if preconditioner.only_scales:
            return math.inf
        m = preconditioner.size
        return 10 + 2 * self._model.step_count(m, min(self._seen_dimension(), 0.8 * m))

    def tolerated_deviation(self) -> float:
        """The deviation at which PCG would take about twice the steps expected of the sketch."""
        assert self.work.preconditioner is not None
        rate = math.sqrt(min(max(self._seen_dimension() / self.work.preconditioner.size, 0.1), 0.7))
        return 4 * rate / (1 + rate) ** 2

    @property
    def _sketch_is_given(self) -> bool:
        return bool(self.work.options.sketch or self.work.options.sketch_size)

    @cached_property
    def _model(self) -> CostModel:
        work, matrix = self.work, self.work.matrix
        single = matrix.dense and not work.any_nu
        single = single and suits_single_precision(norm(work.row_norms) ** 2, work.nu)
        roundable = single and self.width <= MOST_KERNEL_VECTORS
        roundable = roundable and suits_rounding(work.row_norms, matrix.shape[1], work.nu)
        return CostModel(matrix, self._reduction, single, roundable, self.width, work.any_nu)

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

    def _cheaper_than_direct(self, by_qr: bool, solve: bool) -> Preconditioner | None:
        """Scaling or a sketch, if either would beat factoring A in that way."""
        work, model, d = self.work, self._model, self.work.matrix.shape[1]
        direct, plan = model.direct(by_qr), model.best_sketch(self._guess.dimension, by_qr)
        budget = min(direct, plan.cost) / (1 + model.shared_pass)  # the probe, then the solve
        if not (work.matrix.dense or work.any_nu) and (scaling := work.scaling(budget)):
            return scaling
        copy = None
        while plan.cost < _WORTH_TRYING * direct:
            m, self._seen = plan.m, None
            sketch = dealt_countsketch(work.row_norms, m, work.rng)
            copy = (copy or work.matrix.rounded()) if plan.rounded else None
            if not work.adopt(sketch, m, solve=solve, single=model.single, via=copy):
                return work.fixed()  # it lost rank
            seen = self._seen_dimension()
            # A sketch sees A as if ν² were larger by 1/(1 − seen/m); this undoes it for σ_j ∝ 1/j.
            dimension = min(d, seen / math.sqrt(max(1 - seen / m, 1e-4)))
            remaining, plan = model.iterations(m, seen), model.best_sketch(dimension, by_qr)
            if remaining.cost <= min(plan.cost, direct):
                self.rounded = copy or (work.matrix.rounded() if remaining.rounded else None)
                return work.preconditioner
            if plan.m <= m:
                break
        return None

    def _seen_dimension(self) -> float:
        """The sketch's degrees of freedom d − ν²·tr(H_S⁻¹), from one random probe."""
        work, d = self.work, self.work.matrix.shape[1]
        if self._seen is None and work.nu > 0:
            assert work.preconditioner is not None
            probe = random_signs(work.rng, d)
            self._seen = d - work.nu**2 * dot(probe, work.preconditioner.solve(probe))
        return d if self._seen is None else self._seen


def _looks_flat(start: State) -> bool:
    """‖b‖/‖y‖ is a lower bound on σ₁. Far above the typical σ, it betrays a steep spectrum."""
    system = start.system
    return norm(system.b) * math.sqrt(system.b.size) < 1.5 * system.y_norm * norm(system.scales)
