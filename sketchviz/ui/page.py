"""Lay a lesson out."""

from typing import Any

import streamlit as st

from sketchviz.charts.text import literal_markdown
from sketchviz.ui import course, exercises, stage, startup, toolbar
from sketchviz.ui.chart import static_text
from sketchviz.ui.controls import Control
from sketchviz.ui.lesson import Lesson
from sketchviz.ui.state import PageState, load

_PROJECTOR_CSS = ".st-key-sentence p { font-size: 1.3rem !important; }"


def show(lesson: Lesson) -> None:
    course.require_navigation()
    startup.limit_threads()
    state = load(lesson)
    present = state.link.present
    intro = lesson.view_intros.get(state.values["view"], lesson.intro)
    stage.begin(state)

    st.html(f"<style>{static_text('page.css')}{_PROJECTOR_CSS * present}</style>")
    st.title(lesson.title, anchor=False)
    # The chart keeps its place in the page whatever is shown here, or it would be mounted anew.
    with st.container():
        if not present:
            st.markdown(intro)
        if state.link.ignored:
            parts = ", ".join(literal_markdown(part[:60]) for part in state.link.ignored[:8])
            st.warning(f"This part of the link could not be read and was ignored: {parts}")

    left, right = st.columns([3.3, 1], gap="medium")
    with left:  # first, so that the browser draws the chart while the rest is being sent
        with st.container():
            _show_switch(state)
        stage.show(state)
        exercises.show_presets(state)
    with right:
        if lesson.above_controls:
            lesson.above_controls()
        _show_controls(state)
        toolbar.show(state)

    if lesson.below_chart:
        lesson.below_chart()
    with st.expander("About this lesson") if present else st.container():
        if present:
            st.markdown(intro)
        exercises.show_exercises(state)
        if lesson.mathematics:
            with st.expander("The mathematics"):
                st.markdown(lesson.mathematics)
        if lesson.source:
            st.caption(f"Source: {lesson.source}")
    startup.warm_up()


def _show_switch(state: PageState) -> None:
    lesson = state.lesson
    if len(lesson.views) > 1 and "view" not in state.link.hidden:
        st.segmented_control(
            "View",
            list(lesson.views),
            format_func=lambda key: lesson.views[key].label,
            default=state.values["view"],
            required=True,
            label_visibility="collapsed",
            wrap=True,
            **_binding(state, lesson.by_key["view"]),
        )


def _show_controls(state: PageState) -> None:
    lesson, values = state.lesson, state.values
    controls = [c for c in lesson.applicable(values) if c.key not in state.link.hidden]
    main = [c for c in controls if c.key in lesson.main[values["view"]]]
    with st.container(key="controls"):
        for control in main:
            control.widget(values[control.key], **_binding(state, control))
    with st.container():
        if len(main) < len(controls):
            with st.expander("More settings"):
                for control in controls[len(main) :]:
                    control.widget(values[control.key], **_binding(state, control))
        if inherited := [c.key for c in controls if c.key in state.inherited]:
            st.caption(f"Carried over from another page: {lesson.describe(values, inherited)}.")


def _binding(state: PageState, control: Control) -> dict[str, Any]:
    key = state.widget_key(control.key)

    def report() -> None:
        state.report(control.key, key, control.from_widget(st.session_state[key]))

    return {"key": key, "on_change": report, "help": control.help}
