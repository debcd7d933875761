"""A figure together with all that it belongs to."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from sketchviz.charts import Chart
from sketchviz.charts.text import literal_markdown, number
from sketchviz.lessons.common.controls import Values
from sketchviz.lessons.common.lesson import Lesson
from sketchviz.lessons.common.view import View
from sketchviz.problems.dataset import Dataset
from sketchviz.problems.picture import Photo
from sketchviz.ui.jobs import Drawn


@dataclass(frozen=True, eq=False)
class Drawing:
    """A chart with the page, view, settings and data that made it.

    Staleness, pins, verdicts and downloads read this one value and never the controls, which may
    have moved on since.
    """

    lesson: Lesson
    values: Values  # of every control, with the view and the player's position
    drawn: Drawn
    upload: Dataset | None = None  # as the run saw it
    source: str = ""  # the upload's name
    photo: Photo | None = None  # the visitor's own

    @property
    def view_name(self) -> str:
        return self.values["view"]

    @property
    def view(self) -> View[Any, Any]:
        return self.lesson.views[self.view_name]

    @property
    def name(self) -> str:
        return f"{self.lesson.name}-{self.view_name}"

    @property
    def title(self) -> str:
        return self.lesson.tabs[self.view_name].title or self.lesson.title

    @property
    def result(self) -> Any:
        return self.drawn.result

    @cached_property
    def settings(self) -> Any:
        return self.view.settings_from({**self.values, "upload": self.upload, "photo": self.photo})

    @cached_property
    def chart(self) -> Chart:
        """At the player's position."""
        return self.drawn.chart.at(self.values[self.view.swept])

    @property
    def frame(self) -> int:
        player = self.chart.player
        return player.start % max(1, len(player.values)) if player else 0

    @property
    def notes(self) -> str:
        """What must go wherever the chart goes, such as a photograph's credit."""
        return " ".join(dict.fromkeys([*getattr(self.settings, "notes", ()), *self.chart.notes]))

    def describe(self, against: "Drawing | None" = None) -> str:
        """Its data and settings in words, or only those in which it differs from another."""
        keys = [control.key for control in self.lesson.applicable(self.values)]
        if against:
            keys = self.lesson.differences(self.values, against.values)
        words = {key: self.lesson.describe(self.values, [key]) for key in keys}
        if self.chart.player and self.view.swept in words and not words[self.view.swept]:
            player = self.chart.player
            words[self.view.swept] = f"{player.label}: {number(player.values[self.frame], 3)}"
        if self.upload and not (against and against.upload == self.upload):
            words["data"] = f"Data: {literal_markdown(self.source)}"
        return "; ".join(filter(None, words.values()))
