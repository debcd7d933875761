"""Charts for the solver race."""

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Series
from sketchviz.charts.palette import METHOD_STYLES, THEORY
from sketchviz.charts.text import counted, duration, listed, number
from sketchviz.lessons.common.convergence import (
    ERROR_AXIS,
    TARGET_RULE,
    curve,
    iteration_player,
    time_panel,
)
from sketchviz.lessons.common.tracing import TARGET
from sketchviz.lessons.common.view import View, Views
from sketchviz.lessons.solver_race import experiment as solver_race
from sketchviz.lessons.solver_race.experiment import Result


def _sentence(result: Result) -> str:
    finishers = [(step, trace) for trace in result.traces if (step := trace.reached())]
    parts = []
    if finishers:
        step, winner = min(finishers, key=lambda pair: pair[0].seconds)
        parts.append(
            f"**{winner.label}** reached {number(TARGET)} first, in "
            f"{counted(step.iteration, 'iteration')} and {duration(step.seconds)}"
        )
    behind = [t for t in result.traces if t.errors and not (t.reached() or t.diverged)]
    if behind:
        last = max(behind, key=lambda trace: trace.errors[-1])
        steps = counted(last.steps[-1].iteration, "iteration")
        parts.append(f"{last.label} was still at {number(last.errors[-1])} after {steps}")
    if diverged := [trace.label for trace in result.traces if trace.diverged]:
        parts.append(
            f"{listed(diverged)} **diverged**, as the sketch is too poor for a fixed step size: "
            f"raise m well above $d_e$ = {number(result.effective_dimension)}, or change the sketch"
        )
    return "; ".join(parts) + "." if parts else "There was nothing to solve: x = 0 is exact."


def draw(result: Result) -> Chart:
    traces = result.traces
    player = iteration_player(traces)
    iterations = np.array(player.values)
    series = [curve(trace, trace.accepted()[0]) for trace in traces]
    for trace in traces:
        if bound := result.bounds.get(trace.method):
            values = bound.constant * bound.rate**iterations
            style = METHOD_STYLES[trace.method]
            series.append(
                Series(f"{trace.label} bound", iterations, values, style, "theory", legend=False)
            )
    if len(series) > len(traces):
        series.append(Series("Bounds", [np.nan], [np.nan], THEORY, "theory"))
    by_iteration = Panel(
        "Against iterations", Axis("Iteration", low=0), ERROR_AXIS, series, [TARGET_RULE]
    )
    notes = [*result.notes, *dict.fromkeys(note for trace in traces for note in trace.notes)]
    if "polyak_ihs" in result.bounds and "polyak_ihs" in result.settings.methods:
        notes.append("Polyak-IHS’s dashed line is its long-run rate, which early steps may exceed.")
    return Chart([by_iteration, time_panel(traces)], _sentence(result), player, notes)


VIEWS: Views = {"race": View(solver_race.Settings, solver_race.run, draw)}
