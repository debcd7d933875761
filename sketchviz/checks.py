"""Turn what a caller passed into clean values, or say which argument is wrong and why."""

import math
from collections.abc import Collection
from numbers import Integral, Real
from typing import Any

import numpy as np
from scipy import sparse

from sketchviz.arrays import Array, Seed


def real_array(
    name: str, value: Any, dimensions: Collection[int], *, keep_single: bool = False
) -> Array:
    """A contiguous float64 array, without a copy if `value` is one. May still hold NaN.

    With `keep_single`, float32 stays as it is.
    """
    array: Any = value if type(value) is np.ndarray else _as_array(name, value)
    _check_kind(name, array.dtype)
    if array.dtype == object and any(
        isinstance(cell, str | bytes | complex) for cell in array.flat
    ):
        raise TypeError(f"{name} holds text or complex entries; pass real numbers only.")
    dtype: Any = np.float32 if keep_single and array.dtype == np.float32 else np.float64
    try:
        array = array.astype(dtype, copy=False)
    except (TypeError, ValueError) as error:
        raise TypeError(f"{name} must hold real numbers only, with none missing.") from error
    _check_shape(name, array.shape, dimensions)
    return array if array.flags.forc and array.flags.aligned else np.array(array, order="C")


def real_matrix(name: str, value: Any, *, keep_single: bool = False) -> Array | sparse.csr_array:
    """Like `real_array` for a matrix, but a sparse one stays sparse."""
    if not sparse.issparse(value):
        return real_array(name, value, [2], keep_single=keep_single)
    _check_kind(name, value.dtype)
    _check_shape(name, value.shape, [2])
    matrix = sparse.csr_array(value, dtype=np.float64)
    if not matrix.has_canonical_format:
        matrix = matrix.copy()  # SciPy would otherwise tidy the caller's arrays in place
        matrix.sum_duplicates()
    return matrix


def is_operator(value: Any) -> bool:
    """SciPy's `LinearOperator`, or another library's with the same methods."""
    return hasattr(type(value), "matvec") and hasattr(value, "shape")


def real_operator(name: str, value: Any) -> Any:
    from scipy.sparse.linalg import aslinearoperator

    operator = aslinearoperator(value)
    _check_kind(name, np.dtype(operator.dtype))
    _check_shape(name, operator.shape, [2])
    try:
        operator.rmatvec(np.zeros(operator.shape[0]))
    except NotImplementedError as error:
        raise TypeError(f"{name} needs rmatvec, the product with its transpose.") from error
    return operator


def require_unmasked(name: str, value: Any) -> None:
    """NumPy drops a mask without a word, also from the rows of a list."""
    parts = value if isinstance(value, list | tuple) else [value]
    if any(isinstance(part, np.ma.MaskedArray) and np.ma.is_masked(part) for part in parts):
        raise ValueError(f"{name} has masked entries; fill them in or drop their rows.")


def require_finite(name: str, array: Array | sparse.csr_array | float) -> None:
    if not np.isfinite(array.data if isinstance(array, sparse.sparray) else array).all():
        raise ValueError(f"{name} holds NaN or infinity; remove or replace those entries.")


def flag(name: str, value: Any) -> bool:
    """True or False, or 1 or 0. Anything else, such as the text "False", is refused."""
    if not (isinstance(value, Real | np.bool_) and value in (0, 1)):
        raise TypeError(f"{name} must be True or False; got {value!r}.")
    return bool(value)


def numbers(name: str, values: Any) -> Array:
    """One or more floats, each finite and at least 0."""
    array = real_array(name, values, [0, 1]).reshape(-1)
    if np.asarray(values).dtype == bool:
        raise TypeError(f"{name} must hold real numbers, not bool values.")
    return np.array([number(name, value) for value in array])


def number(name: str, value: Any, *, positive: bool = False, below: float = math.inf) -> float:
    """A float in [0, below), or in (0, below) if `positive`."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} must be a real number, not {type(value).__name__}.")
    result = float(value)
    if not 0 <= result < below or (positive and result == 0):
        lower = "above 0" if positive else "at least 0"
        upper = "finite" if below == math.inf else f"below {below:g}"
        raise ValueError(f"{name} must be {lower} and {upper}; got {result:g}.")
    return result


def count(name: str, value: Any, least: int = 1) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}.")
    if int(value) < least:
        raise ValueError(f"{name} must be at least {least}; got {value}.")
    return int(value)


def choice(name: str, value: Any, known: Collection[str]) -> str:
    if not isinstance(value, str) or value not in known:
        raise ValueError(f"{name} must be one of {', '.join(known)}; got {value!r}.")
    return value


def generator(rng: Seed) -> np.random.Generator:
    try:
        return np.random.default_rng(rng)
    except (TypeError, ValueError) as error:
        raise type(error)(
            f"rng must be None, a non-negative integer or a numpy Generator; got {rng!r}."
        ) from error


def _as_array(name: str, value: Any) -> Array:
    if sparse.issparse(value):
        return value.toarray()
    if is_operator(value):
        raise TypeError(f"{name} is a LinearOperator, but its entries are needed; pass an array.")
    require_unmasked(name, value)
    try:
        return np.asarray(value)
    except ValueError as error:
        raise ValueError(f"{name} has rows of different lengths; make it rectangular.") from error


def _check_kind(name: str, dtype: np.dtype[Any]) -> None:
    if dtype.kind == "c":
        raise TypeError(f"{name} is complex; only real problems are supported.")
    if dtype.kind not in "biufO":
        raise TypeError(f"{name} must hold real numbers, not {dtype.name} values.")


def _check_shape(name: str, shape: tuple[int, ...], dimensions: Collection[int]) -> None:
    if len(shape) not in dimensions:
        wanted = " or ".join(f"{count}-dimensional" for count in dimensions)
        raise ValueError(f"{name} must be {wanted}; got shape {shape}.")
    if 0 in shape:
        raise ValueError(f"{name} is empty (shape {shape}); it needs at least one entry.")
