"""A panel with axes, as the browser takes it: Plotly traces, and what is drawn over them.

Traces are plain dictionaries, since `go.Figure` takes longer to validate one than most lessons take
to compute it. What Plotly does not need rides in each trace's `meta`.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sketchviz.charts import axes
from sketchviz.charts.palette import BLUE, GREY, HEAT, INK, RED
from sketchviz.charts.parts import Fan, Heatmap, Panel, Point, Rule, Series
from sketchviz.charts.text import label_html

Spec = dict[str, Any]
_MODES = {"measured": "lines+markers", "path": "lines+markers", "points": "markers"}
_PINNED_KEY = {
    "x": [],
    "y": [],
    "mode": "lines",
    "opacity": 0.45,
    "line": {"color": INK, "dash": "dot", "width": 2},
}


def figure(panel: Panel) -> Spec:
    traces = [_heatmap(panel.heatmap)] if panel.heatmap else []
    traces += [trace for series in panel.series for trace in _traces(series)]
    for label in dict.fromkeys(series.pinned for series in panel.series if series.pinned):
        colours = {series.style.colour for series in panel.series if series.pinned == label}
        colour = colours.pop() if len(colours) == 1 else INK
        traces.append(_PINNED_KEY | {"meta": {"label": label_html(label), "colour": colour}})
    spec = {
        "traces": traces,
        "rules": [_rule(rule) for rule in panel.rules],
        "point": panel.point and _point(panel.point),
        "equal": panel.equal,
        "colourBar": bool(panel.heatmap),
    }
    for which, axis in (("x", panel.x), ("y", panel.y)):
        span = axes.limits(panel, "x" if which == "x" else "y")
        spec[which] = {"title": label_html(axis.title), "scale": axis.scale, "range": span}
    return spec


def _traces(series: Series) -> list[Spec]:
    x, y = np.asarray(series.x, dtype=float), np.asarray(series.y, dtype=float)
    colour, kind = series.style.colour, series.kind
    line: Spec = {"color": colour, "width": series.width}
    trace: Spec = {
        "name": label_html(series.name),
        "mode": _MODES.get(kind, "lines"),
        "line": line,
        "marker": {"color": colour, "symbol": series.style.marker, "size": series.size},
        "hovertemplate": "%{x:.4~g}, %{y:.4~g}",
    }
    if kind == "measured":
        trace["marker"]["maxdisplayed"] = 14
    elif kind == "theory":
        line.update(dash="dash", width=1.8)
    elif kind == "contour":
        line["width"] = 1
        trace.update(opacity=0.7, hoverinfo="skip", hovertemplate="")
    elif kind == "path":
        line["width"] = 1.8
        trace["marker"]["size"] = 0.7 * series.size
    elif kind == "stairs":
        line["shape"] = "hv"
    elif kind == "histogram":
        x = np.repeat(x, 2, axis=-1)
        y = np.pad(np.repeat(y, 2, axis=-1), [(0, 0)] * (y.ndim - 1) + [(1, 1)])
        line["width"] = 1.2
        if not series.pinned:
            trace.update(fill="tozeroy", fillcolor=colour + "55")
    if series.pinned:
        trace["opacity"] = 0.45
        line["dash"] = "dot"
        trace["marker"]["symbol"] += "" if series.style.marker.endswith("-open") else "-open"
    meta: Spec = {"kind": kind, "colour": colour, "pinned": series.pinned, "handle": series.handle}
    if series.reveal is not None:
        meta["reveal"] = listed(series.reveal, 17)  # compared with the player's values
    if series.handle:
        meta["knob"] = _knob(colour)
    if series.fan:
        meta["fan"] = _fan(series.fan)
    label = label_html(series.label or series.name)
    named = meta | {"label": label if series.legend and not series.pinned else ""}
    if kind != "band":
        return [_with_data(trace, x, y, named)]
    trace.update(line={"width": 0}, hoverinfo="skip", hovertemplate="")
    upper = trace | {"fill": "tonexty", "fillcolor": colour + "2e"}
    return [_with_data(trace, x, y, meta), _with_data(upper, x, series.upper, named)]


def _fan(fan: Fan) -> Spec:
    return {
        "x": listed(fan.x, 4),
        "y": listed(fan.y, 4),
        "origin": fan.origin and listed(fan.origin),
    }


def _rule(rule: Rule) -> Spec:
    places = listed(np.atleast_1d(np.asarray(rule.at, dtype=float)))
    return {
        "label": label_html(rule.name),
        "labels": rule.labels and [label_html(label) for label in rule.labels],
        "axis": rule.axis,
        "at": places if len(places) > 1 else places[0],
        "along": float(rule.along),
        "side": rule.side,
        "colour": rule.style.colour,
        "handle": rule.handle,
        "knob": _knob(rule.style.colour),
    }


def _knob(colour: str) -> str | None:
    """A grey handle looks disabled, so it takes the scrubber's colour."""
    return None if colour in (GREY, INK) else colour


def _point(point: Point) -> Spec:
    return {
        "label": label_html(point.name),
        "place": listed([point.x, point.y]),
        "centre": listed(point.centre),
        "settings": point.settings,
        "colour": RED,
    }


def _heatmap(heat: Heatmap) -> Spec:
    signed = [[0.0, BLUE], [0.5, "rgba(128,128,128,0.08)"], [1.0, RED]]
    return {
        "type": "heatmap",
        "name": label_html(heat.name),
        "x": listed(heat.x),
        "y": listed(heat.y),
        "z": listed(heat.z),
        "zmin": heat.low,
        "zmax": heat.high,
        "colorscale": signed if heat.signed else HEAT,
        "colorbar": {
            "title": {"text": label_html(heat.name), "side": "right"},
            "thickness": 10,
            "xpad": 4,
        },
        "hoverongaps": False,
        "meta": {},
    }


def _with_data(trace: Spec, x: ArrayLike, y: ArrayLike | None, meta: Spec) -> Spec:
    trace = trace | {"meta": dict(meta)}
    for name, values in (("x", x), ("y", y)):
        array = np.atleast_1d(np.asarray(values, dtype=float))
        (trace["meta"] if array.ndim == 2 else trace)[name] = listed(array)
    return trace


def listed(values: ArrayLike | None, digits: int = 6) -> list[Any]:
    """JSON has no NaN, and six digits halve what is sent."""
    array = np.asarray(values, dtype=float)
    with np.errstate(all="ignore"):
        places = digits - 1 - np.floor(np.log10(np.abs(array)))
        # A whole number over an exact power of ten prints short. The largest exact one is 10²².
        usual = (np.abs(places) <= 22) & (digits < 15)
        up, down = (10.0 ** np.where(usual, side, 0).clip(0) for side in (places, -places))
        rounded = np.where(usual, np.rint(array * up / down) * down / up, array).astype(object)
    rare = ~usual & (array != 0)
    rounded[rare] = [float(f"{v:.{digits}g}") if v - v == 0 else None for v in array[rare].tolist()]
    return rounded.tolist()
