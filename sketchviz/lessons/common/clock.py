"""The clock that lessons time their solvers with."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from time import perf_counter, thread_time
from typing import Any

import numpy as np
import scipy.linalg
from threadpoolctl import ThreadpoolController

from sketchviz.kernels.pool import one_thread
from sketchviz.solvers.driver import Run
from sketchviz.solvers.result import Step

_REPEAT_SECONDS = 0.04
_MOST_TIMINGS = 5


def _tick() -> float:
    first = thread_time()
    while (second := thread_time()) == first:
        pass
    return second - first


_libraries = cache(ThreadpoolController)


def _blas_threads_can_be_limited() -> bool:
    """Apple's Accelerate has threads that threadpoolctl neither sees nor limits."""
    builds = (library.show_config("dicts").get("Build Dependencies", {}) for library in (np, scipy))
    names = [build.get("blas", {}).get("name", "").lower() for build in builds]
    return "accelerate" not in " ".join(names) and bool(_libraries().select(user_api="blas").info())


def _choose_clock() -> Callable[[], float]:
    """A thread's own processor time leaves out its waits for other visitors, which would otherwise
    decide a race of milliseconds. It will not do where it is coarse, or misses BLAS's work."""
    fine = min(_tick(), _tick()) < 1e-4
    return thread_time if fine and _blas_threads_can_be_limited() else perf_counter


busy_seconds = _choose_clock()


@contextmanager
def on_the_clock() -> Iterator[None]:
    """Keeps the kernels and BLAS on this thread, the only one that `busy_seconds` sees."""
    with one_thread(), _libraries().limit(limits=1, user_api="blas"):
        yield


def enough(timings: list[float]) -> bool:
    """Whether to stop repeating. A brief first run also pays for cold caches, so it never is."""
    if len(timings) == 1:
        return timings[0] > 5 * _REPEAT_SECONDS
    return len(timings) >= _MOST_TIMINGS or sum(timings) > _REPEAT_SECONDS


def quickest(work: Callable[[], object]) -> float:
    """The seconds that `work` takes: the least of several runs, if it is brief."""
    timings: list[float] = []
    with on_the_clock():
        while not enough(timings):
            start = busy_seconds()
            work()
            timings.append(busy_seconds() - start)
    return min(timings)


class BusyRun(Run):
    """A run on one thread, whose steps are timed by `busy_seconds`."""

    _clock = staticmethod(busy_seconds)

    def __init__(self, *problem: Any, **options: Any) -> None:
        with on_the_clock():
            super().__init__(*problem, **options)

    def __next__(self) -> Step:
        with on_the_clock():
            return super().__next__()
