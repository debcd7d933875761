"""Argument checks shared by the subspace methods."""

from collections.abc import Collection
from numbers import Integral, Real
from typing import Any

import numpy as np

from sketchviz.arrays import Array


def real_array(name: str, value: Any, ndim: int) -> Array:
    """Return `value` as a finite, non-empty, C-ordered float array with `ndim` axes."""
    array = np.asarray(value)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"{name} must be a dense array of real numbers, not {array.dtype}")
    if array.ndim != ndim or array.size == 0:
        raise ValueError(f"{name} must be a non-empty {ndim}-D array, not of shape {array.shape}")
    if not np.isfinite(array).all():
        raise ValueError(f"{name} must be finite: remove its NaN and infinite entries")
    return np.ascontiguousarray(array, dtype=np.float64)


def vector(name: str, value: Any, length: int) -> Array:
    array = real_array(name, value, 1)
    if len(array) != length:
        raise ValueError(f"{name} must have {length} entries, not {len(array)}")
    return array


def positive(name: str, value: Any) -> float:
    if not isinstance(value, Real):
        raise TypeError(f"{name} must be a real number, not {value!r}")
    if not 0 < float(value) < np.inf:
        raise ValueError(f"{name} must be positive and finite, not {value!r}")
    return float(value)


def whole_number(name: str, value: Any, lowest: int, highest: float = np.inf) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{name} must be an integer, not {value!r}")
    if not lowest <= int(value) <= highest:
        raise ValueError(f"{name} must lie between {lowest} and {highest}, not {value}")
    return int(value)


def one_of(name: str, value: Any, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(choices)}, not {value!r}")


def require_signs(labels: Array, loss: str) -> None:
    if not (np.abs(labels) == 1).all():
        raise ValueError(f"labels must all be -1 or +1 for the {loss} loss")
