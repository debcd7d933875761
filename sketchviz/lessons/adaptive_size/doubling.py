"""A poor map, the slow steps that give it away, and the doubling that mends it."""

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Rule, Series
from sketchviz.charts.palette import BLUE, GREY, METHOD_STYLES, THEORY, Style
from sketchviz.charts.text import counted, number
from sketchviz.lessons.adaptive_size.attempts import STEP_AXIS, Attempts, run
from sketchviz.lessons.adaptive_size.runs import Settings
from sketchviz.lessons.common.tracing import TARGET
from sketchviz.lessons.common.view import View


def _sentence(result: Attempts, k: int) -> str:
    m, error = result.sizes[k], number(result.trace.errors[k])
    stretches = f"stretches from {number(result.lowest[k])} to {number(result.highest[k])}"
    if k + 1 == len(result.sizes):
        doublings = counted(len(set(result.sizes)) - 1, "doubling")
        end = "reached" if result.trace.reached() else "ended short of the target, at"
        return (
            f"After {doublings} the sketch has **{counted(m, 'row')}** for {result.outline.d:,} "
            f"unknowns, with {stretches}. In {counted(k + 1, 'step')} the error {end} {error}."
        )
    if np.isnan(result.threshold[k]):
        return f"The sketch has grown to all {m:,} rows, so the map is exact and needs no test."
    verdict = "**misses** the pace: undo it and double the sketch"
    return (
        f"With {counted(m, 'row')} the map has {stretches}. This step "
        f"{verdict if result.rejected[k] else '**keeps** the pace, so the map stays'}."
    )


def draw(result: Attempts) -> Chart:
    at, trace, d = result.numbers, result.trace, result.outline.d
    style, blue = METHOD_STYLES[trace.method], Style(BLUE)
    edges = np.repeat(at, 2) + np.tile([-0.5, 0.5], len(at))
    low, high, shown = (np.repeat(values, 2) for values in (result.lowest, result.highest, at))
    quality = Panel(
        "Cause: a poor map",
        STEP_AXIS,
        Axis("Stretch (hidden from the solver)", "log"),
        [
            Series("Stretches", edges, low, blue, "band", high, shown, legend=False),
            Series("Largest", edges, high, blue, "line", reveal=shown),
            Series("Smallest", edges, low, blue, "line", reveal=shown),
        ],
        [Rule("perfect", "y", 1, along=0.0, side="before")],
    )
    # Each sketch sets its own pace, so the line breaks after each rejection.
    breaks = np.flatnonzero(result.rejected) + 1
    pace_at, pace = np.insert(at, breaks, breaks), np.insert(result.threshold, breaks, np.nan)
    test = Panel(
        "Symptom: slow progress",
        STEP_AXIS,
        Axis("Error, or squared slope", "log", TARGET / 100),
        [
            Series("True error", at, trace.errors, Style(GREY), "line", reveal=at),
            Series("Pace required", pace_at, pace, THEORY, "theory", reveal=pace_at),
            Series(
                "Squared slope, which it can see", at, result.estimate, style, "line", reveal=at
            ),
            result.crosses(result.estimate),
        ],
        [result.handle()],
        width=1.5,
    )
    staircase = Panel(
        "Cure: double the sketch",
        STEP_AXIS,
        Axis("Rows in the sketch, m", "sizes", high=2 * max(d, result.sizes.max())),
        [
            Series("Sketch size m", at, result.sizes, style, "stairs", reveal=at, legend=False),
            result.crosses(result.sizes, legend=False),
        ],
        [Rule(f"{d:,} unknowns", "y", d, along=0.0)],
        width=0.9,
    )
    player = result.player([_sentence(result, k) for k in range(len(at))])
    notes = [*result.outline.notes, *trace.notes]
    return Chart([quality, test, staircase], player=player, notes=notes)


VIEW = View(Settings, run, draw)
