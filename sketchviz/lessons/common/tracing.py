"""Run a solver and measure its true error from outside, off its clock."""

from collections import deque
from collections.abc import Iterator, Sequence
from copy import deepcopy
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

import numpy as np

from sketchviz.arrays import Array
from sketchviz.lessons.common.clock import BusyRun, enough
from sketchviz.problems.problem import Problem
from sketchviz.solvers.auto import AUTO
from sketchviz.solvers.methods import METHODS
from sketchviz.solvers.result import Step

TARGET = 1e-10
_DIVERGED_ERROR = 1e3
_LONGEST_SECONDS = 20
_HAAR_ROWS = 4096
MOST_STEPS = 2000


@dataclass(frozen=True)
class Trace:
    """`errors[k]` is δ/δ(0) after `steps[k]`; a rejected step leaves it as it was."""

    method: str
    steps: tuple[Step, ...] = ()
    errors: tuple[float, ...] = ()
    diverged: bool = False
    notes: tuple[str, ...] = ()

    @property
    def label(self) -> str:
        return METHODS.get(self.method, AUTO).label

    def accepted(self) -> tuple[Array, Array, Array]:
        """Iteration, seconds and error at the start and after each accepted step."""
        points = [
            (step.iteration, step.seconds, error)
            for step, error in zip(self.steps, self.errors, strict=True)
            if step.accepted
        ]
        iterations, seconds, errors = np.array([(0, 0.0, 1.0), *points]).T
        return iterations, seconds, errors

    def reached(self, target: float = TARGET) -> Step | None:
        """The first step with a true error of at most `target`."""
        pairs = zip(self.steps, self.errors, strict=True)
        return next((step for step, error in pairs if error <= target), None)

    @property
    def seconds(self) -> float | None:
        """To reach the target, or None if it did not."""
        step = self.reached()
        return step.seconds if step else None

    def progress(self, target: float = TARGET) -> float:
        """The share of the digits down to `target` that it has gained."""
        return float(np.log(np.clip(min(self.errors, default=1.0), target, 1)) / np.log(target))

    def error_at(self, iteration: int) -> float:
        """The last error, if the run ended before then."""
        iterations, _, errors = self.accepted()
        return float(errors[np.searchsorted(iterations, iteration, side="right") - 1])


def follow(
    problem: Problem,
    method: str,
    *,
    max_iter: int,
    target: float = TARGET,
    timed: bool = False,
    at_least: float = 0.0,
    **options: Any,
) -> Iterator[Trace]:
    """From x = 0, as the papers start, until the true error is `target`. Yields after each step.

    Pass `timed` if the seconds will be shown: a brief run is then repeated, and each step
    keeps its quickest timing. A rival with cheap steps goes on past `max_iter` until it has had
    `at_least` seconds, so that the limit on iterations does not decide a race in time.
    """
    from sketchviz.kernels.warm import warm_kernels

    warm_kernels()
    A, y, nu = problem.A, problem.y, problem.nu
    limit = max(max_iter, MOST_STEPS) if at_least else max_iter
    options |= {"method": method, "x0": np.zeros(A.shape[1]), "max_iter": limit}
    # "auto" plans for its tolerance. The others are left to run on.
    options["tol"] = target if method == "auto" else 0
    same_options = deepcopy(options) if timed else None
    run, latest = BusyRun(A, y, nu, **options), Trace(method)
    for step in run:
        errors = (*latest.errors, problem.relative_error(run.x))
        latest = Trace(method, (*latest.steps, step), errors, notes=tuple(run.work.notes.values()))
        yield latest
        had_its_time = at_least and step.iteration >= max_iter and step.seconds >= at_least
        if errors[-1] <= target or had_its_time:
            break
        if run.seconds > _LONGEST_SECONDS:
            note = f"{latest.label} was stopped at the limit of {_LONGEST_SECONDS} seconds."
            latest = replace(latest, notes=(*latest.notes, note))
            break
    else:
        grew = bool(latest.errors) and latest.errors[-1] > _DIVERGED_ERROR
        latest = replace(latest, diverged=run.finish().status == "diverged" or grew)
    if same_options and latest.steps:
        laps = [_laps(latest.steps)]
        while not enough([timing.sum() for timing in laps]):
            again = BusyRun(A, y, nu, **deepcopy(same_options))
            laps.append(_laps(list(islice(again, len(latest.steps)))))
        latest = _retimed(latest, np.min(laps, axis=0))
    yield latest


def _laps(steps: Sequence[Step]) -> Array:
    return np.diff([0.0, *(step.seconds for step in steps)])


def _retimed(trace: Trace, laps: Array) -> Trace:
    pairs = zip(trace.steps, np.cumsum(laps).tolist(), strict=True)
    return replace(trace, steps=tuple(replace(step, seconds=seconds) for step, seconds in pairs))


def sharing_set_up(traces: Sequence[Trace]) -> tuple[Trace, ...]:
    """For racers that were given one sketch: those that keep it get one timing of its set-up.

    Their first laps hold the same work, a set-up and one step, so any difference there is noise.
    """

    def size(trace: Trace) -> int | None:
        keeps = METHODS.get(trace.method, AUTO).sketching == "fixed" and trace.method != "auto"
        return trace.steps[0].sketch_size if keeps and trace.steps else None

    def shared(trace: Trace) -> Trace:
        first = min(other.steps[0].seconds for other in traces if size(other) == size(trace))
        return _retimed(trace, np.array([first, *_laps(trace.steps)[1:]]))

    return tuple(shared(trace) if size(trace) else trace for trace in traces)


def trace(problem: Problem, method: str, **options: Any) -> Trace:
    """The last value of `follow`."""
    return deque(follow(problem, method, **options), maxlen=1)[0]


def affordable(sketch: str, problem: Problem) -> tuple[str, tuple[str, ...]]:
    """The sketch to run, and a note if it is not the one asked for."""
    if sketch == "haar" and max(problem.A.shape) > _HAAR_ROWS:
        return "srht", (f"Haar sketches are limited to {_HAAR_ROWS:,} rows here, so an SRHT ran.",)
    return sketch, ()
