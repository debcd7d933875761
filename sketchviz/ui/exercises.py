"""Presets, predictions and the challenge."""

import streamlit as st

from sketchviz.charts.text import to_markdown
from sketchviz.lessons.common.lesson import Question
from sketchviz.lessons.common.view import POSITION
from sketchviz.ui.state import PageState


def show_presets(state: PageState) -> None:
    lesson = state.lesson
    presets = {
        k: preset for k, preset in enumerate(state.tab.presets) if state.allows(preset.values)
    }
    if not presets:
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown("**Try this**", width="content")
        for k, preset in presets.items():
            st.button(preset.label, f"preset.{k}", on_click=state.start_from, args=(preset.values,))
    for preset in presets.values():
        changed = lesson.differences(state.wanted(preset.values), state.values)
        if not set(changed) - {"seed", POSITION}:
            st.markdown(f"**{preset.label}.** {to_markdown(preset.note)}")


def show_exercises(state: PageState) -> None:
    lesson = state.lesson
    questions, challenge = state.tab.questions, state.tab.challenge
    if challenge and not state.allows(challenge.values, challenge.free):
        challenge = None
    if not (questions or challenge):
        return
    st.header("Guess, then see")
    columns = st.columns(len(questions) + bool(challenge), border=True)
    for k, question in enumerate(questions):
        with columns[k]:
            _show_question(state, question, f"{lesson.name}.{state.view_name}.question.{k}")
    if challenge:
        with columns[-1]:
            st.markdown(f"**Challenge.** {to_markdown(challenge.task)}")
            st.button(
                "Start again" if state.challenged == state.view_name else "Start the challenge",
                "challenge",
                on_click=lambda: state.start_from(challenge.values, challenge=True),
            )
            if state.challenged == state.view_name:
                st.caption("Each run is judged under the chart.")


def _show_question(state: PageState, question: Question, key: str) -> None:
    guess = st.radio(to_markdown(question.prompt), question.options, None, to_markdown, key)
    if guess is not None:
        verdict = "Right." if guess == question.answer else f"The answer is: {question.answer}."
        st.markdown(to_markdown(f"**{verdict}** {question.why}"))
    if guess is not None and state.allows(question.values):
        st.button(
            "Show it in the chart",
            f"{key}.show",
            on_click=state.start_from,
            args=(question.values,),
        )
