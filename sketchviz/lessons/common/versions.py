"""Format versions of links and scripts. A version fixes what an unnamed setting means."""

from collections.abc import Mapping
from typing import Any

from sketchviz.lessons.common.released import RELEASED

CURRENT = 3
KNOWN = (*RELEASED, CURRENT)

# Settings that a released view has gained since, by lesson and view, each with the value that
# keeps the released results.
ADDED: dict[tuple[str, str], dict[str, Any]] = {
    ("start", "picture"): {"colour": False},
    ("ridge", "picture"): {"colour": False},
    ("ridge", "static"): {"colour": False},
    ("ridge", "count"): {"colour": False},
    ("recovery", "picture"): {"colour": False},
}


def first_view(version: int, lesson: str) -> str | None:
    """The view of a link that names none, or None for today's."""
    later = (table[lesson] for v, table in RELEASED.items() if v >= version and lesson in table)
    return next(iter(next(later, {})), None)


def defaults(version: int, lesson: str, view: str) -> dict[str, Any]:
    """What `version` means by each unnamed setting. Empty if today's defaults apply.

    A view or setting that came after `version` has the defaults of its first release.
    """
    values: dict[str, Any] = {}
    for v, table in reversed(RELEASED.items()):
        if v >= version and (own := table.get(lesson, {}).get(view)):
            values = {key: own.get(key, value) for key, value in (values or own).items()}
    return values and values | ADDED.get((lesson, view), {})


def migrated(version: int, lesson: str, view: str, named: Mapping[str, Any]) -> dict[str, Any]:
    """The values that ask today for what `named` asked for in `version`."""
    values = {**defaults(version, lesson, view), **named}
    first = version == 1 and view in RELEASED[1].get(lesson, {})
    if first and lesson == "effective_dimension" and values["data"] == "typed":
        values |= {"n": 2048, "rows": "even"}  # version 1 ignored both for a typed spectrum
    return values
