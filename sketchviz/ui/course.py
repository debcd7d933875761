"""The app's pages, and the navigation between them."""

from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl

import streamlit as st
from streamlit.navigation.page import Page

from sketchviz.lessons.common import contents, versions

_STATIC = Path(__file__).parent / "static"
_TOOLS = {"playground": "Playground", "your_data": "Your data", "topics": "Topics"}
COURSE = {
    "": {"start": "Start"}
    | {name: title for name, title in _TOOLS.items() if contents.page_file(name).exists()},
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


def show_way_back(name: str, *, present: bool) -> None:
    """From Explore to the lesson's steps."""
    query = {"v": str(versions.CURRENT), "step": "1", "present": "1"} if present else None
    with st.container(horizontal=True, horizontal_alignment="right", key="way_back"):
        st.page_link(_page(name), label="← The guided steps", query_params=query)


def show_foundations(names: list[str]) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="builds_on"):
        st.caption("Builds on", width="content")
        for name in names:
            st.page_link(_page(name), label=_TITLES[name])


def show_neighbours(name: str) -> None:
    names = page_names()
    place = names.index(name)
    with st.container(horizontal=True, horizontal_alignment="distribute", key="neighbours"):
        for before in names[:place][-1:]:
            st.page_link(_page(before), label=f"← Previous: {_TITLES[before]}")
        for after in names[place + 1 :][:1]:
            st.page_link(_page(after), label=f"**Next: {_TITLES[after]} →**")
