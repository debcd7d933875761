"""Settings to and from a URL's query."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlencode

from sketchviz.lessons.common.problem import UPLOAD
from sketchviz.lessons.common.view import FORMAT_VERSION
from sketchviz.ui.controls import Toggle
from sketchviz.ui.lesson import Lesson

_PRESENT = Toggle("present", "Projector")
_STREAMLIT_KEYS = ("embed", "embed_options")


@dataclass
class Link:
    values: dict[str, Any]
    present: bool = False
    hidden: tuple[str, ...] = ()
    ignored: list[str] = field(default_factory=list)  # the parts that could not be read


def read(lesson: Lesson, query: Mapping[str, str]) -> Link:
    """Whatever cannot be read is left at its default and listed in `ignored`."""
    link = Link(dict(lesson.defaults))
    for key, text in query.items():
        try:
            if key == "present":
                link.present = _PRESENT.parse(text)
            elif key == "hide":
                names = [name.strip() for name in text.split(",") if name.strip()]
                link.hidden = tuple(name for name in names if name in lesson.by_key)
                link.ignored += [f"hide={name}" for name in names if name not in lesson.by_key]
            elif key not in _STREAMLIT_KEYS and (key, text) != ("v", str(FORMAT_VERSION)):
                link.values[key] = lesson.by_key[key].parse(text)
        except (KeyError, ValueError):
            link.ignored.append(f"{key}={text}")
    return link


def write(lesson: Lesson, link: Link, *, complete: bool) -> dict[str, str]:
    """A complete query spells out defaults too, so that it outlives a change to them."""
    query = {"v": str(FORMAT_VERSION)} if complete else {}
    for key, control in lesson.by_key.items():
        # An upload is one visitor's own, so a link names the default data in its place.
        value = (
            lesson.defaults[key]
            if (key, link.values[key]) == ("data", UPLOAD)
            else link.values[key]
        )
        if complete or value != lesson.defaults[key]:
            query[key] = control.spell(value)
    if link.present:
        query["present"] = "1"
    if link.hidden:
        query["hide"] = ",".join(link.hidden)
    return query


def url(page_url: str, lesson: Lesson, link: Link) -> str:
    return f"{page_url}?{urlencode(write(lesson, link, complete=True), safe=',')}"
