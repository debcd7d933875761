"""The staircase of an adaptive solver's sketch size."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from sketchviz.arrays import Indices
from sketchviz.charts import Axis, Panel, Rule, Series
from sketchviz.charts.palette import INK, SIZE, Style
from sketchviz.lessons.common.embedding import SIZE_AXIS
from sketchviz.lessons.common.tracing import Trace

STEP_AXIS = Axis("Steps tried", low=0)


def sketch_sizes(trace: Trace, n: int) -> Indices:
    """m at each step tried. It is n where the solver used A itself."""
    return np.array([step.sketch_size or n for step in trace.steps])


def rejections(trace: Trace, values: ArrayLike, *, legend: bool = True) -> Series:
    """A cross on `values`, which has one for each step tried, wherever the step failed its test."""
    at = 1 + np.flatnonzero([not step.accepted for step in trace.steps])
    y, style = np.asarray(values)[at - 1], Style(INK, "x")
    return Series("Too slow: double", at, y, style, "points", reveal=at, legend=legend, size=10)


def staircase(trace: Trace, n: int, name: str = "", style: Style = SIZE) -> list[Series]:
    """m against the steps tried, counted from 1, and revealed by them. It has a label if named."""
    sizes, at = sketch_sizes(trace, n), np.arange(1, len(trace.steps) + 1)
    stairs = Series(
        name or "Sketch size m", at, sizes, style, "stairs", reveal=at, legend=bool(name)
    )
    return [stairs, rejections(trace, sizes, legend=False)]


def doubling_panel(series: Sequence[Series], rules: Sequence[Rule] = (), title: str = "") -> Panel:
    """Staircases beside levels such as d_e, with room above for the levels' labels."""
    heights = [*(s.y for s in series), *(rule.at for rule in rules if rule.axis == "y")]
    top = 2 * max(np.max(np.asarray(values), initial=1) for values in heights)
    return Panel(title, STEP_AXIS, replace(SIZE_AXIS, high=top), series, rules)
