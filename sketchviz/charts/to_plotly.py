"""A chart's opening frame as one Plotly figure, with axes and legends of its own."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from sketchviz.charts.parts import Gallery, Panel, Picture, Player
from sketchviz.charts.plot import Spec, figure
from sketchviz.charts.text import label_html

_MOST_IN_A_ROW = 3
_ROW_PIXELS = 420


def plotly_figure(panels: Sequence[Panel | Gallery], player: Player | None) -> Any:
    """A subplot for each panel, and for each picture of a gallery."""
    from plotly.subplots import make_subplots

    cells = [c for p in panels for c in (p.pictures if isinstance(p, Gallery) else [p])]
    rows = max(1, math.ceil(len(cells) / _MOST_IN_A_ROW))
    columns = max(1, math.ceil(len(cells) / rows))
    titles = [label_html(c.title if isinstance(c, Panel) else c.name) for c in cells]
    whole = make_subplots(rows, columns, subplot_titles=titles, vertical_spacing=0.3 / rows)
    whole.update_layout(template="plotly_white", height=_ROW_PIXELS * rows)
    player = player if player and len(player.values) else None
    for k, cell in enumerate(cells):
        place = {"row": k // columns + 1, "col": k % columns + 1}
        if isinstance(cell, Picture):
            _add_picture(whole, cell, player.start if player else 0, place)
        else:
            _add_panel(whole, cell, player, place)
        if isinstance(cell, Picture) or cell.equal:
            whole.update_yaxes(scaleanchor=f"x{k + 1 if k else ''}", **place)
    return whole


def _add_picture(whole: Any, picture: Picture, frame: int, place: Spec) -> None:
    pixels = np.asarray(picture.pixels, dtype=float)
    greys = {"zmin": picture.low, "zmax": picture.high, "colorscale": "gray", "showscale": False}
    whole.add_heatmap(z=pixels[frame] if pixels.ndim == 3 else pixels, **greys, **place)
    whole.update_xaxes(visible=False, **place)
    whole.update_yaxes(visible=False, autorange="reversed", **place)


def _add_panel(whole: Any, panel: Panel, player: Player | None, place: Spec) -> None:
    spec, frame = figure(panel), player.start if player else 0
    group = {"legendgroup": str(place), "legendgrouptitle": {"text": label_html(panel.title)}}
    for trace in spec["traces"]:
        meta = trace.pop("meta")
        trace |= {name: meta[name][frame] for name in "xy" if name in meta}
        if player and "reveal" in meta:
            pairs = zip(trace["y"], meta["reveal"], strict=False)
            trace["y"] = [y if due <= player.values[frame] else None for y, due in pairs]
        listed = meta.get("kind") not in (None, "band", "contour")
        whole.add_trace({"type": "scatter", "showlegend": listed, **group, **trace}, **place)
    if point := panel.point:
        name = label_html(point.name)
        whole.add_scatter(x=[point.x], y=[point.y], name=name, mode="markers", **group, **place)
    for axis, update in ((spec["x"], whole.update_xaxes), (spec["y"], whole.update_yaxes)):
        kind = "linear" if axis["scale"] == "linear" else "log"
        update(title=axis["title"], type=kind, range=axis["range"], exponentformat="power", **place)
        if axis["scale"] == "sizes":
            update(tickvals=[2**k for k in range(31)], exponentformat="none", **place)
    for rule in spec["rules"]:
        at = rule["at"][frame] if isinstance(rule["at"], list) else rule["at"]
        if at is None:
            continue
        name = rule["labels"][frame] if rule.get("labels") else rule["label"]
        line = {"color": rule["colour"], "dash": "solid" if rule["handle"] else "dot"}
        label = {"text": name, "textposition": "end", "font": {"color": rule["colour"]}}
        label |= (
            {"textangle": 0, "xanchor": "left", "yanchor": "top"} if rule["axis"] == "x" else {}
        )
        add = whole.add_vline if rule["axis"] == "x" else whole.add_hline
        add(at, line=line, label=label, opacity=1, exclude_empty_subplots=False, **place)
