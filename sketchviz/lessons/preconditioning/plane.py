"""The valley drawn from above, and the sketch's two stretches beside it."""

from collections.abc import Sequence

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Fan, Panel, Player, Point, Rule, Series
from sketchviz.charts.palette import BLUE, GREY, INK, Style
from sketchviz.lessons.common.embedding import SIZE_AXIS, size_handle
from sketchviz.lessons.preconditioning.maps import SIZES, Map, StartSettings, Valley

TRUE, MAP = Style(INK), Style(BLUE)
LEVEL = 2.5  # of the contour on which the true valley and the map are compared
REACH = 3.0
AT_THE_BOTTOM = "The start is already the exact answer, so **no step** is needed. Drag it away."


def _circle(count: int, *, closed: bool) -> Array:
    angles = np.linspace(0, 2 * np.pi, count, endpoint=closed)
    return np.column_stack([np.cos(angles), np.sin(angles)])


def starts(settings: StartSettings) -> Array:
    """The visitor's start, then those all round from which the browser follows a drag."""
    return np.vstack([settings.start, _circle(36, closed=False)])


def ellipse(factor: Array) -> Array:
    """The points z with ‖factor·z‖ = LEVEL."""
    _, steepness, axes = np.linalg.svd(factor)
    return LEVEL * _circle(61, closed=True) / steepness @ axes


def outline(name: str, points: Array, style: Style) -> Series:
    return Series(name, points[..., 0], points[..., 1], style, "line")


def contours(rim: Array) -> list[Series]:
    """The true valley, from its contour at LEVEL. `rim` may have a frame for each size."""
    gap = np.full_like(rim[..., :1, :], np.nan)
    rings = np.concatenate([part for k in (0.5, 1.5, 2) for part in (k * rim, gap)], axis=-2)
    return [
        Series("Contours", rings[..., 0], rings[..., 1], Style(GREY), "contour", legend=False),
        outline("True valley", rim, TRUE),
        Series("Bottom", [0], [0], Style(INK, "x"), "points", legend=False),
    ]


def trail(name: str, paths: Array, style: Style) -> Series:
    """`paths` is [start, point, coordinate] for `starts`, perhaps with a frame for each size."""
    own, others = paths[..., 0, :, :], paths[..., 1:, :, :].round(3)
    fan = Fan(others[..., 0], others[..., 1], origin=(0.0, 0.0))
    return Series(name, own[..., 0], own[..., 1], style, "path", size=7, fan=fan)


def plane(
    title: str, valley: Valley, series: Sequence[Series], start: Array | None = None
) -> Panel:
    point = None if start is None else Point("Start", start[0], start[1], ("start_x", "start_y"))
    x, y = Axis("First unknown", low=-REACH, high=REACH), Axis("Second unknown", low=-2.2, high=2.2)
    drawn = [*contours(ellipse(valley.root)), *series]
    return Panel(title, x, y, drawn, equal=True, point=point, width=1.3)


def map_outline(maps: Sequence[Map]) -> Series:
    return outline("Sketch’s map", np.array([ellipse(each.root) for each in maps]), MAP)


def stretch_panel(title: str, maps: Sequence[Map], *rules: Rule, width: float = 1.0) -> Panel:
    low, high = np.array([each.stretches for each in maps]).T
    series = [
        Series("Larger", SIZES, high, Style(BLUE, "triangle-up"), size=6),
        Series("Smaller", SIZES, low, Style(BLUE, "triangle-down"), size=6),
    ]
    y = Axis("Stretch (1 is a perfect map)", "log", 0.05, 8)
    return Panel(title, SIZE_AXIS, y, series, [*rules, size_handle(SIZES)], width=width)


def size_player(sentences: Sequence[str], opening: int) -> Player:
    captions = [f"m = {m}" for m in SIZES]
    return Player("m", SIZES, captions, SIZES.index(opening), sentences=sentences)
