"""Jobs are shared, stop when nobody watches, and take turns."""

import pickle
import threading
from dataclasses import dataclass

import numpy as np

from sketchviz.charts import Chart
from sketchviz.lessons.common.problem import ProblemSettings
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.problems.dataset import Dataset
from sketchviz.ui import jobs, scheduler, stage
from sketchviz.ui.scheduler import Entry, next_turns
from tests.pages import NAMES, lesson


@dataclass(frozen=True)
class Endless:
    started: threading.Event


def endless(settings):
    while True:
        settings.started.set()
        yield Progress(0.5)


def test_a_job_is_shared_and_stops_when_the_last_visitor_leaves():
    view, settings = View(Endless, endless, None), Endless(threading.Event())
    job = jobs.watch(view, settings, "first")
    assert jobs.watch(view, settings, "second") is job
    job.release("first")
    settings.started.clear()
    assert settings.started.wait(30)
    job.release("second")
    assert job.ended.wait(30)
    assert job.abandoned


def test_a_job_stops_when_nobody_asks_after_it(monkeypatch):
    monkeypatch.setattr(jobs, "ABANDONED_SECONDS", 0.05)
    job = jobs.watch(View(Endless, endless, None), Endless(threading.Event()), "gone")
    assert job.ended.wait(30)


def test_a_page_keeps_polling_for_a_job_that_was_dropped_under_it(monkeypatch):
    monkeypatch.setattr(jobs, "ABANDONED_SECONDS", 0.01)
    job = jobs.watch(View(Endless, endless, None), Endless(threading.Event()), "asleep")
    assert job.ended.wait(30)
    assert stage.Stage(job).running
    assert not stage.Stage(job, stopped=True).running


def test_prepared_jobs_go_last_and_in_order_unless_watched_and_are_kept(monkeypatch):
    served = []
    view = View(int, served.append, None)
    monkeypatch.setattr(scheduler, "AT_ONCE", 0)
    asked = [jobs.prepare(view, number) for number in range(3)]
    asked += [jobs.watch(view, number, "first") for number in (3, 4, 4, 2, 1)]
    jobs.watch(view, 4, "second")
    asked[1].release("first")
    monkeypatch.setattr(scheduler, "AT_ONCE", 1)
    assert all(job.ended.wait(30) and not job.abandoned for job in asked)
    assert served == [4, 2, 3, 0, 1]
    jobs._recent.clear()
    assert jobs.watch(view, 0, "later") is asked[0]


def test_different_uploads_never_share_a_job():
    view = View(ProblemSettings, lambda settings: settings.upload.y[0], lambda _: Chart([]))
    for own in (1.0, 2.0):
        upload = Dataset.of(np.eye(2), np.array([own, 0]), "ab")
        job = jobs.watch(view, ProblemSettings(data="upload", upload=upload), own)
        assert job.ended.wait(30)
        assert job.drawn.result == own


def entry(**facts):
    return Entry(**{"kind": "any", "watchers": {"visitor": 0}, "arrived": 0} | facts)


def test_turns_that_overrun_or_are_less_urgent_hold_up_no_short_run(monkeypatch):
    monkeypatch.setattr(scheduler, "AT_ONCE", 2)
    short, long = entry(), entry(started=True, seconds=5)
    computing = [entry(started=True, turn_began=0) for _ in range(2)]
    assert list(next_turns([*computing, long, short], now=0.5)) == []
    assert list(next_turns([*computing, long, short], now=1.5)) == [short]
    for facts in ({"bulky": True}, {"watchers": {}}):
        computing = [entry(started=True, turn_began=0, **facts) for _ in range(2)]
        assert list(next_turns([*computing, long, short], now=0.5)) == [short, long]


def test_an_overloaded_queue_serves_those_who_are_not_yet_late_first():
    late, older, newer = entry(arrived=0), entry(arrived=8), entry(arrived=9)
    assert sorted([newer, late, older], key=lambda e: e.rank(10)) == [older, newer, late]


def test_runs_start_only_within_the_memory_limit_and_bulky_ones_leave_room(monkeypatch):
    def sized(n, d, **facts):
        settings = ProblemSettings(n=n, d=d)
        return entry(memory=scheduler.memory_needed(settings), bulky=settings.bulky, **facts)

    monkeypatch.setattr(scheduler, "AT_ONCE", 99)
    heaviest = [sized(16384, 1024) for _ in range(3)]
    assert list(next_turns(heaviest, 0)) == heaviest[:1]
    beside = [heaviest[0], sized(4096, 2304), sized(4096, 1024)]  # the photograph, and an upload
    assert set(next_turns(beside, 0)) == set(beside)
    assert list(next_turns([too_large := sized(10**6, 10**3)], 0)) == [too_large]

    paused = sized(16384, 1024, started=True)
    middling, small = [sized(4096, 1024) for _ in range(9)], sized(2048, 256)
    admitted = list(next_turns([paused, *heaviest, *middling, small], 0))
    assert admitted == [*middling[:6], small, paused]
    assert sum(e.memory for e in admitted) <= scheduler.MEMORY_LIMIT


def test_every_challenge_can_be_judged_in_the_worker():
    tabs = [tab for name in NAMES for tab in lesson(name).tabs.values() if tab.challenge]
    assert tabs
    for tab in tabs:
        assert callable(pickle.loads(pickle.dumps(tab.challenge.judge)))


def test_a_page_says_that_it_waits_its_turn_and_fades_the_old_chart(visit, monkeypatch):
    app = visit("sketches", seed=7001)
    monkeypatch.setattr(stage, "PATIENCE_SECONDS", 0.1)
    monkeypatch.setattr(scheduler, "AT_ONCE", 0)
    app.button("new_draw").click().run()
    assert "Waiting its turn" in app.get("progress")[0].proto.text
    assert app.session_state["chart_connection"].props["outdated"]
    superseded = app.session_state["stage"].job
    app.button("reset").click().run()
    assert superseded.ended.wait(30)
    assert superseded.abandoned
    assert superseded.report.used == 0
