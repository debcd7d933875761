"""The parts of a chart, as plain data.

Titles and names may use Unicode, <sub> and <sup>, but no LaTeX. Sentences may also use **bold**.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from sketchviz.charts.palette import NEUTRAL, Style

Kind = Literal[
    "measured",
    "line",
    "points",
    "stairs",
    "histogram",
    "theory",
    "band",
    "contour",
    "path",
    "arrow",
]


@dataclass(frozen=True)
class Axis:
    """Limits left as None fit the data of all frames. Ticks of a "sizes" scale are powers of 2.

    A curve that passes a given limit is marked as leaving, so its values are never clipped.
    """

    title: str
    scale: Literal["linear", "log", "sizes"] = "linear"
    low: float | None = None
    high: float | None = None


@dataclass(frozen=True)
class Fan:
    """A series while the chart's `Point` is dragged, computed ahead for starts all round.

    x and y are [angle, point] or [frame, angle, point], for a point at distance 1 from its centre
    and angles evenly spaced over a full turn. With an `origin` they are offsets from it, which grow
    with the distance; without one they do not depend on the distance.
    """

    x: ArrayLike
    y: ArrayLike
    origin: tuple[float, float] | None = None


@dataclass(frozen=True)
class Series:
    """Measurement is solid or markers, "theory" is dashed, and a "band" spans y to `upper`.

    x or y may have one row for each frame of the player; NaN leaves a gap. Otherwise `reveal`
    may give each point's place on the player's scale, from which on it is shown. A "histogram"
    has one more x (the bin edges) than y. A "contour" is a thin line, a "path" marks every point,
    and an "arrow" has a head at the end of each stretch between gaps.
    """

    name: str
    x: ArrayLike
    y: ArrayLike
    style: Style
    kind: Kind = "measured"
    upper: ArrayLike | None = None
    reveal: ArrayLike | None = None
    legend: bool = True
    size: float = 8  # of the markers
    pinned: str = ""  # the legend's word for a series that is kept from an earlier chart
    handle: bool = False  # one marker a frame, which can be dragged from frame to frame
    fan: Fan | None = None
    label: str = ""  # on the figure, in place of the name; series that share one are labelled once
    width: float = 2.2  # of a solid line


@dataclass(frozen=True)
class Rule:
    """A line across the panel, labelled `along` its length. `at` may have a value a frame."""

    name: str
    axis: Literal["x", "y"]
    at: ArrayLike
    along: float = 1.0
    style: Style = NEUTRAL
    side: Literal["before", "after"] = "after"  # of the label: left or below, right or above
    handle: bool = False  # dragging it moves the player
    labels: Sequence[str] | None = None  # one a frame, shown in place of the name


@dataclass(frozen=True)
class Heatmap:
    """z[row of y, column of x]. A signed map is blue below zero, clear at zero and red above."""

    name: str
    x: ArrayLike
    y: ArrayLike
    z: ArrayLike
    low: float
    high: float
    signed: bool = False


@dataclass(frozen=True)
class Point:
    """Can be dragged anywhere in its panel. Let go, it sets the two `settings` to its place."""

    name: str
    x: float
    y: float
    settings: tuple[str, str]
    centre: tuple[float, float] = (0.0, 0.0)  # of the fans that follow it


@dataclass(frozen=True)
class Panel:
    title: str
    x: Axis
    y: Axis
    series: Sequence[Series] = ()
    rules: Sequence[Rule] = ()
    heatmap: Heatmap | None = None
    equal: bool = False  # a plane: a unit is as long on both axes, and one may outrun its limits
    point: Point | None = None
    width: float = 1.0  # its share of the chart's width


@dataclass(frozen=True)
class Picture:
    """Black at `low` and white at `high`. `pixels` is [row, column] or [frame, row, column].

    In `colour` it has one more axis at the end: red, green and blue.
    A frame of NaN is left empty. `caption` stands under it, and may have one text a frame.
    """

    name: str
    pixels: ArrayLike
    low: float = 0.0
    high: float = 1.0
    caption: str | Sequence[str] = ""
    colour: bool = False

    @property
    def has_frames(self) -> bool:
        return np.ndim(self.pixels) == 3 + self.colour

    @property
    def frames(self) -> np.ndarray:
        """[frame, row, column, channel], whatever the shape of `pixels`."""
        pixels = np.asarray(self.pixels, dtype=float)
        pixels = pixels if self.colour else pixels[..., None]
        return pixels if self.has_frames else pixels[None]


@dataclass(frozen=True)
class Gallery:
    """A panel of pictures, row by row. Without `columns` they fill one row."""

    title: str
    pictures: Sequence[Picture]
    columns: int | None = None
    width: float = 1.0


@dataclass(frozen=True)
class Player:
    """Frames that play in the browser. `captions` are short, and default to "label = value".

    With `sentences`, the chart's sentence follows the frame. `best` is the theory's choice: its
    name and a value, whose nearest frame is marked on the scrubber.
    """

    label: str
    values: Sequence[float]
    captions: Sequence[str] | None = None
    start: int = -1
    autoplay: bool = False
    sentences: Sequence[str] | None = None
    best: tuple[str, float] | None = None

    def nearest(self, value: float) -> int:
        return nearest(self.values, value)


def nearest(values: ArrayLike, value: float) -> int:
    return int(np.abs(np.asarray(values, dtype=float) - value).argmin())


def over_trials(
    name: str,
    x: ArrayLike,
    trials: ArrayLike,
    style: Style,
    *,
    centre: Literal["median", "mean"] = "median",
    reveal: ArrayLike | None = None,
) -> list[Series]:
    """A curve with its 10–90% band, from one row of `trials` a trial."""
    values = np.asarray(trials, dtype=float)
    low, median, high = np.quantile(values, [0.1, 0.5, 0.9], axis=0)
    middle = median if centre == "median" else values.mean(axis=0)
    return [
        Series(f"{name}, 10–90%", x, low, style, "band", upper=high, reveal=reveal, legend=False),
        Series(name, x, middle, style, reveal=reveal),
    ]
