"""A view ties an experiment to its chart, with no page in between."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, Generic, TypeVar

from sketchviz.charts import Chart
from sketchviz.lessons.common.progress import Progress, final

POSITION = "at"

Settings = TypeVar("Settings")
Outcome = TypeVar("Outcome")


@dataclass(frozen=True)
class View(Generic[Settings, Outcome]):
    """`settings` is a frozen dataclass. Its fields are the names used in links and scripts.

    `swept` names the setting that holds the player's position. If it is a field, `run` makes sure
    that its value is among the frames, and nothing else may depend on it. Otherwise `run` never
    sees it. A `timed` view shows readings of a clock. `numbers` gives what a step's card may quote,
    by name, for a result and a frame of its player.
    """

    settings: type[Settings]
    run: Callable[[Settings], Outcome | Iterator[Progress[Outcome]]]
    draw: Callable[[Outcome], Chart]
    swept: str = POSITION
    timed: bool = False
    numbers: Callable[[Outcome, int], Mapping[str, Any]] | None = None

    @cached_property
    def _fields(self) -> dict[str, Any]:
        return {field.name: field.default for field in fields(self.settings)}  # type: ignore[arg-type]

    @property
    def defaults(self) -> dict[str, Any]:
        return {self.swept: None} | self._fields

    def settings_from(self, values: Mapping[str, Any]) -> Settings:
        return self.settings(**{key: values[key] for key in self._fields if key in values})

    def result(self, values: Mapping[str, Any]) -> Outcome:
        return final(self.run(self.settings_from(values)))

    def chart(self, result: Outcome, values: Mapping[str, Any]) -> Chart:
        """Opened at the position in `values`."""
        return self.draw(result).at(values.get(self.swept, self.defaults[self.swept]))


Views = dict[str, View[Any, Any]]
