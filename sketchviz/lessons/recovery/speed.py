"""The subspace against plain solvers of the full problem, on the clock."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from sketchviz import subspace
from sketchviz.arrays import Array, norm
from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series
from sketchviz.charts.palette import BROWN, GREY, OLIVE, Style
from sketchviz.charts.text import listed, number
from sketchviz.lessons.common.clock import busy_seconds, enough, on_the_clock, quickest
from sketchviz.lessons.common.controls import Choice
from sketchviz.lessons.common.lesson import Preset, Tab
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.recovery import (
    ADAPTIVE,
    ERROR_AXIS,
)
from sketchviz.lessons.common.standing import standing
from sketchviz.lessons.common.view import View
from sketchviz.lessons.recovery.classify import feature_problem
from sketchviz.lessons.recovery.curves import TEST_AXIS

OPTIMISERS = {"newton": "Newton", "sgd": "SGD", "svrg": "SVRG"}
SUBSPACE, _MOST_STEPS = "Subspace", 30
_SETTLED = 1e-8  # a smaller step ends a run, and no finish line is lower
_SLACK = 1.1  # the finish line is this many times the subspace's final error
_LOST = 10  # a rival is stopped after this many times the subspace's time
_STYLES = ADAPTIVE, Style(OLIVE, "cross"), Style(GREY, "square"), Style(BROWN, "diamond")

Stop = Callable[[Array], bool]


@dataclass(frozen=True)
class Settings:
    task: str = "steep"
    optimiser: str = "newton"
    m: int = 64
    features: int = 2048
    lam: float = 1e-5
    seed: int = 0


class Lap(NamedTuple):
    """One entry a step, or a pass over the rows."""

    seconds: Array
    errors: Array
    percent_wrong: Array


@dataclass(frozen=True)
class Race:
    laps: dict[str, Lap]
    exact_wrong: float
    drawing_ratio: float  # the time to draw an adaptive subspace over that for an oblivious one

    @property
    def target(self) -> float:
        return max(_SLACK * float(self.laps[SUBSPACE].errors[-1]), _SETTLED)

    @property
    def costs(self) -> dict[str, float | None]:
        reached = {name: lap.seconds[lap.errors <= self.target] for name, lap in self.laps.items()}
        return {name: float(times[0]) if len(times) else None for name, times in reached.items()}


def _optimise(method: str, program: subspace.Program, seed: int, stop: Stop) -> None:
    steps = subspace.optimizer_steps(method, program, trial_rng(seed, 1))
    any(map(stop, islice(steps, 1, 1 + _MOST_STEPS)))


def _timed(
    solver: Callable[[Stop], None], done: Callable[[list[Array]], bool], limit: float = np.inf
) -> tuple[Array, Array]:
    """When each iterate came, and the iterates, from the best of repeated runs."""
    runs: list[tuple[list[float], list[Array]]] = []

    def stop(x: Array) -> bool:
        times, iterates = runs[-1]
        times.append(busy_seconds() - start)
        iterates.append(x)
        return done(iterates) or times[-1] > limit

    with on_the_clock():
        while not enough([times[-1] for times, _ in runs]):
            runs.append(([], []))
            start = busy_seconds()
            solver(stop)
    times, iterates = min(runs, key=lambda run: (-len(run[0]), run[0][-1]))
    return np.array(times), np.array(iterates)


def run(s: Settings) -> Iterator[Progress[Race]]:
    program, solution, test = feature_problem(s.task, s.features, s.lam, s.seed)

    def lap(seconds: Array, points: Array) -> Lap:
        errors = np.linalg.norm(points - solution, axis=1) / norm(solution)
        return Lap(seconds, errors, np.array([test.percent_wrong(x) for x in points]))

    def drawn(kind: str = "adaptive") -> subspace.Subspace:
        return subspace.draw_subspace(kind, program.A, s.m, trial_rng(s.seed))

    # Each is used once before it is timed, so that no clock sees numba start or compile.
    space = drawn()
    small = subspace.restrict(program, space)
    next(subspace.optimizer_steps(s.optimiser, small))
    drawing = quickest(drawn)
    seconds, alphas = _timed(
        partial(_optimise, s.optimiser, small, s.seed),
        lambda xs: len(xs) > 1 and norm(xs[-1] - xs[-2]) <= _SETTLED * norm(xs[-1]),
    )
    seconds += drawing + quickest(lambda: subspace.lift(program, space, alphas[-1]))
    points = np.array([subspace.lift(program, space, alpha).first_order for alpha in alphas])
    ratio = drawing / quickest(partial(drawn, "oblivious"))
    race = Race({SUBSPACE: lap(seconds, points)}, test.percent_wrong(solution), ratio)
    rivals = {"L-BFGS": partial(subspace.lbfgs, program)}
    for method in ("newton", s.optimiser):
        rivals[OPTIMISERS[method]] = partial(_optimise, method, program, s.seed)
    close = min(race.target, 1.0) / 3 * norm(solution)
    for count, (name, solver) in enumerate(rivals.items(), start=1):
        yield Progress(count / (1 + len(rivals)))
        timed = _timed(solver, lambda xs: norm(xs[-1] - solution) <= close, _LOST * seconds[-1])
        race = replace(race, laps={**race.laps, f"Full {name}": lap(*timed)})
    yield Progress(1.0, race)


def draw(race: Race) -> Chart:
    errors, wrong = [], []
    for (name, lap), style in zip(race.laps.items(), _STYLES, strict=False):
        ms = 1000 * lap.seconds
        errors.append(Series(name, ms, lap.errors, style, reveal=ms, size=5))
        wrong.append(replace(errors[-1], y=lap.percent_wrong))
    every = 1000 * np.concatenate([lap.seconds for lap in race.laps.values()])
    times = sorted({float(f"{t:.2g}") for t in np.geomspace(every.min(), 1.06 * every.max(), 40)})
    axis, now = Axis("Time, set-up included (ms)", "log"), Rule("", "x", times, handle=True)
    finish, exact = Rule("finish", "y", race.target, 0.0), Rule("exact", "y", race.exact_wrong, 0.0)
    panels = [
        Panel("Distance from the exact weights", axis, ERROR_AXIS, errors, [finish, now]),
        Panel("Mistakes on new data", axis, TEST_AXIS, wrong, [exact, now]),
    ]
    if race.target < 1:
        verdict = f"To an error of {number(race.target)}, {standing(race.costs)}"
    else:
        verdict = "**The subspace loses**: it ends no closer than guessing zero. Raise m or ν."

    def sentence(time: float) -> str:
        so_far = {name: lap.errors[1000 * lap.seconds <= time] for name, lap in race.laps.items()}
        latest = sorted((seen[-1], name) for name, seen in so_far.items() if len(seen))
        if not latest:
            return f"{verdict} At {number(time)} ms, none has an answer yet."
        return f"{verdict} At {number(time)} ms, {latest[0][1]} is closest: {number(latest[0][0])}."

    captions = [f"{number(time)} ms" for time in times]
    player = Player("Time (ms)", times, captions, sentences=[*map(sentence, times)])
    notes = [
        "The finish line is about where the subspace ends; the full solvers can go on from there.",
        f"Drawing the adaptive subspace took {race.drawing_ratio:.1f} times as long as an "
        "oblivious one: it needs two products with A, not one.",
    ]
    if short := [name for name, cost in race.costs.items() if cost is None]:
        notes.append(f"Stopped short of the finish, out of time or steps: {listed(short)}.")
    return Chart(panels, player=player, notes=notes)


VIEW = View(Settings, run, draw, timed=True)

TASK_CONTROL = Choice(
    "task", "Data", {"steep": "Made up, fast decay", "digits": "Handwritten digits"}
)
OPTIMISER_CONTROL = Choice("optimiser", "Solver in the subspace", OPTIMISERS)

TAB = Tab(
    "Is it faster?",
    "On a logistic regression, the subspace method pays once for an adaptive sketch, and then "
    "takes cheap steps. Plain solvers read all of A at every step, so they lose only if they need "
    "many.",
    ["task", "m", "lam"],
    title="Does the subspace save time?",
    presets=[
        Preset(
            "Real digits",
            "With 512 features and a large penalty, few steps are needed, so plain L-BFGS wins.",
            {"task": "digits", "m": 128, "lam": 1e-2, "features": 512},
        ),
        Preset(
            "The paper’s Figure 4",
            "SVRG, with 1,000 small digits and 2,048 features standing in for MNIST’s 50,000 and "
            "10,000. At this size the paper’s tenfold gain over full SVRG does not appear.",
            {"task": "digits", "optimiser": "svrg", "lam": 1e-3},
        ),
    ],
)
