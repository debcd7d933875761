"""One shared thread pool, for inputs large enough to repay the hand-over."""

import os
from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import pairwise
from typing import TypeVar

Part = TypeVar("Part")

_ENTRIES_PER_PART = 1 << 20
_CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """Keyed by process: a forked child inherits the pool but none of its threads."""
    return ThreadPoolExecutor(_CORES, thread_name_prefix="sketchviz-kernel")


def in_parts(
    work: Callable[[int, int], Part], length: int, entries: int, parts_per_core: int = 6
) -> list[Part]:
    """Call `work(start, stop)` over a split of range(length) that touches `entries` in all.

    Threads take parts as they come free, so one that shares its core holds nobody up. The split
    itself is fixed, which keeps sums reproducible.
    """
    parts = min(_CORES * parts_per_core, length, entries // _ENTRIES_PER_PART)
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

    helpers = [_pool(os.getpid()).submit(drain) for _ in range(min(_CORES, parts) - 1)]
    drain()
    for helper in helpers:
        if not helper.cancel():  # one still queued behind another caller's has nothing left to do
            helper.result()
    return [results[part] for part in range(parts)]
