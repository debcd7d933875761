"""A job drives one run in the worker, and is shared between visitors who ask for the same one."""

import logging
import math
from contextlib import suppress
from functools import cache
from threading import Condition, Event, Semaphore, Thread
from time import monotonic
from typing import Any

from cachetools import LRUCache

from sketchviz.lessons.common.progress import SettingsError
from sketchviz.lessons.common.view import View
from sketchviz.ui import memory, runner, scheduler, worker
from sketchviz.ui.runner import Drawn, Report

ABANDONED_SECONDS = 10.0  # a watcher who has not asked for this long has left
BRIEF_SECONDS = 0.12  # a run that should end within this is drawn only once
_RETRY_SECONDS = 10.0
_LEAST_BYTES = 100_000
_SHARED_RATIO = 1.5  # of time passed to processor time, above which a run had company
_REDRAW_SECONDS, _REDRAW_SECONDS_EACH, _LONGEST_REDRAW_SECONDS = 0.1, 0.15, 5.0

_changed = Condition()  # guards the tables below, and wakes `_schedule`
_unfinished: dict[scheduler.Entry, "Job"] = {}
_current: dict[Any, "Job"] = {}  # by key: those under way, and those prepared
_recent: LRUCache[Any, "Job"] = LRUCache(128 << 20, getsizeof=lambda job: job.size)
_prepared: set[Any] = set()


class Job:
    """`drawn` is the latest drawing. Once `ended` is set it is the whole result, unless there is
    an `error` (in words for the visitor) or the job was `abandoned`."""

    def __init__(self, view: View[Any, Any], settings: Any) -> None:
        self.view, self.settings = view, settings
        self.report = Report()
        self.drawn: Drawn | None = None
        self.ended = Event()
        self.waiting = False  # behind other runs
        self.abandoned = False
        self.error = ""
        self._key = view.run, view.draw, settings
        bulky = getattr(settings, "bulky", False)
        self._entry = scheduler.Entry((view.run, bulky), scheduler.memory_needed(settings), bulky)
        self._turn, self._news = Semaphore(0), Condition()
        self._expires = math.inf
        self._drawn_bytes, self._drawn_at = 0, 0.0

    @property
    def size(self) -> int:
        """In bytes. An upload is held too, as part of the key."""
        upload = getattr(self.settings, "upload", None)
        return _LEAST_BYTES + self._drawn_bytes + (8 * math.prod(upload.A.shape) if upload else 0)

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
        with _changed:
            self._entry.watchers.pop(watcher, None)

    def _give_turn(self) -> None:
        self._entry.turn_began = monotonic()
        if self._entry.started:
            self._turn.release()
        else:
            self._entry.started = True
            Thread(target=self._run, name="sketchviz-job", daemon=True).start()

    def _wait_for_turn(self) -> None:
        with _changed:
            entry = self._entry
            entry.seconds += monotonic() - (entry.turn_began or 0.0)
            entry.turn_began, entry.has_drawing = None, self.drawn is not None
            _changed.notify()
        self._turn.acquire()

    def _run(self) -> None:
        try:
            if not self.abandoned:
                worker.retrying(self._compute)
        except SettingsError as error:
            self.error = str(error)
        except Exception:
            logging.getLogger(__name__).exception("An experiment failed: %r", self.settings)
            self.error = "This run could not be computed. Change a setting, or press Reset."
            # The cause may pass, as a lack of memory does.
            self._expires = monotonic() + _RETRY_SECONDS
        finally:
            self._end()
            memory.release()

    def _compute(self) -> None:
        call = worker.connection().call
        try:
            call(runner.begin, self.view, self.settings)
            while not self.abandoned:
                self.report, packed = call(runner.advance, self._draw_after())
                if packed:
                    self._publish(packed)
                if self.report.finished:
                    self._entry.record_duration(self.report.passed)
                    self._end()  # first, since tidying up may take a moment
                    break
                self._wait_for_turn()
        finally:
            with suppress(*worker.DEATH):
                call(runner.end)

    def _draw_after(self) -> float:
        if not self.drawn:
            return 0.0 if self._entry.usual_seconds > BRIEF_SECONDS else BRIEF_SECONDS
        return 0.0 if monotonic() - self._drawn_at > redraw_seconds() else math.inf

    def _publish(self, packed: bytes) -> None:
        drawn, self._drawn_bytes = runner.unpacked(packed, self.settings), len(packed)
        with self._news:
            self.drawn, self._drawn_at = drawn, monotonic()
            if not self.report.finished:  # the last drawing is announced with the end
                self._news.notify_all()

    def _end(self) -> None:
        with _changed:
            _unfinished.pop(self._entry, None)
            if _current.get(self._key) is self and self._key not in _prepared:
                del _current[self._key]
                if not self.abandoned and self.size <= _recent.maxsize:
                    _recent[self._key] = self
            _changed.notify()
        with self._news:
            self.ended.set()
            self._news.notify_all()


def watch(view: View[Any, Any], settings: Any, watcher: object) -> Job:
    """The job for these settings. It goes on only while someone keeps asking for it.

    Equal settings share a job, so a visitor's own data must take part in their `==` and hash.
    """
    with _changed:
        job = _find_or_add(view, settings)
        if job._entry in _unfinished:
            job._entry.watchers[watcher] = monotonic()
        return job


def prepare(view: View[Any, Any], settings: Any) -> Job:
    """Like `watch`, but the job needs no visitor, and its result is kept for good.

    Such jobs compute in the order asked, behind all others, except while someone watches them.
    """
    with _changed:
        job = _find_or_add(view, settings)
        _current[job._key] = job
        _prepared.add(job._key)
        return job


def redraw_seconds() -> float:
    """Between drawings of a partial result. It grows with the crowd, to keep waiting cheap."""
    with _changed:
        watchers = sum(len(entry.watchers) for entry in _unfinished)
    return min(_REDRAW_SECONDS + _REDRAW_SECONDS_EACH * watchers, _LONGEST_REDRAW_SECONDS)


def _find_or_add(view: View[Any, Any], settings: Any) -> Job:
    key = view.run, view.draw, settings
    job = _current.get(key) or _recent.get(key)
    if job is None or job.abandoned or monotonic() > job._expires:
        job = _current[key] = Job(view, settings)
        _unfinished[job._entry] = job
        _start_scheduling()
        _changed.notify()
    return job


@cache
def _start_scheduling() -> None:
    Thread(target=_schedule, name="sketchviz-scheduler", daemon=True).start()


def _schedule() -> None:
    """Drop the jobs that nobody wants, and hand out turns to the rest."""
    with _changed:
        while True:
            since = monotonic() - ABANDONED_SECONDS
            for entry, job in list(_unfinished.items()):
                entry.watchers = {who: at for who, at in entry.watchers.items() if at > since}
                if entry.turn_began is None and not entry.watchers and job._key not in _prepared:
                    job.abandoned = True
                    job._give_turn()  # in which it only tidies up
            for entry in scheduler.next_turns(_unfinished, monotonic()):
                _unfinished[entry]._give_turn()
            for entry, job in _unfinished.items():
                job.waiting = entry.turn_began is None
            _changed.wait(0.1 if _unfinished else None)  # priorities also change with time
