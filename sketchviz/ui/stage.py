"""The chart and the words under it, kept up to date while an experiment runs."""

from dataclasses import dataclass, field
from time import monotonic

import streamlit as st

from sketchviz.ui import chart, jobs, upload
from sketchviz.ui.jobs import Drawn, Job
from sketchviz.ui.state import PageState

PATIENCE_SECONDS = 0.15
_GLANCE_SECONDS = 0.03
_POLL_SECONDS = 0.3


@dataclass
class Stage:
    """One visitor's hold on a job."""

    job: Job | None = None
    stopped: bool = False
    shown: Drawn | None = None  # stays up until there is something newer, so nothing blanks
    page: str = ""
    token: object = field(default_factory=object)

    @property
    def running(self) -> bool:
        return bool(self.job and not self.stopped and not self.job.ended.is_set())

    @property
    def complete(self) -> bool:
        """Whether the chart shown is the whole result of the current settings."""
        job = self.job
        return bool(job and job.ended.is_set() and not (self.stopped or job.abandoned or job.error))

    def follow(self, state: PageState) -> Job:
        view = state.lesson.views[state.values["view"]]
        settings = view.settings_from(
            state.values | upload.setting(state.lesson.name, state.values)
        )
        if self.job and (self.job.view, self.job.settings) != (view, settings):
            self.job.release(self.token)
            self.stopped = False
        if self.page != state.lesson.name:
            self.page, self.shown = state.lesson.name, None
        if not (self.stopped and self.job):
            self.job = jobs.watch(view, settings, self.token)
        return self.job

    def set_stopped(self, stopped: bool) -> None:
        self.stopped = stopped
        if stopped and self.job:
            self.job.release(self.token)


def current() -> Stage:
    return st.session_state.setdefault("stage", Stage())


def begin(state: PageState) -> None:
    """Wait for a quick experiment to end, and for a longer one to have something to show.

    This comes before the layout, which would compete with the experiment and skew its timings.
    """
    stage = current()
    job = stage.follow(state)
    began = monotonic()
    while stage.running and not job.ended.wait(_GLANCE_SECONDS):
        waited = monotonic() - began
        will_end_in_time = waited < job.fraction * PATIENCE_SECONDS
        if not will_end_in_time and (job.has_result or waited > 2 * PATIENCE_SECONDS):
            break


def show(state: PageState) -> None:
    stage = current()
    polling = stage.running

    @st.fragment(run_every=_POLL_SECONDS if polling else None)
    def redraw() -> None:
        job = stage.follow(state)
        running = stage.running
        if polling != running:
            state.touched = True
            st.rerun()  # only a full run can start or stop the polling
        _show_job(state, stage, job, running)

    redraw()


def _show_job(state: PageState, stage: Stage, job: Job, running: bool) -> None:
    latest = None if stage.stopped else job.drawn()
    stage.shown = latest or stage.shown
    with st.container():
        if stage.shown:
            _mount(state, stage.shown, running)
    with st.container(key="sentence"):
        if job.error:
            st.warning(job.error)
        elif running or stage.stopped:
            with st.container(horizontal=True, vertical_alignment="center"):
                doing = "Computing…" if running else "Stopped before the end."
                st.progress(min(job.fraction, 1.0), doing)
                label = "Stop" if running else "Run again"
                st.button(label, key="stop", on_click=stage.set_stopped, args=(running,))
        elif latest:
            st.markdown(latest.chart.sentence)
    if latest and not running:
        _show_verdict(state, latest)
        if notes := [*getattr(job.settings, "notes", ()), *latest.chart.notes]:
            st.caption(" ".join(notes))


def _mount(state: PageState, drawn: Drawn, running: bool) -> None:
    spec, view = drawn.spec, state.values["view"]
    if view in state.pins:
        spec = chart.serialised(drawn.chart.with_pinned(state.pins[view][0]))
    name = f"{state.lesson.name}-{view}"
    chart.mount(spec, name=name, present=state.link.present, running=running)


def _show_verdict(state: PageState, drawn: Drawn) -> None:
    lesson, challenge = state.lesson, state.lesson.challenge
    if not (challenge and state.in_challenge):
        return
    start = {**lesson.defaults, **challenge.values}
    moved = [key for key in lesson.differences(start, state.values) if key not in challenge.free]
    if moved:
        st.info(f"**The challenge is paused.** It needs {lesson.describe(start, moved)}.")
        return
    won, feedback = challenge.judge(drawn.result)
    if won:
        st.success(f"**Challenge met.** {feedback}")
    else:
        st.info(f"**Not yet.** {feedback}")
