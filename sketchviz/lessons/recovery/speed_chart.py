"""The small problem beside the full one, against time."""

from dataclasses import replace

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Player, Series
from sketchviz.charts.palette import GREY, Style
from sketchviz.charts.text import duration, number
from sketchviz.lessons.common.view import View
from sketchviz.lessons.recovery.common_chart import (
    ERROR_AXIS,
    SUBSPACES,
    TEST_AXIS,
    full_solution_rule,
)
from sketchviz.lessons.recovery.speed import SETTLED, Race, Settings, measure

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
