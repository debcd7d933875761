"""Give back the memory of finished runs."""

import ctypes
import gc
from contextlib import suppress
from threading import Lock

import psutil

_SLACK_BYTES = 150 << 20
_collecting = Lock()
_settled = 0


def release() -> None:
    """A solver that was stopped early refers to itself, and Python's collector counts objects, not
    bytes. So collect whenever the process has grown."""
    global _settled
    process = psutil.Process()
    with _collecting:
        if process.memory_info().rss > _settled + _SLACK_BYTES:
            gc.collect()
            with suppress(AttributeError, OSError, TypeError):  # only glibc has it, or needs it
                ctypes.CDLL(None).malloc_trim(0)
            _settled = process.memory_info().rss
        _settled = min(_settled, process.memory_info().rss)
