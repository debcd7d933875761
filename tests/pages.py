"""The lessons' declarations, and ways to run them."""

from functools import cache
from importlib import import_module
from pathlib import Path

ROOT = Path(__file__).parent.parent
NAMES = sorted(
    path.parent.name
    for path in ROOT.glob("sketchviz/lessons/*/lesson.py")
    if path.parent.name != "common"
)


@cache
def lesson(name):
    return import_module(f"sketchviz.lessons.{name}.lesson").LESSON


def result_of(view, values):
    """Many tests need the result that a view opens with, so that one is computed only once."""
    key = view.run, view.settings_from(values)
    if key not in opening_results:
        return view.result(values)
    if opening_results[key] is None:
        opening_results[key] = view.result(values)
    return opening_results[key]


def outcome(name, **chosen):
    """The result of a page's experiment, with `chosen` on top of its view's defaults."""
    values = lesson(name).filled(chosen)
    return result_of(lesson(name).views[values["view"]], values | chosen)


def chart(name, **chosen):
    values = lesson(name).filled(chosen)
    return lesson(name).views[values["view"]].chart(outcome(name, **chosen), values)


VIEWS = [(name, view) for name in NAMES for view in lesson(name).tabs]
opening_results = dict.fromkeys(
    (view.run, view.settings()) for name in NAMES for view in lesson(name).views.values()
)
