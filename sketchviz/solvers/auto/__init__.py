"""method="auto": whichever of CG, sketched PCG and a direct solve proves cheapest.

Nothing is known about the spectrum beforehand, so it is found out in the cheapest order. CG runs
while its own progress says it will finish first. A few rows then give a guess at the effective
dimension, and with it the size of a sketch. That sketch reveals whether to go on, to sketch again
at the right size, or to factor A itself. A large batch on a steep spectrum gets a range finder.
Error bounds take one thing from this package: the `overestimate` of each preconditioner it draws.
"""

import math
from collections.abc import Generator, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from sketchviz.arrays import column_dots
from sketchviz.matrices.dense import MOST_KERNEL_VECTORS
from sketchviz.solvers.auto.block_cg import block_cg, count_directions, shifted_block_cg
from sketchviz.solvers.auto.choices import Choices, SketchPlan
from sketchviz.solvers.forecast import Forecast
from sketchviz.solvers.inverses import Diagonal
from sketchviz.solvers.methods.adaptive import doubling
from sketchviz.solvers.methods.conjugate import conjugate_gradients
from sketchviz.solvers.methods.direct import direct
from sketchviz.solvers.methods.protocol import Iterate, Method, Steps
from sketchviz.solvers.methods.sketch_and_solve import sketched_start
from sketchviz.solvers.preconditioner import Preconditioner
from sketchviz.solvers.system import State, System
from sketchviz.solvers.workspace import RankDeficientError, Workspace
from sketchviz.theory import rates

_DIRECTIONS = 10  # a step, for each right-hand side; more ν than this share theirs
_SLACK = 100.0  # by which δ̃ may lag behind PCG's guarantee before the sketch is doubled


class TooSlowError(Exception):
    """A batch is better continued in another way."""


class Automatic:
    """For one right-hand side at a time, or for the `systems` of a batch."""

    def __init__(self, work: Workspace, systems: Sequence[System] = ()) -> None:
        self._work, self._systems = work, systems
        width = min(len(systems), _DIRECTIONS * len({system.column for system in systems})) or 1
        self.choices = Choices(work, width, count_directions(systems, width))
        self._plan: SketchPlan | None = None
        self._tried_cg = self._cg_was_slow = False

    @property
    def running(self) -> str:
        """The method that the choices so far amount to."""
        preconditioner = self._work.preconditioner
        if preconditioner is None:
            return "cg" if self._tried_cg else "direct"
        if preconditioner.only_scales:
            return "cg"
        if self._plan and self._plan.near_exact:
            return "ihs"
        return "direct" if preconditioner.exact else "adaptive_pcg"

    def batches(self) -> Iterator[tuple[Steps, list[float]]]:
        """What to run in turn, and for which ν. Plain CG takes one ν at a time, hardest first."""
        nus = sorted({system.nu for system in self._systems})
        for nu in nus if len(nus) > 1 else ():
            if not self._cg_was_slow:
                yield self._cg_alone, [nu]
        if len(nus) == 1 or self._work.can_factor:
            yield self.steps, nus
        if self.running in ("adaptive_pcg", "ihs"):
            yield self._direct_after_all, nus

    def steps(self, start: State, work: Workspace) -> Iterator[Iterate]:
        """CG while that is quick, and then whatever suits the cheapest preconditioner."""
        if work.preconditioner is None:
            if (reached := (yield from self._try_cg(start))) is None:
                return
            start = self._precondition(reached)
        if work.preconditioner and self.running in ("direct", "ihs") and start.w.ndim == 2:
            yield _newton_step(start, work.preconditioner)
        elif work.preconditioner and self.running == "direct":
            yield from direct(start, work)
        elif self.running in ("adaptive_pcg", "ihs"):
            yield from self._sketched_pcg(start)
        elif work.preconditioner and work.minimiser_is_unique:
            yield from self._cg(start, work.preconditioner)
        else:
            raise RankDeficientError  # or its rank could not be checked

    def _precondition(self, start: State) -> State:
        """Returns the point to go on from, which may be the sketch-and-solve answer."""
        solve = self.choices.width <= MOST_KERNEL_VECTORS if self._systems else not start.w.any()
        with suppress(RankDeficientError):  # the preconditioner then shows it
            self._plan = self.choices.precondition(solve=solve)
        if self.running != "adaptive_pcg":
            return start
        # A copy's gradient is good enough to start from, since no claim will rest on it.
        copy, system = self._plan.copy if self._plan else None, start.system
        rough = replace(system, matrix=copy.matrix) if copy else system
        return sketched_start(start._replace(system=rough), self._work)._replace(system=system)

    def _cg(self, start: State, preconditioner: Preconditioner) -> Iterator[Iterate]:
        if start.w.ndim == 1:
            return conjugate_gradients(start, preconditioner)
        if isinstance(start.system.nu, float):
            return block_cg(start, preconditioner.at(start.system.nu))
        return shifted_block_cg(start, preconditioner, self.choices.width, self._work.options.tol)

    def _try_cg(self, start: State) -> Generator[Iterate, None, State | None]:
        """CG on scaled columns. Returns the point reached if that is too slow, and else None."""
        one_nu = isinstance(start.system.nu, float)
        if self._cg_was_slow or not one_nu or not (budget := self.choices.cg_budget(start)):
            return start
        system, self._tried_cg = start.system, True
        # All of a batch must finish in the budget, though only `width` of it share a pass.
        forecast = Forecast(budget * self.choices.width / max(len(self._systems), 1))
        initial = column_dots(system.b, system.b) + 1e-300  # so that all columns count alike
        forecast.on_track(_mean(column_dots(start.gradient, start.gradient) / initial), 0.0)
        cg = conjugate_gradients if start.w.ndim == 1 else block_cg
        for w, gradient, *_ in cg(start, Diagonal(system.scales)):
            yield Iterate(w, gradient)
            # The stopping rule is met, without a preconditioner, once ‖∇f‖² is down to this.
            goal = 2 * system.nu**2 * self.choices.reduction * abs(system.objective(w, gradient))
            size = column_dots(gradient, gradient)
            if not forecast.on_track(_mean(size / initial), _mean(goal / initial)):
                return State(system, w, gradient)
        return None

    def _cg_alone(self, start: State, work: Workspace) -> Iterator[Iterate]:
        if (yield from self._try_cg(start)) is not None:
            self._cg_was_slow = True
            raise TooSlowError

    def _direct_after_all(self, start: State, work: Workspace) -> Iterator[Iterate]:
        """For the columns that a sketch left unfinished, unless they are cheaper one by one."""
        if not self.choices.direct_beats_single_solves(start.w.shape[1]):
            raise TooSlowError
        self._plan = None
        yield _newton_step(start, work.exact())

    def _sketched_pcg(self, start: State) -> Iterator[Iterate]:
        """A sketch can be worse than its size suggests. Then it is doubled, as an SJLT."""
        choices, work, m = self.choices, self._work, self._work.fixed().size
        seen, copy, _ = self._plan or SketchPlan(choices.seen_dimension())
        self._plan = SketchPlan(seen, copy)  # no longer near_exact, so `running` names PCG
        pcg = partial(copy.steps, self._cg) if copy else self._cg
        if start.w.ndim == 2:  # a batch leaves the doubling to its columns, one by one
            expected = choices.model.step_count(m, min(seen, 0.8 * m)) if m > 1 else 0
            steps = pcg(start, work.fixed())
            yield from islice(steps, 11 + int(2 * expected))
            if next(steps, None):
                raise TooSlowError
            return
        rate = math.sqrt(min(max(seen / m, 0.1), 0.7))  # at which PCG takes twice the usual steps
        deviation = 4 * rate / (1 + rate) ** 2
        for step in doubling(start, work, pcg, rates.Guarantee(_SLACK, rate), deviation):
            if copy and not step.accepted:
                copy.discard()  # makes room for the larger sketch
            yield step


def _newton_step(start: State, preconditioner: Preconditioner) -> Iterate:
    """For a batch. It cancels the gradient but for the error in H_S, which a check then finds."""
    (system, W, G), near = start, preconditioner.at(start.system.nu)
    solutions = near.factor.solutions
    W = W - near.solve(G) if solutions is None else solutions[:, system.column]
    return Iterate(W, np.zeros_like(G), np.zeros(W.shape[1]))


def _mean(values: Any) -> float:
    """Over a batch. `numpy.mean` would take as long as a whole step on a small problem."""
    return values if isinstance(values, float) else float(values.mean())


AUTO = Method("Automatic", lambda x, work: Automatic(work).steps(x, work), "adaptive", 10_000)
