"""The chart and the words under it, kept up to date while an experiment runs."""

from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from sketchviz.charts.text import to_html, to_markdown
from sketchviz.lessons.common.controls import Values
from sketchviz.lessons.common.lesson import Lesson
from sketchviz.lessons.common.view import POSITION, View
from sketchviz.ui import chart, jobs, photo, upload, worker
from sketchviz.ui.drawing import Drawing
from sketchviz.ui.jobs import Drawn, Job
from sketchviz.ui.state import PageState

PATIENCE_SECONDS = 0.8
_POLL_SECONDS = 0.2
_LONGEST_POLL_SECONDS = 0.5


@dataclass
class Stage:
    """One visitor's hold on a job, and the drawing on their screen."""

    job: Job | None = None
    stopped: bool = False
    shown: Drawing | None = None  # stays up until there is something newer, so nothing blanks
    replayed: bool = False  # the job had ended before this visitor asked for it
    token: object = field(default_factory=object)
    _request: tuple[Job, Lesson, Values] | None = None  # the job, and what asked for it
    _drawn_for: tuple[Any, Any] | None = None  # the view and settings of the job behind `shown`
    _pinned: tuple[Drawn, Drawing, str] | None = None

    @property
    def running(self) -> bool:
        """A job dropped while the machine slept counts too, since the next poll starts it anew."""
        job = self.job
        return bool(job and not self.stopped and (job.abandoned or not job.ended.is_set()))

    @property
    def stale(self) -> bool:
        """Whether the drawing shown belongs to other settings than the controls'."""
        return not self.job or self._drawn_for != (self.job.view, self.job.settings)

    @property
    def complete(self) -> bool:
        """Whether the drawing shown is the whole result of the controls as they stand."""
        job, shown = self.job, self.shown
        return bool(job and shown and self._succeeded(job) and shown.drawn is job.drawn)

    def _succeeded(self, job: Job) -> bool:
        return job.ended.is_set() and not (self.stopped or job.abandoned or job.error)

    def follow(self, state: PageState) -> Job:
        """Hold the job for the controls as they stand."""
        values = state.values
        view = state.lesson.views[values["view"]]
        own = upload.setting(state.lesson.name, values) | {"photo": photo.shown_in(view)}
        settings = self._settings(view, values | own)
        if self.shown and self.shown.lesson.name != state.lesson.name:
            self.shown = self._drawn_for = None
        job = earlier = self.job
        if earlier and (earlier.view, earlier.settings) != (view, settings):
            earlier.release(self.token)
            self.stopped = False
            job = None
        if not (job and (self.stopped or self._succeeded(job))):
            job = jobs.watch(view, settings, self.token)
        if job is not earlier:
            self.replayed = job.ended.is_set()
        self.job, self._request = job, (job, state.lesson, values)
        return job

    def _settings(self, view: View[Any, Any], values: dict[str, Any]) -> Any:
        """The running job's own, if only the player has moved: that computes nothing."""
        job = self.job
        if job and job.view == view and job.drawn and (player := job.drawn.chart.player):
            unmoved = values | {view.swept: getattr(job.settings, view.swept, None)}
            if values[view.swept] in player.values and view.settings_from(unmoved) == job.settings:
                return job.settings
        return view.settings_from(values)

    def refresh(self) -> None:
        """Put up the job's newest drawing. The only place where a drawing meets the controls."""
        assert self._request
        job, lesson, values = self._request
        drawn = None if self.stopped else job.drawn
        if not drawn and self.shown and not self.stale:
            drawn = self.shown.drawn  # the player may have moved
        if drawn:
            data, own = (getattr(job.settings, key, None) for key in ("upload", "photo"))
            self.shown = Drawing(lesson, values, drawn, data, upload.current().name, own)
            self._drawn_for = job.view, job.settings

    def with_pinned(self, drawn: Drawn, pin: Drawing) -> str:
        if not (self._pinned and self._pinned[0] is drawn and self._pinned[1] is pin):
            self._pinned = drawn, pin, chart.serialised(drawn.chart.with_pinned(pin.chart))
        return self._pinned[2]

    def set_stopped(self, stopped: bool) -> None:
        self.stopped = stopped
        if stopped and self.job:
            self.job.release(self.token)


def current() -> Stage:
    return st.session_state.setdefault("stage", Stage())


def finished() -> Drawing | None:
    """The drawing on the screen, if it is the whole result of the controls as they stand."""
    stage = current()
    return stage.shown if stage.complete else None


def begin(state: PageState) -> None:
    """Give the run a moment to make its first drawing, since a page laid out twice costs twice."""
    stage = current()
    job = stage.follow(state)
    if stage.running:
        job.wait_for_news(None, PATIENCE_SECONDS)


def show(state: PageState) -> None:
    stage = current()
    polling, laid_out = stage.running, False
    poll = min(max(_POLL_SECONDS, jobs.redraw_seconds() / 4), _LONGEST_POLL_SECONDS)

    @st.fragment(run_every=poll if polling else None)
    def redraw() -> None:
        if laid_out and polling and not state.touched:
            # A waiting visitor sleeps here, and Streamlit merges the polls that arrive meanwhile.
            known = stage.shown.drawn if stage.shown else None
            stage.follow(state).wait_for_news(known, jobs.redraw_seconds())
        if state.touched or polling != stage.running:
            st.rerun()  # only a full run can stop the polling, or bring the rest of the page along
        _show_job(state, stage)

    redraw()
    laid_out = True


def _show_job(state: PageState, stage: Stage) -> None:
    running = stage.running
    stage.refresh()
    job = stage.job
    assert job is not None
    with st.container():
        if stage.shown:
            _mount(state, stage, stage.shown, running)
    faded = " The faded chart belongs to earlier settings." if stage.shown and stage.stale else ""
    with st.container(key="status"):
        if job.error:
            st.warning(job.error + faded)
        elif running or stage.stopped:
            with st.container(horizontal=True, vertical_alignment="center"):
                doing = "Computing…" if running else "Stopped before the end." + faded
                if running and job.waiting:
                    doing = "Waiting its turn: the server is busy with other runs."
                st.progress(min(job.report.fraction, 1.0), doing)
                label = "Stop" if running else "Run again"
                st.button(label, key="stop", on_click=stage.set_stopped, args=(running,))
        elif drawing := finished():
            _show_verdict(state, drawing)


def _mount(state: PageState, stage: Stage, shown: Drawing, running: bool) -> None:
    pin = state.pins.get(shown.view_name)
    # A drag in the figure of a view that has been left must not set the open view's controls.
    fixed = state.fixed if shown.view_name == state.view_name else tuple(shown.values)

    def take(places: dict[str, float]) -> None:
        if shown.view_name == state.view_name:
            state.set_from_figure(places)

    chart.mount(
        stage.with_pinned(shown.drawn, pin) if pin else shown.drawn.spec,
        name=shown.name,
        frame=shown.frame if shown.chart.player else None,
        present=state.link.present,
        running=running,
        complete=stage.complete,
        outdated=stage.stale,
        on_frame=lambda value: take({shown.view.swept: value}),
        on_point=take,
        locked=shown.view.swept in state.fixed,
        fixed=fixed,
        title=shown.title,
        notes=shown.notes,
    )


def show_notes() -> None:
    if (drawing := finished()) and drawing.notes:
        st.html(f'<p class="sv-notes">{to_html(drawing.notes)}</p>')


def show_clock_remarks() -> None:
    """How far the times on the screen can be trusted."""
    stage = current()
    if stage.complete and stage.job and stage.job.view.timed:
        if stage.replayed:
            st.caption("This replays a race recorded earlier on this server.")
        if stage.job.shared_core:
            st.caption(
                "The server was busy with other work. Pauses are left out of these times, but a "
                "close result may be wrong."
            )


def _show_verdict(state: PageState, drawing: Drawing) -> None:
    lesson, challenge = state.lesson, state.tab.challenge
    if drawing.photo or not (challenge and state.challenged == drawing.view_name):
        return
    start, free = state.wanted(challenge.values), (*challenge.free, POSITION)
    if moved := [key for key in lesson.differences(start, drawing.values) if key not in free]:
        st.info(f"**The challenge is paused.** It needs {lesson.describe(start, moved)}.")
        return
    won, feedback = worker.call(challenge.judge, drawing.result, drawing.frame)
    if won:
        st.success(f"**Challenge met.** {to_markdown(feedback)}")
    else:
        st.info(f"**Not yet.** {to_markdown(feedback)}")
