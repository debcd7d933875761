"""Takes a right-hand side through a method, and through whatever must follow if that fails."""

import math
from collections.abc import Generator

import numpy as np

from sketchviz.arrays import Array, norm
from sketchviz.solvers.auto import automatic
from sketchviz.solvers.inverses import Diagonal
from sketchviz.solvers.methods import METHODS
from sketchviz.solvers.methods.protocol import Iterate, Method
from sketchviz.solvers.methods.sketch_and_solve import sketched_start
from sketchviz.solvers.options import Options
from sketchviz.solvers.planner import Planner
from sketchviz.solvers.preconditioner import Preconditioner
from sketchviz.solvers.prepare import Prepared
from sketchviz.solvers.result import Status
from sketchviz.solvers.stopping import Checked, Outcome, Referee
from sketchviz.solvers.system import State, System
from sketchviz.solvers.workspace import RankDeficientError

Attempts = Generator[tuple[int, Iterate], None, Outcome]  # each with its iteration

_MOST_PRIMAL_COLUMNS = 4096


class Course:
    """A fallback, once taken, serves the remaining right-hand sides too."""

    def __init__(self, given: Prepared, method: str, options: Options) -> None:
        self._given, self._asked, self._name = given, method, method
        self.work = self._first_work = given.workspace(given.nu, options, dual=given.wide)
        self.planner = Planner(self.work)
        self.point: tuple[System, Array] | None = None  # the latest that was accepted
        self._from_zero = False

    @property
    def running(self) -> str:
        return self.planner.running if self._name == "auto" else self._name

    def solve(self, origin: State) -> Attempts:
        X0 = self._given.X0
        start = origin if X0 is None else origin.system.recomputed(X0[:, origin.system.column])
        status = None  # which stands for a lack of rank
        for _ in range(4):
            try:
                status, last = yield from self._attempt(
                    origin, origin if self._from_zero else start
                )
            except RankDeficientError:
                status = None
            if not self._fall_back(status):
                break
        assert status is not None
        if _is_worse(last, start) and not (status.converged and self.work.nu == 0):
            self.work.notes["start"] = "No step improved on the start, so x is the start."
            unjudged = Checked(start, start.system.gauge(start.w, start.gradient, None, None))
            bound = min(unjudged.gauge.bound, last.gauge.bound)
            return status, Checked(start, unjudged.gauge._replace(bound=bound))
        return status, last

    def _fall_back(self, status: Status | None) -> bool:
        """Change to the next way of solving, if one might do better."""
        work, first = self.work, self._first_work
        gave_up = status is Status.MAX_ITER and work.options.max_iter is None and self._from_zero
        if not (status in (None, Status.STALLED) or gave_up):
            return False
        factored = work.preconditioner is not None and not work.preconditioner.only_scales
        if status is None and not factored:
            self._shortest_by_cg()
        elif status is None or (
            self._name != "direct"
            and first.can_factor
            and (self._asked == "auto" or self._from_zero)
        ):
            self.work, self._name, self._from_zero = first, "direct", False
        elif work.targets is None and self.running == "direct":
            # The dual adds up A's columns, so one of enormous size drowns the others there.
            if self._given.A.shape[1] > _MOST_PRIMAL_COLUMNS:
                return False
            self._leave_dual()
        elif work.targets is None and self._asked == "auto":
            self._shortest_by_cg()
        else:
            return False
        return True

    def _shortest_by_cg(self) -> None:
        """From zero, plain CG on the problem as it stands never leaves the row space of A."""
        self._name, self._from_zero = "cg", True
        if self.work.targets is not None:
            return
        found, row_norms = self.work.preconditioner, self.work.scales
        self._leave_dual()
        self.work.certified, scales = True, self.work.scales
        if found:  # AᵀA has the same non-zero eigenvalues as AAᵀ
            stretch = found.stretch * (scales.max() / row_norms.min()) ** 2
            level = Diagonal(np.full(scales.size, scales.max()))
            self.work.preconditioner = Preconditioner(level, 0, stretch, scales, lacks_rank=True)

    def _leave_dual(self) -> None:
        dual = self.work
        self.work = self._given.workspace(dual.nu, dual.options, dual=False)
        self.work.notes = dual.notes

    def _attempt(self, origin: State, start: State) -> Attempts:
        work, method = self.work, METHODS.get(self._name) or automatic(self.planner)
        self.point = start[:2]
        if start is not origin or work.options.max_iter == 0:
            at_start = self._judge_start(start, method.sketching)
            if at_start.gauge.bound <= work.options.tol and work.minimiser_is_unique:
                return Status.CONVERGED, at_start
            if work.options.max_iter == 0:
                return Status.MAX_ITER, at_start
        if work.targets is None:
            start = self._given.dual_start(start, work)
        elif start is origin and method.sketching == "fixed":
            work.fixed(solve=True)
            start = sketched_start(origin, work)
        status, last = yield from self._iterate(method, start)
        if work.nu == 0 and not status.converged:
            work.certificate()  # the cause may be a lack of rank
        return status, last

    def _judge_start(self, start: State, sketching: str) -> Checked:
        work, (system, w, gradient) = self.work, start
        gauge = system.gauge(w, gradient, None, None)
        if gauge.settled and gauge.bound > work.options.tol and work.targets is not None:
            # A method that keeps one sketch would go on to use whichever is drawn here.
            keeps = sketching in ("once", "fixed", "refreshed")
            judge = work.fixed(solve=True) if keeps else work.certificate()
            gauge = system.gauge(w, gradient, judge, None)
        return Checked(start, gauge)

    def _iterate(self, method: Method, start: State) -> Attempts:
        referee, taken = Referee(start, self.work), 0
        limit = self.work.options.max_iter or method.max_iter
        while True:
            system, w = self.point = start[:2]
            for proposal in method.steps(start, self.work):
                if not proposal.accepted:
                    yield taken + 1, proposal
                    if referee.best and referee.best.gauge.settled:
                        break  # rounding failed the test, not the sketch
                    continue
                if referee.diverged(system, proposal):
                    return Status.DIVERGED, referee.lowest_point()
                taken, w = taken + 1, proposal.w
                self.point = system, w
                yield taken, proposal
                if method.sketching == "once" or taken >= limit:
                    last = referee.check(system, w)
                    cut_short = (
                        Status.APPROXIMATE if method.sketching == "once" else Status.MAX_ITER
                    )
                    return referee.verdict(last, cut_short), last
                if referee.ends_round(system, proposal):
                    break
            else:
                referee.consider(referee.check(system, w))
            assert referee.best is not None
            if not referee.worth_restarting():
                return referee.verdict(referee.best, Status.STALLED), referee.best
            start = referee.best.state


def _is_worse(last: Checked, start: State) -> bool:
    """Whether f is higher at the end. A bound below 1 already shows it to be lower than at 0."""
    primal, bound = start.system, last.gauge.bound
    if bound < 1e-12 or (bound < 1 and not start.w.any()):
        return False

    def size(x: Array) -> float:
        return math.hypot(norm(primal.matrix.times(x) - primal.y), primal.nu * norm(x))

    return not size(last.state.system.solution(last.state.w)) <= size(start.w)
