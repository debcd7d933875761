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


class _Desk:
    def call(self, function: Callable[..., Answer], *arguments: Any) -> Answer:
        try:
            return function(*arguments)
        except Exception as error:
            error.add_note(traceback.format_exc())  # only the error itself crosses to the server
            raise


class _Manager(BaseManager):
    pass


_Manager.register("Desk", _Desk)
_lock = Lock()
_wanted = False
_manager: Any = None
_desk = _Desk()


def start() -> None:
    """Until this is called, everything computes in the calling process."""
    global _wanted
    _wanted = True
    Thread(target=line, name="sketchviz-start-worker", daemon=True).start()


def stop() -> None:
    global _wanted, _manager, _desk
    with _lock:
        if _manager:
            _manager.shutdown()
        _wanted, _manager, _desk = False, None, _Desk()


def line() -> _Desk:
    """For this thread's calls. A worker that has died is replaced first."""
    global _manager, _desk
    with _lock:
        if _wanted and not (_manager and _manager._process.is_alive()):
            manager: Any = _Manager(ctx=get_context("spawn"))
            manager.start(_settle_in)
            _manager, _desk = manager, manager.Desk()
        return _desk


def call(function: Callable[..., Answer], *arguments: Any) -> Answer:
    """For brief work that a page needs at once."""
    return surviving(lambda: line().call(function, *arguments))


def surviving(work: Callable[[], Answer]) -> Answer:
    """Start `work` again if the worker dies. It may be the cause, so not for ever."""
    for _ in range(_RETRIES):
        with suppress(*DEATH):
            return work()
        sleep(0.1)  # until the system knows of the death too
    return work()


def _settle_in() -> None:
    memory.share_one_heap()
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C ends the server, and the server ends this
    Thread(target=_follow_the_server, daemon=True).start()
    startup.prepare_worker()


def _follow_the_server() -> None:
    """Even one that was killed."""
    server = parent_process()
    assert server
    server.join()
    os._exit(0)
