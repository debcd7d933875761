"""A chart as Plotly figures.

They are plain dictionaries, since `go.Figure` takes longer to validate one than most lessons take
to compute it. What the player needs rides in each trace's `meta`.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sketchviz.charts import axes
from sketchviz.charts.chart import Chart
from sketchviz.charts.palette import BLUE, HEAT, INK, ON_DARK, RED
from sketchviz.charts.parts import Heatmap, Panel, Rule, Series
from sketchviz.charts.table import summary
from sketchviz.charts.text import number

Spec = dict[str, Any]
_CLEAR = "rgba(0,0,0,0)"
_MODES = {"measured": "lines+markers", "points": "markers"}


def to_spec(chart: Chart) -> Spec:
    """Everything the browser needs."""
    spec: Spec = {
        "figures": [figure(panel) for panel in chart.panels if isinstance(panel, Panel)],
        "summaries": [
            summary(panel, chart.player) for panel in chart.panels if isinstance(panel, Panel)
        ],
        "onDark": ON_DARK,
    }
    if (player := chart.player) and len(player.values):
        captions = player.captions or [f"{player.label} = {number(v)}" for v in player.values]
        spec["player"] = {
            "label": player.label,
            "values": _listed(player.values),
            "captions": list(captions),
            "start": player.start % len(player.values),
            "autoplay": player.autoplay,
        }
    return spec


def figure(panel: Panel) -> Spec:
    spans = {"x": axes.limits(panel, "x"), "y": axes.limits(panel, "y")}
    data = [_heatmap(panel.heatmap)] if panel.heatmap else []
    data += [trace for series in panel.series for trace in _traces(series)]
    data += [_rule(rule, panel, spans) for rule in panel.rules]
    if any(series.pinned for series in panel.series):
        key = {"name": "Pinned", "x": [None], "y": [None], "mode": "lines", "opacity": 0.45}
        data.append(key | {"line": {"color": INK, "dash": "dot", "width": 2}})
    return {
        "data": data,
        "layout": {
            "title": {
                "text": panel.title,
                "x": 0,
                "xref": "paper",
                "y": 1,
                "yanchor": "top",
                "pad": {"t": 6},
            },
            "xaxis": axes.layout(panel.x, *spans["x"]),
            "yaxis": axes.layout(panel.y, *spans["y"]),
            "font": {"color": INK},
            "margin": {"l": 56, "r": 14, "t": 30, "b": 40},
            "showlegend": True,
            "legend": {
                "orientation": "h",
                "traceorder": "grouped",  # packs entries closely; "normal" makes a grid of them
                "tracegroupgap": 0,
                "x": 0,
                "xref": "container",
                "y": 0,
                "yref": "container",
                "yanchor": "bottom",
                "maxheight": 0.5,
            },
            "paper_bgcolor": _CLEAR,
            "plot_bgcolor": _CLEAR,
        },
    }


def _traces(series: Series) -> list[Spec]:
    x, y = np.asarray(series.x, dtype=float), np.asarray(series.y, dtype=float)
    colour, kind = series.style.colour, series.kind
    line: Spec = {"color": colour, "width": 2.2}
    trace: Spec = {
        "name": series.name,
        "legendgroup": series.name,
        "mode": _MODES.get(kind, "lines"),
        "line": line,
        "marker": {"color": colour, "symbol": series.style.marker, "size": series.size},
        "showlegend": series.legend and not series.pinned,
        "hovertemplate": "%{x:.4~g}, %{y:.4~g}",
    }
    if kind == "measured":
        trace["marker"]["maxdisplayed"] = 14
    elif kind == "theory":
        line.update(dash="dash", width=1.8)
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
    if kind != "band":
        return [_with_data(trace, x, y, series.reveal)]
    trace.update(line={"width": 0}, hoverinfo="skip", hovertemplate="")
    upper = trace | {"fill": "tonexty", "fillcolor": colour + "2e"}
    return [
        _with_data(trace | {"showlegend": False}, x, y, series.reveal),
        _with_data(upper, x, series.upper, series.reveal),
    ]


def _rule(rule: Rule, panel: Panel, spans: dict[str, tuple[float, float]]) -> Spec:
    """Drawn as a trace, not a shape: frames can move a trace without a full redraw."""
    vertical = rule.axis == "x"
    low, high = spans["y" if vertical else "x"]
    length = np.array([low, low + (0.01 + 0.98 * rule.along) * (high - low), high])
    if (panel.y if vertical else panel.x).scale != "linear":
        length = 10**length
    place = np.asarray(rule.at, dtype=float)[..., None] * np.ones(3)
    far, after = rule.along > 0.5, rule.side == "after"
    if not vertical and np.min(rule.at) < _lowest_labelled(panel, spans["y"]):
        after = True
    up, right = (not far, after) if vertical else (after, not far)
    trace = {
        "name": rule.name,
        "mode": "lines+markers+text",
        "marker": {"size": 7, "opacity": 0},  # unseen, but it holds the text off the line
        "text": ["", f" {rule.name} ", ""],
        "textposition": f"{'top' if up else 'bottom'} {'right' if right else 'left'}",
        "line": {"color": rule.style.colour, "width": 1.5, "dash": "dot"},
        "showlegend": False,
        "hoverinfo": "skip",
    }
    x, y = (place, length) if vertical else (length, place)
    return _with_data(trace, x, y, None)


def _lowest_labelled(panel: Panel, span: tuple[float, float]) -> float:
    """A label under a lower line than this would be cut off by the axis."""
    height = span[0] + 0.08 * (span[1] - span[0])
    return height if panel.y.scale == "linear" else 10**height


def _heatmap(heat: Heatmap) -> Spec:
    signed = [[0.0, BLUE], [0.5, "rgba(128,128,128,0.08)"], [1.0, RED]]
    return {
        "type": "heatmap",
        "name": heat.name,
        "x": _listed(heat.x),
        "y": _listed(heat.y),
        "z": _listed(heat.z),
        "zmin": heat.low,
        "zmax": heat.high,
        "colorscale": signed if heat.signed else HEAT,
        "colorbar": {"title": {"text": heat.name, "side": "right"}, "thickness": 12},
        "hoverongaps": False,
    }


def _with_data(trace: Spec, x: ArrayLike, y: ArrayLike | None, reveal: ArrayLike | None) -> Spec:
    meta: Spec = {} if reveal is None else {"reveal": _listed(reveal)}
    fixed: Spec = {}
    for name, values in (("x", x), ("y", y)):
        (meta if np.ndim(values) == 2 else fixed)[name] = _listed(values)  # type: ignore[arg-type]
    return trace | fixed | ({"meta": meta} if meta else {})


def _listed(values: ArrayLike | None) -> list[Any]:
    """JSON has no NaN, and six digits halve what is sent."""
    array = np.asarray(values, dtype=float)
    if array.ndim > 1:
        return [_listed(row) for row in array]
    return [float(f"{v:.6g}") if v - v == 0 else None for v in array.tolist()]
