"""The app's pages, and the navigation between them."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl

import streamlit as st
from streamlit.navigation.page import Page

from sketchviz.lessons.common import contents, versions

_STATIC = Path(__file__).parent / "static"
COURSE = {
    "": {
        "start": "Start",
        "playground": "Playground",
        "your_data": "Your data",
        "topics": "Topics",
    },
    "Course": {name: contents.title(name) for name in contents.CORE if name != "start"},
    "Deeper": contents.DEEPER,
}
_TITLES = {name: title for part in COURSE.values() for name, title in part.items()}


def page_names() -> list[str]:
    """The pages that have views to explore."""
    return [*contents.LESSONS, "your_data"]


def _page(name: str) -> Page:
    place: dict[str, Any] = {"default": True} if name == "start" else {"url_path": name}
    return st.Page(contents.page_file(name), title=_TITLES[name], **place)


def navigation() -> Page:
    st.session_state["navigation_ready"] = True
    st.logo(_STATIC / "logo.svg", size="large")
    pages = {part: list(map(_page, names)) for part, names in COURSE.items()}
    chosen = st.navigation(pages, position="top")
    title = f"{chosen.title} · sketchviz"
    st.set_page_config(page_title=title, layout="wide", page_icon=_STATIC / "icon.svg")
    return chosen


def require_navigation() -> None:
    """A server's first request, if it goes straight to a page, skips app.py."""
    if "navigation_ready" not in st.session_state:
        navigation()
        st.rerun()


def follow(link: Any) -> None:
    """Open the page and query that a component asks for, without a reload."""
    if isinstance(link, dict) and (name := str(link.get("page"))) in _TITLES:
        query = parse_qsl(str(link.get("query", "")))
        own = {key: value for key, value in query if not key.lower().startswith("embed")}
        st.switch_page(_page(name), query_params=own)


def _link_to_steps(name: str, label: str, present: bool) -> None:
    """A projector stays one. Version 3's link without a view opens a lesson's first step."""
    query = {"v": str(versions.CURRENT), "present": "1"} if present else None
    st.page_link(_page(name), label=label, query_params=query)


def show_way_back(name: str, *, present: bool) -> None:
    """From Explore to the lesson's steps."""
    with st.container(horizontal=True, horizontal_alignment="right", key="way_back"):
        _link_to_steps(name, "← The guided steps", present)


def show_links(caption: str, queries: Mapping[str, dict[str, str]], key: str) -> None:
    """A row of links, one to each page in `queries`."""
    with st.container(
        horizontal=True, vertical_alignment="center", gap="xsmall", key=f"links_{key}"
    ):
        st.caption(caption, width="content")
        for name, query in queries.items():
            st.page_link(_page(name), label=_TITLES[name], query_params=query or None)


def show_neighbours(name: str, *, present: bool) -> None:
    names = page_names()
    place = names.index(name)
    with st.container(horizontal=True, horizontal_alignment="distribute", key="neighbours"):
        for before in names[:place][-1:]:
            _link_to_steps(before, f"← Previous: {_TITLES[before]}", present)
        for after in names[place + 1 :][:1]:
            _link_to_steps(after, f"**Next: {_TITLES[after]} →**", present)
