"""One shared thread pool, for inputs large enough to repay the hand-over."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import pairwise
from typing import TypeVar

Part = TypeVar("Part")

_ENTRIES_PER_THREAD = 1 << 20
_CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """Keyed by process: a forked child inherits the pool but none of its threads."""
    return ThreadPoolExecutor(_CORES, thread_name_prefix="sketchviz-kernel")


def in_parts(work: Callable[[int, int], Part], length: int, entries: int) -> list[Part]:
    """Call `work(start, stop)` over a split of range(length) that touches `entries` in all."""
    parts = min(_CORES, length, entries // _ENTRIES_PER_THREAD)
    if parts <= 1:
        return [work(0, length)]
    first, *others = pairwise(length * part // parts for part in range(parts + 1))
    futures = [_pool(os.getpid()).submit(work, *bounds) for bounds in others]
    return [work(*first), *(future.result() for future in futures)]
