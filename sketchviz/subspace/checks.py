"""Argument checks shared by the subspace methods."""

from typing import Any

import numpy as np

from sketchviz import checks
from sketchviz.arrays import Array


def finite_array(name: str, value: Any, ndim: int) -> Array:
    array = np.ascontiguousarray(checks.real_array(name, value, [ndim]))
    checks.require_finite(name, array)
    return array


def vector(name: str, value: Any, length: int) -> Array:
    array = finite_array(name, value, 1)
    if len(array) != length:
        raise ValueError(f"{name} must have {length} entries, not {len(array)}")
    return array


def positive(name: str, value: Any) -> float:
    return checks.number(name, value, positive=True)


def whole_number(name: str, value: Any, lowest: int, highest: float = np.inf) -> int:
    if checks.count(name, value, lowest) > highest:
        raise ValueError(f"{name} must be at most {highest}; got {value}.")
    return int(value)


def require_signs(labels: Array, loss: str, name: str = "labels") -> None:
    if not (np.abs(labels) == 1).all():
        raise ValueError(f"{name} must hold only -1 and +1 for the {loss} loss; map 0 to -1.")
