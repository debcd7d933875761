"""Explore: a lesson's views and controls. page.css arranges the keyed parts for each screen."""

import inspect
from collections.abc import Callable
from functools import cache
from typing import Any

import streamlit as st

from sketchviz.charts.text import literal_markdown, to_html
from sketchviz.lessons.common import versions
from sketchviz.lessons.common.controls import Control
from sketchviz.lessons.common.lesson import Lesson
from sketchviz.lessons.common.problem import UPLOAD
from sketchviz.ui import (
    control_widgets,
    course,
    exercises,
    links,
    photo,
    spectrum_editor,
    stage,
    toolbar,
    upload,
)
from sketchviz.ui.chart import static_text
from sketchviz.ui.state import PageState, load

# The choices of sketch and solver, which never go under "More settings".
_IN_SIGHT = ("sketch", "sketches", "method", "methods", "optimiser")
_FOR_UPLOADS = {"effective_dimension": "muted", "solver_race": "race", "adaptive_size": "doubling"}


def show(lesson: Lesson) -> None:
    course.require_navigation()
    state = load(lesson)
    own_photo = photo.shown_in(state.view)
    if (pin := state.pins.get(state.view_name)) and pin.photo != own_photo:
        del state.pins[state.view_name]  # it would stand there without its credit or its file
    stage.begin(state)
    projector = static_text("projector.css") if state.link.present else ""
    st.html(f"<style>{static_text('page.css')}{static_text('nu.css')}{projector}</style>")
    st.title(state.tab.title or lesson.title, anchor=False)
    # The chart keeps its place among these whatever they hold, or it would be mounted anew.
    with st.container(key="lesson"):
        with st.container(key="intro"):
            show_link_faults(state)
        with st.container(key="switch", horizontal=True, vertical_alignment="center", gap="xsmall"):
            _show_switch(state)
        with st.container(key="stage"):
            stage.show(state)
        with st.container(key="notice"):
            show_replaced(state)
        with st.container(key="side"):
            _show_controls(state)
            toolbar.show(state)
            stage.show_clock_remarks()
        with st.container(key="under"):
            if own_photo:  # the exercises promise what the bundled photograph does
                photo.show_notice()
            else:
                exercises.show_presets(state)
                exercises.show_challenge(state)
            stage.show_notes()
            _show_uses_of_upload(state)

    if lesson.below_chart:
        lesson.below_chart()
    about = st.expander("About this view") if state.link.present else st.container()
    with about, st.container(key="reading"):
        _show_reading(state)
    course.show_neighbours(lesson.name, present=state.link.present)


def show_link_faults(state: PageState) -> None:
    if state.link.ignored:
        ignored = ", ".join(literal_markdown(part[:60]) for part in state.link.ignored[:8])
        st.warning(f"This part of the link could not be read and was ignored: {ignored}")
    if state.link.lost_upload:
        st.warning(
            "**Your upload is no longer here**: a file is kept only until the page is reloaded or "
            "closed. This shows bundled data until you upload it again."
        )


def show_replaced(state: PageState) -> None:
    """Say what a change of view, a preset or Reset has changed unasked, and offer it back."""
    now, changes = state.values, []
    for control in state.lesson.applicable(now) if state.replaced else ():
        if control.key in state.replaced:
            was, new = (control.describe(values[control.key]) for values in (state.replaced, now))
            change = f"{was} → {new}" if was != new else "replaced"
            changes.append(f"{control.label.split(':')[0]}: {change}")
    if not changes:
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        st.markdown(f"**This also changed:** {'; '.join(changes)}.", width="content")
        st.button("Put back", key="put_back", on_click=state.put_back)


def _show_uses_of_upload(state: PageState) -> None:
    if state.lesson.name == upload.HOME_PAGE and state.values["data"] == UPLOAD:
        queries = {
            name: {"v": str(versions.CURRENT), "view": view, links.OWN: "1"}
            for name, view in _FOR_UPLOADS.items()
        }
        course.show_links("Explore your upload in", queries, "upload")


def _show_switch(state: PageState) -> None:
    lesson, view = state.lesson, state.view_name
    labels = {key: tab.label for key, tab in lesson.tabs.items()}
    in_menu = [key for key, tab in lesson.tabs.items() if tab.from_paper]
    on_switch = [key for key in labels if key not in in_menu]
    if len(labels) > 1 and "view" not in state.fixed:
        shown = view if view in on_switch else None
        st.segmented_control(
            "View",
            on_switch,
            format_func=labels.__getitem__,
            default=shown,
            required=True,
            label_visibility="collapsed",
            wrap=True,
            **state.binding(lesson.by_key["view"], shown),
        )
        if in_menu:
            key = f"{lesson.name}.from_paper"
            st.menu_button(
                "From the paper" + (f": {labels[view]}" if view in in_menu else ""),
                in_menu,
                format_func=labels.__getitem__,
                key=key,
                on_click=lambda: state.set("view", st.session_state[key] or view),
            )
    if lesson.name != upload.HOME_PAGE:
        course.show_way_back(lesson.name, present=state.link.present)


def _offered(state: PageState) -> tuple[list[Control], list[Control]]:
    """The main controls and the others. The player is the swept setting's only control."""
    withheld = {"view", state.view.swept, *state.fixed}
    controls = [c for c in state.lesson.applicable(state.values) if c.key not in withheld]
    main = [c for c in controls if c.has_widget and c.key in (*state.tab.main, *_IN_SIGHT)]
    return main, [c for c in controls if c.has_widget and c not in main]


def _show_controls(state: PageState) -> None:
    lesson, values = state.lesson, state.values
    main, others = _offered(state)
    with st.container():
        if lesson.above_controls and "data" not in state.fixed:
            lesson.above_controls()
    with st.container(key="controls"):
        for control in main:
            value = values[control.key]
            control_widgets.show(control, value, **state.binding(control, value))
    with st.container(key="spectrum"):
        spectrum_editor.show(state)
    with st.container():
        if others:
            more = st.expander("More settings", key=f"{lesson.name}.more", on_change="rerun")
            for control in others if more.open else ():
                with more:
                    value = values[control.key]
                    control_widgets.show(control, value, **state.binding(control, value))


def _show_reading(state: PageState) -> None:
    lesson = state.lesson
    st.html(f"<p>{to_html(state.tab.intro)}</p>")
    if lesson.algorithms:
        section = st.expander("The algorithm", key=f"{lesson.name}.algorithm", on_change="rerun")
        for algorithm in lesson.algorithms if section.open else ():
            steps = "".join(f"<li>{to_html(step)}</li>" for step in algorithm.steps)
            section.html(f"<p><b>{to_html(algorithm.name)}</b></p><ol>{steps}</ol>")
            section.code("\n\n".join(map(_source, algorithm.functions)), language="python")
    if lesson.mathematics:
        section = st.expander("The mathematics", key=f"{lesson.name}.maths", on_change="rerun")
        if section.open:
            section.markdown(lesson.mathematics)
    if lesson.source:
        st.caption(f"Source: {lesson.source}")
    if lesson.builds_on:
        course.show_links("Builds on", {name: {} for name in lesson.builds_on}, "builds_on")


@cache
def _source(function: Callable[..., Any]) -> str:
    return f"# {function.__module__}\n{inspect.getsource(function)}"
