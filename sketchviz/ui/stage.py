"""The chart and the words under it, kept up to date while an experiment runs."""

from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from sketchviz.charts import Chart
from sketchviz.charts.text import to_html, to_markdown
from sketchviz.lessons.common.view import POSITION
from sketchviz.ui import chart, jobs, upload
from sketchviz.ui.jobs import Drawn, Job
from sketchviz.ui.state import PageState

PATIENCE_SECONDS = 0.8
_POLL_SECONDS = 0.2
_LONGEST_POLL_SECONDS = 0.5


@dataclass
class Stage:
    """One visitor's hold on a job."""

    job: Job | None = None
    stopped: bool = False
    shown: Drawn | None = None  # stays up until there is something newer, so nothing blanks
    page: str = ""
    replayed: bool = False  # the job had ended before this visitor asked for it
    token: object = field(default_factory=object)
    _pinned: tuple[Drawn, Chart, str] | None = None

    @property
    def running(self) -> bool:
        """A job dropped while the machine slept counts too, since the next poll starts it anew."""
        job = self.job
        return bool(job and not self.stopped and (job.abandoned or not job.ended.is_set()))

    @property
    def complete(self) -> bool:
        """Whether the chart shown is the whole result of the current settings."""
        job = self.job
        return bool(job and job.ended.is_set() and not (self.stopped or job.abandoned or job.error))

    def follow(self, state: PageState) -> Job:
        view, settings = state.view, self._settings(state)
        if self.page != state.lesson.name:
            self.page, self.shown = state.lesson.name, None
        earlier = self.job
        if earlier and (earlier.view, earlier.settings) != (view, settings):
            earlier.release(self.token)
            self.stopped = False
        elif earlier and (self.stopped or self.complete):
            return earlier
        self.job = jobs.watch(view, settings, self.token)
        if self.job is not earlier:
            self.replayed = self.job.ended.is_set()
        return self.job

    def _settings(self, state: PageState) -> Any:
        """The running job's own, if only the player has moved: that computes nothing."""
        view, values, job = state.view, state.values, self.job
        values |= upload.setting(state.lesson.name, values)
        if job and job.view == view and job.drawn and (player := job.drawn.chart.player):
            unmoved = values | {view.swept: getattr(job.settings, view.swept, None)}
            if values[view.swept] in player.values and view.settings_from(unmoved) == job.settings:
                return job.settings
        return view.settings_from(values)

    def with_pinned(self, drawn: Drawn, pin: Chart) -> str:
        if not (self._pinned and self._pinned[0] is drawn and self._pinned[1] is pin):
            self._pinned = drawn, pin, chart.serialised(drawn.chart.with_pinned(pin))
        return self._pinned[2]

    def set_stopped(self, stopped: bool) -> None:
        self.stopped = stopped
        if stopped and self.job:
            self.job.release(self.token)


def current() -> Stage:
    return st.session_state.setdefault("stage", Stage())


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
            stage.follow(state).wait_for_news(stage.shown, jobs.redraw_seconds())
        if state.touched or polling != stage.running:
            state.touched = True
            st.rerun()  # only a full run can stop the polling, or bring the rest of the page along
        _show_job(state, stage)

    redraw()
    laid_out = True


def _show_job(state: PageState, stage: Stage) -> None:
    job, running = stage.job, stage.running
    assert job is not None
    stage.shown = (None if stage.stopped else job.drawn) or stage.shown
    with st.container():
        if stage.shown:
            _mount(state, stage, stage.shown, running)
    with st.container(key="status"):
        if job.error:
            st.warning(job.error)
        elif running or stage.stopped:
            with st.container(horizontal=True, vertical_alignment="center"):
                doing = "Computing…" if running else "Stopped before the end."
                if running and job.waiting:
                    doing = "Waiting its turn: the server is busy with other runs."
                st.progress(min(job.report.fraction, 1.0), doing)
                label = "Stop" if running else "Run again"
                st.button(label, key="stop", on_click=stage.set_stopped, args=(running,))


def _mount(state: PageState, stage: Stage, drawn: Drawn, running: bool) -> None:
    spec, view, shown = drawn.spec, state.view_name, on_screen(state, drawn)
    if view in state.pins:
        spec = stage.with_pinned(drawn, state.pins[view][0])
    chart.mount(
        spec,
        name=f"{state.lesson.name}-{view}",
        frame=_frame(shown) if shown.player else None,
        present=state.link.present,
        running=running,
        complete=stage.complete,
        outdated=bool(stage.job and not stage.job.drawn),
        on_frame=lambda value: state.set_by_hand({state.view.swept: value}),
        on_point=state.set_by_hand,
        locked=state.view.swept in state.link.hidden,
    )


def on_screen(state: PageState, drawn: Drawn) -> Chart:
    return drawn.chart.at(state.values[state.view.swept])


def _frame(shown: Chart) -> int:
    return shown.player.start % max(1, len(shown.player.values)) if shown.player else 0


def show_remarks(state: PageState) -> None:
    """The challenge's verdict and the notes, once the run is complete."""
    stage = current()
    if stage.complete and stage.job and (drawn := stage.job.drawn):
        _show_verdict(state, drawn)
        if notes := [*getattr(stage.job.settings, "notes", ()), *drawn.chart.notes]:
            st.html(f'<p class="sv-notes">{to_html(" ".join(notes))}</p>')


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


def _show_verdict(state: PageState, drawn: Drawn) -> None:
    lesson, challenge = state.lesson, state.tab.challenge
    if not (challenge and state.challenged == state.view_name):
        return
    start, free = state.wanted(challenge.values), (*challenge.free, POSITION)
    if moved := [key for key in lesson.differences(start, state.values) if key not in free]:
        st.info(f"**The challenge is paused.** It needs {lesson.describe(start, moved)}.")
        return
    won, feedback = challenge.judge(drawn.result, _frame(on_screen(state, drawn)))
    if won:
        st.success(f"**Challenge met.** {to_markdown(feedback)}")
    else:
        st.info(f"**Not yet.** {to_markdown(feedback)}")
