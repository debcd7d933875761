"""method="auto": whichever of CG, sketched PCG and a direct solve proves cheapest.

Nothing is known about the spectrum beforehand, so it is found out in the cheapest order. CG runs
while its own progress says it will finish first. A few rows then give a guess at the effective
dimension, and with it the size of a sketch. That sketch reveals whether to go on, to sketch again
at the right size, or to factor A itself. This package decides cost only: it makes no claim.
"""

from collections.abc import Generator, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from sketchviz.arrays import column_dots
from sketchviz.matrices.dense import MOST_KERNEL_VECTORS
from sketchviz.solvers.auto.block_cg import block_cg, shifted_block_cg
from sketchviz.solvers.auto.choices import Choices, PcgPlan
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
        width = min(len(systems), _DIRECTIONS * len({system.column for system in systems}))
        self.choices = Choices(work, max(width, 1))
        self._pcg_plan: PcgPlan | None = None
        self._tried_cg = self._cg_was_slow = False

    @property
    def running(self) -> str:
        """The method that the choices so far amount to."""
        preconditioner = self._work.preconditioner
        if preconditioner is None:
            return "cg" if self._tried_cg else "direct"
        if preconditioner.only_scales:
            return "cg"
        return "direct" if preconditioner.exact else "adaptive_pcg"

    def batches(self) -> Iterator[tuple[Method, list[float]]]:
        """What to run in turn, and for which ν. Plain CG takes one ν at a time, hardest first."""
        nus = sorted({system.nu for system in self._systems})
        for nu in nus if len(nus) > 1 else ():
            if not self._cg_was_slow:
                yield automatic(self._cg_alone), [nu]
        if len(nus) == 1 or self._work.can_factor:
            yield automatic(self.steps), nus

    def steps(self, start: State, work: Workspace) -> Iterator[Iterate]:
        """CG while that is quick, and then whatever suits the cheapest preconditioner."""
        if work.preconditioner is None:
            if (reached := (yield from self._try_cg(start))) is None:
                return
            start = self._precondition(reached)
        if work.preconditioner and self.running == "direct":
            yield from (direct if start.w.ndim == 1 else _exact_step)(start, work)
        elif self.running == "adaptive_pcg":
            yield from self._sketched_pcg(start)
        elif work.preconditioner and work.minimiser_is_unique:
            yield from self._cg(start, work.preconditioner)
        else:
            raise RankDeficientError  # or its rank could not be checked

    def _precondition(self, start: State) -> State:
        """Returns the point to go on from, which may be the sketch-and-solve answer."""
        solve = self.choices.width <= MOST_KERNEL_VECTORS if self._systems else not start.w.any()
        with suppress(RankDeficientError):  # the preconditioner then shows it
            self._pcg_plan = self.choices.precondition(solve=solve)
        if self.running != "adaptive_pcg":
            return start
        # A copy's gradient is good enough to start from, since no claim will rest on it.
        copy = self._pcg_plan.copy if self._pcg_plan else None
        rough = start._replace(system=copy.system(start.system)) if copy else start
        return sketched_start(rough, self._work)._replace(system=start.system)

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

    def _sketched_pcg(self, start: State) -> Iterator[Iterate]:
        """A sketch can be worse than its size suggests. Then it is doubled, as an SJLT."""
        plan = self._pcg_plan = self._pcg_plan or self.choices.pcg_plan()
        pcg = partial(plan.copy.steps, self._cg) if plan.copy else self._cg
        if start.w.ndim == 2:  # a batch leaves the doubling to its columns, one by one
            steps = pcg(start, self._work.fixed())
            yield from islice(steps, plan.step_limit)
            if next(steps, None):
                raise TooSlowError
            return
        guarantee = rates.Guarantee(_SLACK, rates.pcg_guarantee(plan.deviation).rate)
        for step in doubling(start, self._work, pcg, guarantee, plan.deviation):
            if plan.copy and not step.accepted:
                plan.copy.discard()  # makes room for the larger sketch
            yield step


def _exact_step(start: State, work: Workspace) -> Iterator[Iterate]:
    """Newton's step for a batch. It cancels the gradient but for rounding, which a check finds."""
    (system, W, G), exact = start, work.exact().at(start.system.nu)
    solutions = exact.factor.solutions
    W = W - exact.solve(G) if solutions is None else solutions[:, system.column]
    yield Iterate(W, np.zeros_like(G), np.zeros(W.shape[1]))


def _mean(values: Any) -> float:
    """Over a batch. `numpy.mean` would take as long as a whole step on a small problem."""
    return values if isinstance(values, float) else float(values.mean())


def automatic(steps: Steps) -> Method:
    return Method("Automatic", steps, "adaptive", 10_000)


AUTO = automatic(lambda start, work: Automatic(work).steps(start, work))
