"""A view ties an experiment to its chart, with no page in between."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, fields
from importlib import import_module
from importlib.util import find_spec
from typing import Any, Generic, TypeVar

import numpy as np

from sketchviz import checks
from sketchviz.charts.chart import Chart
from sketchviz.lessons.common.progress import Progress, final
from sketchviz.problems.dataset import Dataset

FORMAT_VERSION = 1  # of shared links and exported scripts

Settings = TypeVar("Settings")
Outcome = TypeVar("Outcome")


@dataclass(frozen=True)
class View(Generic[Settings, Outcome]):
    """`settings` is a frozen dataclass. Its fields are the names used in links and scripts."""

    label: str
    settings: type[Settings]
    run: Callable[[Settings], Outcome | Iterator[Progress[Outcome]]]
    draw: Callable[[Outcome], Chart]

    @property
    def defaults(self) -> dict[str, Any]:
        return {field.name: field.default for field in fields(self.settings)}  # type: ignore[arg-type]

    def settings_from(self, values: Mapping[str, Any]) -> Settings:
        return self.settings(**{key: values[key] for key in self.defaults if key in values})


Views = dict[str, View[Any, Any]]


def reproduce(lesson: str, view: str, *, version: int = FORMAT_VERSION, **settings: Any) -> Chart:
    """Compute one view of a lesson, as the app does. `.to_csv()` of the result has the numbers.

    `lesson`, `view` and `settings` are named as in the page's link. `upload` is the path of an
    npz file with arrays A and y.
    """
    if version != FORMAT_VERSION:
        raise ValueError(f"version {version} is not known here; a newer sketchviz may read it.")
    module = f"sketchviz.lessons.{lesson}"
    views = getattr(import_module(module), "VIEWS", None) if find_spec(module) else None
    if views is None:
        raise ValueError(f"lesson must be the name of a page; got {lesson!r}.")
    chosen = views[checks.choice("view", view, views)]
    for name in settings.keys() - chosen.defaults.keys():
        raise TypeError(f"{name} is not a setting of this view: {', '.join(chosen.defaults)} are.")
    if "upload" in settings:
        with np.load(settings["upload"]) as arrays:
            settings["upload"] = Dataset.of(arrays["A"], arrays["y"], [""] * arrays["A"].shape[1])
    return chosen.draw(final(chosen.run(chosen.settings(**settings))))
