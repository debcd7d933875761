"""Presets, predictions and the challenge."""

import streamlit as st

from sketchviz.ui.lesson import Question
from sketchviz.ui.state import PageState


def show_presets(state: PageState) -> None:
    lesson = state.lesson
    presets = {k: preset for k, preset in enumerate(lesson.presets) if state.allows(preset.values)}
    if not presets:
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown("**Try this**", width="content")
        for k, preset in presets.items():
            st.button(preset.label, f"preset.{k}", on_click=state.start_from, args=(preset.values,))
    for preset in presets.values():
        changed = lesson.differences({**lesson.defaults, **preset.values}, state.values)
        if not set(changed) - {"seed"}:
            st.markdown(f"**{preset.label}.** {preset.note}")


def show_exercises(state: PageState) -> None:
    lesson = state.lesson
    challenge = lesson.challenge
    if challenge and not state.allows(challenge.values, challenge.free):
        challenge = None
    if not (lesson.questions or challenge):
        return
    st.header("Guess, then see")
    columns = st.columns(len(lesson.questions) + bool(challenge), border=True)
    for k, question in enumerate(lesson.questions):
        with columns[k]:
            _show_question(state, question, f"{lesson.name}.question.{k}")
    if challenge:
        with columns[-1]:
            st.markdown(f"**Challenge.** {challenge.task}")
            st.button(
                "Start again" if state.in_challenge else "Start the challenge",
                "challenge",
                on_click=lambda: state.start_from(challenge.values, challenge=True),
            )
            if state.in_challenge:
                st.caption("Each run is judged under the chart.")


def _show_question(state: PageState, question: Question, key: str) -> None:
    guess = st.radio(question.prompt, question.options, index=None, key=key)
    if guess is not None:
        verdict = "Right." if guess == question.answer else f"The answer is: {question.answer}."
        st.markdown(f"**{verdict}** {question.why}")
    if guess is not None and state.allows(question.values):
        st.button(
            "Show it in the chart",
            f"{key}.show",
            on_click=state.start_from,
            args=(question.values,),
        )
