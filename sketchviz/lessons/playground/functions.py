"""Run a user's solver function, so that whatever it does ends in a result or names it."""

import ctypes
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import count
from typing import Any

import numpy as np

from sketchviz import checks
from sketchviz.arrays import Array
from sketchviz.problems.problem import Problem

Precondition = Callable[[Array], Array]
SolverFunction = Callable[[Array, Array, float, Precondition], Any]

PATIENCE_SECONDS = 20.0  # for one step of a solver, or one draw of a sketch


class _Overdue(BaseException):
    """Not an Exception, so that the user's own handlers let it through."""


def name_of(function: Callable[..., Any]) -> str:
    named = function if hasattr(function, "__name__") else getattr(function, "func", function)
    return getattr(named, "__name__", type(function).__name__)


@contextmanager
def time_limit(what: str) -> Iterator[None]:
    """Interrupts Python code in this thread. A signal would work only in Unix's main thread."""
    thread = ctypes.c_ulong(threading.get_ident())
    interrupt = ctypes.pythonapi.PyThreadState_SetAsyncExc
    timer = threading.Timer(PATIENCE_SECONDS, interrupt, (thread, ctypes.py_object(_Overdue)))
    timer.daemon = True
    try:
        try:
            timer.start()
            yield
        finally:
            timer.cancel()
    except _Overdue:
        raise TimeoutError(
            f"{what} ran for {PATIENCE_SECONDS:g} seconds without an answer, and was stopped."
        ) from None


def errors_of(
    function: SolverFunction, problem: Problem, precondition: Precondition
) -> Iterator[float]:
    """δ/δ(0) of each x that `function` yields. It gets copies of A and y, free to change."""
    name, d = f"solver {name_of(function)}", problem.A.shape[1]

    def call(act: Callable[..., Any], *arguments: Any) -> Any:
        with time_limit(name), np.errstate(all="ignore"):
            try:
                return act(*arguments)
            except Exception as error:
                raise ValueError(f"{name} raised {type(error).__name__}: {error}") from error

    returned = call(function, problem.A.copy(), problem.y.copy(), problem.nu, precondition)
    if not isinstance(returned, Iterator | list):
        raise TypeError(
            f"{name} must yield x after each step; it returned {type(returned).__name__}."
        )
    points, end = iter(returned), object()
    for step in count(1):
        if (point := call(next, points, end)) is end:
            if step == 1:
                raise ValueError(f"{name} ended without yielding an x.")
            return
        what = f"{name} yielded, at step {step}, an x that"
        if point is None:
            raise TypeError(f"{what} is None; write `yield x`.")
        x = checks.real_array(what, point, [1])
        if x.size != d:
            raise ValueError(f"{what} has {x.size} entries; it must have {d}, one a column of A.")
        checks.require_finite(what, x)
        with np.errstate(over="ignore", invalid="ignore"):
            error = problem.relative_error(x)
        yield error if error < 1e300 else 1e300
