"""A chart. The page, the CSV, the HTML file and the text summary all come from it."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from numpy.typing import ArrayLike

from sketchviz.arrays import Array
from sketchviz.charts import standalone, table
from sketchviz.charts.parts import Gallery, Panel, Player, Series
from sketchviz.charts.spec import serialised
from sketchviz.charts.text import counted, without_markup


@dataclass(frozen=True, repr=False)
class Chart:
    """`sentence` says what happened in this run; `notes` explain clamps and missing curves.

    If the player has a sentence for each frame, `sentence` is that of the frame it opens on.
    """

    panels: Sequence[Panel | Gallery]
    sentence: str = ""
    player: Player | None = None
    notes: Sequence[str] = ()

    def __post_init__(self) -> None:
        if self.player and self.player.sentences:
            object.__setattr__(self, "sentence", self.player.sentences[self.player.start])

    def at(self, position: float | None) -> Chart:
        """Opened on the frame nearest to `position`."""
        if position is None or not (self.player and len(self.player.values)):
            return self
        start = self.player.nearest(position)
        return replace(self, player=replace(self.player, start=start, autoplay=False))

    def to_csv(self) -> str:
        """Every number in the chart, one point a row."""
        return table.to_csv(self.panels, self.player)

    def to_html(self, title: str = "") -> str:
        """A whole page, with the player, that needs no network."""
        return standalone.page(serialised(self), title=title, footnote=" ".join(self.notes))

    def save_html(self, path: str | os.PathLike[str], title: str = "") -> None:
        Path(path).write_text(self.to_html(title), encoding="utf-8")

    def _repr_html_(self) -> str:
        return standalone.framed(self.to_html())

    def __repr__(self) -> str:
        parts = [repr(without_markup(panel.title)) for panel in self.panels]
        parts += [counted(len(self.player.values), "frame")] if self.player else []
        return f"<Chart: {', '.join(parts)}>"

    def opening(self, values: ArrayLike | None) -> Array:
        """`values` as they are in the frame the chart opens on."""
        return table.opening(values, self.player)

    def with_pinned(self, pinned: Chart) -> Chart:
        """Add the measured curves of an earlier chart, faded, to panels with the same axes.

        They stay at the frame at which they were pinned, which is a setting like any other.
        """

        def ghost(series: Series) -> Series:
            return replace(
                series,
                name=f"{series.name} (pinned)",
                x=pinned.opening(series.x),
                y=pinned.opening(series.y),
                reveal=None,
                pinned=True,
                handle=False,
                fan=None,
            )

        panels = list(self.panels)
        for k, (panel, twin) in enumerate(zip(self.panels, pinned.panels, strict=False)):
            if not (isinstance(panel, Panel) and isinstance(twin, Panel)):
                continue
            if (panel.x.title, panel.y.title) == (twin.x.title, twin.y.title):
                kept = [s for s in twin.series if s.kind not in ("theory", "band", "contour")]
                panels[k] = replace(panel, series=[*map(ghost, kept), *panel.series])
        return replace(self, panels=panels)
