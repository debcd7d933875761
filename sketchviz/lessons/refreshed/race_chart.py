"""Refreshed methods and fixed-sketch PCG, against iterations and against time."""

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Player, Series, over_trials
from sketchviz.charts.palette import METHOD_STYLES, THEORY
from sketchviz.charts.text import counted, duration
from sketchviz.lessons.refreshed import common_chart as common
from sketchviz.lessons.refreshed.race import Result, Settings
from sketchviz.lessons.refreshed.trials import RESOLVED


def _names(s: Settings) -> dict[str, str]:
    return {
        "pcg": "PCG, one sketch",
        "refreshed_ihs": "IHS",
        "refreshed_polyak_ihs": f"Polyak-IHS, β = {s.momentum:g}",
        "fcg": "IPCG" if s.directions == 1 else f"FCG, k = {s.directions}",
        "gcc": "GCC",
    }


def _sentence(result: Result) -> str:
    if not all(len(runs.errors) for runs in result.runs.values()):
        return "The first trial is running."
    s, refreshed = result.settings, result.runs.keys() - {"pcg"}
    best = min(sorted(refreshed), key=lambda method: max(result.runs[method].mean[-1], RESOLVED))

    def finish(method: str) -> str:
        runs = result.runs[method]
        return f"**{common.error_text(runs.mean[-1])}** in {duration(runs.typical_seconds[-1])}"

    return (
        f"After {counted(s.iterations, 'step')}, PCG with one sketch has a mean error of "
        f"{finish('pcg')}; the best method with a new sketch each step, {_names(s)[best]}, has "
        f"{finish(best)}."
    )


def draw_race(result: Result) -> Chart:
    s, t = result.settings, np.arange(result.settings.iterations + 1)
    theory = s.moments.best_rate**t
    by_step: list[Series] = []
    by_time: list[Series] = []
    lowest = theory[-1]
    for method, name in _names(s).items():
        runs, style = result.runs[method], METHOD_STYLES[method]
        if len(runs.errors):
            band, mean = over_trials(name, t, runs.errors, style, centre="mean", reveal=t)
            # Five bands would hide each other; this is the one that the formula describes.
            by_step += [band, mean] if method == "refreshed_ihs" else [mean]
            milliseconds = 1000 * runs.typical_seconds
            by_time.append(Series(name, milliseconds, runs.mean, style, reveal=t))
            lowest = min(lowest, runs.mean[-1])
    by_step.append(Series("Exact mean of IHS", t, theory, THEORY, "theory"))
    errors = common.error_axis(lowest)
    panels = [
        Panel("Against iterations", common.ITERATION_AXIS, errors, by_step),
        Panel("Against time", Axis("Time, sketching included (ms)", low=0), errors, by_time),
    ]
    notes = [*result.notes, *common.law_notes(s)]
    notes += common.tail_notes(result.runs["refreshed_ihs"].mean[-1], theory[-1])
    if s.moments.momentum_rate(s.moments.best_step, s.momentum) >= 1:
        notes.append("With this much momentum the mean error of Polyak-IHS diverges: lower β.")
    player = Player("Iteration", list(t), [f"Iteration {step}" for step in t])
    return Chart(panels, _sentence(result), player, notes)
