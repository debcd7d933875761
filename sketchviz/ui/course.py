"""The pages in teaching order, and the navigation between them."""

import runpy
from functools import cache
from pathlib import Path

import streamlit as st
from streamlit.navigation.page import Page

from sketchviz.lessons.common import versions
from sketchviz.site_folder import site_folder

COURSE = {
    "": {"start": "Start"},
    "The course": {
        "ridge": "1 · Ridge regression",
        "sketches": "2 · Sketches",
        "effective_dimension": "3 · Effective dimension",
        "spectrum": "4 · The sketch’s stretch",
        "preconditioning": "5 · Preconditioning",
        "solver_race": "6 · The race",
        "adaptive_size": "7 · Doubling the sketch",
        "recovery": "8 · Choosing directions",
    },
    "Deeper": {
        "refreshed": "A new sketch each step",
        "best_size": "The best sketch size",
        "leverage": "Rows that matter",
        "wide_ridge": "Columns that matter",
        "nonsmooth": "Losses with corners",
    },
    "Practice": {"your_data": "Your data"},
}
_TITLES = {name: title for part in COURSE.values() for name, title in part.items()}


def _script(name: str) -> Path:
    return site_folder() / "pages" / f"{name}.py"


def page_names() -> list[str]:
    return list(_TITLES)


def _page(name: str) -> Page:
    if name == "start":
        return st.Page(_script(name), title=_TITLES[name], default=True)
    return st.Page(_script(name), title=_TITLES[name], url_path=name)


def navigation() -> Page:
    st.session_state["navigation_ready"] = True
    st.set_page_config(layout="wide", page_icon=Path(__file__).parent / "static" / "icon.svg")
    pages = {part: list(map(_page, names)) for part, names in COURSE.items()}
    return st.navigation(pages, position="top")


def require_navigation() -> None:
    """A server's first request, if it goes straight to a page, skips app.py."""
    if "navigation_ready" not in st.session_state:
        navigation()
        st.rerun()


@cache
def _question(name: str) -> str:
    return runpy.run_path(str(_script(name)))["LESSON"].title


def show_way_in() -> None:
    with st.container(key="way_in"):
        st.page_link(_page(page_names()[1]), label="Start the course →", width="stretch")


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
            st.page_link(_page(after), label=f"**Next: {_question(after)} →**")
