"""Jobs are shared, stop when nobody watches, and take turns."""

import threading
import time
from contextlib import suppress
from dataclasses import dataclass

import pytest

from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.ui import jobs, stage, turns
from sketchviz.ui.turns import Lane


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


def test_a_lane_serves_the_lowest_rank_first_and_drops_those_who_give_up():
    lane, served = Lane(1), []

    def ask(rank):
        def check():
            if rank == 0:
                raise TimeoutError

        with suppress(TimeoutError), lane.turn(lambda: (rank,), check):
            served.append(rank)

    threads = [threading.Thread(target=ask, args=(rank,)) for rank in (3, 1, 2, 0)]
    with lane.turn():
        for thread in threads:
            thread.start()
        threads[-1].join(30)
        while lane.queue < 3:
            time.sleep(0.01)
        assert (lane.queue, served) == (3, [])
    for thread in threads:
        thread.join(30)
    assert served == [1, 2, 3]


def test_a_waiting_run_moves_up_as_more_visitors_ask_for_it(monkeypatch):
    lane, served = Lane(1), []
    monkeypatch.setattr(turns, "FIRST", lane)
    view = View(int, served.append, None)
    with lane.turn():
        waiting = [jobs.watch(view, number, "first") for number in range(3)]
        while lane.queue < 3:
            time.sleep(0.01)
        jobs.watch(view, 1, "second")
    assert all(job.ended.wait(30) for job in waiting)
    assert served == [1, 2, 0]


def test_a_step_that_outstays_its_lease_holds_nobody_up():
    lane = Lane(1, lease=0.01)
    with lane.turn(), lane.turn():
        assert lane.queue == 0


def test_only_so_many_may_outstay_their_lease():
    lane = Lane(1, lease=0.01, spare=1)

    def give_up():
        if lane.queue:
            raise TimeoutError

    with lane.turn(), lane.turn(), pytest.raises(TimeoutError), lane.turn(check=give_up):
        pass


def test_a_lane_lets_nobody_in_while_the_one_before_it_has_a_queue():
    first, served = Lane(1), []
    rest = Lane(1, behind=first)

    def ask(lane):
        with lane.turn():
            served.append(lane)

    threads = [threading.Thread(target=ask, args=(lane,)) for lane in (first, rest)]
    with first.turn():
        for lane, thread in zip((first, rest), threads, strict=True):
            thread.start()
            while not lane.queue:
                time.sleep(0.01)
        time.sleep(0.3)
        assert not served
    for thread in threads:
        thread.join(30)
    assert len(served) == 2


def test_a_page_says_that_it_waits_its_turn_and_fades_the_old_chart(visit, monkeypatch):
    app = visit("sketches", seed=7001)
    monkeypatch.setattr(stage, "PATIENCE_SECONDS", 0.1)
    monkeypatch.setattr(turns, "FIRST", Lane(0))
    app.button("new_draw").click().run()
    assert "Waiting its turn" in app.get("progress")[0].proto.text
    assert app.session_state["chart_line"].told["outdated"]
    superseded = app.session_state["stage"].job
    monkeypatch.setattr(turns, "FIRST", Lane(1))
    app.button("reset").click().run()
    assert superseded.ended.wait(30)
    assert superseded.abandoned
    assert superseded.report.used == 0
