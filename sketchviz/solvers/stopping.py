"""The one stopping rule. Every claim about an iterate, and its error bound, comes from here."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from sketchviz.arrays import Array, column_dots, norm, side_by_side
from sketchviz.solvers.methods.protocol import Iterate
from sketchviz.solvers.result import Status
from sketchviz.solvers.system import Dual, ErrorEstimate, State, System, recomputed_together
from sketchviz.solvers.workspace import Workspace

_PATIENCE = 3  # checks without a new best point that end a round
_BLOW_UP = 1e10  # times the objective's own scale
_NEGLIGIBLE = 1e-18  # a bound this low is not worth a factorisation to improve


class Checked(NamedTuple):
    """A point, and what a gradient recomputed there proves."""

    state: State
    error: ErrorEstimate


class Outcome(NamedTuple):
    status: Status
    state: State
    bound: float  # on δ(x)/δ(0)


class StoppingRule:
    """Follows one right-hand side, until it has an `outcome`.

    A method's own gradient only says when to check. Every claim rests on a gradient recomputed
    from x. Near rounding level the run goes in rounds, each restarted from the best point, until
    one fails to halve the gradient. A check of a batch is dear, so there each ends its round.
    """

    def __init__(self, start: State, work: Workspace, in_batch: bool = False) -> None:
        self.work, self.in_batch, self._tol = work, in_batch, work.options.tol
        self.outcome: Outcome | None = None
        self._best: Checked | None = None
        self._lowest = start.objective(), start.system, start.w
        self._scale = max(abs(self._lowest[0]), start.system.y_norm**2)
        self._begin_round(start, math.inf)

    def _begin_round(self, start: State, size: float) -> None:
        self.start, self.step = start, Iterate(start.w, start.gradient)
        self._size_at_start, self._idle = size, 0
        self._reported: ErrorEstimate | None = None  # by the method's own gradient at `step`

    @property
    def at_rounding_level(self) -> bool:
        return self._best is not None and self._best.error.at_rounding_level

    def outcome_without_steps(self, keeps_sketch: bool) -> Outcome | None:
        """If the start already meets tol, or max_iter is 0."""
        work, (system, w, gradient) = self.work, self.start
        error = system.estimate_error(w, gradient)
        if error.at_rounding_level and error.bound > self._tol and not work.dual:
            # A method that keeps one sketch would go on to use whichever is drawn here.
            preconditioner = work.fixed(solve=True) if keeps_sketch else work.certificate()
            error = system.estimate_error(w, gradient, preconditioner)
        if error.bound <= self._tol and work.minimiser_is_unique:
            return Outcome(Status.CONVERGED, self.start, error.bound)
        no_steps = work.options.max_iter == 0
        return Outcome(Status.MAX_ITER, self.start, error.bound) if no_steps else None

    def follow(self, step: Iterate) -> bool:
        """Take note of an accepted step. False if the iteration has diverged."""
        system, self.step, self._reported = self.start.system, step, None
        value = system.objective(step.w, step.gradient)
        if value < self._lowest[0]:
            self._lowest = value, system, step.w
        if isinstance(system, Dual):  # its objective is not on the scale of ‖y‖²
            value = min(value, 1e-10 * norm(step.gradient) ** 2)
        return value <= _BLOW_UP * self._scale

    def looks_done(self) -> bool:
        """Whether the latest step is worth a check."""
        self._reported = error = self.estimate(self.start.system, *self.step[:3])
        at_floor = error.exhausted if self.in_batch else error.at_rounding_level
        return error.bound <= self._tol or at_floor

    def check(self) -> Checked:
        """The latest step. It costs a pass over A, unless the method has just made that pass."""
        system, step = self.start.system, self.step
        if step.fresh and not isinstance(system, Dual):  # the dual must still form x
            state = State(system, step.w, step.gradient)
            return Checked(state, self._reported or self.estimate(*state))
        state = system.recomputed(step.w)
        return Checked(state, self.estimate(*state))

    def keep(self, checked: Checked) -> bool:
        """Keep this point if it is the best. Returns whether the round should end."""
        error, reported = checked.error, self._reported or checked.error
        better = self._best is None or error.improves_on(self._best.error)
        self._idle = 0 if better else self._idle + 1
        if better or error.bound <= self._tol:
            self._best = checked
        drifted = error.size > 2 * reported.size and error.plain_size > 2 * reported.plain_size
        return self.in_batch or error.bound <= self._tol or drifted or self._idle >= _PATIENCE

    def end_round(self) -> None:
        assert self._best is not None
        state, error = self._best
        if error.bound > self._tol and 0 < error.merit < self._size_at_start / 2:
            self._begin_round(state, error.merit)
        else:
            self.stop(self._best, Status.STALLED)

    def stop(self, checked: Checked, otherwise: Status) -> None:
        """End at this point, with the status `otherwise` unless it has converged."""
        state, error = checked
        status = Status.ROUNDING_LEVEL if error.at_rounding_level else otherwise
        met = error.bound <= self._tol
        self.outcome = Outcome(Status.CONVERGED if met else status, state, error.bound)

    def stop_at_lowest_point(self) -> None:
        state = self._lowest[1].recomputed(self._lowest[2])
        self.outcome = Outcome(Status.DIVERGED, state, self.estimate(*state).bound)

    def estimate(
        self, system: System, w: Array, gradient: Array, decrement: float | None = None
    ) -> ErrorEstimate:
        """With the workspace's preconditioner, or with one drawn for the purpose if need be."""
        work, preconditioner = self.work, self.work.preconditioner
        if work.nu > 0 and preconditioner and preconditioner.exact:
            # After a direct solve the gradient alone is mostly proof enough, and is quicker.
            error = system.estimate_error(w, gradient)
            if error.bound <= self._tol:
                return error
        error = system.estimate_error(w, gradient, preconditioner, decrement)
        if preconditioner or error.bound <= self._tol or isinstance(system, Dual):
            return error
        # Without ν, a small gradient proves nothing; a method with no sketch then needs one.
        small = work.nu == 0 and norm(gradient) <= math.sqrt(self._tol) * norm(system.b)
        if small or (error.at_rounding_level and error.bound > _NEGLIGIBLE):
            return system.estimate_error(w, gradient, work.certificate())
        return error


def check_all(rules: list[StoppingRule], system: System) -> Iterable[tuple[StoppingRule, Checked]]:
    """Each rule with its latest step checked. A batch `system` takes one pass over A for all."""
    if not system.members:
        return [(rules[0], rules[0].check())]
    states = recomputed_together(system, side_by_side([rule.step.w for rule in rules]))
    errors, work = [s.system.estimate_error(s.w, s.gradient) for s in states], rules[0].work
    if any(error.bound > work.options.tol for error in errors):  # else spare the solve with H_S
        decrements = [None] * len(states)
        if work.preconditioner:
            G = side_by_side([state.gradient for state in states])
            decrements = 0.5 * column_dots(G, work.preconditioner.at(system.nu).solve(G))
        triples = zip(rules, states, decrements, strict=True)
        errors = [rule.estimate(*state, decrement) for rule, state, decrement in triples]
    return zip(rules, map(Checked, states, errors), strict=True)
