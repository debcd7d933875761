"""Pieces shared by the charts of the lessons on random subspaces."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Panel, Player, Rule, Series, over_trials
from sketchviz.charts.palette import THEORY, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.subspace_trials import Sweep


def against_size(
    title: str, axis: Axis, sizes: Sequence[int], series: Sequence[Series], *rules: Rule
) -> Panel:
    """With a line at m that can be dragged."""
    handle = Rule("m", "x", sizes, handle=True)
    return Panel(title, Axis("Directions m", "sizes"), axis, series, [*rules, handle])


def size_player(sizes: Sequence[int], sentence: Callable[[int], str]) -> Player:
    """`sentence` takes the frame's index, and follows “With m = … directions,”."""
    sentences = [f"With m = {m:,} directions, {sentence(k)}" for k, m in enumerate(sizes)]
    # One short of the end, where the handle would hide the lowest point.
    start = max(len(sizes) - 2, 0)
    return Player("Directions m", sizes, [f"m = {m:,}" for m in sizes], start, sentences=sentences)


def measured(sweep: Sweep, key: str, name: str, style: Style) -> list[Series]:
    """The root mean square and its band."""
    band, middle = over_trials(name, sweep.steps, sweep.readings[key], style)
    return [band, replace(middle, y=sweep.typical(key))]


def dashed(
    sweep: Sweep, name: str, values: Array, style: Style = THEORY, above: float = 0.0
) -> list[Series]:
    """A theory curve where it exceeds `above`, and no legend entry if that is nowhere."""
    shown = values > above
    if not shown.any():
        return []
    y = np.where(shown, values, np.nan)
    if shown.sum() == 1:  # A line through one point would be invisible.
        return [Series(name, sweep.steps, y, Style(style.colour, "x-open"), "points", size=11)]
    return [Series(name, sweep.steps, y, style, "theory")]


def reading(sweep: Sweep, key: str, frame: int) -> str:
    value = sweep.typical(key)[frame]
    return "left out" if np.isnan(value) else f"**{number(value)}**"


def trials_note(sweep: Sweep) -> str:
    count = len(next(iter(sweep.readings.values())))
    return f"Curves are root mean squares over the draws ({count}); bands span 10–90%."
