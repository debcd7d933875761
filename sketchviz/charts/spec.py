"""A chart as the JSON that its browser code reads."""

import base64
import json
from collections.abc import Sequence
from typing import Protocol

import numpy as np

from sketchviz.charts.palette import ON_DARK
from sketchviz.charts.parts import Gallery, Panel, Picture, Player
from sketchviz.charts.plot import Spec, figure
from sketchviz.charts.text import label_html, number, to_html, without_markup


class Drawable(Protocol):
    """What the browser needs of a `Chart`."""

    @property
    def panels(self) -> Sequence[Panel | Gallery]: ...
    @property
    def sentence(self) -> str: ...
    @property
    def player(self) -> Player | None: ...


def serialised(chart: Drawable) -> str:
    return json.dumps(to_spec(chart), separators=(",", ":"), allow_nan=False)


def to_spec(chart: Drawable) -> Spec:
    player = chart.player if chart.player and len(chart.player.values) else None
    sentences = player.sentences if player and player.sentences else [chart.sentence]
    return {
        "panels": [_panel(panel) for panel in chart.panels],
        "player": player and _player(player),
        "sentences": [to_html(sentence) for sentence in sentences],
        "onDark": ON_DARK,
    }


def _panel(panel: Panel | Gallery) -> Spec:
    spec = {"title": label_html(panel.title), "width": float(panel.width)}
    if isinstance(panel, Panel):
        return spec | figure(panel)
    pictures = [_picture(picture) for picture in panel.pictures]
    return spec | {"pictures": pictures, "columns": panel.columns or len(pictures)}


def _picture(picture: Picture) -> Spec:
    """Each frame is one byte a pixel and channel in base 64, or nothing if it is empty."""
    frames = picture.frames
    shares = (frames.clip(picture.low, picture.high) - picture.low) / (
        (picture.high - picture.low) or 1
    )
    levels = np.rint(255 * np.nan_to_num(shares)).astype(np.uint8)
    caption = picture.caption
    return {
        "name": label_html(picture.name),
        "rows": frames.shape[1],
        "columns": frames.shape[2],
        "colour": picture.colour,
        "frames": [
            "" if np.isnan(frame).all() else base64.b64encode(level.tobytes()).decode()
            for frame, level in zip(frames, levels, strict=True)
        ],
        "caption": label_html(caption) if isinstance(caption, str) else [*map(label_html, caption)],
    }


def _player(player: Player) -> Spec:
    captions = player.captions or [f"{player.label} = {number(v)}" for v in player.values]
    best = player.best
    return {
        "label": without_markup(player.label),
        "values": [float(value) for value in player.values],  # in full: they come back as settings
        "captions": [label_html(caption) for caption in captions],
        "spoken": [without_markup(caption) for caption in captions],
        "start": int(player.start % len(player.values)),
        "autoplay": player.autoplay,
        "best": best and {"name": label_html(best[0]), "index": player.nearest(best[1])},
    }
