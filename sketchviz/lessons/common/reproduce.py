"""Compute a view without the app."""

from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from sketchviz import checks
from sketchviz.charts import Chart
from sketchviz.lessons.common import versions
from sketchviz.lessons.common.problem import UPLOAD
from sketchviz.lessons.common.view import Views
from sketchviz.problems.dataset import Dataset


def reproduce(lesson: str, view: str | None = None, *, version: int = 1, **settings: Any) -> Chart:
    """Compute one view of a lesson, as the app does. `.to_csv()` of the result has the numbers.

    `lesson`, `view` and `settings` are named as in the page's link, and `version` is its `v`: it
    chooses the defaults, the view among them. `upload` is the path of an npz file with arrays
    A and y, and `photo` that of a photograph.
    """
    if version not in versions.KNOWN:
        raise ValueError(f"version {version} is not known here; a newer sketchviz may read it.")
    views = _views(lesson)
    if view is None:
        view = versions.first_view(version, lesson) or next(iter(views))
    chosen = views[checks.choice("view", view, views)]
    for name in settings.keys() - chosen.defaults.keys():
        raise TypeError(f"{name} is not a setting of this view: {', '.join(chosen.defaults)} are.")
    if settings.get("upload") is not None:
        settings["upload"] = _read(settings["upload"])
        settings["data"] = UPLOAD
    if settings.get("photo") is not None:
        from sketchviz.problems.photo import read_photo

        settings["photo"] = read_photo(Path(settings["photo"]).read_bytes(), str(settings["photo"]))
    values = versions.migrated(version, lesson, view, settings)
    return chosen.chart(chosen.result(values), values)


def _views(lesson: str) -> Views:
    module = f"sketchviz.lessons.{lesson}"
    exists = isinstance(lesson, str) and lesson.isidentifier() and find_spec(module)
    views = getattr(import_module(module), "VIEWS", None) if exists else None
    if views is None:
        raise ValueError(f"lesson must be the name of a page; got {lesson!r}.")
    return views


def _read(path: Any) -> Dataset:
    arrays = np.load(path)
    if not isinstance(arrays, np.lib.npyio.NpzFile) or not {"A", "y"} <= set(arrays.files):
        raise ValueError("upload must be an npz file with arrays named A and y.")
    with arrays:
        A, y = arrays["A"], arrays["y"]
    if A.ndim != 2 or y.shape != A.shape[:1]:
        raise ValueError(f"upload needs a matrix A and a y a row; got {A.shape} and {y.shape}.")
    return Dataset.of(A, y, [""] * A.shape[1])
