"""The one way kernels are compiled."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from numpy.typing import NDArray

from sketchviz.kernels.cache import TolerantCache

Function = TypeVar("Function", bound=Callable[..., Any])

# Reordering sums lets loops vectorise. NaN and infinity keep their meaning: input checks need it.
_FAST_MATH = {"reassoc", "contract", "nsz"}


def kernel(function: Function) -> Function:
    """Compile without the GIL and never with `parallel=True`, which is not safe across threads."""
    return _compiled(function, _FAST_MATH)


def strict_kernel(function: Function) -> Function:
    """A kernel whose arithmetic is done just as written."""
    return _compiled(function, False)


def _compiled(function: Function, fastmath: set[str] | bool) -> Function:
    compiled: Any = numba.njit(nogil=True, fastmath=fastmath, error_model="numpy")(function)
    with suppress(RuntimeError):  # raised if no folder for the cache is writable
        compiled._cache = TolerantCache(function)  # what `cache=True` does, with our class
    return cast(Function, compiled)


def read_only(array: NDArray[Any]) -> NDArray[Any]:
    """A read-only view, so that writable and read-only input share one compiled version."""
    view = array.view()
    view.flags.writeable = False
    return view
