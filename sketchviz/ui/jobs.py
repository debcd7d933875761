"""Experiments run in background threads, shared between visitors who ask for the same one."""

import logging
import math
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Lock, Thread
from time import monotonic, sleep, thread_time
from typing import Any, NamedTuple

from cachetools import LRUCache

from sketchviz.charts import Chart
from sketchviz.lessons.common.progress import SettingsError, as_progress
from sketchviz.lessons.common.view import View
from sketchviz.ui.chart import serialised

ABANDONED_SECONDS = 5.0
_RETRY_SECONDS = 10.0
_QUICK_SECONDS = 0.4

_registry_lock = Lock()
_jobs: LRUCache[Any, "Job"] = LRUCache(200, getsizeof=lambda job: job.megabytes)
# Long runs take turns on one core, which leaves the others to everyone's quick ones.
_slow_lane = Lock()
_large_lane = Lock()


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
        self.ended = Event()
        self.abandoned = False
        self.expires = math.inf
        self.error = ""  # for the visitor
        self._result: Any = None
        self._drawn: Drawn | None = None
        self._watchers: dict[object, float] = {}

    @property
    def megabytes(self) -> int:
        """A result and its chart take less than one. An upload is held too, as part of the key."""
        upload = getattr(self.settings, "upload", None)
        return 1 + (len(upload.y) * len(upload.names) >> 17 if upload else 0)

    @property
    def has_result(self) -> bool:
        return self._result is not None

    def drawn(self) -> Drawn | None:
        """The latest result, drawn at most once however many are looking."""
        result, drawn = self._result, self._drawn
        if result is not None and (drawn is None or drawn.result is not result):
            chart = self.view.draw(result)
            drawn = self._drawn = Drawn(result, chart, serialised(chart))
        return drawn

    def release(self, watcher: object) -> None:
        with _registry_lock:
            self._watchers.pop(watcher, None)

    def _run(self) -> None:
        try:
            with self._turn(_large_lane, getattr(self.settings, "large", False)):
                steps = as_progress(self.view.run(self.settings))
                while True:
                    with self._turn(_slow_lane, thread_time() > _QUICK_SECONDS):
                        progress = next(steps, None)
                    if progress is None:
                        break
                    self.fraction = progress.fraction
                    if progress.result is not None:
                        self._result = progress.result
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
            self.ended.set()

    @contextmanager
    def _turn(self, lane: Lock, needed: bool) -> Iterator[None]:
        self._stop_if_unwatched()
        if not needed:
            yield
            return
        while not lane.acquire(timeout=0.2):
            self._stop_if_unwatched()
        try:
            yield
        finally:
            lane.release()
            sleep(0.0005)  # lets a waiting run take the lane: Python's locks are not fair

    def _stop_if_unwatched(self) -> None:
        with _registry_lock:
            if all(monotonic() - seen > ABANDONED_SECONDS for seen in self._watchers.values()):
                self.abandoned = True
                raise _AbandonedError


def watch(view: View[Any, Any], settings: Any, watcher: object) -> Job:
    """The job for these settings. It goes on only while someone keeps asking for it."""
    with _registry_lock:
        job = _jobs.get((view.run, view.draw, settings))
        fresh = job is None or job.abandoned or monotonic() > job.expires
        if job is None or fresh:
            job = _jobs[view.run, view.draw, settings] = Job(view, settings)
        if not job.ended.is_set():
            job._watchers[watcher] = monotonic()
    if fresh:
        Thread(target=job._run, name="sketchviz-job", daemon=True).start()
    return job
