"""A chart as plain data. The page, the CSV, the HTML file and the text summary all come from it.

Titles and names may use Unicode, <sub> and <sup>, but no LaTeX. Sentences are Markdown.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from sketchviz.arrays import Array
from sketchviz.charts.palette import NEUTRAL, Style

Kind = Literal["measured", "line", "points", "stairs", "histogram", "theory", "band"]


@dataclass(frozen=True)
class Axis:
    """Limits left as None fit the data of all frames. Ticks of a "sizes" scale are powers of 2."""

    title: str
    scale: Literal["linear", "log", "sizes"] = "linear"
    low: float | None = None
    high: float | None = None


@dataclass(frozen=True)
class Series:
    """Measurement is solid or markers, "theory" is dashed, and a "band" spans y to `upper`.

    x or y may have one row for each frame of the player; NaN leaves a gap. Otherwise `reveal`
    may give each point's place on the player's scale, from which on it is shown. A "histogram"
    has one more x (the bin edges) than y.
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
    pinned: bool = False


@dataclass(frozen=True)
class Rule:
    """A line across the panel, labelled `along` its length. `at` may have a value a frame."""

    name: str
    axis: Literal["x", "y"]
    at: ArrayLike
    along: float = 1.0
    style: Style = NEUTRAL
    side: Literal["before", "after"] = "after"  # of the label: left or below, right or above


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
class Panel:
    title: str
    x: Axis
    y: Axis
    series: Sequence[Series] = ()
    rules: Sequence[Rule] = ()
    heatmap: Heatmap | None = None


@dataclass(frozen=True)
class Player:
    """Frames that play in the browser. `captions` default to "label = value"."""

    label: str
    values: Sequence[float]
    captions: Sequence[str] | None = None
    start: int = -1
    autoplay: bool = False


@dataclass(frozen=True)
class Chart:
    """`sentence` says what happened in this run; `notes` explain clamps and missing curves."""

    panels: Sequence[Panel]
    sentence: str
    player: Player | None = None
    notes: Sequence[str] = ()

    def to_csv(self) -> str:
        """Every number in the chart, one point a row."""
        from sketchviz.charts.table import to_csv

        return to_csv(self)

    def opening(self, values: ArrayLike | None) -> Array:
        """`values` as they are in the frame the chart opens on."""
        array = np.asarray(values, dtype=float)
        return array[self.player.start] if array.ndim == 2 and self.player else array

    def with_pinned(self, pinned: Chart) -> Chart:
        """Add the measured curves of an earlier chart, faded, to panels with the same axes."""
        # Pinned curves follow the player only if it is the same sweep, opening at the same frame.
        sweeps = [p and (list(p.values), p.start) for p in (self.player, pinned.player)]
        in_step = self.player and sweeps[0] == sweeps[1]

        def ghost(series: Series) -> Series:
            if not in_step:
                series = replace(series, x=pinned.opening(series.x), y=pinned.opening(series.y))
            return replace(series, name=f"{series.name} (pinned)", reveal=None, pinned=True)

        earlier = {
            (panel.x.title, panel.y.title, k): panel for k, panel in enumerate(pinned.panels)
        }
        panels = []
        for k, panel in enumerate(self.panels):
            twin = earlier.get((panel.x.title, panel.y.title, k))
            kept = [s for s in twin.series if s.kind not in ("theory", "band")] if twin else []
            panels.append(replace(panel, series=[*map(ghost, kept), *panel.series]))
        return replace(self, panels=panels)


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
