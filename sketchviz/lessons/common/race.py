"""A race of solvers against Direct and plain CG, and its panels of error against effort."""

import math
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import replace
from typing import Any

import numpy as np

from sketchviz.arrays import EPSILON, Array
from sketchviz.charts import Axis, Panel, Player, Rule, Series
from sketchviz.charts.palette import METHOD_STYLES, Style
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.tracing import MOST_STEPS, TARGET, Trace, follow
from sketchviz.problems.problem import Problem
from sketchviz.sketches.protocol import Family, SketchOptions
from sketchviz.solvers.auto import AUTO
from sketchviz.solvers.methods import METHODS
from sketchviz.theory import costs

LOST = 3  # plain CG has lost once it has cost this many times what its rival needed
ERROR_AXIS = Axis("Error left (1 at the start)", "log", TARGET / 100, 30)
TIME_AXIS = Axis("Time, set-up included (ms)", low=0)
WORK_AXIS = Axis("Millions of operations", low=0)
TARGET_RULE = Rule("target", "y", TARGET, along=0.0, side="before")

Traces = dict[str, Trace]  # by the racer's name


def flops(
    trace: Trace,
    n: int,
    d: int,
    sketch: str | Family = "countsketch",
    nonzeros: int = SketchOptions.nonzeros,
) -> Array:
    """Operations spent by the start and by each accepted step, rejected work included. n ≥ d."""
    total, size, spent = 0.0, None, [0.0]
    for step in trace.steps:
        m, one_step = step.sketch_size or n, costs.product_flops(n, d)
        if trace.method not in ("cg", "gd"):
            one_step += costs.precondition_flops(d, m)
            if m != size or METHODS.get(trace.method, AUTO).sketching == "refreshed":
                # A new sketch, a new factor and, unless they come every step, a fresh gradient.
                sketching = costs.sketch_flops(sketch, n, d, m, nonzeros) if m < n else 0
                total += sketching + costs.factor_flops(d, m) + one_step * (m != size)
        total, size = total + one_step, m
        if step.accepted:
            spent.append(total)
    return np.array(spent)


def cg_limit(rival_flops: float, n: int, d: int) -> int:
    """The steps after which CG has lost in arithmetic. An unfinished rival's flops are infinite."""
    return math.ceil(min(LOST * rival_flops / costs.product_flops(n, d), MOST_STEPS))


def race(
    problem: Problem,
    entrants: Mapping[str, Mapping[str, Any]],
    *,
    max_iter: int,
    timed: bool = False,
    counted: bool = False,
    target: float = TARGET,
    **shared: Any,
) -> Iterator[Progress[Traces]]:
    """Run the entrants, then "Direct", then "CG". Yields all traces so far after each step.

    Each entrant has its `method` and its options for `follow`, on top of `shared`. Each gets its
    own copy of a shared `rng`, so that they draw the same S. An entrant named "Direct" sets
    when that runs.

    CG is never stopped before it has lost to the best entrant that finished, or else to Direct: in
    seconds if the race is `timed`, and in operations if it is `counted`. A race that is not
    counted also gives it the others' `max_iter` steps.
    """
    d, n = sorted(problem.A.shape)
    racers = {name: {**shared, **own} for name, own in entrants.items()}
    racers |= {"Direct": {"method": "direct"}, "CG": {"method": "cg"}}
    traces: Traces = {}

    def cost(name: str) -> tuple[float, float]:
        priced = {key: racers[name][key] for key in ("sketch", "nonzeros") if key in racers[name]}
        return flops(traces[name], n, d, **priced)[-1], traces[name].steps[-1].seconds

    for done, (name, options) in enumerate(racers.items()):
        limits: dict[str, Any] = {"max_iter": max_iter}
        if name == "CG":
            finished = [other for other in traces if traces[other].reached(target)]
            rivals = [other for other in finished if other != "Direct"] or finished
            work, seconds = np.min([(math.inf, math.inf), *map(cost, rivals)], axis=0)
            limits["max_iter"] = cg_limit(work, n, d) if counted else max_iter
            limits["at_least"] = LOST * seconds if timed else 0.0
        for trace in follow(problem, timed=timed, target=target, **limits, **deepcopy(options)):
            traces = {**traces, name: trace}
            yield Progress((done + trace.progress(target)) / len(racers), traces)


def plain_rivals(problem: Problem, **options: Any) -> tuple[Trace, ...]:
    """The finished traces of Direct and CG, for a race whose entrants are run elsewhere."""
    traces = deque(race(problem, {}, **options), maxlen=1)[0].result
    assert traces
    return tuple(traces.values())


def curve(
    trace: Trace, effort: np.ndarray, name: str | None = None, style: Style | None = None
) -> Series:
    """Error against `effort`, given at the start and each accepted step; revealed by iteration."""
    iterations, _, errors = trace.accepted()
    style = style or METHOD_STYLES[trace.method]
    errors = np.maximum(errors, EPSILON**2)  # 0 has no logarithm; this is far below the frame
    if effort.size > 1 and not np.array_equal(effort, iterations):  # nothing moves during set-up
        effort, errors = np.insert(effort, 1, effort[1]), np.insert(errors, 1, 1.0)
        iterations = np.insert(iterations, 1, 1)
    return Series(name or trace.label, effort, errors, style, reveal=iterations)


def by_frame(curves: Sequence[Series]) -> Series:
    """One series that is `curves[k]` in frame k of the player, such as a run for each m."""
    x, y = np.full((2, len(curves), max(np.size(series.x) for series in curves)), np.nan)
    for k, series in enumerate(curves):
        x[k, : np.size(series.x)], y[k, : np.size(series.y)] = series.x, series.y
    return replace(curves[0], x=x, y=y, reveal=None)


def time_panel(traces: Sequence[Trace]) -> Panel:
    series = [curve(trace, 1000 * trace.accepted()[1]) for trace in traces]
    return Panel("Against time", TIME_AXIS, ERROR_AXIS, series, [TARGET_RULE])


def iteration_player(traces: Sequence[Trace], sentence: Callable[[int], str]) -> Player:
    """`sentence(t)` describes the race after t iterations; see `Trace.error_at`."""
    iterations = range(int(max(trace.accepted()[0][-1] for trace in traces)) + 1)
    captions = [f"Iteration {t}" for t in iterations]
    return Player("Iteration", iterations, captions, sentences=[*map(sentence, iterations)])


def iteration_panel(traces: Sequence[Trace], player: Player) -> Panel:
    series = [curve(trace, trace.accepted()[0]) for trace in traces]
    rules = [TARGET_RULE, Rule("iteration", "x", np.array(player.values), handle=True)]
    return Panel("Against iterations", Axis("Iteration", low=0), ERROR_AXIS, series, rules)
