"""Fixed ranges, so that nothing jumps while frames play."""

import math
from typing import Literal

import numpy as np

from sketchviz.charts.parts import Axis, Panel

_PADDING = 0.04


def limits(panel: Panel, which: Literal["x", "y"]) -> tuple[float, float]:
    """In Plotly's units: decades, if the scale is logarithmic."""
    axis: Axis = getattr(panel, which)
    data = [getattr(series, which) for series in panel.series]
    data += [rule.at for rule in panel.rules if rule.axis == which]
    data += [s.upper for s in panel.series if which == "y" and s.upper is not None]
    data += [getattr(panel.heatmap, which)] if panel.heatmap else []
    data += [getattr(panel.point, which)] if panel.point else []
    values = np.concatenate([[], *(np.ravel(np.asarray(part, dtype=float)) for part in data)])
    values = values[np.isfinite(values)]
    given = [axis.low, axis.high]
    if axis.scale != "linear":
        values = np.log10(values[values > 0])
        given = [None if end is None else math.log10(end) for end in given]
    low, high = (values.min(), values.max()) if values.size else (0.0, 1.0)
    low, high = (low if given[0] is None else given[0]), (high if given[1] is None else given[1])
    if high <= low:
        low, high = (high - 1, high) if given[0] is None else (low, low + 1)
    padding = _PADDING * (high - low)
    return float(low - padding * (given[0] is None)), float(high + padding * (given[1] is None))
