"""Several right-hand sides, or several ν, solved with each pass over A shared between them.

As for one, the iteration only says when to look, and every claim rests on a recomputed gradient.
Whatever is not finished here is left to be solved by itself, with all the fallbacks.
"""

import math
from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from sketchviz.arrays import Array, norm
from sketchviz.matrices.dense import MOST_KERNEL_VECTORS
from sketchviz.solvers.auto import AUTO
from sketchviz.solvers.block import BlockCG
from sketchviz.solvers.inverses import Diagonal, Spectral
from sketchviz.solvers.methods.protocol import Iterate
from sketchviz.solvers.pace import Pace
from sketchviz.solvers.planner import Planner
from sketchviz.solvers.result import Status
from sketchviz.solvers.rounded import LEAST_TRUE_REDUCTION, ROUND_REDUCTION
from sketchviz.solvers.stopping import NEGLIGIBLE, Checked, Outcome, improves
from sketchviz.solvers.system import State, System, recomputed_together
from sketchviz.solvers.workspace import RankDeficientError

Attempt = tuple[int, Iterate]


class Together:
    def __init__(self, starts: list[State], planner: Planner) -> None:
        self._planner, self._work, self._tol = planner, planner.work, planner.work.options.tol
        self._states, self._taken = starts, 0
        self._limit = planner.work.options.max_iter or AUTO.max_iter * len(starts)
        self.outcomes: dict[int, Outcome] = {}  # of those finished, by their place in `starts`

    def solve(self) -> Generator[Attempt, None, None]:
        nus = np.array([state.system.nu for state in self._states])
        if budget := self._planner.cg_budget(self._states[0]):
            for nu in np.unique(nus):  # the hardest first
                group = np.flatnonzero(nus == nu).tolist()
                pace = Pace(budget * self._planner.width / len(nus))
                if not (yield from self._rounds(group, pace, math.inf)):
                    break
        left = [place for place in range(len(nus)) if place not in self.outcomes]
        if left and budget < math.inf:
            with suppress(RankDeficientError):
                self._planner.precondition(solve=self._planner.width <= MOST_KERNEL_VECTORS)
            judge = self._work.preconditioner
            if judge and judge.exact:
                yield from self._rounds(left, Pace(math.inf), 0)
            elif judge and not judge.lacks_rank:
                self._start_from_sketch(left, judge.factor.solutions)
                yield from self._rounds(left, Pace(math.inf), self._planner.step_limit())

    def _start_from_sketch(self, places: list[int], solutions: Array | None) -> None:
        """Move to the sketch-and-solve answers, where there are any and they are better."""
        if solutions is not None:
            systems = [self._states[place].system for place in places]
            # The copy's gradient is good enough to start from, since no claim will rest on it.
            matrix = self._planner.rounded or self._work.matrix
            stand_ins = [replace(system, matrix=matrix) for system in systems]
            guesses = recomputed_together(stand_ins, solutions[:, [s.column for s in systems]])
            for place, system, guess in zip(places, systems, guesses, strict=True):
                guess = guess._replace(system=system)
                self._states[place] = min(self._states[place], guess, key=State.objective)

    def _rounds(self, places: list[int], pace: Pace, most: float) -> Generator[Attempt, None, bool]:
        """Each round restarts from recomputed gradients. False if one was too slow."""
        best: dict[int, Checked] = {}
        while places:
            states = [self._states[place] for place in places]
            judge = self._work.preconditioner
            W: Array | None
            if judge and judge.exact:
                W = self._exact_step(states)
                yield self._count(W, W)
            elif (W := (yield from self._round(states, pace, most))) is None:
                return False
            unfinished = []
            for place, checked in zip(places, self._checked(states, W), strict=True):
                before = best.get(place)
                if before is None or improves(checked, before) or checked.gauge.bound <= self._tol:
                    best[place], self._states[place] = checked, checked.state
                gain = best[place].gauge.merit / (before.gauge.merit or 1.0) if before else 0.0
                if not gain**2 < LEAST_TRUE_REDUCTION:
                    self._planner.rounded = None
                by_qr = judge is not None and judge.exact and judge.factor.by_qr
                final = by_qr or not gain < 0.5 or not checked.gauge.size
                if not self._conclude(place, best[place], final) and not final:
                    unfinished.append(place)
            places = unfinished
        return True

    def _round(
        self, states: list[State], pace: Pace, most: float
    ) -> Generator[Attempt, None, Array | None]:
        planner, judge = self._planner, self._work.preconditioner
        systems, W, G = _stacked(states)
        nus = np.array([system.nu for system in systems])
        cg = BlockCG(planner.rounded or self._work.matrix, nus, W, G, self._solver(states))
        floors = cg.decrements * (ROUND_REDUCTION if planner.rounded else 0.0)
        wanted, began = np.argsort(nus), self._taken
        while wanted.size and self._taken < self._limit:
            # Of neighbouring ν, the one with the largest error speaks for the rest.
            groups = np.array_split(wanted, min(planner.width, wanted.size))
            if not cg.step(np.array([group[cg.decrements[group].argmax()] for group in groups])):
                break
            yield self._count(cg.W, cg.G)
            reached = {k: State(systems[k], cg.W[:, k], cg.G[:, k]) for k in wanted}
            gauges = [systems[k].gauge(*reached[k][1:], judge, cg.decrements[k]) for k in wanted]
            going = [gauge.bound > self._tol and not gauge.spent for gauge in gauges]
            wanted = wanted[going & (cg.decrements > floors)[wanted]]
            if not judge and wanted.size:
                first = reached[wanted[0]]
                if not pace.promising(norm(first.gradient) ** 2, planner.goal(first)):
                    return None
            if self._taken - began > min(most, AUTO.max_iter):
                return None
        return cg.W

    def _exact_step(self, states: list[State]) -> Array:
        systems, W, G = _stacked(states)
        assert self._work.preconditioner is not None
        if (solutions := self._work.preconditioner.factor.solutions) is not None:
            return solutions[:, [system.column for system in systems]]
        return W - self._solver(states)(G)

    def _solver(self, states: list[State]) -> Callable[[Array], Array]:
        judge = self._work.preconditioner
        if judge and isinstance(judge.factor, Spectral):
            return partial(judge.factor.solve, nus=np.array([state.system.nu for state in states]))
        return (judge or Diagonal(states[0].system.scales)).solve

    def _checked(self, states: list[State], W: Array) -> Iterator[Checked]:
        states = recomputed_together([state.system for state in states], W)
        judge, G = self._work.preconditioner, _stacked(states)[2]
        # A small enough gradient proves all that is needed, and spares a solve with the factor.
        if all(
            system.gauge(w, gradient, None, None).bound <= self._tol
            for system, w, gradient in states
        ):
            judge, decrements = None, np.zeros(len(states))
        else:
            decrements = 0.5 * np.einsum("ij,ij->j", G, self._solver(states)(G))
        for state, decrement in zip(states, decrements, strict=True):
            yield Checked(state, state.system.gauge(*state[1:], judge, decrement))

    def _conclude(self, place: int, checked: Checked, final: bool) -> bool:
        gauge = checked.gauge
        if gauge.bound <= self._tol:
            self.outcomes[place] = Status.CONVERGED, checked
        elif final and gauge.settled and (self._work.preconditioner or gauge.bound <= NEGLIGIBLE):
            self.outcomes[place] = Status.ROUNDING_LEVEL, checked
        elif self._taken >= self._limit and gauge.bound < 1:
            self.outcomes[place] = Status.MAX_ITER, checked
        return place in self.outcomes

    def _count(self, W: Array, G: Array) -> Attempt:
        self._taken += 1
        return self._taken, Iterate(W, G)


def _stacked(states: list[State]) -> tuple[tuple[System, ...], Array, Array]:
    systems, points, gradients = zip(*states, strict=True)
    return systems, np.array(points).T, np.array(gradients).T
