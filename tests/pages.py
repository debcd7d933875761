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


def outcome(name, **chosen):
    """The result of a page's experiment, with `chosen` on top of its view's defaults."""
    values = lesson(name).filled(chosen)
    return lesson(name).views[values["view"]].result(values | chosen)


def chart(name, **chosen):
    values = lesson(name).filled(chosen)
    return lesson(name).views[values["view"]].chart(outcome(name, **chosen), values)


VIEWS = [(name, view) for name in NAMES for view in lesson(name).tabs]
