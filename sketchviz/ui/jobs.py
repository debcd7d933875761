"""A job drives one run in the worker, and is shared between visitors who ask for the same one."""

import logging
import math
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from functools import partial
from threading import Condition, Event, Lock, Thread
from time import monotonic
from typing import Any

from cachetools import LRUCache

from sketchviz.lessons.common.progress import SettingsError
from sketchviz.lessons.common.view import View
from sketchviz.ui import memory, steps, turns, worker
from sketchviz.ui.steps import Drawn, Report

ABANDONED_SECONDS = 10.0
BRIEF_SECONDS = 0.12  # a run that should end within this is drawn only once
_RETRY_SECONDS = 10.0
_FIRST_SECONDS = 1.0  # of processor time, after which a run is no longer hurried
_LEAST_SECONDS, _UNKNOWN_SECONDS, _COARSE_SECONDS = 0.02, 0.2, 0.25
_NICENESS = 6  # no more, since a starved thread may be holding the GIL
_LEAST_BYTES = 100_000
_SHARED_RATIO = 1.5  # of time passed to processor time, above which a run had company
_REDRAW_SECONDS, _REDRAW_SECONDS_EACH, _LONGEST_REDRAW_SECONDS = 0.1, 0.15, 5.0

_registry_lock = Lock()
_running: dict[Any, "Job"] = {}
_ended: LRUCache[Any, "Job"] = LRUCache(128 << 20, getsizeof=lambda job: job.size)
# Processor time of each kind of run, until its first result (False) and until its end (True).
_usual_seconds: dict[tuple[Any, bool], float] = {}


class _AbandonedError(Exception):
    pass


class Job:
    def __init__(self, view: View[Any, Any], settings: Any) -> None:
        self.view, self.settings = view, settings
        self.report = Report()
        self.drawn: Drawn | None = None
        self.ended = Event()
        self.waiting = True  # for its turn
        self.abandoned = False
        self.expires = math.inf
        self.error = ""  # for the visitor
        self._drawn_bytes = 0
        self._began = self._drawn_at = monotonic()
        self._bulky = getattr(settings, "bulky", False)
        self._kind = view.run, self._bulky
        self._news = Condition()
        self._watchers: dict[object, float] = {}

    @property
    def size(self) -> int:
        """In bytes. An upload is held too, as part of the key."""
        upload = getattr(self.settings, "upload", None)
        held = 8 * len(upload.y) * len(upload.names) if upload else 0
        return _LEAST_BYTES + self._drawn_bytes + held

    @property
    def shared_core(self) -> bool:
        return self.report.passed > _SHARED_RATIO * self.report.used

    def wait_for_news(self, known: Drawn | None, seconds: float) -> None:
        """Until it has ended, or has a drawing other than `known`."""
        with self._news:
            self._news.wait_for(
                lambda: self.ended.is_set() or (self.drawn and self.drawn is not known), seconds
            )

    def release(self, watcher: object) -> None:
        with _registry_lock:
            self._watchers.pop(watcher, None)

    def _run(self) -> None:
        try:
            with turns.BULKY.turn(check=self._check) if self._bulky else nullcontext():
                worker.surviving(self._take_turns)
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
            self._end()
            memory.release()

    def _end(self) -> None:
        with _registry_lock:
            key = self.view.run, self.view.draw, self.settings
            if _running.get(key) is self:
                del _running[key]
                if not self.abandoned:
                    _ended[key] = self
        with self._news:
            self.ended.set()
            self._news.notify_all()

    def _take_turns(self) -> None:
        line, self.report = worker.line(), Report()
        line.call(steps.begin, self.view, self.settings)
        try:
            while not self.report.finished:
                with self._turn() as niceness:
                    self.waiting = False
                    self.report, packed = line.call(steps.advance, self._draw_after(), niceness)
                if packed:
                    self._publish(packed)
            self._note_cost(finished=True)
            self._end()  # first, since tidying up may take a moment
        finally:
            with suppress(*worker.DEATH):
                line.call(steps.end)

    def _draw_after(self) -> float:
        if self.drawn:
            return 0.0 if monotonic() - self._drawn_at > redraw_seconds() else math.inf
        return 0.0 if self._usual(finished=True) > BRIEF_SECONDS else BRIEF_SECONDS

    def _publish(self, packed: bytes) -> None:
        if not self.drawn:
            self._note_cost(finished=False)
        drawn, self._drawn_bytes = steps.unpacked(packed, self.settings), len(packed)
        with self._news:
            self.drawn, self._drawn_at = drawn, monotonic()
            if not self.report.finished:  # the last drawing is announced with the end
                self._news.notify_all()

    @contextmanager
    def _turn(self) -> Iterator[int]:
        """First drawings go first. Then whatever serves the most visitors for the least work.

        Served in order of arrival, an overloaded queue reaches each run just as it is superseded.
        """
        hurried = not self.drawn and self.report.used < _FIRST_SECONDS
        lane = turns.LAST if self._bulky else turns.FIRST if hurried else turns.REST
        self.waiting = lane.full
        with lane.turn(partial(self._rank, hurried), self._check):
            yield 0 if lane is turns.FIRST else _NICENESS

    def _rank(self, hurried: bool) -> tuple[float, float]:
        """Work is counted coarsely, so that like runs tie and the newest goes first."""
        used = self.report.used // _COARSE_SECONDS * _COARSE_SECONDS
        left = max(self._usual(finished=not hurried) - used, used / 4, _LEAST_SECONDS)
        return left / max(1, len(self._watchers)), -self._began

    def _usual(self, *, finished: bool) -> float:
        return _usual_seconds.get((self._kind, finished), _UNKNOWN_SECONDS)

    def _note_cost(self, *, finished: bool) -> None:
        key, used = (self._kind, finished), self.report.used
        _usual_seconds[key] = 0.7 * _usual_seconds.get(key, used) + 0.3 * used

    def _check(self) -> None:
        with _registry_lock:
            if all(monotonic() - seen > ABANDONED_SECONDS for seen in self._watchers.values()):
                self.abandoned = True
                raise _AbandonedError


def redraw_seconds() -> float:
    """Between drawings of a partial result. It grows with the crowd, to keep waiting cheap."""
    with _registry_lock:
        watchers = sum(len(job._watchers) for job in _running.values())
    return min(_REDRAW_SECONDS + _REDRAW_SECONDS_EACH * watchers, _LONGEST_REDRAW_SECONDS)


def watch(view: View[Any, Any], settings: Any, watcher: object) -> Job:
    """The job for these settings. It goes on only while someone keeps asking for it."""
    key = view.run, view.draw, settings
    with _registry_lock:
        job = _running.get(key) or _ended.get(key)
        fresh = job is None or job.abandoned or monotonic() > job.expires
        if job is None or fresh:
            job = _running[key] = Job(view, settings)
        if not job.ended.is_set():
            job._watchers[watcher] = monotonic()
    if fresh:
        Thread(target=job._run, name="sketchviz-job", daemon=True).start()
    return job
