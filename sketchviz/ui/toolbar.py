"""The buttons every lesson has: new draw, reset, pin, share and take home."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from sketchviz.charts import standalone
from sketchviz.lessons.common.problem import UPLOAD
from sketchviz.ui import chart, classroom, course, exports, links, stage
from sketchviz.ui.jobs import Job
from sketchviz.ui.state import PageState

_LEGEND = (
    "**New draw** uses other random numbers. **Pin** keeps the curves to compare. **Take home** "
    "downloads them. On later pages, **From the paper** has results from the research papers "
    "behind this course."
)


def show(state: PageState) -> None:
    view = state.values["view"]
    with st.container(horizontal=True, gap="xsmall", key="tools"):
        if "seed" in state.lesson.views[view].defaults and "seed" not in state.link.hidden:
            st.button("New draw", key="new_draw", on_click=state.new_draw)
        nothing_to_pin = view not in state.pins and not stage.current().complete
        label = "Unpin" if view in state.pins else "Pin"
        st.button(label, key="pin", on_click=_toggle_pin, args=(state,), disabled=nothing_to_pin)
        st.button("Reset", key="reset", on_click=state.reset)
        for label, fill in (("Share", _share), ("Take home", _downloads)):
            with (popover := st.popover(label, key=f"tools.{label}", on_change="rerun")):
                if popover.open:
                    fill(state)
    if state.lesson.name == course.page_names()[0]:
        st.caption(_LEGEND)
    if view in state.pins:
        pinned = state.pins[view][1]
        moved = state.lesson.differences(pinned, state.values)
        changed = state.lesson.describe(pinned, moved)
        st.caption(
            f"Pinned, dotted: {changed or 'the opening frame'}."
            if moved
            else "Pinned. Now change a setting."
        )


def _toggle_pin(state: PageState) -> None:
    view, shown = state.values["view"], stage.current().shown
    state.touched = True
    if state.pins.pop(view, None) is None and shown and stage.current().complete:
        state.pins[view] = stage.on_screen(state, shown), dict(state.values)


def _share(state: PageState) -> None:
    lesson = state.lesson
    present = st.toggle("For a projector", state.link.present, key=f"{lesson.name}.share.present")
    hidden = st.multiselect(
        "Hide controls, for an exercise",
        list(lesson.by_key),
        state.link.hidden,
        format_func=lambda key: lesson.by_key[key].label,
        key=f"{lesson.name}.share.hide",
    )
    link = replace(state.link, present=present, hidden=tuple(hidden))
    url = links.url(classroom.page_url(), lesson, link)
    st.code(url, language=None, wrap_lines=True)
    if state.values.get("data") == UPLOAD:
        st.caption("Your upload is not in the link, which opens on the default data.")
    if classroom.address():
        classroom.show_qr_code(url)


def _downloads(state: PageState) -> None:
    lesson, values, job = state.lesson, dict(state.values), stage.current().job
    assert job is not None
    name = f"{lesson.name}-{values['view']}"
    settings = lesson.describe(values, [control.key for control in lesson.applicable(values)])

    # Each file is built on a click, not on every run.
    def table(job: Job = job) -> bytes:
        return (job.drawn.chart.to_csv() if job.drawn else "").encode("utf-8-sig")

    def page(job: Job = job) -> str:
        assert job.drawn is not None
        shown = job.drawn.chart.at(values[lesson.views[values["view"]].swept])
        return standalone.page(
            chart.serialised(shown), title=lesson.title, footnote=settings, name=name
        )

    files: list[tuple[str, Callable[[], str | bytes], str, str]] = [
        ("The numbers (CSV)", table, "csv", "text/csv"),
        ("The interactive chart (HTML)", page, "html", "text/html"),
        (
            "A script that recomputes it (Python)",
            lambda: exports.script(lesson, values),
            "py",
            "text/x-python",
        ),
    ]
    unfinished = not stage.current().complete
    for label, build, suffix, mime in files:
        st.download_button(
            label,
            build,
            f"{name}.{suffix}",
            mime,
            on_click="ignore",
            disabled=unfinished,
            width="stretch",
        )
    if data := getattr(job.settings, "upload", None):
        label, build = "The data that the script reads (npz)", partial(exports.arrays, data)
        st.download_button(label, build, exports.UPLOAD_FILE, on_click="ignore", width="stretch")
    st.caption("For a picture, use “Save image” under the chart.")
