"""Experiments run in background threads, shared between visitors who ask for the same one."""

import logging
import math
import os
import sys
from collections.abc import Iterator
from contextlib import nullcontext, suppress
from threading import Condition, Event, Lock, Thread
from time import monotonic, thread_time
from typing import Any, NamedTuple

from cachetools import LRUCache

from sketchviz.charts import Chart
from sketchviz.lessons.common.progress import Progress, SettingsError, as_progress
from sketchviz.lessons.common.view import View
from sketchviz.ui import memory, turns
from sketchviz.ui.chart import serialised

ABANDONED_SECONDS = 10.0
_RETRY_SECONDS = 10.0
_QUICK_SECONDS = 1.0  # of processor time, after which a run moves to the slow lane
_FINISHING_WEIGHT = 4  # a first drawing is worth this many finished ones
_TURN_SECONDS = 0.2
_LEAST_SECONDS = 0.02
_SHARED_RATIO = 1.5  # of time passed to processor time, above which a run had company

_registry_lock = Lock()
_jobs: LRUCache[Any, "Job"] = LRUCache(200, getsizeof=lambda job: job.megabytes)
_running: set["Job"] = set()
# Processor time by `run`, until its first result (False) and until its end (True).
_usual_seconds: dict[tuple[Any, bool], float] = {}


class Drawn(NamedTuple):
    result: Any
    chart: Chart
    spec: str


class _AbandonedError(Exception):
    pass


class Job:
    def __init__(self, view: View[Any, Any], settings: Any) -> None:
        self.view, self.settings = view, settings
        self.fraction = 0.0
        self.began = monotonic()
        self.ended = Event()
        self.waiting = False  # for its turn
        self.shared_core = False
        self.abandoned = False
        self.expires = math.inf
        self.error = ""  # for the visitor
        self._result: Any = None
        self._drawn: Drawn | None = None
        self._drawing, self._news = Lock(), Condition()
        self._watchers: dict[object, float] = {}

    @property
    def megabytes(self) -> int:
        """A result and its chart take about one. An upload is held too, as part of the key."""
        upload = getattr(self.settings, "upload", None)
        return 1 + (len(upload.y) * len(upload.names) >> 17 if upload else 0)

    def drawn(self) -> Drawn | None:
        """The latest result, drawn at most once however many are looking."""
        with self._drawing:
            result = self._result
            if result is not None and (self._drawn is None or self._drawn.result is not result):
                chart = self.view.draw(result)
                self._drawn = Drawn(result, chart, serialised(chart))
            return self._drawn

    def wait_for_result(self, seconds: float) -> None:
        with self._news:
            self._news.wait_for(lambda: self._result is not None or self.ended.is_set(), seconds)

    def release(self, watcher: object) -> None:
        with _registry_lock:
            self._watchers.pop(watcher, None)

    def _run(self) -> None:
        _give_way()
        try:
            large = getattr(self.settings, "large", False)
            self.waiting = large
            with turns.LARGE.turn((self.began,), self._check) if large else nullcontext():
                self._take_turns(self._steps())
        except _AbandonedError:
            pass
        except SettingsError as error:
            self.error = str(error)
        except Exception:
            logging.getLogger(__name__).exception("An experiment failed: %r", self.settings)
            self.error = "This run could not be computed. Change a setting, or press Reset."
            # The cause may pass, as a lack of memory does.
            self.expires = monotonic() + _RETRY_SECONDS
        finally:
            with _registry_lock:
                _running.discard(self)
            with self._news:
                self.ended.set()
                self._news.notify_all()
        memory.release()

    def _steps(self) -> Iterator[Progress[Any]]:
        yield from as_progress(self.view.run(self.settings))

    def _take_turns(self, steps: Iterator[Progress[Any]]) -> None:
        passed, more = 0.0, True
        while more:
            lane, rank = self._place()
            self.waiting = True
            with lane.turn(rank, self._check):
                self.waiting, start = False, monotonic()
                while (more := self._advance(steps)) and monotonic() - start < _TURN_SECONDS:
                    if lane.outranked(self._place()[1]):
                        break
                passed += monotonic() - start
            self.shared_core = passed > _SHARED_RATIO * thread_time()

    def _place(self) -> tuple[turns.Lane, tuple[float, ...]]:
        """Whatever gives the most visitors a drawing for the least work goes first.

        Served in order of arrival, an overloaded queue reaches each run just as it is superseded.
        """
        watchers = max(1, len(self._watchers))
        if thread_time() > _QUICK_SECONDS:
            return turns.SLOW, (thread_time() / watchers,)
        started = self._result is not None
        left = _usual_seconds.get((self.view.run, started), 0.0) - thread_time()
        price = max(left, _LEAST_SECONDS) * (_FINISHING_WEIGHT if started else 1)
        return turns.QUICK, (price / watchers, -self.began)

    def _note_cost(self, *, finished: bool) -> None:
        key = self.view.run, finished
        _usual_seconds[key] = 0.7 * _usual_seconds.get(key, thread_time()) + 0.3 * thread_time()

    def _advance(self, steps: Iterator[Progress[Any]]) -> bool:
        progress = next(steps, None)
        if progress is not None:
            self.fraction = progress.fraction
            if progress.result is not None:
                if self._result is None:
                    self._note_cost(finished=False)
                with self._news:
                    self._result = progress.result
                    self._news.notify_all()
        else:
            self._note_cost(finished=True)
        return progress is not None

    def _check(self) -> None:
        with _registry_lock:
            if all(monotonic() - seen > ABANDONED_SECONDS for seen in self._watchers.values()):
                self.abandoned = True
                raise _AbandonedError


def _give_way() -> None:
    """Pages come before runs. Only Linux gives each thread a priority of its own."""
    if sys.platform == "linux":
        with suppress(OSError):
            os.nice(10)


def watchers() -> int:
    """How many visitors are waiting for a run."""
    with _registry_lock:
        return sum(len(job._watchers) for job in _running)


def watch(view: View[Any, Any], settings: Any, watcher: object) -> Job:
    """The job for these settings. It goes on only while someone keeps asking for it."""
    with _registry_lock:
        job = _jobs.get((view.run, view.draw, settings))
        fresh = job is None or job.abandoned or monotonic() > job.expires
        if job is None or fresh:
            job = _jobs[view.run, view.draw, settings] = Job(view, settings)
            _running.add(job)
        if not job.ended.is_set():
            job._watchers[watcher] = monotonic()
    if fresh:
        Thread(target=job._run, name="sketchviz-job", daemon=True).start()
    return job
