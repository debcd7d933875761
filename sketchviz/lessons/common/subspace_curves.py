"""Pieces shared by the charts of the lessons on random subspaces."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from sketchviz.arrays import EPSILON
from sketchviz.charts import Axis, Player, Series, over_trials
from sketchviz.charts.palette import THEORY, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.subspace_trials import Sweep

SIZE_AXIS = Axis("Subspace size m", "sizes")


def measured(sweep: Sweep, key: str, name: str, style: Style) -> list[Series]:
    """The root mean square and its band. An exact zero is lifted onto the logarithmic axis."""
    trials = np.maximum(sweep.readings[key], EPSILON)
    band, middle = over_trials(name, sweep.steps, trials, style, reveal=sweep.steps)
    return [band, replace(middle, y=np.maximum(sweep.typical(key), EPSILON))]


def dashed(
    sweep: Sweep, name: str, values: np.ndarray, style: Style = THEORY, above: float = 0.0
) -> list[Series]:
    """A theory curve where it exceeds `above`, and no legend entry if that is nowhere."""
    shown = values > above
    if not shown.any():
        return []
    y = np.where(shown, values, np.nan)
    if shown.sum() == 1:  # A line through one point would be invisible.
        return [Series(name, sweep.steps, y, Style(style.colour, "x-open"), "points", size=11)]
    return [Series(name, sweep.steps, y, style, "theory")]


def player(sweep: Sweep, quoted: Mapping[str, str], label: str = "Subspace size m") -> Player:
    """Captions give the readings in `quoted`, under the names it maps them to."""
    values = {name: sweep.typical(key) for key, name in quoted.items()}
    captions = [
        f"{label.split()[-1]} = {step}: "
        + ", ".join(
            f"{name} {'missing' if np.isnan(row[k]) else number(row[k])}"
            for name, row in values.items()
        )
        for k, step in enumerate(sweep.steps)
    ]
    return Player(label, sweep.steps, captions)


def trials_note(sweep: Sweep) -> str:
    count = len(next(iter(sweep.readings.values())))
    return f"Curves are root mean squares over the draws ({count}); bands span 10–90%."
