"""A lesson's page: its guided steps, or Explore if the link names a view or a setting."""

import json
import secrets
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import streamlit as st
from streamlit.components import v2

from sketchviz.charts.reading import maths_font, reading_css
from sketchviz.charts.standalone import joined
from sketchviz.lessons.common import contents, guide, guide_run
from sketchviz.lessons.common.lesson import Lesson
from sketchviz.lessons.common.step import Step
from sketchviz.ui import classroom, course, jobs, page, plotly_files, state

PATIENCE_SECONDS = 0.3
_POLL_SECONDS = 0.3
_FIRST_GUIDED_VERSION = 3
_STEP_KEYS = {"v", "step", "present", "card", "theme"}
_CSS = """
.sv-guide { --top: 3.75rem; }
body:has(.sv-projector) [data-testid="stHeader"] { display: none; }
body:has(.sv-guide) [data-testid="stStatusWidget"] { display: none; }
body:has(.sv-guide) [data-stale="true"] { opacity: 1 !important; }
.sv-guide.sv-framed { --top: 0px; border: 0; }
body:has(.sv-framed) [data-testid="stHeader"] { display: none; }
"""


@dataclass
class _Connection:
    """One visitor's guide component, and the count of messages sent to it."""

    mount: Callable[..., Any]
    session: str = field(default_factory=lambda: secrets.token_hex(4))
    serial: int = 0


def is_guided(query: Mapping[str, str]) -> bool:
    """A bare address is. So is one with a step, or of a version with steps and with no setting."""
    version = query.get("v", "")
    has_steps = version.isdecimal() and int(version[:9]) >= _FIRST_GUIDED_VERSION
    return not query or (query.keys() <= _STEP_KEYS and ("step" in query or has_steps))


def show(lesson: Lesson, steps: Sequence[Step]) -> None:
    course.require_navigation()
    if not (steps and is_guided(st.query_params.to_dict())):
        page.show(lesson)
        return
    state.leave()
    settings, connection = guide_run.Settings(lesson.name, steps), _connection()

    def watched() -> jobs.Job:
        jobs.prepare(guide_run.VIEW, settings)
        job = jobs.watch(guide_run.VIEW, settings, connection.session)
        job.wait_for_news(None, PATIENCE_SECONDS)
        return job

    polling = not watched().ended.is_set()
    outline = guide.outline(lesson.name, steps)
    if outline["next"]:
        prepare(outline["next"]["name"])

    @st.fragment(run_every=_POLL_SECONDS if polling else None)
    def send_steps() -> None:
        job = watched()
        if polling and job.ended.is_set():
            st.rerun()  # only a full run can stop the polling
        _mount(connection, outline, job)

    send_steps()


def prepare(name: str) -> None:
    """Compute a lesson's steps before anyone asks for them."""
    jobs.prepare(guide_run.VIEW, guide_run.Settings(name, contents.read(name)[1]))


def _connection() -> _Connection:
    if "guide" not in st.session_state:
        st.session_state["guide"] = _Connection(
            v2.component(
                "sketchviz_guide",
                js=joined("guide_component.js"),
                css=reading_css("chart.css", "guide.css") + _CSS,
                isolate_styles=False,
            )
        )
    return st.session_state["guide"]


def _mount(connection: _Connection, outline: dict[str, Any], job: jobs.Job) -> None:
    connection.serial += 1
    room = classroom.page_url() if classroom.address() else None
    about = {
        "outline": outline,
        "query": st.query_params.to_dict(),
        "error": job.error and "This figure could not be computed. Reload to try again.",
        "session": connection.session,
        "serial": connection.serial,
        "plotlyUrls": plotly_files.urls(),
        "fontUrl": plotly_files.served("font", maths_font()),
        "recordedOn": "this server",
        "base": room,
        "qrCode": room and classroom.qr_code(room),
    }
    data = json.dumps(about).encode() + b"\n" + (job.drawn.result if job.drawn else b"")
    course.follow(connection.mount(key="guide_steps", data=data, on_go_change=lambda: None).go)
