"""The one loop that runs every method: it times, stops and records."""

from collections.abc import Generator, Iterator
from time import perf_counter
from typing import Any

import numpy as np

from sketchviz import checks
from sketchviz.arrays import Array, Seed
from sketchviz.solvers.auto import AUTO
from sketchviz.solvers.methods import METHODS
from sketchviz.solvers.methods.protocol import Iterate, Method
from sketchviz.solvers.methods.sketch_and_solve import sketched_start
from sketchviz.solvers.options import Options
from sketchviz.solvers.prepare import Prepared
from sketchviz.solvers.result import Result, Status, Step, advice
from sketchviz.solvers.stopping import Checked, Referee
from sketchviz.solvers.system import State, System
from sketchviz.solvers.workspace import Preconditioner, RankDeficientError, Workspace

Outcome = tuple[Status, Checked]


class Run:
    """A solve that can be watched: iterate for its steps, and read `x` after any of them.

    Takes the arguments of `solve`. `seconds` stands still while the caller holds a step.
    """

    _clock = staticmethod(perf_counter)

    def __init__(
        self,
        A: Any,
        y: Any,
        nu: float = 0.0,
        *,
        method: str = "auto",
        x0: Any = None,
        rng: Seed = None,
        **options: Any,
    ) -> None:
        self._resumed, self.seconds = self._clock(), 0.0
        checks.choice("method", method, ["auto", *METHODS])
        with np.errstate(all="ignore"):
            self._input = Prepared(A, y, nu, x0, Options.checked(**options), rng)
        self.steps: list[Step] = []
        self._method = METHODS.get(method, AUTO)
        if method in METHODS:
            self.work.running = method
        self._point: tuple[System, Array] | None = None
        self._outcomes: list[tuple[Status, float, Array]] = []
        self._remaining = self._all_columns()
        self.seconds += self._clock() - self._resumed

    @property
    def work(self) -> Workspace:
        return self._input.work

    def __iter__(self) -> Iterator[Step]:
        return self

    def __next__(self) -> Step:
        self._resumed = self._clock()
        try:
            with np.errstate(all="ignore"):  # overflow is reported as divergence
                return next(self._remaining)
        finally:
            self.seconds += self._clock() - self._resumed

    @property
    def x(self) -> Array:
        """The latest accepted point, for the right-hand side in hand."""
        if self._point is None:
            raise RuntimeError("x exists only once the run has been advanced.")
        system, w = self._point
        return system.solution(w) * self._input.x_units[self.work.column]

    def finish(self) -> Result:
        for _ in self:
            pass
        statuses, bounds, columns = zip(*self._outcomes, strict=True)
        status, bound = max(statuses, key=list(Status).index), max(bounds)
        message = " ".join([advice(status, bound), *self.work.notes.values()])
        x = np.array(columns).T.reshape(self._input.x_shape)
        return Result(x, status, message, self.work.running, bound, self.steps)

    def _all_columns(self) -> Iterator[Step]:
        for column in range(self._input.Y.shape[1]):
            self.work.column = column
            origin = self._input.origin(column)
            self._point = origin[:2]
            if not origin.gradient.any():
                self._outcomes.append((Status.CONVERGED, 0.0, self.x))
                continue
            try:
                status, last = yield from self._solve(origin)
                if status is Status.STALLED and self._method is AUTO and self.work.can_factor:
                    status, last = yield from self._solve_directly(origin)
            except RankDeficientError:
                status, last = yield from self._solve_directly(origin)
            if (
                status is Status.STALLED
                and self.work.running == "direct"
                and self._input.leave_dual()
            ):
                status, last = yield from self._solve_directly(origin)
            self._point = last.state[:2]
            self._outcomes.append((status, last.gauge.bound, self.x))

    def _solve_directly(self, origin: State) -> Generator[Step, None, Outcome]:
        self.work.running, self._method = "direct", METHODS["direct"]
        self.work.exact()
        return self._solve(origin)

    def _solve(self, origin: State) -> Generator[Step, None, Outcome]:
        given, work = self._input.X0, self.work
        start = origin if given is None else origin.system.recomputed(given[:, work.column])
        if given is not None or work.options.max_iter == 0:
            at_start = self._judge_start(start)
            if at_start.gauge.bound <= work.options.tol and work.minimiser_is_unique:
                return Status.CONVERGED, at_start
            if work.options.max_iter == 0:
                return Status.MAX_ITER, at_start
        if self._input.wide:
            start = self._input.dual_start(start)
        elif given is None and self._method.sketching == "fixed":
            work.fixed(solve=True)
            start = sketched_start(origin, work)
        status, last = yield from self._iterate(self._method, start)
        if work.nu == 0 and status is not Status.CONVERGED:
            work.certificate()  # the cause may be a lack of rank, which only a factor can show
        return status, last

    def _judge_start(self, start: State) -> Checked:
        gauge = start.system.gauge(start.w, start.gradient, None, None)
        if gauge.settled and gauge.bound > self.work.options.tol and not self._input.wide:
            gauge = start.system.gauge(start.w, start.gradient, self._any_factor(), None)
        return Checked(start, gauge)

    def _any_factor(self) -> Preconditioner | None:
        """The method's own if it keeps one, since it would go on to use whichever is drawn here."""
        if self._method.sketching in ("once", "fixed", "refreshed"):
            return self.work.fixed(solve=True)
        return self.work.certificate()

    def _iterate(self, method: Method, start: State) -> Generator[Step, None, Outcome]:
        referee, taken = Referee(start, self.work), 0
        limit = self.work.options.max_iter or method.max_iter
        while True:
            system, w = self._point = start[:2]
            for proposal in method.steps(start, self.work):
                if not proposal.accepted:
                    yield self._record(taken + 1, proposal)
                    if referee.best and referee.best.gauge.settled:
                        break  # rounding failed the test, not the sketch
                    continue
                if referee.diverged(system, proposal):
                    return Status.DIVERGED, referee.lowest_point()
                taken, w = taken + 1, proposal.w
                self._point = system, w
                yield self._record(taken, proposal)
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

    def _record(self, iteration: int, proposal: Iterate) -> Step:
        preconditioner = self.work.preconditioner
        sketches = METHODS[self.work.running].sketching != "none"
        size = preconditioner.size if preconditioner and sketches else None
        seconds = self.seconds + self._clock() - self._resumed
        step = Step(
            iteration, size, proposal.accepted, seconds, proposal.decrement, proposal.threshold
        )
        self.steps.append(step)
        return step
