"""Pieces shared by charts of error against effort."""

from collections.abc import Callable, Sequence

import numpy as np

from sketchviz.arrays import EPSILON
from sketchviz.charts import Axis, Panel, Player, Rule, Series
from sketchviz.charts.palette import METHOD_STYLES
from sketchviz.lessons.common.tracing import TARGET, Trace

ERROR_AXIS = Axis("Error left (1 at the start)", "log", TARGET / 100, 30)
TARGET_RULE = Rule("target", "y", TARGET, along=0.0, side="before")


def curve(trace: Trace, effort: np.ndarray, name: str | None = None) -> Series:
    """Error against `effort`, given at the start and each accepted step; revealed by iteration."""
    iterations, _, errors = trace.accepted()
    style = METHOD_STYLES[trace.method]
    errors = np.maximum(errors, EPSILON**2)  # 0 has no logarithm; this is far below the frame
    if effort.size > 1 and not np.array_equal(effort, iterations):  # nothing moves during set-up
        effort, errors = np.insert(effort, 1, effort[1]), np.insert(errors, 1, 1.0)
        iterations = np.insert(iterations, 1, 1)
    return Series(name or trace.label, effort, errors, style, reveal=iterations)


def time_panel(traces: Sequence[Trace], names: Sequence[str] | None = None) -> Panel:
    series = [
        curve(trace, 1000 * trace.accepted()[1], name)
        for trace, name in zip(traces, names or [trace.label for trace in traces], strict=True)
    ]
    x = Axis("Time, set-up included (ms)", low=0)
    return Panel("Against time", x, ERROR_AXIS, series, [TARGET_RULE])


def iteration_player(
    traces: Sequence[Trace], sentence: Callable[[int], str] | None = None
) -> Player:
    """`sentence(t)` describes the race after t iterations; see `Trace.error_at`."""
    iterations = range(int(max(trace.accepted()[0][-1] for trace in traces)) + 1)
    sentences = [sentence(t) for t in iterations] if sentence else None
    captions = [f"Iteration {t}" for t in iterations]
    return Player("Iteration", iterations, captions, sentences=sentences)


def iteration_handle(player: Player) -> Rule:
    """For a panel against iterations: the line that drags the player."""
    return Rule("iteration", "x", np.array(player.values), handle=True)


def iteration_panel(
    traces: Sequence[Trace], player: Player, names: Sequence[str] | None = None
) -> Panel:
    series = [
        curve(trace, trace.accepted()[0], name)
        for trace, name in zip(traces, names or [trace.label for trace in traces], strict=True)
    ]
    rules = [TARGET_RULE, iteration_handle(player)]
    return Panel("Against iterations", Axis("Iteration", low=0), ERROR_AXIS, series, rules)
