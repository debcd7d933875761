"""The pages' declarations, and ways to run them."""

import runpy
from functools import cache
from pathlib import Path

from sketchviz.lessons.common.progress import final

ROOT = Path(__file__).parent.parent
NAMES = sorted(path.stem for path in (ROOT / "pages").glob("*.py"))


@cache
def lesson(name):
    return runpy.run_path(str(ROOT / "pages" / f"{name}.py"))["LESSON"]


def outcome(name, **values):
    """The result of a page's experiment, with `values` on top of its defaults."""
    values = lesson(name).defaults | values
    view = lesson(name).views[values["view"]]
    return final(view.run(view.settings_from(values)))
