"""Lay a lesson out. page.css arranges the keyed parts for a wide screen and for a phone."""

import inspect
from collections.abc import Callable
from functools import cache
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from sketchviz.charts.text import literal_markdown, to_html
from sketchviz.lessons.common.controls import Control
from sketchviz.lessons.common.lesson import Lesson
from sketchviz.ui import (
    control_widgets,
    course,
    exercises,
    glossary,
    spectrum_editor,
    stage,
    toolbar,
)
from sketchviz.ui.chart import static_text
from sketchviz.ui.state import PageState, load


def show(lesson: Lesson) -> None:
    course.require_navigation()
    state = load(lesson)
    stage.begin(state)
    _show_the_rest(state, _show_figure(state))


def _show_figure(state: PageState) -> DeltaGenerator:
    lesson = state.lesson
    projector = static_text("projector.css") if state.link.present else ""
    st.html(f"<style>{static_text('page.css')}{projector}</style>")
    st.title(state.tab.title or lesson.title, anchor=False)
    # The chart keeps its place among these whatever they hold, or it would be mounted anew.
    with (around := st.container(key="lesson")):
        with st.container(key="intro"):
            _show_intro(state)
        with st.container(key="switch", horizontal=True, vertical_alignment="center", gap="xsmall"):
            _show_switch(state)
        with st.container(key="stage"):
            stage.show(state)
    return around


def _show_the_rest(state: PageState, around: DeltaGenerator) -> None:
    lesson = state.lesson
    with around:
        with st.container(key="side"):
            _show_controls(state)
            toolbar.show(state)
            stage.show_clock_remarks()
        with st.container(key="under"):
            _show_key(state)
            stage.show_remarks(state)
            exercises.show_presets(state)

    if lesson.below_chart:
        lesson.below_chart()
    with st.expander("About this lesson") if state.link.present else st.container():
        _show_reading(state)
    course.show_neighbours(lesson.name)


def _show_intro(state: PageState) -> None:
    tab, terms = state.tab, glossary.of(state.lesson.name)
    words = "" if state.link.present else f"<p>{terms.marked(tab.intro)}</p>"
    if tab.formula:
        parts = (
            f"<span><b>{to_html(t)}</b><small>{to_html(c)}</small></span>" for t, c in tab.formula
        )
        words += f'<p class="sv-formula">{"".join(parts)}</p>'
    if words:
        st.html(words)
    if state.link.ignored:
        ignored = ", ".join(literal_markdown(part[:60]) for part in state.link.ignored[:8])
        st.warning(f"This part of the link could not be read and was ignored: {ignored}")


def _show_switch(state: PageState) -> None:
    lesson, view = state.lesson, state.view_name
    labels = {key: tab.label for key, tab in lesson.tabs.items()}
    in_menu = [key for key, tab in lesson.tabs.items() if tab.from_paper]
    on_switch = [key for key in labels if key not in in_menu]
    if len(labels) > 1 and "view" not in state.link.hidden:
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
    if lesson.builds_on:
        course.show_foundations(list(lesson.builds_on))


def _offered(state: PageState) -> tuple[list[Control], list[Control]]:
    """The main controls and the others. The player is the swept setting's only control."""
    withheld = {"view", state.view.swept, *state.link.hidden}
    controls = [c for c in state.lesson.applicable(state.values) if c.key not in withheld]
    main = [c for c in controls if c.has_widget and c.key in state.tab.main]
    return main, [c for c in controls if c.has_widget and c not in main]


def _show_controls(state: PageState) -> None:
    lesson, values = state.lesson, state.values
    main, others = _offered(state)
    with st.container():
        if lesson.above_controls:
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
        if inherited := [c.key for c in lesson.applicable(values) if c.key in state.inherited]:
            st.caption(f"Carried over from another page: {lesson.describe(values, inherited)}.")


def _show_key(state: PageState) -> None:
    tab, shown = state.tab, stage.current().shown
    texts = [tab.title or state.lesson.title, tab.intro, *(term for term, _ in tab.formula)]
    texts += glossary.words_in(shown.chart) if shown else []
    texts += spectrum_editor.words(state)
    for control in _offered(state)[0]:
        texts += [control.label, control.describe(state.values[control.key])]
    st.html(glossary.key(state.lesson.name, tuple(texts)))


def _show_reading(state: PageState) -> None:
    lesson, terms = state.lesson, glossary.of(state.lesson.name)
    if state.link.present:
        st.html(f"<p>{terms.marked(state.tab.intro)}</p>")
    exercises.show_exercises(state)
    if lesson.algorithms:
        section = st.expander("The algorithm", key=f"{lesson.name}.algorithm", on_change="rerun")
        for algorithm in lesson.algorithms if section.open else ():
            steps = "".join(f"<li>{terms.marked(step)}</li>" for step in algorithm.steps)
            section.html(f"<p><b>{to_html(algorithm.name)}</b></p><ol>{steps}</ol>")
            section.code("\n\n".join(map(_source, algorithm.functions)), language="python")
    if lesson.mathematics:
        section = st.expander("The mathematics", key=f"{lesson.name}.maths", on_change="rerun")
        if section.open:
            section.markdown(lesson.mathematics)
    if lesson.source:
        st.caption(f"Source: {lesson.source}")
    if lesson.takeaway:
        st.html(f'<p class="sv-remember"><b>Remember.</b> {terms.marked(lesson.takeaway)}</p>')


@cache
def _source(function: Callable[..., Any]) -> str:
    return f"# {function.__module__}\n{inspect.getsource(function)}"
