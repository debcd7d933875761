"""The visitor's upload form in their session, and the widgets that change it."""

from typing import Any

import streamlit as st

from sketchviz.lessons.common.problem import UPLOAD
from sketchviz.ui import upload
from sketchviz.ui.file_choices import MEGABYTES, Form
from sketchviz.ui.widgets import Widgets


def current_form() -> Form:
    return st.session_state.setdefault("file_form", Form())


def refresh() -> None:
    """On a fault, the last good data stay in use."""
    form = current_form()
    form.stale = True
    form.refresh()
    if form is current_form() and not form.error:
        upload.current().data = form.data
        st.session_state["current_page"].set("data", UPLOAD)
    form.stale = False


def remove() -> None:
    """Removing a file that never worked goes back to the upload before it."""
    form = current_form()
    restored = st.session_state["file_form"] = form.earlier or Form()
    restored.number = form.number + 1
    st.session_state.pop("uploader.main", None)
    if not form.earlier:
        upload.current().forget()


def _receive(role: str, file: Any) -> None:
    form = current_form()
    if role == "main":
        if file is None:
            return remove()
        earlier = form if form.data else form.earlier
        form = Form(name=file.name, number=form.number + 1, earlier=earlier)
        st.session_state["file_form"] = form
    form.files.pop(role, None)
    if file is not None:
        form.files[role] = file.getvalue()
    return refresh()


def is_shown(form: Form) -> bool:
    """False while a bundled data set is on the chart, whose results are not the file's."""
    return bool(
        form.files and (form.error or st.session_state["current_page"].values["data"] == UPLOAD)
    )


def _widgets() -> Widgets:
    return st.session_state.setdefault("file_widgets", Widgets())


def uploader(label: str, role: str) -> None:
    def identity(file: Any) -> str | None:
        return getattr(file, "file_id", None)

    # An uploader comes back empty after a visit to another page, though the form keeps its file.
    session, slot = st.session_state, f"uploader.{role}"
    shown = identity(session.get(session[slot])) if slot in session else None
    name = f"file_form.{role}" + ("" if role == "main" else f".{current_form().number}")
    binding = _widgets().bind(name, shown, lambda file: _receive(role, file), identity)
    session[slot] = binding["key"]
    st.file_uploader(label, max_upload_size=MEGABYTES, **binding)


def bound(choice: str, value: Any) -> dict[str, Any]:
    """The keywords that tie a widget showing `value` to one of the form's choices."""
    form = current_form()

    def take(chosen: Any) -> None:
        form.choices[choice] = chosen
        refresh()

    return _widgets().bind(f"file_form.{form.number}.{form.edition}.{choice}", value, take)
