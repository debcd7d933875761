"""Give back the memory of finished runs."""

import ctypes
import gc
from contextlib import suppress
from threading import Lock

import psutil

_SLACK_BYTES = 80 << 20
_M_ARENA_MAX = -8
_collecting = Lock()
_settled = 0


def share_one_heap() -> None:
    """glibc gives threads heaps of their own, and never returns the free top of those."""
    _in_glibc("mallopt", _M_ARENA_MAX, 1)


def release() -> None:
    """A solver that was stopped early refers to itself, and Python's collector counts objects, not
    bytes. So collect whenever the process has grown."""
    global _settled
    process = psutil.Process()
    with _collecting:
        if process.memory_info().rss > _settled + _SLACK_BYTES:
            gc.collect()
            _in_glibc("malloc_trim", 0)
            _settled = process.memory_info().rss
        _settled = min(_settled, process.memory_info().rss)


def _in_glibc(function: str, *arguments: int) -> None:
    with suppress(AttributeError, OSError, TypeError):  # other systems need neither
        getattr(ctypes.CDLL(None), function)(*arguments)
