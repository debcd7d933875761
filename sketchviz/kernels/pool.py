"""One shared thread pool, for inputs large enough to repay the hand-over."""

import os
from collections import deque
from collections.abc import Callable, Iterator
from concurrent import futures
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from itertools import pairwise
from typing import TypeVar

Part = TypeVar("Part")

_ENTRIES_PER_PART = 1 << 19
_CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
_threads = ContextVar("threads", default=_CORES)


@contextmanager
def one_thread() -> Iterator[None]:
    """Run the calling thread's kernels on that thread alone, so that its own clock sees them.

    Answers stay the same to the last bit, and other threads keep the pool.
    """
    before = _threads.get()
    _threads.set(1)
    try:
        yield
    finally:
        _threads.set(before)


@cache
def _pool(process: int) -> "futures.ThreadPoolExecutor":
    """Keyed by process: a forked child inherits the pool but none of its threads."""
    return futures.ThreadPoolExecutor(_CORES, thread_name_prefix="sketchviz-kernel")


def in_parts(
    work: Callable[[int, int], Part], length: int, entries: int, parts_per_core: int = 6
) -> list[Part]:
    """Call `work(start, stop)` over a split of range(length) that touches `entries` in all.

    Threads take parts as they come free, so one that shares its core holds nobody up. The split
    itself is fixed, which keeps sums reproducible.
    """
    parts = min(_CORES * parts_per_core, length, entries // _ENTRIES_PER_PART)
    if parts > _CORES:
        parts -= parts % _CORES  # or one thread would finish alone
    if parts <= 1:
        return [work(0, length)]
    waiting = deque(enumerate(pairwise(length * part // parts for part in range(parts + 1))))
    results: dict[int, Part] = {}

    def drain() -> None:
        while True:
            try:
                part, bounds = waiting.popleft()
            except IndexError:
                return
            results[part] = work(*bounds)

    helpers = []
    with suppress(RuntimeError):  # no pool takes work once the main thread has ended
        for _ in range(min(_threads.get(), parts) - 1):
            helpers.append(_pool(os.getpid()).submit(drain))
    drain()
    for helper in helpers:
        if not helper.cancel():  # one still queued behind another caller's has nothing left to do
            helper.result()
    return [results[part] for part in range(parts)]
