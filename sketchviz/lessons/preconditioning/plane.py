"""Level sets in the plane of the two unknowns, and the two eigenvalues of C_S beside them."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Fan, Panel, Point, Rule, Series
from sketchviz.charts.palette import BLUE, GREY, INK, PINK, Style
from sketchviz.lessons.common.embedding import SIZE_AXIS, size_handle
from sketchviz.lessons.preconditioning.objective import SIZES, Objective, Sketched, StartSettings

SKETCHED = "Level set of H<sub>S</sub>"
X_TITLE, Y_TITLE = "First unknown x₁", "Second unknown x₂"
LEVEL = 2.5  # of the level set on which H and H_S are compared
REACH = 3.0
AT_THE_ANSWER = "The start is already the exact answer, so **no step** is needed. Drag it away."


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


def outline(name: str, points: Array, colour: str = BLUE) -> Series:
    return Series(name, points[..., 0], points[..., 1], Style(colour), "line")


def level_sets(rim: Array, centre: ArrayLike = (0.0, 0.0)) -> list[Series]:
    """Of f, from the one at LEVEL and x* = `centre`. `rim` may have a frame for each size."""
    gap, answer = np.full_like(rim[..., :1, :], np.nan), np.asarray(centre)
    rings = np.concatenate([part for k in (0.5, 1.5, 2) for part in (k * rim, gap)], axis=-2)
    x, y = np.moveaxis(rings + answer, -1, 0)
    return [
        Series("Other level sets", x, y, Style(GREY), "contour", legend=False),
        outline("Level set of f", rim + answer, INK),
        Series("x*", answer[:1], answer[1:], Style(PINK, "star"), "points", size=15),
    ]


def trail(name: str, paths: Array, style: Style) -> Series:
    """`paths` is [start, point, coordinate] for `starts`, perhaps with a frame for each size."""
    own, others = paths[..., 0, :, :], paths[..., 1:, :, :].round(3)
    fan = Fan(others[..., 0], others[..., 1], origin=(0.0, 0.0))
    return Series(name, own[..., 0], own[..., 1], style, "path", size=7, fan=fan)


def plane(
    title: str, objective: Objective, series: Sequence[Series], start: Array | None = None
) -> Panel:
    point = None if start is None else Point("Start", start[0], start[1], ("start_x", "start_y"))
    x, y = Axis(X_TITLE, low=-REACH, high=REACH), Axis(Y_TITLE, low=-2.2, high=2.2)
    drawn = [*level_sets(ellipse(objective.root)), *series]
    return Panel(title, x, y, drawn, equal=True, point=point, width=1.3)


def rescaled_plane(title: str, series: Sequence[Series], reach: float) -> Panel:
    """In the coordinates z = H_S^½·x, where H_S's level sets are circles."""
    reach = max(reach, 1.56 * LEVEL)
    x, y = (Axis(f"Rescaled unknown {z}", low=-reach, high=reach) for z in ("z₁", "z₂"))
    return Panel(title, x, y, series, equal=True, width=1.1)


def sketched_level_set(sketches: Sequence[Sketched]) -> Series:
    return outline(SKETCHED, np.array([ellipse(each.root) for each in sketches]))


def eigenvalue_panel(
    title: str, sketches: Sequence[Sketched], *rules: Rule, width: float = 1.0
) -> Panel:
    low, high = np.array([each.eigenvalues for each in sketches]).T
    series = [
        Series("Larger", SIZES, high, Style(BLUE, "triangle-up"), size=6),
        Series("Smaller", SIZES, low, Style(BLUE, "triangle-down"), size=6),
    ]
    y = Axis("Eigenvalue of C<sub>S</sub>", "log", 0.05, 8)
    return Panel(title, SIZE_AXIS, y, series, [*rules, size_handle(SIZES)], width=width)
