"""The pages in teaching order, and the navigation between them."""

from pathlib import Path
from typing import NamedTuple

import streamlit as st
from streamlit.navigation.page import Page

from sketchviz.site_folder import site_folder


class Entry(NamedTuple):
    name: str
    title: str
    teaser: str


COURSE = {
    "Foundations": [
        Entry("sketches", "Sketches", "What S looks like, and when each kind fails."),
        Entry("effective_dimension", "Effective dimension", "Why m need not grow with d."),
        Entry("spectrum", "The sketch’s spectrum", "Marchenko–Pastur and its relatives."),
    ],
    "Solvers": [
        Entry("solver_race", "Solver race", "Error against iterations and against time."),
        Entry("adaptive_size", "Adaptive sketch size", "Double m until it is enough."),
        Entry("refreshed", "Refreshed sketches", "Does a new sketch each step help?"),
        Entry("best_size", "The best sketch size", "Where set-up and iterations balance."),
    ],
    "Subspaces": [
        Entry("recovery", "Recovery", "Oblivious against adaptive directions."),
        Entry("nonsmooth", "Non-smooth losses", "Recovery without a gradient."),
    ],
    "Sampling": [
        Entry("wide_ridge", "Wide ridge regression", "Which columns to keep."),
        Entry("leverage", "Leverage and acceleration", "Which rows to keep, and what it saves."),
    ],
    "Practice": [Entry("your_data", "Your data", "Would sketching pay on your matrix?")],
}


def _script(name: str) -> Path:
    return site_folder() / "pages" / f"{name}.py"


def page_names() -> list[str]:
    return ["start", *(entry.name for entries in COURSE.values() for entry in entries)]


def _page(entry: Entry) -> Page:
    return st.Page(_script(entry.name), title=entry.title, url_path=entry.name)


def navigation() -> Page:
    st.session_state["navigation_ready"] = True
    st.set_page_config(layout="wide", page_icon=Path(__file__).parent / "static" / "icon.svg")
    pages = {"": [st.Page(_script("start"), title="Start", default=True)]}
    pages |= {part: list(map(_page, entries)) for part, entries in COURSE.items()}
    return st.navigation(pages, position="top")


def require_navigation() -> None:
    """A server's first request, if it goes straight to a page, skips app.py."""
    if "navigation_ready" not in st.session_state:
        navigation()
        st.rerun()


def show_route() -> None:
    st.header("The route through the lessons")
    for column, (part, entries) in zip(
        st.columns(len(COURSE), border=True), COURSE.items(), strict=True
    ):
        with column:
            st.markdown(f"**{part}**")
            for entry in entries:
                st.page_link(_page(entry), label=f"{entry.title} →")
                st.caption(entry.teaser)
