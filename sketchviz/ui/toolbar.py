"""The buttons every lesson has: new draw, reset, pin, share and take home."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st
from streamlit.components import v2

from sketchviz.charts.standalone import joined
from sketchviz.lessons.common.problem import UPLOAD
from sketchviz.lessons.common.view import POSITION
from sketchviz.ui import classroom, exports, links, photo, stage
from sketchviz.ui.chart import static_text
from sketchviz.ui.drawing import Drawing
from sketchviz.ui.state import PageState


def show(state: PageState) -> None:
    drawing, pin = stage.finished(), state.pins.get(state.view_name)
    with st.container(horizontal=True, gap="xsmall", key="tools"):
        if "seed" in state.view.defaults and "seed" not in state.fixed:
            st.button("New draw", key="new_draw", on_click=state.new_draw)
        toggle = partial(_toggle_pin, state)
        st.button("Unpin" if pin else "Pin", "pin", on_click=toggle, disabled=not (pin or drawing))
        label = "Reset to defaults" if state.resets_past_link else "Reset"
        st.button(label, key="reset", on_click=state.reset)
        with (popover := st.popover("Share", key="tools.Share", on_change="rerun")):
            if popover.open:
                shown = stage.current().shown
                share(state, has_player=bool(shown and shown.chart.player))
        with (popover := st.popover("Take home", key="tools.Take home", on_change="rerun")):
            if popover.open:
                take_home(state, drawing)
    if pin and (shown := stage.current().shown):
        differences = pin.describe(against=shown) if shown.view_name == pin.view_name else ""
        st.caption(f"Pinned: {differences}." if differences else "Pinned. Now change a setting.")


def _toggle_pin(state: PageState) -> None:
    state.touched, drawing = True, stage.finished()
    if state.pins.pop(state.view_name, None) is None and drawing:
        state.pins[drawing.view_name] = drawing


def _option(state: PageState, name: str, default: Any) -> tuple[Any, dict[str, Any]]:
    """A value and its widget's keywords. Streamlit forgets the widgets of a closed popover."""
    value, take = state.options.get(name, default), partial(state.options.__setitem__, name)
    return value, state.widgets.bind(f"{state.lesson.name}.{name}", value, take)


def share(state: PageState, *, has_player: bool = True) -> None:
    """The link to the page as it stands, with the choices that make it an exercise."""
    lesson = state.lesson
    present, binding = _option(state, "share.present", state.link.present)
    st.toggle("For a projector", present, **binding)
    hidden, binding = _option(state, "share.hide", list(state.link.hidden))
    used = [control.key for control in lesson.applicable(state.values)]
    offered = [key for key in used if has_player or key != POSITION]
    st.multiselect(
        "Hide controls, for an exercise",
        list(dict.fromkeys([*offered, *(["view"] if len(lesson.tabs) > 1 else []), *hidden])),
        hidden,
        format_func=lambda key: lesson.by_key[key].label,
        **binding,
    )
    link = replace(state.link, present=present, hidden=tuple(hidden))
    url = links.url(classroom.page_url(), lesson, link)
    show_to_copy(url, "link")
    if state.values.get("data") == UPLOAD:
        st.caption("Your upload is not in the link, which opens on the default data.")
    if photo.shown_in(state.view):
        st.caption("Your photograph is not in the link, which opens on the bundled one.")
    if classroom.address():
        classroom.show_qr_code(url)


def show_to_copy(text: str, noun: str) -> None:
    """With a button that also works over plain http, where that of `st.code` silently fails."""
    if "copy_component" not in st.session_state:
        st.session_state["copy_component"] = v2.component(
            "sketchviz_copy",
            js=joined("copy_component.js"),
            css=static_text("copy.css"),
            isolate_styles=False,
        )
    st.session_state["copy_component"](key=f"copy_{noun}", data={"text": text, "noun": noun})


def take_home(state: PageState, drawing: Drawing | None) -> None:
    """Downloads of a finished drawing, with its pinned run. Each file is built on a click."""
    if not drawing:
        st.caption("The files are ready once the run has finished.")
        return

    def offer(label: str, build: Callable[[], str | bytes], name: str, mime: str | None) -> None:
        st.download_button(label, build, name, mime, on_click="ignore", width="stretch")

    name, pin = drawing.name, state.pins.get(drawing.view_name)
    offer("The numbers (CSV)", partial(exports.table, drawing, pin), f"{name}.csv", "text/csv")
    own = {"photo": exports.PHOTO_FILE} if drawing.photo else {}
    pinned = {**pin.values, **own} if pin else None
    script = partial(exports.script, drawing.lesson, {**drawing.values, **own}, pinned)
    offer("A script that recomputes it (Python)", script, f"{name}.py", "text/x-python")
    if drawing.upload:
        arrays = partial(exports.arrays, drawing.upload)
        offer("The data that the script reads (npz)", arrays, exports.UPLOAD_FILE, None)
    if drawing.photo:
        png = partial(exports.png, drawing.photo)
        offer("The photograph that the script reads (PNG)", png, exports.PHOTO_FILE, "image/png")
    if pin and pin.upload:
        arrays = partial(exports.arrays, pin.upload)
        offer("The data of the pinned run (npz)", arrays, exports.PINNED_UPLOAD_FILE, None)

    with st.container(border=True):
        dark, binding = _option(state, "export.dark", False)
        st.toggle("On a dark background", dark, **binding)
        present, binding = _option(state, "export.present", state.link.present)
        st.toggle("In large type, for a projector", present, **binding)
        page = partial(exports.page, drawing, pin, dark=dark, present=present)
        offer("The interactive chart (HTML)", page, f"{name}.html", "text/html")
    st.caption("For a picture, use “Save image” under the chart.")
