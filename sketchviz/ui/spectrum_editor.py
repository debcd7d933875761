"""The playground's spectrum editor, small, beside a lesson's controls."""

import streamlit as st
from streamlit.components import v2

from sketchviz.charts.plot import listed
from sketchviz.charts.standalone import browser_text, joined
from sketchviz.lessons.common.progress import SettingsError
from sketchviz.lessons.common.shared_controls import SPECTRUM
from sketchviz.lessons.common.spectrum import GENERATED, SpectrumSettings
from sketchviz.ui.state import PageState

_KEY = "spectrum_editor"


def show(state: PageState) -> None:
    values = state.values
    settings = state.view.settings_from(values)
    applicable = {control.key for control in state.lesson.applicable(values)}
    generated = isinstance(settings, SpectrumSettings) and settings.data in GENERATED
    if not (generated and "data" in applicable and "shape" in state.lesson.by_key):
        return
    try:
        sigma = settings.spectrum()
    except SettingsError:
        return  # the figure's place says why
    data = {
        "sigma": listed(sigma),
        "shape": settings.shape if settings.data == "drawn" else None,
        "listed": settings.typed_count == sigma.size,
        "nu": values["nu"] if "nu" in applicable else None,  # it has a slider of its own
        "movable": [] if {control.key for control in SPECTRUM} & {*state.fixed} else ["shape"],
    }

    def take() -> None:
        if isinstance(drawn := st.session_state[_KEY].get("drawn"), dict):
            state.set_from_figure(
                {key: drawn[key] for key in ("shape", "data", "typed") if key in drawn}
            )

    if f"{_KEY}.component" not in st.session_state:
        st.session_state[f"{_KEY}.component"] = v2.component(
            "sketchviz_spectrum",
            js=joined("spectrum_component.js"),
            css=browser_text("spectrum_editor.css"),
            isolate_styles=False,
        )
    st.session_state[f"{_KEY}.component"](key=_KEY, data=data, on_drawn_change=take)
    if settings.typed_count not in (0, sigma.size):
        fate = "the rest are 0" if settings.typed_count < sigma.size else "the largest are used"
        st.caption(
            f"You typed {settings.typed_count} values and this matrix has {sigma.size}: {fate}."
        )
