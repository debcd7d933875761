"""One optimiser on the full digits problem and on the small one, against the clock."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

from sketchviz.arrays import Array
from sketchviz.lessons.common.clock import busy_seconds
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.recovery.digits import FeatureSettings, feature_problem
from sketchviz.subspace import (
    draw_subspace,
    lift,
    minimize,
    optimizer_steps,
    relative_error,
    restrict,
)

MOST_STEPS = 30
SETTLED = 1e-6


@dataclass(frozen=True)
class Settings(FeatureSettings):
    optimiser: str = "newton"
    m: int = 64


class Point(NamedTuple):
    seconds: float
    error: float
    percent_wrong: float


@dataclass(frozen=True)
class Race:
    """One point a Newton step, or a pass over the rows. `best` is the test error of x*."""

    settings: Settings
    best: float
    small: tuple[Point, ...] = ()
    full: tuple[Point, ...] = ()


def measure(settings: Settings) -> Iterator[Progress[Race]]:
    s = settings
    program, test = feature_problem(s)
    solution = minimize(program)
    race = Race(s, test.percent_wrong(solution))

    def follow(
        steps: Iterator[Array], estimate: Callable[[Array], Array], seconds: float
    ) -> Iterator[Point]:
        """Each time includes set-up and one call of `estimate`, as if the run stopped there."""
        last = next(steps)  # compiles, off the clock
        total, started = 0.0, busy_seconds()
        for iterate in islice(steps, MOST_STEPS):
            seconds += busy_seconds() - started
            started = busy_seconds()
            x = estimate(iterate)
            total = max(total, seconds + busy_seconds() - started)  # jitter must not rewind time
            yield Point(total, relative_error(x, solution), test.percent_wrong(x))
            if relative_error(last, iterate) < SETTLED:
                return
            last, started = iterate, busy_seconds()

    rng = trial_rng(s.seed)
    started = busy_seconds()
    subspace = draw_subspace("adaptive", program.A, s.m, rng)
    set_up = busy_seconds() - started
    # Each side runs without a pause, so that no other work cools its caches.
    steps = optimizer_steps(s.optimiser, restrict(program, subspace), rng)
    small = follow(steps, lambda alpha: lift(program, subspace, alpha).first_order, set_up)
    race = replace(race, small=tuple(small))
    yield Progress(0.5, race)
    full = follow(optimizer_steps(s.optimiser, program, rng), lambda x: x, 0.0)
    yield Progress(1.0, replace(race, full=tuple(full)))
