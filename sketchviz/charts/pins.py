"""What an earlier panel leaves in a later one, to compare the two."""

from dataclasses import replace

import numpy as np

from sketchviz.charts.palette import NEUTRAL
from sketchviz.charts.parts import Gallery, Panel, Picture, Player, Rule, Series
from sketchviz.charts.table import opening

_BACKGROUND = ("band", "contour")
_MOST_IN_A_ROW = 4


def added(
    panel: Panel | Gallery, earlier: Panel | Gallery, player: Player | None, label: str
) -> Panel | Gallery:
    """`panel` with the marks of `earlier`, as they are in the frame on which `player` opens."""
    if isinstance(panel, Gallery) and isinstance(earlier, Gallery):
        return _with_pictures(panel, earlier, player.start if player else 0, label)
    if not (isinstance(panel, Panel) and isinstance(earlier, Panel)):
        return panel
    if (panel.x.title, panel.y.title) != (earlier.x.title, earlier.y.title):
        return panel
    curves = [series for series in earlier.series if series.kind not in _BACKGROUND]
    curves = [series for series in curves if series.kind != "theory"] or curves
    unmoved = [(rule.axis, rule.at) for rule in panel.rules if not np.ndim(rule.at)]
    rules = [r for r in earlier.rules if np.ndim(r.at) or (r.axis, r.at) not in unmoved]
    return replace(
        panel,
        series=[*(_series(series, player, label) for series in curves), *panel.series],
        rules=[*panel.rules, *(_rule(rule, player, label) for rule in rules)],
    )


def _named(name: str, label: str) -> str:
    return f"{name} ({label.lower()})" if name else label


def _series(series: Series, player: Player | None, label: str) -> Series:
    x, y = opening(series.x, player), opening(series.y, player)
    name = _named(series.name, label)
    return replace(series, name=name, x=x, y=y, reveal=None, pinned=label, handle=False, fan=None)


def _rule(rule: Rule, player: Player | None, label: str) -> Rule:
    at = np.asarray(rule.at, dtype=float)
    return replace(
        rule,
        name=_named(rule.name, label),
        at=float(at[player.start] if at.ndim and player else at),
        along=0.5,
        style=NEUTRAL,
        labels=None,
        handle=False,
    )


def _with_pictures(gallery: Gallery, earlier: Gallery, frame: int, label: str) -> Gallery:
    """Only pictures that differ, or that the player can change, are shown twice."""
    stills = [
        _still(picture, frame, label)
        for picture in earlier.pictures
        if picture.has_frames
        or not any(np.array_equal(picture.pixels, p.pixels, True) for p in gallery.pictures)
    ]
    if not stills:
        return gallery
    pictures, columns = [*gallery.pictures, *stills], gallery.columns or len(gallery.pictures)
    if not gallery.columns and len(pictures) <= _MOST_IN_A_ROW:
        wider = len(pictures)
    else:
        wider = max(columns, -(-len(pictures) // 2))
    width = gallery.width * (wider / columns) ** 0.7  # the other panels give up only part of it
    return replace(gallery, pictures=pictures, columns=wider, width=width)


def _still(picture: Picture, frame: int, label: str) -> Picture:
    pixels, caption = np.asarray(picture.pixels), picture.caption
    return replace(
        picture,
        name=_named(picture.name, label),
        pixels=pixels[frame] if picture.has_frames else pixels,
        caption=caption if isinstance(caption, str) else caption[frame],
    )
