"""The visitor's upload form in their session, and the widgets that change it."""

from typing import Any

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from sketchviz.lessons.common.problem import UPLOAD
from sketchviz.ui import upload
from sketchviz.ui.file_choices import MEGABYTES, WHY_LIMITED, Form
from sketchviz.ui.widgets import Widgets


def current_form() -> Form:
    return st.session_state.setdefault("file_form", Form())


def refresh() -> None:
    """On a fault, the last good data stay in use."""
    form = current_form()
    form.stale = True
    form.refresh()
    if form is current_form() and not form.error:
        upload.current().data, upload.current().name = form.data, form.description()
        if page := st.session_state.get("current_page"):  # unless the visitor has moved on
            page.set("data", UPLOAD)
    form.stale = False


def remove() -> None:
    """Removing a file that never worked goes back to the upload before it."""
    form = current_form()
    restored = st.session_state["file_form"] = form.earlier or Form()
    restored.number = form.number + 1
    if not form.earlier:
        upload.current().forget()


def remove_target() -> None:
    current_form().files.pop("target", None)
    refresh()


def _receive(role: str, file: Any) -> None:
    if file is None:
        return
    form = current_form()
    if role == "main":
        earlier = form if form.data else form.earlier
        form = Form(name=file.name, number=form.number + 1, earlier=earlier)
    else:
        form.target_file_name = file.name
    form.files[role], form.stale = file.getvalue(), True
    st.session_state["file_form"] = form
    # Streamlit would hold its own copy until the visitor leaves.
    manager = getattr(run := get_script_run_ctx(), "uploaded_file_mgr", None)
    if run and manager:
        manager.remove_file(run.session_id, file.file_id)
    refresh()


def is_shown(form: Form) -> bool:
    """False while a bundled data set is on the chart, whose results are not the file's."""
    return bool(
        form.files and (form.error or st.session_state["current_page"].values["data"] == UPLOAD)
    )


def _widgets() -> Widgets:
    return st.session_state.setdefault("file_widgets", Widgets())


def uploader(label: str, role: str) -> None:
    """Empties once it has handed its file over.

    One that kept it would report a removal before each replacement, and lose the earlier upload.
    """
    binding = _widgets().bind(
        f"file_form.{role}",
        None,
        lambda file: _receive(role, file),
        lambda file: getattr(file, "file_id", None),
    )
    st.file_uploader(label, max_upload_size=MEGABYTES, help=WHY_LIMITED, **binding)


def bound(choice: str, value: Any) -> dict[str, Any]:
    """The keywords that tie a widget showing `value` to one of the form's choices."""
    form = current_form()

    def take(chosen: Any) -> None:
        form.choices[choice] = chosen
        refresh()

    return _widgets().bind(f"file_form.{form.number}.{form.edition}.{choice}", value, take)
