"""The clock that lessons time their solvers with."""

from time import perf_counter, thread_time

from sketchviz.solvers.driver import Run


def _tick() -> float:
    first = thread_time()
    while (second := thread_time()) == first:
        pass
    return second - first


# A thread's own processor time leaves out its waits for other visitors and for the page's layout,
# which would otherwise decide a race of milliseconds. Some systems count it too coarsely.
busy_seconds = thread_time if min(_tick(), _tick()) < 1e-4 else perf_counter


class BusyRun(Run):
    """A run whose steps are timed by `busy_seconds`."""

    _clock = staticmethod(busy_seconds)
