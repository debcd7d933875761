"""A small plot of the spectrum beside the controls, whose points can be dragged."""

from contextlib import suppress

import numpy as np
import streamlit as st
from streamlit.components import v2

from sketchviz.arrays import Array
from sketchviz.lessons.common.progress import SettingsError
from sketchviz.lessons.common.shared_controls import SPECTRUM
from sketchviz.lessons.common.spectrum import (
    GENERATED,
    LOWEST_DECADE,
    SpectrumSettings,
    parse_shape,
    spell_shape,
)
from sketchviz.theory.dimension import effective_dimension
from sketchviz.ui.chart import static_text
from sketchviz.ui.state import PageState

_KEY = "spectrum_editor"
_PLACES = np.array([0, 0.2, 0.4, 0.7, 1])  # of the points, until a shape is drawn
_MOST_DRAWN = 128


def _plotted(state: PageState) -> tuple[SpectrumSettings, float] | None:
    """The settings whose spectrum is plotted, with ν if it has an effect and otherwise 0."""
    values = state.values
    settings = state.view.settings_from(values)
    applicable = {control.key for control in state.lesson.applicable(values)}
    generated = isinstance(settings, SpectrumSettings) and settings.data in GENERATED
    if generated and "data" in applicable and "shape" in state.lesson.by_key:
        return settings, values["nu"] if "nu" in applicable else 0
    return None


def show(state: PageState) -> None:
    if not (plotted := _plotted(state)):
        return
    settings, nu = plotted
    try:
        sigma = settings.spectrum()
    except SettingsError:
        return  # the figure's place says why
    places, heights = np.linspace(0, 1, sigma.size), np.log10(np.maximum(sigma, 1e-99))
    points = parse_shape(settings.shape) if settings.data == "drawn" else _along(places, heights)
    drawn = slice(None, None, -(-sigma.size // _MOST_DRAWN))
    data = {
        "curve": np.column_stack([places, heights])[drawn].round(3).tolist(),
        "points": [] if {c.key for c in SPECTRUM} & {*state.fixed} else points.tolist(),
        "count": sigma.size,
        "nu": nu,
        "effective": nu and effective_dimension(sigma, nu),
        "lowest": LOWEST_DECADE,
    }

    def take() -> None:
        with suppress(TypeError, ValueError):  # it comes from the browser
            shape = spell_shape(st.session_state[_KEY]["points"])
            state.set("shape", state.lesson.by_key["shape"].parse(shape))
            state.set("data", "drawn")

    if f"{_KEY}.component" not in st.session_state:
        st.session_state[f"{_KEY}.component"] = v2.component(
            "sketchviz_spectrum", js=static_text("spectrum.js"), isolate_styles=False
        )
    st.session_state[f"{_KEY}.component"](key=_KEY, data=data, on_points_change=take)
    if settings.typed_count not in (0, sigma.size):
        fate = "the rest are 0" if settings.typed_count < sigma.size else "the largest are used"
        st.caption(
            f"You typed {settings.typed_count} values and this matrix has {sigma.size}: {fate}."
        )


def _along(places: Array, heights: Array) -> Array:
    """Points on the curve. If it soon leaves the plot, they crowd where it can be seen."""
    leaves = np.append(places[heights < LOWEST_DECADE], 1)[0]
    chosen = np.append(_PLACES[:-1] * np.clip(leaves / _PLACES[-2], 0.45, 1), 1)
    return np.column_stack([chosen, np.interp(chosen, places, heights).clip(LOWEST_DECADE, 0)])
