"""A map of the rate over step size and momentum, beside measured runs."""

import numpy as np

from sketchviz.charts import Axis, Chart, Heatmap, Panel, Rule, Series
from sketchviz.charts.palette import METHOD_STYLES, ORANGE, RED, THEORY, Style
from sketchviz.charts.text import number
from sketchviz.lessons.refreshed import common_chart as common
from sketchviz.lessons.refreshed.momentum import MAP_MOMENTA, Landscape, Result

_OPTIMUM, _RUNS = Style(RED, "star"), Style(ORANGE)
_MOMENTUM_TITLE = "Momentum β"


def _map_panel(ground: Landscape, title: str) -> Panel:
    converging = np.where(ground.rates < 1, ground.rates, np.nan)
    steps, momenta, best = ground.tried_steps, ground.momenta, [ground.best]
    series = [
        Series("Runs", momenta, steps, _RUNS, "points", size=11),
        Series("Optimum", momenta[best], steps[best], _OPTIMUM, "points", size=18),
    ]
    lowest = float(ground.predicted.min())
    heatmap = Heatmap("Rate (dark is fast)", MAP_MOMENTA, ground.steps, converging.T, lowest, 1)
    return Panel(title, Axis(_MOMENTUM_TITLE), Axis("Step size μ"), series, heatmap=heatmap)


def _runs_panel(result: Result, shown: Landscape) -> Panel:
    series = []
    for name, ground in (("Fixed", result.fixed), ("Refreshed", result.refreshed)):
        style, momenta = METHOD_STYLES[ground.method], ground.momenta
        series += [
            Series(f"{name}, computed", momenta, ground.predicted, style, "theory", legend=False),
            Series(f"{name}, measured", momenta, ground.measured, style, "points", size=11),
        ]
    series.append(Series("Computed", [np.nan], [np.nan], THEORY, "theory"))
    optimum = Rule("optimum", "x", shown.momenta[shown.best], along=0.0, style=_OPTIMUM)
    rate = Axis(common.RATE_TITLE, low=0)
    return Panel("At the best step for each β", Axis(_MOMENTUM_TITLE), rate, series, [optimum])


def _rate_at(ground: Landscape, k: int) -> str:
    measured = ground.measured[k]
    beside = f" (measured {number(measured)})" if np.isfinite(measured) else ""
    return number(ground.predicted[k]) + beside


def _chart(result: Result, shown: Landscape, title: str, sentence: str) -> Chart:
    notes = [*result.notes, *common.law_notes(result.settings)]
    refreshed = result.refreshed
    if (refreshed.measured < 0.85 * refreshed.predicted).any():
        notes.append(
            "Some refreshed runs beat the computed rate, which is that of the mean in the long "
            "run: a few short runs seldom meet the rare bad sketches that set it."
        )
    return Chart([_map_panel(shown, title), _runs_panel(result, shown)], sentence, notes=notes)


def draw_refreshed_map(result: Result) -> Chart:
    ground = result.refreshed
    sentence = (
        f"With refreshed sketches the best momentum is **β = {number(ground.momenta[ground.best])}"
        f"**, at a rate of {_rate_at(ground, ground.best)}; at β = {number(ground.momenta[-1])} "
        f"even the best step gives {_rate_at(ground, -1)}."
    )
    return _chart(result, ground, "Refreshed sketches (blank: diverges)", sentence)


def draw_fixed_map(result: Result) -> Chart:
    ground = result.fixed
    sentence = (
        f"With this fixed sketch, momentum **β = {number(ground.momenta[ground.best])}** improves "
        f"the rate from {_rate_at(ground, 0)} to {_rate_at(ground, ground.best)}."
    )
    return _chart(result, ground, "One fixed sketch (blank: diverges)", sentence)
