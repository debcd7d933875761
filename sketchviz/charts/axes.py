"""Fixed ranges and ticks, so that nothing jumps while frames play."""

import math
from typing import Any, Literal

import numpy as np

from sketchviz.charts.parts import Axis, Panel
from sketchviz.charts.text import number

_PADDING = 0.04
_MOST_TICKS = 7


def limits(panel: Panel, which: Literal["x", "y"]) -> tuple[float, float]:
    """In Plotly's units: decades, if the scale is logarithmic."""
    axis: Axis = getattr(panel, which)
    data = [getattr(series, which) for series in panel.series]
    data += [rule.at for rule in panel.rules if rule.axis == which]
    data += [s.upper for s in panel.series if which == "y" and s.upper is not None]
    data += [getattr(panel.heatmap, which)] if panel.heatmap else []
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


def layout(axis: Axis, low: float, high: float) -> dict[str, Any]:
    spec: dict[str, Any] = {
        "title": {"text": axis.title, "standoff": 6},
        "type": "linear" if axis.scale == "linear" else "log",
        "range": [low, high],
        "exponentformat": "power",
        "automargin": True,
        "zeroline": False,
        "showline": True,
        "tickangle": 0,
        "gridcolor": "rgba(128,128,128,0.18)",
        "linecolor": "rgba(128,128,128,0.6)",
    }
    if axis.scale == "linear":
        return spec | {"nticks": _MOST_TICKS}
    if axis.scale == "sizes":
        powers = range(max(0, math.ceil(low / math.log10(2))), math.floor(high / math.log10(2)) + 1)
        ticks = [2.0**power for power in powers][:: max(1, math.ceil(len(powers) / _MOST_TICKS))]
    elif high - low > 2.2:
        return spec | {"dtick": math.ceil((high - low) / _MOST_TICKS), "minexponent": 2}
    elif high - low < 0.45:  # too narrow for round leading digits: Plotly then spaces them evenly
        return spec | {"nticks": _MOST_TICKS}
    else:
        decades = range(math.floor(low), math.ceil(high) + 1)
        leads = (1, 2, 5) if high - low > 0.8 else (1, 1.5, 2, 3, 4, 5, 7)
        ticks = [lead * 10.0**decade for decade in decades for lead in leads]
    return spec | {"tickvals": ticks, "ticktext": [number(tick) for tick in ticks]}
