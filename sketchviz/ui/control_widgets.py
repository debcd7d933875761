"""The Streamlit widget for each kind of control."""

from functools import singledispatch
from typing import Any

import streamlit as st

from sketchviz.lessons.common.controls import (
    Choice,
    Choices,
    Control,
    Ladder,
    Number,
    Slider,
    Text,
    Toggle,
)
from sketchviz.ui import upload


@singledispatch
def show(control: Control, value: Any, **common: Any) -> None:
    """Draw the control at `value`. `common` are the keywords that every widget takes."""
    raise TypeError(f"{control.key} is set by dragging in a figure.")


@show.register
def _slider(control: Slider, value: Any, **common: Any) -> None:
    st.slider(control.label, control.low, control.high, value, control.step, "%g", **common)


@show.register
def _number(control: Number, value: Any, **common: Any) -> None:
    st.number_input(control.label, control.low, control.high, value, control.step, **common)


@show.register
def _ladder(control: Ladder, value: Any, **common: Any) -> None:
    # Streamlit matches floats only to 1e-9, and options by their labels. So it is given text,
    # and a value between rungs is labelled in full.
    labels = {str(rung): control.describe(rung) for rung in control.rungs}
    options = [str(rung) for rung in sorted({*control.rungs, value})]
    shown = next(option for option in options if float(option) == value)
    st.select_slider(control.label, options, shown, lambda text: labels.get(text, text), **common)


@show.register
def _choice(control: Choice, value: Any, **common: Any) -> None:
    labels = control.offered()
    codes = [code for code in labels if not upload.is_missing(control, code)]
    place = codes.index(control.shown_as(value))
    st.selectbox(control.label, codes, place, labels.__getitem__, **common)


@show.register
def _choices(control: Choices, value: Any, **common: Any) -> None:
    codes, label_of = list(control.options), control.options.__getitem__
    st.multiselect(control.label, codes, value, label_of, wrap=True, select_all=False, **common)


@show.register
def _toggle(control: Toggle, value: Any, **common: Any) -> None:
    st.toggle(control.label, value, **common)


@show.register
def _text(control: Text, value: Any, **common: Any) -> None:
    st.text_area(control.label, value, max_chars=control.longest, **common)
