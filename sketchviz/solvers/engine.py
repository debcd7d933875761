"""The one loop that runs every method, for one right-hand side or for a batch of them."""

import math
from collections.abc import Generator, Iterator
from contextlib import suppress
from dataclasses import replace

from sketchviz.arrays import Array, norm
from sketchviz.solvers.auto import AUTO, Automatic, TooSlowError
from sketchviz.solvers.fallbacks import Failure, Plan, next_plan
from sketchviz.solvers.methods import METHODS
from sketchviz.solvers.methods.protocol import Iterate, Method
from sketchviz.solvers.methods.sketch_and_solve import sketched_start
from sketchviz.solvers.prepare import Prepared
from sketchviz.solvers.result import Status
from sketchviz.solvers.stopping import Outcome, StoppingRule, check_all
from sketchviz.solvers.system import State, System, recomputed_together, stacked
from sketchviz.solvers.workspace import RankDeficientError

_MOST_FALLBACKS = 3


class Engine:
    """Its generators yield each proposed step, and return what was reached.

    An origin is x = 0 for one right-hand side. A fallback, once taken, serves the later ones too.
    """

    def __init__(self, problem: Prepared, plan: Plan) -> None:
        self.plan = self._first_plan = plan
        self.iteration = 0  # accepted steps under the present plan
        self.point: tuple[System, Array] | None = None  # the latest that was accepted
        self._problem, self._auto = problem, Automatic(plan.work)

    @property
    def running(self) -> str:
        """A key of METHODS."""
        return self._auto.running if self.plan.method == "auto" else self.plan.method

    def solve(self, origin: State) -> Generator[Iterate, None, Outcome]:
        """Run the plan, and then each fallback that its failure calls for."""
        if not origin.gradient.any():
            return Outcome(Status.CONVERGED, origin, 0.0)
        X0 = self._problem.X0
        start = origin if X0 is None else origin.system.recomputed(X0[:, origin.system.column])
        outcome = Outcome(Status.STALLED, start, math.inf)
        for fallbacks_taken in range(_MOST_FALLBACKS + 1):
            plan, lacks_rank = self.plan, False
            try:
                outcome = yield from self._attempt(origin, origin if plan.from_zero else start)
            except RankDeficientError:
                lacks_rank = True
            # Our own limit on our own choice of CG is no reason to stop; the caller's is.
            ours = plan.from_zero and plan.work.options.max_iter is None
            stuck = outcome.status is Status.STALLED or (ours and outcome.status is Status.MAX_ITER)
            if not (lacks_rank or stuck) or fallbacks_taken == _MOST_FALLBACKS:
                break
            failure = Failure(self._problem, self._first_plan, plan, self.running, lacks_rank)
            if (following := next_plan(failure)) is None:
                break
            self.plan = following
        if _is_worse(outcome, start) and not (outcome.status.converged and start.system.nu == 0):
            self.plan.work.notes["start"] = "No step improved on the start, so x is the start."
            bound = start.system.estimate_error(start.w, start.gradient).bound
            return Outcome(outcome.status, start, min(bound, outcome.bound))
        return outcome

    def _attempt(self, origin: State, start: State) -> Generator[Iterate, None, Outcome]:
        work = self.plan.work
        method = METHODS.get(self.plan.method) or replace(AUTO, steps=self._auto.steps)
        self.point, self.iteration = start[:2], 0
        if start is not origin or work.options.max_iter == 0:
            keeps_sketch = method.sketching in ("once", "fixed", "refreshed")
            if outcome := StoppingRule(start, work).outcome_without_steps(keeps_sketch):
                return outcome
        if work.dual:
            start = self._problem.dual_start(start, work)
        elif start is origin and method.sketching == "fixed":
            work.fixed(solve=True)
            start = sketched_start(origin, work)
        rule = StoppingRule(start, work)
        yield from self._iterate(method, [rule])
        assert rule.outcome is not None
        if work.nu == 0 and not rule.outcome.status.converged:
            work.certificate()  # the cause may be a lack of rank
        return rule.outcome

    def can_share_passes(self, origins: list[State]) -> bool:
        work = self.plan.work
        if len(origins) < 2 or self.plan.method != "auto" or self._auto.choices.small:
            return False
        simple_start = self._problem.X0 is None or (work.nu > 0 and not work.dual)
        several = sum(1 for origin in origins if origin.gradient.any()) > 1
        return several and simple_start and work.options.max_iter != 0

    def solve_together(self, origins: list[State]) -> Generator[Iterate, None, dict[int, Outcome]]:
        """What "auto" can finish with each pass over A shared, by place in `origins`.

        There are no fallbacks here: whatever is left out is for `solve`.
        """
        work, X0 = self.plan.work, self._problem.X0
        starts = {place: origin for place, origin in enumerate(origins) if origin.gradient.any()}
        if work.dual:
            starts = {place: self._problem.dual_start(starts[place], work) for place in starts}
        elif X0 is not None:
            batch = stacked(list(starts.values())).system
            starts = dict(zip(starts, recomputed_together(batch, X0[:, batch.column]), strict=True))
        self._auto = Automatic(work, [start.system for start in starts.values()])
        outcomes = {}
        for steps, nus in self._auto.batches():
            left = [k for k in starts if k not in outcomes and starts[k].system.nu in nus]
            rules = [StoppingRule(starts[place], work, in_batch=True) for place in left]
            with suppress(TooSlowError, RankDeficientError):
                yield from self._iterate(replace(AUTO, steps=steps), rules)
            for place, outcome in zip(left, (rule.outcome for rule in rules), strict=True):
                if outcome and (outcome.status.converged or self._is_out_of_steps(outcome)):
                    outcomes[place] = outcome
        return outcomes

    def _is_out_of_steps(self, outcome: Outcome) -> bool:
        """Whether it used up the caller's `max_iter` and is better than x = 0."""
        limited = self.plan.work.options.max_iter is not None
        return limited and outcome.status is Status.MAX_ITER and outcome.bound < 1

    def _iterate(self, method: Method, rules: list[StoppingRule]) -> Iterator[Iterate]:
        """Step in rounds, each from the best points so far, until every rule has an outcome."""
        work, once = self.plan.work, method.sketching == "once"
        limit = self.iteration + (1 if once else work.options.max_iter or method.max_iter)
        while active := [rule for rule in rules if rule.outcome is None]:
            as_batch = active[0].in_batch
            start = stacked([rule.start for rule in active]) if as_batch else active[0].start
            self.point = active[0].start[:2]
            for proposal in method.steps(start, work):
                if not proposal.accepted:
                    yield proposal
                    if all(rule.at_rounding_level for rule in active):
                        break  # rounding failed the method's test, not the sketch
                    continue
                if not all(map(StoppingRule.follow, active, proposal.columns())):
                    for rule in active:
                        rule.stop_at_lowest_point()
                    return
                self.iteration += 1
                self.point = active[0].start.system, active[0].step.w
                yield proposal
                if self.iteration >= limit:
                    for rule, checked in check_all(active, start.system):
                        rule.stop(checked, Status.APPROXIMATE if once else Status.MAX_ITER)
                    return
                if all(map(StoppingRule.looks_done, active)):
                    ends = [rule.keep(checked) for rule, checked in check_all(active, start.system)]
                    if all(ends):
                        break
            else:
                for rule, checked in check_all(active, start.system):
                    rule.keep(checked)
            for rule in active:
                rule.end_round()


def _is_worse(outcome: Outcome, start: State) -> bool:
    """Whether f is higher at the end. A bound below 1 already shows it to be lower than at 0."""
    primal, (system, w, _) = start.system, outcome.state
    if outcome.bound < 1e-12 or (outcome.bound < 1 and not start.w.any()):
        return False

    def size(x: Array) -> float:
        return math.hypot(norm(primal.matrix.times(x) - primal.y), primal.nu * norm(x))

    return not size(system.solution(w)) <= size(start.w)
