"""Pair the rows of pandas objects by their labels."""

import sys
from typing import Any

import numpy as np


def labels_of(value: Any, axis: int = 0) -> Any:
    """The index along this axis of a data frame or series, and None for anything else."""
    # If pandas is not loaded, or another thread is still loading it, `value` is not from it.
    pandas = sys.modules.get("pandas")
    frame, series = getattr(pandas, "DataFrame", ()), getattr(pandas, "Series", ())
    if isinstance(value, (frame, series)) and axis < np.ndim(value):
        return value.axes[axis]
    return None


def paired(name: str, value: Any, labels: Any) -> tuple[Any, str]:
    """`value` in the order of `labels`, and a note if that took a decision.

    The same labels in another order are paired by label. Different labels are refused, unless one
    side only counts its rows from 0 and so has none of its own.
    """
    own = labels_of(value)
    if labels is None or own is None or len(own) != len(labels) or own.equals(labels):
        return value, ""
    if own.is_unique and labels.is_unique and own.nlevels == labels.nlevels:
        places = own.get_indexer(labels)
        if (places >= 0).all():
            return value.iloc[places], f"{name} was in another order, and was paired by label."
    if _only_counts(own) or _only_counts(labels):
        return value, f"{name} was paired by position, since only one side has labels."
    raise ValueError(
        f"{name} cannot be paired with the matrix by label, as their labels differ or repeat. "
        f"Give both the same index, or pass {name}.to_numpy() to pair by position."
    )


def _only_counts(labels: Any) -> bool:
    return labels.dtype.kind in "iu" and np.array_equal(labels, np.arange(len(labels)))
