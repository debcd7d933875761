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
from sketchviz.problems.photo import MOST_BYTES
from sketchviz.ui import classroom, course, jobs, page, photo, plotly_files, state

PATIENCE_SECONDS = 0.3
_POLL_SECONDS = 0.3
_KEY = "guide_steps"
_FIRST_GUIDED_VERSION = 3
_STEP_KEYS = {"v", "step", "present", "card", "theme"}
_CSS = """
.sv-guide { --top: 3.75rem; }
body:has(.sv-projector) [data-testid="stHeader"] { display: none; }
body:has(.sv-guide) [data-testid="stStatusWidget"] { display: none; }
body:has(.sv-guide) [data-stale="true"] { opacity: 1 !important; }
body:has(.sv-framed) [data-testid="stHeader"] { display: none; }
"""


@dataclass
class _Connection:
    """One visitor's guide component, and the count of messages sent to it."""

    mount: Callable[..., Any]
    session: str = field(default_factory=lambda: secrets.token_hex(4))
    serial: int = 0
    link: Any = None  # the page and query that the browser asked for
    photo_step: int | None = None  # the step on show when a photograph was sent


def is_guided(query: Mapping[str, str]) -> bool:
    """A bare address is. So is one with a step, or of a version with steps and with no setting."""
    version = query.get("v", "")
    has_steps = version.isdecimal() and int(version[:9]) >= _FIRST_GUIDED_VERSION
    return not query or (query.keys() <= _STEP_KEYS and ("step" in query or has_steps))


def show(lesson: Lesson, steps: Sequence[Step]) -> None:
    course.require_navigation()
    if not is_guided(st.query_params.to_dict()):
        page.show(lesson)
        return
    state.leave()
    connection, pictured = _connection(), guide_run.photo_steps(steps)
    wanted = [guide_run.Settings(lesson.name, steps)]
    if pictured and (own := photo.current().photo):
        first = connection.photo_step or _asked_step(len(steps))
        wanted.append(guide_run.Settings(lesson.name, steps, own, first))
    connection.photo_step = None

    def watched() -> list[jobs.Job]:
        """The job of the shared steps, and then that of the visitor's own."""
        jobs.prepare(guide_run.VIEW, wanted[0])
        found = [jobs.watch(guide_run.VIEW, settings, connection.session) for settings in wanted]
        found[-1].wait_for_news(None, PATIENCE_SECONDS)
        return found

    polling = not _ended(watched())
    outline = guide.outline(lesson.name, steps)
    if outline["next"]:
        prepare(outline["next"]["name"])

    @st.fragment(run_every=_POLL_SECONDS if polling else None)
    def send_steps() -> None:
        _follow_link(connection)
        found = watched()
        if connection.photo_step or (polling and _ended(found)):
            st.rerun()  # only a full run can start or stop the polling
        _mount(connection, outline, pictured, found)

    send_steps()


def _ended(found: Sequence[jobs.Job]) -> bool:
    return all(job.ended.is_set() for job in found)


def _asked_step(count: int) -> int:
    asked = st.query_params.get("step", "")
    return count if asked == "last" else int(asked[:9]) if asked.isdecimal() else 1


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


def _mount(
    connection: _Connection, outline: dict[str, Any], pictured: list[int], found: list[jobs.Job]
) -> None:
    own, failed = photo.current(), any(job.error for job in found)
    bundles = [job.drawn.result if job.drawn else b"" for job in found]
    connection.serial += 1
    room = classroom.page_url() if classroom.address() else None
    about = {
        "outline": outline,
        "query": st.query_params.to_dict(),
        "error": failed and "This figure could not be computed. Reload to try again.",
        "sharedBytes": len(bundles[0]),
        "photo": {
            "steps": pictured,
            "tag": own.tag,
            "request": own.request,
            "refusal": own.refusal,
            "limits": photo.LIMITS,
            "mostBytes": MOST_BYTES,
        },
        "session": connection.session,
        "serial": connection.serial,
        "plotlyUrls": plotly_files.urls(),
        "fontUrl": plotly_files.served("font", maths_font()),
        "recordedOn": "this server",
        "base": room,
        "qrCode": room and classroom.qr_code(room),
        "room": room and {"address": classroom.address(), "warning": classroom.WARNING},
    }
    data = json.dumps(about).encode() + b"\n" + b"".join(bundles)
    connection.mount(key=_KEY, data=data, on_go_change=_take_link, on_photo_change=_take_photo)


def _take_link() -> None:
    """Kept until it is followed, since a run that ends the polling would lose it."""
    _connection().link = st.session_state[_KEY].get("go") or _connection().link


def _follow_link(connection: _Connection) -> None:
    link, connection.link = connection.link, None
    course.follow(link)


def _take_photo() -> None:
    if isinstance(sent := st.session_state[_KEY].get("photo"), dict):
        photo.current().receive(sent)
        step = sent.get("step")
        _connection().photo_step = step if isinstance(step, int) and step > 0 else 1
