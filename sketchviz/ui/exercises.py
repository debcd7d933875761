"""Presets and the challenge."""

import streamlit as st

from sketchviz.charts.text import to_markdown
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


def show_challenge(state: PageState) -> None:
    """Its task. The verdict on each run stands right under the chart."""
    challenge = state.tab.challenge
    if not (challenge and state.allows(challenge.values, challenge.free)):
        return
    st.markdown(f"**Challenge.** {to_markdown(challenge.task)}")
    st.button(
        "Start again" if state.challenged == state.view_name else "Start the challenge",
        "challenge",
        on_click=lambda: state.start_from(challenge.values, challenge=True),
    )
