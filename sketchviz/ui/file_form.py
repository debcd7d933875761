"""Upload a file, see how it was read, and choose its columns."""

import re
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
import streamlit as st

from sketchviz.charts.text import literal_cell, literal_markdown
from sketchviz.files.options import DECIMALS, DELIMITERS
from sketchviz.files.table import Table
from sketchviz.lessons.your_data.data import BUNDLED, TARGETS, Fit, Settings, corner, fitted
from sketchviz.ui import stage, upload, worker
from sketchviz.ui.file_choices import WHY_LIMITED, Form
from sketchviz.ui.file_session import (
    bound,
    current_form,
    is_shown,
    refresh,
    remove,
    remove_target,
    uploader,
)

_PREVIEW_ROWS, _PREVIEW_COLUMNS = 6, 40
_MOST_LISTED = 2000  # columns in a drop-down list
_LABELS = {
    "--drop-incomplete": "Leave out incomplete rows",
    "--drop": "Columns to leave out",
    "--columns": "Columns to keep",
    "--ignore-rows": "Rows to leave out",
    "--header": "Header row",
    "--delimiter": "Delimiter",
    "--decimal": "Decimal mark",
    "--encoding": "Encoding",
    "--sheet": "Sheet or array",
}
_EXAMPLES = {"--columns": "all; or age, 4-9", "--ignore-rows": "none; or 2, 50-80"}


def _in_page_words(message: str) -> str:
    """Messages name command-line flags and quote the visitor's text, so show them unformatted."""
    flags = "|".join(_LABELS)
    return re.sub(
        rf"""('.*?'|".*?")|({flags})\b""", lambda m: m[1] or f"“{_LABELS[m[2]]}”", message
    )


def show_uploader() -> None:
    form = current_form()
    uploader("Upload a table or matrix", "main")
    if form.stale:  # the visitor did something else, and so cut short the run that was reading
        refresh()
        st.rerun()
    if form.error:
        code = st.session_state["current_page"].values["data"]
        shown = literal_markdown(_data_name(code, upload.current().name))
        st.error(
            f"{literal_markdown(form.name)} is not in use yet: see why below the chart. The chart "
            f"still shows {shown}."
        )
        if form.earlier:
            st.caption(f"Your earlier upload, {literal_markdown(form.earlier.name)}, is kept.")
    elif is_shown(form):
        st.caption(f"Read {literal_markdown(form.name)}. Check its columns below the chart.")


def _data_name(code: str, upload_name: str) -> str:
    return f"{BUNDLED[code]}, target {TARGETS[code]}" if code in BUNDLED else upload_name


def show_details() -> None:
    form, code = current_form(), st.session_state["current_page"].values["data"]
    left, right = st.columns([3, 2], gap="large")
    with left:
        st.header("How the data were read")
        if is_shown(form):
            with st.container():  # so that a new note does not move, and thus close, the options
                _show_choices(form)
            _show_options(form)
            st.button("Remove the upload", on_click=remove)
        elif code in BUNDLED and stage.current().shown:  # the first drawing comes first
            _show_preview(*_bundled_corner(code), None)
            st.caption(
                "Upload CSV or other text, xlsx, Parquet, Feather, Stata, MATLAB, npy, npz, "
                f"Matrix Market or LIBSVM. Only you see it. {WHY_LIMITED}"
            )
    with right:
        if form.error:  # those of the data on the chart would pass for the file's
            st.header("Coefficients")
            st.markdown(f"None until {literal_markdown(form.name)} can be used, or is removed.")
        elif drawing := stage.finished():
            settings = replace(drawing.settings, seed=0)
            _show_fit(_fit(settings), settings, _data_name(settings.data, drawing.source))


def _fit(settings: Settings) -> Fit:
    if st.session_state.get("fit", (None,))[0] != settings:
        st.session_state["fit"] = settings, worker.call(fitted, settings)
    return st.session_state["fit"][1]


@cache
def _bundled_corner(name: str) -> tuple[list[str], Any, tuple[int, ...]]:
    return worker.call(corner, name, _PREVIEW_ROWS, _PREVIEW_COLUMNS)


def _show_preview(
    names: list[str], values: Any, shape: tuple[int, ...], table: Table | None
) -> None:
    first = values[:_PREVIEW_ROWS, :_PREVIEW_COLUMNS]
    first = first if isinstance(first, np.ndarray) else first.toarray()
    columns: dict[str, Any] = {names[k]: first[:, k] for k in range(first.shape[1])}
    for k in table.unusable if table else ():
        if table and k < _PREVIEW_COLUMNS:
            columns[names[k]] = table.texts.get(k, ["not read"] * len(first))[:_PREVIEW_ROWS]
    st.dataframe(columns, hide_index=True)
    st.caption("The first rows of {:,}, with {:,} columns.".format(*shape))


def _show_choices(form: Form) -> None:
    if form.error:
        with st.container(border=True):
            st.error("The file cannot be used as it is.")
            st.text(_in_page_words(form.error))
    if table := form.table:
        _show_preview(table.names, table.values, table.values.shape, table)
        listed = sorted(
            {*range(min(len(table.names), _MOST_LISTED)), form.target_column(), *table.unusable}
        )
        name = table.names.__getitem__
        if "target" not in form.files:
            chosen = listed.index(form.target_column())
            st.selectbox("Target", listed, chosen, name, **bound("target", form.target_column()))
        left_out = form.left_out()
        st.multiselect(
            _LABELS["--drop"],
            listed,
            left_out,
            name,
            placeholder="None: all are features",
            **bound("--drop", left_out),
        )
        flag = "--drop-incomplete"
        on = form.choices.get(flag, False)
        st.toggle(_LABELS[flag], on, **bound(flag, on))
    _show_text_input(form, "--ignore-rows")
    for note in [] if form.error else form.notes:
        st.text(_in_page_words(note))


def _show_text_input(form: Form, flag: str) -> None:
    text = form.choices.get(flag, "")
    st.text_input(_LABELS[flag], text, 200, placeholder=_EXAMPLES.get(flag), **bound(flag, text))


def _show_options(form: Form) -> None:
    with st.expander("Reading options, and a target in a second file", expanded=bool(form.error)):
        for flag, codes in (("--delimiter", DELIMITERS), ("--decimal", DECIMALS)):
            options = ["", *codes]
            chosen = options.index(form.choices.get(flag, ""))
            st.selectbox(
                _LABELS[flag],
                options,
                chosen,
                lambda code: code or "automatic",
                **bound(flag, options[chosen]),
            )
        header = form.choices.get("--header")
        st.number_input(
            _LABELS["--header"],
            0,
            10**6,
            header,
            placeholder="automatic; 0 for none",
            **bound("--header", header),
        )
        for flag in ("--columns", "--encoding", "--sheet"):
            _show_text_input(form, flag)
        uploader("Target file", "target")
        if "target" in form.files:
            st.button("Remove the target file", on_click=remove_target)


def coefficients_csv(fit: Fit) -> bytes:
    rows = [f"{literal_cell(name)},{value!r}" for name, value in _named(fit)]
    return "\r\n".join(["column,coefficient", *rows, ""]).encode("utf-8-sig")


def _named(fit: Fit) -> list[tuple[str, float]]:
    intercept = [] if fit.intercept is None else [("(intercept)", fit.intercept)]
    return [*intercept, *zip(fit.names, fit.slopes.tolist(), strict=True)]


def coefficients_file_name(data_name: str) -> str:
    words = [word[:30] for word in re.findall(r"\w+", data_name)]
    short = "-".join(words) if len(words) <= 8 else "-".join([*words[:4], *words[-4:]])
    return f"coefficients-{short}.csv"


def _show_fit(fit: Fit, settings: Settings, data_name: str) -> None:
    st.header("Coefficients")
    st.markdown(f"Of {literal_markdown(data_name)}, at ν = {settings.nu:g}.")
    names, values = zip(*_named(fit)[:_MOST_LISTED], strict=True)
    shown = {"Column": names, "Coefficient": [f"{v:.8g}" for v in values]}
    st.dataframe(shown, hide_index=True)
    scaled = ", on standardised columns" if settings.standardise else ""
    st.caption(
        "From all rows, in the columns’ own units. scikit-learn’s alpha is ν² = "
        f"{settings.nu**2:.12g}{scaled}. {fit.message}"
    )
    st.download_button(
        "Download the coefficients",
        lambda: coefficients_csv(fit),
        coefficients_file_name(data_name),
        "text/csv",
        on_click="ignore",
    )
