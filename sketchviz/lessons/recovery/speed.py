"""One optimiser on the full digits problem and on the small one, against the clock."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player, Series
from sketchviz.charts.palette import GREY, Style
from sketchviz.charts.text import duration, number
from sketchviz.lessons.common.clock import busy_seconds
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.lessons.recovery.curves import (
    ERROR_AXIS,
    SUBSPACES,
    TEST_AXIS,
    full_solution_rule,
)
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


_TIME_AXIS = Axis("Time, sketching included (ms)", low=0)


def _sentence(race: Race) -> str:
    end = race.small[-1]
    small = (
        f"The small problem ended after **{duration(end.seconds)}**, with error "
        f"{number(end.error)} and {end.percent_wrong:.1f}% wrong"
    )
    if not race.full:
        return f"{small}."
    level = next((point for point in race.full if point.error <= end.error), None)
    if level is None:
        return f"{small}; the full one was still behind after {duration(race.full[-1].seconds)}."
    return f"{small}; the full one got as close to x\\* in **{duration(level.seconds)}**."


def draw(race: Race) -> Chart:
    s = race.settings
    sides = [
        (f"Small, m = {s.m}", race.small, SUBSPACES["adaptive"][1]),
        (f"Full, d = {s.features:,}", race.full, Style(GREY, "square")),
    ]
    wrong, errors = [], []
    for name, points, style in sides:
        if points:
            seconds, error, percent = np.array(points).T
            steps = np.arange(1, len(points) + 1)
            wrong.append(Series(name, 1000 * seconds, percent, style, reveal=steps))
            errors.append(replace(wrong[-1], y=np.maximum(error, SETTLED)))
    panels = [
        Panel("Even or odd?", _TIME_AXIS, TEST_AXIS, wrong, [full_solution_rule(race.best)]),
        Panel("Distance from x*", _TIME_AXIS, ERROR_AXIS, errors),
    ]
    notes = [f"Errors below {number(SETTLED)} are drawn at that level."]
    if s.optimiser != "newton" and s.lam <= 1e-4:
        notes.append("Mapping back magnifies a rough small solution by 1/λ: try a larger λ.")
    label = "Newton step" if s.optimiser == "newton" else "Pass over the rows"
    longest = max(len(race.small), len(race.full))
    return Chart(panels, _sentence(race), Player(label, list(range(1, longest + 1))), notes)


VIEW = View(Settings, measure, draw)
