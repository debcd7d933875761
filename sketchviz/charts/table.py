"""A chart's numbers as CSV."""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import repeat, zip_longest

import numpy as np
from numpy.typing import ArrayLike

from sketchviz.arrays import Array
from sketchviz.charts.parts import Gallery, Panel, Player
from sketchviz.charts.text import inner_cell, without_markup

_COLUMNS = ("chart", "series", "frame", "x_label", "x", "y_label", "y", "extra")
Row = tuple[str, int | None, float | None, float | None, float | None]


def opening(values: ArrayLike | None, player: Player | None) -> Array:
    array = np.asarray(values, dtype=float)
    return array[player.start] if array.ndim == 2 and player else array


def to_csv(panels: Sequence[Panel | Gallery], player: Player | None) -> str:
    """`frame` is the player's value; `extra` is a band's upper edge, a map's colour or a pixel."""
    lines = [",".join(_COLUMNS)]
    frames = [_cell(value) for value in player.values] if player else []
    text = cache(lambda label: inner_cell(without_markup(label)))
    for panel in panels:
        if isinstance(panel, Panel):
            x_label, y_label, points = text(panel.x.title), text(panel.y.title), _points(panel)
        else:
            x_label, y_label, points = "Pixel column", "Pixel row", _pixels(panel)
        title = text(panel.title)
        for name, frame, x, y, extra in points:
            place = "" if frame is None else frames[frame]
            row = title, text(name), place, x_label, _cell(x), y_label, _cell(y), _cell(extra)
            lines.append(",".join(row))
    return "\n".join(lines) + "\n"


def _points(panel: Panel) -> Iterator[Row]:
    for series in panel.series:
        upper = () if series.upper is None else series.upper
        columns = [np.asarray(values, dtype=float) for values in (series.x, series.y, upper)]
        framed = [len(values) for values in columns if values.ndim == 2]
        for frame in range(framed[0]) if framed else [None]:
            now = [values[frame] if values.ndim == 2 else values for values in columns]
            for x, y, extra in zip_longest(*(values.tolist() for values in now)):
                if not math.isnan(x) and (y is None or not math.isnan(y)):
                    yield series.name, frame, x, y, extra
    for rule in panel.rules:
        places = np.asarray(rule.at, dtype=float)
        for frame, at in enumerate(places) if places.ndim else [(None, float(places))]:
            yield (
                (rule.name, frame, at, None, None)
                if rule.axis == "x"
                else (rule.name, frame, None, at, None)
            )
    if heat := panel.heatmap:
        xs, ys = np.asarray(heat.x, dtype=float), np.asarray(heat.y, dtype=float)
        for (row, column), z in np.ndenumerate(np.asarray(heat.z, dtype=float)):
            yield heat.name, None, xs[column], ys[row], z
    if point := panel.point:
        yield point.name, None, point.x, point.y, None


def _pixels(gallery: Gallery) -> Iterator[Row]:
    for picture in gallery.pictures:
        channels = (", red", ", green", ", blue") if picture.colour else ("",)
        for frame, image in enumerate(picture.frames):
            place = frame if picture.has_frames else None
            for channel, plane in zip(channels, np.moveaxis(image, -1, 0), strict=True):
                name, known = picture.name + channel, ~np.isnan(plane)
                rows, columns = (indices.tolist() for indices in np.nonzero(known))
                yield from zip(repeat(name), repeat(place), columns, rows, plane[known].tolist())


def _cell(value: float | None) -> str:
    return "" if value is None or math.isnan(value) else f"{value:.12g}"
