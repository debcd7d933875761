"""The clock that lessons time their solvers with."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from time import perf_counter, thread_time
from typing import Any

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


# A thread's own processor time leaves out its waits for other visitors and for the page's layout,
# which would otherwise decide a race of milliseconds. Some systems count it too coarsely.
busy_seconds = thread_time if min(_tick(), _tick()) < 1e-4 else perf_counter
_libraries = cache(ThreadpoolController)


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
