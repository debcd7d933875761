"""A solve from start to finish: check the input, form the system, run the plan, report."""

from collections.abc import Iterator
from time import perf_counter
from typing import Any

import numpy as np

from sketchviz import checks
from sketchviz.arrays import Array, Seed
from sketchviz.solvers.engine import Engine
from sketchviz.solvers.fallbacks import Plan
from sketchviz.solvers.methods import METHODS
from sketchviz.solvers.methods.protocol import Iterate
from sketchviz.solvers.options import Options
from sketchviz.solvers.prepare import Prepared
from sketchviz.solvers.result import Result, Step, message, worst
from sketchviz.solvers.stopping import Outcome
from sketchviz.solvers.system import State
from sketchviz.solvers.workspace import Workspace

_BY_PRODUCTS = ("auto", "cg", "gd")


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
        began = self._clock()
        self._method = checks.choice("method", method, ["auto", *METHODS])
        chosen = Options.checked(**options)
        with np.errstate(all="ignore"):
            self._problem = Prepared(A, y, nu, x0, rng)
            if not self._problem.A.has_rows:
                _refuse_rows(method, chosen)
            self._origins, work = self._form_systems(chosen)
        self._engine = Engine(self._problem, Plan(method, work))
        self._outcomes: dict[int, Outcome] = {}  # by place in `_origins`
        self._proposals = self._solve()
        self.steps: list[Step] = []
        self.seconds = self._clock() - began

    def _form_systems(self, options: Options) -> tuple[list[State], Workspace]:
        """x = 0 for each right-hand side, and the workspace that they share."""
        problem = self._problem
        return problem.origins(problem.nu), problem.workspace(problem.nu, options, problem.wide)

    def _solve(self) -> Iterator[Iterate]:
        """All right-hand sides at once where that pays, then each that is left by itself."""
        if self._engine.can_share_passes(self._origins):
            self._outcomes = yield from self._engine.solve_together(self._origins)
        for place, origin in enumerate(self._origins):
            if place not in self._outcomes:
                self._outcomes[place] = yield from self._engine.solve(origin)
            self._engine.point = self._outcomes[place].state[:2]

    def finish(self) -> Result:
        for _ in self:
            pass
        outcomes = [self._outcomes[place] for place in range(len(self._origins))]
        return self._result(outcomes, self._problem.x_shape)

    def _result(self, outcomes: list[Outcome], shape: tuple[int, ...]) -> Result:
        """With the worst status and bound among the right-hand sides."""
        statuses, states, bounds = zip(*outcomes, strict=True)
        x = np.array([self._problem.solution(system, w) for system, w, _ in states]).T
        status, bound, running = worst(statuses), float(max(bounds)), self._engine.running
        first = message(status, bound, self._method, METHODS[running].sketching != "none")
        words = " ".join([first, *self.work.notes.values(), *self._problem.notes])
        return Result(x.reshape(shape), status, words, running, bound, self.steps)

    @property
    def work(self) -> Workspace:
        return self._engine.plan.work

    @property
    def x(self) -> Array:
        """The latest accepted point, for the right-hand side in hand."""
        if self._engine.point is None:
            raise RuntimeError("x exists only once the run has been advanced.")
        return self._problem.solution(*self._engine.point)

    def __iter__(self) -> Iterator[Step]:
        return self

    def __next__(self) -> Step:
        resumed = self._clock()
        try:
            with np.errstate(all="ignore"):  # overflow is reported as divergence
                proposal = next(self._proposals)
        finally:
            self.seconds += self._clock() - resumed
        preconditioner, accepted = self.work.preconditioner, proposal.accepted
        sketches = METHODS[self._engine.running].sketching != "none"
        m = preconditioner.size if preconditioner and sketches else None
        iteration = self._engine.iteration + (0 if accepted else 1)
        decrement = proposal.decrement if proposal.w.ndim == 1 else None
        self.steps.append(Step(iteration, m, accepted, self.seconds, decrement, proposal.threshold))
        return self.steps[-1]


def _refuse_rows(method: str, options: Options) -> None:
    wanted = None if method in _BY_PRODUCTS else f"method {method!r}"
    if wanted or options.sketch or options.sketch_size:
        raise TypeError(
            f"A is a LinearOperator, but {wanted or 'a sketch'} needs its rows. Pass an array, or "
            f"use one of the methods {', '.join(_BY_PRODUCTS)} without a sketch."
        )
