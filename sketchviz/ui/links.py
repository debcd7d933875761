"""Settings to and from a URL's query."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any
from urllib.parse import urlencode

from sketchviz.lessons.common import versions
from sketchviz.lessons.common.controls import Choice, Toggle, Values
from sketchviz.lessons.common.lesson import Lesson
from sketchviz.lessons.common.problem import UPLOAD
from sketchviz.ui import upload

OWN = "own"  # in the address bar alone: the data are this visitor's upload
_PRESENT = Toggle("present", "Projector")
_VERSION = Choice("v", "Version", {str(version): "" for version in versions.KNOWN})
_STREAMLIT_KEYS = ("embed", "embed_options")


@dataclass
class Link:
    chosen: dict[str, Any] = field(default_factory=dict)  # the rest follows the open view
    present: bool = False
    hidden: tuple[str, ...] = ()
    ignored: list[str] = field(default_factory=list)  # the parts that could not be read
    lost_upload: bool = False  # it was made for an upload that this session does not have


def read(lesson: Lesson, query: Mapping[str, str]) -> Link:
    """Whatever cannot be read is left at its default and listed in `ignored`."""
    link, named = Link(), {}
    controls = {**lesson.by_key, "present": _PRESENT, "v": _VERSION}
    for key, text in query.items():
        if key == "hide":
            names = [name.strip() for name in text.split(",") if name.strip()]
            link.hidden = tuple(name for name in names if name in lesson.by_key)
            link.ignored += [f"hide={name}" for name in names if name not in lesson.by_key]
        elif key not in (OWN, *_STREAMLIT_KEYS):
            try:
                named[key] = upload.parse(controls[key], text)
            except (KeyError, ValueError):
                link.ignored.append(f"{key}={text}")
    link.present = named.pop("present", False)
    if "v" in query or not query:
        version = int(named.pop("v", versions.CURRENT))
    else:  # version 1 wrote no `v`, and version 2 none for the projector alone
        version = 1 if named or link.hidden else 2
    if OWN in query or (_has_own_default(lesson) and "data" not in named):
        with suppress(KeyError, ValueError):
            named["data"] = upload.parse(lesson.by_key["data"], UPLOAD)
        link.lost_upload = named.get("data") != UPLOAD
    view = named.get("view") or versions.first_view(version, lesson.name) or next(iter(lesson.tabs))
    meant = versions.migrated(version, lesson.name, view, named)
    relevant = {*named, *lesson.views[view].defaults}
    link.chosen = {"view": view} | {key: meant[key] for key in meant if key in relevant}
    link.chosen = {key: link.chosen[key] for key in _to_name(lesson, link)}
    return link


def write(lesson: Lesson, link: Link, *, complete: bool) -> dict[str, str]:
    """A complete query spells out the view's defaults too, so that it outlives a change to them.

    It is for others, who do not have the visitor's upload, and names the default data in its place.
    """
    shared = replace(link, chosen=without_upload(link.chosen))
    own, values = shared.chosen != link.chosen, lesson.filled(shared.chosen)
    keys = {"view", *_to_name(lesson, shared)}
    if complete:
        keys |= {*lesson.views[values["view"]].defaults}
    elif _has_own_default(lesson) and not own:
        keys.add("data")
    query = {"v": str(versions.CURRENT)} | {
        key: control.spell(values[key])
        for key, control in lesson.by_key.items()
        if key in keys and values[key] is not None
    }
    if own and not complete:
        query[OWN] = "1"
    if link.hidden:
        query["hide"] = ",".join(link.hidden)
    return query | ({"present": "1"} if link.present else {})


def url(page_url: str, lesson: Lesson, link: Link) -> str:
    return f"{page_url}?{urlencode(write(lesson, link, complete=True), safe=',')}"


def without_upload(chosen: Values) -> dict[str, Any]:
    return {key: value for key, value in chosen.items() if (key, value) != ("data", UPLOAD)}


def _has_own_default(lesson: Lesson) -> bool:
    """On its own page an upload is the default data, so that Back does not lose it."""
    return lesson.name == upload.HOME_PAGE and upload.current().data is not None


def _to_name(lesson: Lesson, link: Link) -> list[str]:
    """The chosen settings that the view's defaults do not imply."""
    view = lesson.filled(link.chosen)["view"]
    usual = lesson.filled({"view": view})
    always = {"view", *(key for key in link.hidden if key not in lesson.views[view].defaults)}
    return [
        key for key, value in link.chosen.items() if key in always or value != usual.get(key, value)
    ]
