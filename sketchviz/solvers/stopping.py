"""When to stop a method, restart it, or give up on it."""

import math
from typing import NamedTuple

from sketchviz.arrays import Array, norm
from sketchviz.solvers.methods.protocol import Iterate
from sketchviz.solvers.result import Status
from sketchviz.solvers.system import Dual, Gauge, State, System
from sketchviz.solvers.workspace import Workspace

_PATIENCE = 3  # checks without a new best point that end a round
_BLOW_UP = 1e10
NEGLIGIBLE = 1e-18  # a bound this low is not worth a factorisation to improve


class Checked(NamedTuple):
    state: State
    gauge: Gauge


Outcome = tuple[Status, Checked]


def improves(new: Checked, old: Checked) -> bool:
    """Whether `new` is the better point to keep."""
    if new.gauge.settled != old.gauge.settled:
        return new.gauge.settled
    return new.gauge.merit < old.gauge.merit


class Referee:
    """Watches one right-hand side.

    A method's own gradient only says when to look. Every claim rests on a gradient recomputed
    from x. Near rounding level the run goes in rounds, each restarted from the best point, until
    one fails to halve the gradient.
    """

    def __init__(self, start: State, work: Workspace) -> None:
        self._work, self._tol = work, work.options.tol
        self.best: Checked | None = None
        self._size_before_round = math.inf
        self._idle = 0
        self._lowest = (start.objective(), start.system, start.w)
        self._scale = max(abs(self._lowest[0]), start.system.y_norm**2)

    def check(self, system: System, w: Array) -> Checked:
        return self.judged(system.recomputed(w))

    def judged(self, state: State) -> Checked:
        return Checked(state, self._gauge(*state))

    def diverged(self, system: System, step: Iterate) -> bool:
        value = system.objective(step.w, step.gradient)
        if value < self._lowest[0]:
            self._lowest = (value, system, step.w)
        if isinstance(system, Dual):  # its objective is not on the scale of ‖y‖²
            value = min(value, 1e-10 * norm(step.gradient) ** 2)
        return not value <= _BLOW_UP * self._scale

    def lowest_point(self) -> Checked:
        return self.check(*self._lowest[1:])

    def ends_round(self, system: System, step: Iterate) -> bool:
        """Look at an accepted step."""
        running = self._gauge(system, step.w, step.gradient, step.decrement)
        if running.bound > self._tol and not running.settled:
            return False
        if step.fresh and not isinstance(system, Dual):  # the dual must still form x
            checked = Checked(State(system, step.w, step.gradient), running)
        else:
            checked = self.check(system, step.w)
        self.consider(checked)
        drifted = checked.gauge.size > 2 * running.size and (
            checked.gauge.plain_size > 2 * running.plain_size
        )
        return checked.gauge.bound <= self._tol or drifted or self._idle >= _PATIENCE

    def consider(self, checked: Checked) -> None:
        better = self.best is None or improves(checked, self.best)
        self._idle = 0 if better else self._idle + 1
        if better or checked.gauge.bound <= self._tol:
            self.best = checked

    def verdict(self, checked: Checked, otherwise: Status) -> Status:
        if checked.gauge.bound <= self._tol:
            return Status.CONVERGED
        return Status.ROUNDING_LEVEL if checked.gauge.settled else otherwise

    def worth_restarting(self) -> bool:
        """Call once at the end of each round."""
        assert self.best is not None
        size, before = self.best.gauge.merit, self._size_before_round
        self._size_before_round, self._idle = size, 0
        return self.best.gauge.bound > self._tol and 0 < size < before / 2

    def _gauge(
        self, system: System, w: Array, gradient: Array, decrement: float | None = None
    ) -> Gauge:
        work = self._work
        if work.nu > 0 and work.preconditioner and work.preconditioner.exact:
            # After a direct solve the gradient alone is mostly proof enough, and is quicker.
            gauge = system.gauge(w, gradient, None, None)
            if gauge.bound <= self._tol:
                return gauge
        gauge = system.gauge(w, gradient, work.preconditioner, decrement)
        if work.preconditioner or gauge.bound <= self._tol or isinstance(system, Dual):
            return gauge
        # Without ν, a small gradient proves nothing; a method with no sketch then needs one.
        looks_done = work.nu == 0 and norm(gradient) <= math.sqrt(self._tol) * norm(system.b)
        if (gauge.settled and gauge.bound > NEGLIGIBLE) or looks_done:
            return system.gauge(w, gradient, work.certificate(), None)
        return gauge
