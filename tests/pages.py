"""The pages' declarations, and ways to run them."""

import runpy
from functools import cache
from pathlib import Path

ROOT = Path(__file__).parent.parent
NAMES = sorted(path.stem for path in (ROOT / "pages").glob("*.py"))


@cache
def lesson(name):
    return runpy.run_path(str(ROOT / "pages" / f"{name}.py"))["LESSON"]


def outcome(name, **chosen):
    """The result of a page's experiment, with `chosen` on top of its view's defaults."""
    values = lesson(name).filled(chosen)
    return lesson(name).views[values["view"]].result(values | chosen)


def chart(name, **chosen):
    values = lesson(name).filled(chosen)
    return lesson(name).views[values["view"]].chart(outcome(name, **chosen), values)


VIEWS = [(name, view) for name in NAMES for view in lesson(name).tabs]
