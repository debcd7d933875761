"""A chart. The page, the CSV, the HTML file and the text summary all come from it."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from sketchviz.arrays import Array
from sketchviz.charts import pins, standalone, table
from sketchviz.charts.parts import Gallery, Panel, Player
from sketchviz.charts.spec import serialised
from sketchviz.charts.text import counted, without_markup
from sketchviz.charts.to_plotly import plotly_figure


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
        return standalone.page(serialised(self), title=title, notes=" ".join(self.notes))

    def save_html(self, path: str | os.PathLike[str], title: str = "") -> None:
        Path(path).write_text(self.to_html(title), encoding="utf-8")

    def to_plotly(self) -> Any:
        """One Plotly `Figure` of the frame that the chart opens on, with a subplot a panel."""
        return plotly_figure(self.panels, self.player)

    def _repr_html_(self) -> str:
        return standalone.framed(self.to_html(), rows=2 if len(self.panels) == 4 else 1)

    def __repr__(self) -> str:
        parts = [repr(without_markup(panel.title)) for panel in self.panels]
        parts += [counted(len(self.player.values), "frame")] if self.player else []
        return f"<Chart: {', '.join(parts)}>"

    def opening(self, values: ArrayLike | None) -> Array:
        """`values` as they are in the frame the chart opens on."""
        return table.opening(values, self.player)

    def with_pinned(self, pinned: Chart, label: str = "Pinned") -> Chart:
        """Add an earlier chart's curves, lines and pictures to the panels that match.

        They stay at the frame at which they were pinned, and `label` names them.
        """
        panels = list(self.panels)
        for k, (panel, twin) in enumerate(zip(self.panels, pinned.panels, strict=False)):
            panels[k] = pins.added(panel, twin, pinned.player, label)
        return replace(self, panels=panels)
