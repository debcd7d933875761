"""Settings to and from a URL's query."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlencode

from sketchviz.lessons.common import versions
from sketchviz.lessons.common.controls import Choice, Toggle, Values
from sketchviz.lessons.common.lesson import Lesson
from sketchviz.lessons.common.problem import UPLOAD
from sketchviz.ui import upload

_PRESENT = Toggle("present", "Projector")
_VERSION = Choice("v", "Version", {str(version): "" for version in versions.KNOWN})
_STREAMLIT_KEYS = ("embed", "embed_options")


@dataclass
class Link:
    chosen: dict[str, Any] = field(default_factory=dict)  # the rest follows the open view
    present: bool = False
    hidden: tuple[str, ...] = ()
    ignored: list[str] = field(default_factory=list)  # the parts that could not be read


def read(lesson: Lesson, query: Mapping[str, str]) -> Link:
    """Whatever cannot be read is left at its default and listed in `ignored`."""
    link, named = Link(), {}
    controls = {**lesson.by_key, "present": _PRESENT, "v": _VERSION}
    for key, text in query.items():
        if key == "hide":
            names = [name.strip() for name in text.split(",") if name.strip()]
            link.hidden = tuple(name for name in names if name in lesson.by_key)
            link.ignored += [f"hide={name}" for name in names if name not in lesson.by_key]
        elif key not in _STREAMLIT_KEYS:
            try:
                named[key] = upload.parse(controls[key], text)
            except (KeyError, ValueError):
                link.ignored.append(f"{key}={text}")
    link.present = named.pop("present", False)
    unversioned = "v" not in query and (named or link.hidden)
    version = int(named.pop("v", 1 if unversioned else versions.CURRENT))
    view = named.get("view") or versions.first_view(version, lesson.name) or next(iter(lesson.tabs))
    meant = versions.migrated(version, lesson.name, view, named)
    relevant = {*named, *lesson.views[view].defaults}
    link.chosen = _changed(lesson, {"view": view} | {k: meant[k] for k in meant if k in relevant})
    return link


def write(lesson: Lesson, link: Link, *, complete: bool) -> dict[str, str]:
    """A complete query spells out the view's defaults too, so that it outlives a change to them."""
    # An upload is one visitor's own, so a link names the default data in its place.
    shared = {key: value for key, value in link.chosen.items() if (key, value) != ("data", UPLOAD)}
    values = lesson.filled(shared)
    keys = {*_changed(lesson, shared)}
    if complete:
        keys |= {"view", *lesson.views[values["view"]].defaults}
    query = {
        key: control.spell(values[key])
        for key, control in lesson.by_key.items()
        if key in keys and values[key] is not None
    }
    if link.hidden:
        query["hide"] = ",".join(link.hidden)
    if query:
        query = {"v": str(versions.CURRENT)} | query
    return query | ({"present": "1"} if link.present else {})


def url(page_url: str, lesson: Lesson, link: Link) -> str:
    return f"{page_url}?{urlencode(write(lesson, link, complete=True), safe=',')}"


def _changed(lesson: Lesson, chosen: Values) -> dict[str, Any]:
    """What differs from the first view, and from the chosen view's defaults."""
    first = next(iter(lesson.tabs))
    usual = lesson.filled({"view": chosen.get("view", first)}) | {"view": first}
    return {key: value for key, value in chosen.items() if value != usual.get(key, value)}
