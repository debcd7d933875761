"""The one loop that runs every method: it times and records."""

from collections.abc import Generator, Iterator
from time import perf_counter
from typing import Any, TypeVar

import numpy as np

from sketchviz import checks
from sketchviz.arrays import Array, Seed
from sketchviz.solvers.course import Course
from sketchviz.solvers.methods import METHODS
from sketchviz.solvers.methods.protocol import Iterate
from sketchviz.solvers.options import Options
from sketchviz.solvers.planner import Planner
from sketchviz.solvers.prepare import Prepared
from sketchviz.solvers.result import Answer, Result, Status, Step, summed_up
from sketchviz.solvers.stopping import Outcome
from sketchviz.solvers.system import State, recomputed_together
from sketchviz.solvers.together import Together
from sketchviz.solvers.workspace import Workspace

Value = TypeVar("Value")

_BY_PRODUCTS = ("auto", "cg", "gd")
_NOT_SHORTEST = (
    "A lacks full rank, so many x fit equally well. Its columns differ so much in length that "
    "rounding may have chosen among them."
)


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
        self._method = checks.choice("method", method, ["auto", *METHODS])
        chosen = Options.checked(**options)
        with np.errstate(all="ignore"):
            self._given = Prepared(A, y, nu, x0, rng)
        if not self._given.A.has_rows:
            _refuse_rows(method, chosen)
        self._course = Course(self._given, method, chosen)
        self.steps: list[Step] = []
        self._answers: list[Answer] = []
        self._remaining = self._all_columns()
        self.seconds += self._clock() - self._resumed

    @property
    def work(self) -> Workspace:
        return self._course.work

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
        if self._course.point is None:
            raise RuntimeError("x exists only once the run has been advanced.")
        system, w = self._course.point
        return self._given.restored(system.solution(w), system.column)

    def finish(self) -> Result:
        for _ in self:
            pass
        work, running = self.work, self._course.running
        claims_shortest = "minimum-norm" in work.notes.get("rank", "")
        if claims_shortest and self._given.hides_shortest(work.dependent_groups):
            work.notes["rank"] = _NOT_SHORTEST
        notes = [*work.notes.values(), *self._given.notes]
        sketched, shape = METHODS[running].sketching != "none", self._given.x_shape
        return summed_up(self._answers, shape, running, self.steps, notes, self._method, sketched)

    def _all_columns(self) -> Iterator[Step]:
        origins = self._given.origins(self._given.nu)
        self._course.point = origins[0][:2]
        solved: dict[int, Outcome] = {}
        if self._method == "auto" and len(origins) > 1 and not self._course.planner.small:
            solved = yield from self._together([start for start in origins if start.gradient.any()])
        for column, origin in enumerate(origins):
            status, bound, last = Status.CONVERGED, 0.0, origin
            if origin.gradient.any():
                status, (last, gauge) = solved.get(column) or (
                    yield from self._recorded(self._course.solve(origin))
                )
                bound = gauge.bound
            self._course.point = last[:2]
            self._answers.append(Answer(self.x, status, bound))

    def _together(self, starts: list[State]) -> Generator[Step, None, dict[int, Outcome]]:
        """What "auto" can finish with all right-hand sides sharing each pass, by column."""
        given, work, columns = self._given, self.work, [start.system.column for start in starts]
        if len(starts) < 2 or work.options.max_iter == 0:
            return {}
        if given.X0 is not None and (given.wide or work.nu == 0):
            return {}
        if given.X0 is not None:
            starts = recomputed_together([start.system for start in starts], given.X0[:, columns])
        elif given.wide:
            starts = [given.dual_start(start, work) for start in starts]
        self._course.planner = Planner(work, len(starts))
        together = Together(starts, self._course.planner)
        yield from self._recorded(together.solve())
        return {columns[place]: outcome for place, outcome in together.outcomes.items()}

    def _recorded(
        self, attempts: Generator[tuple[int, Iterate], None, Value]
    ) -> Generator[Step, None, Value]:
        while True:
            try:
                iteration, proposal = next(attempts)
            except StopIteration as end:
                return end.value
            seconds = self.seconds + self._clock() - self._resumed
            size = sketch_size(self.work, self._course.running)
            accepted, decrement, threshold = (
                proposal.accepted,
                proposal.decrement,
                proposal.threshold,
            )
            self.steps.append(Step(iteration, size, accepted, seconds, decrement, threshold))
            yield self.steps[-1]


def sketch_size(work: Workspace, running: str) -> int | None:
    sketches = METHODS[running].sketching != "none"
    return work.preconditioner.size if work.preconditioner and sketches else None


def _refuse_rows(method: str, options: Options) -> None:
    wanted = None if method in _BY_PRODUCTS else f"method {method!r}"
    if wanted or options.sketch or options.sketch_size:
        raise TypeError(
            f"A is a LinearOperator, but {wanted or 'a sketch'} needs its rows. Pass an array, or "
            f"use one of the methods {', '.join(_BY_PRODUCTS)} without a sketch."
        )
