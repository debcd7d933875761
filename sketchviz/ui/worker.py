"""Experiments compute in a second process, so that pages and runs never wait for each other's GIL.

It is a `multiprocessing` manager rather than a pool: a run must pause between turns, and in one
process all runs share the picture's matrix. Each thread that calls it gets a thread there.
"""

import os
import signal
import traceback
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import get_context, parent_process
from multiprocessing.managers import BaseManager
from threading import Lock, Thread
from time import sleep
from typing import Any, TypeVar

from sketchviz.ui import memory, startup

Answer = TypeVar("Answer")
DEATH = (EOFError, ConnectionError, FileNotFoundError)  # what a call to a dead worker raises
_RETRIES = 2


class _Caller:
    """Lives in the worker. The server holds a proxy to it."""

    def call(self, function: Callable[..., Answer], *arguments: Any) -> Answer:
        try:
            return function(*arguments)
        except Exception as error:
            error.add_note(traceback.format_exc())  # only the error itself crosses to the server
            raise


class _Manager(BaseManager):
    pass


_Manager.register("Caller", _Caller)
_lock = Lock()
_enabled = False
_manager: Any = None
_caller = _Caller()


def start() -> None:
    """Until this is called, everything computes in the calling process."""
    global _enabled
    _enabled = True
    os.environ.setdefault("VECLIB_MAXIMUM_THREADS", "1")  # Accelerate reads it as the worker starts
    Thread(target=connection, name="sketchviz-start-worker", daemon=True).start()


def stop() -> None:
    global _enabled, _manager, _caller
    with _lock:
        if _manager:
            _manager.shutdown()
        _enabled, _manager, _caller = False, None, _Caller()


def connection() -> _Caller:
    """For this thread's calls. A worker that has died is replaced first."""
    global _manager, _caller
    with _lock:
        if _enabled and not (_manager and _manager._process.is_alive()):
            manager: Any = _Manager(ctx=get_context("spawn"))
            manager.start(_initialise)
            _manager, _caller = manager, manager.Caller()
        return _caller


def call(function: Callable[..., Answer], *arguments: Any) -> Answer:
    """For brief work that a page needs at once."""
    return retrying(lambda: connection().call(function, *arguments))


def retrying(work: Callable[[], Answer]) -> Answer:
    """Start `work` again if the worker dies. It may be the cause, so not for ever."""
    for _ in range(_RETRIES):
        with suppress(*DEATH):
            return work()
        sleep(0.1)  # until the system knows of the death too
    return work()


def _initialise() -> None:
    memory.share_one_heap()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C ends the server, and the server ends this
    Thread(target=_exit_with_the_server, daemon=True).start()
    startup.prepare_worker()


def _exit_with_the_server() -> None:
    """Even one that was killed."""
    server = parent_process()
    assert server
    server.join()
    os._exit(0)
