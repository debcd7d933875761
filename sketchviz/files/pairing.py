"""Line up a target from a second file with the rows of the first."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from sketchviz.arrays import Indices
from sketchviz.files.names import as_labels
from sketchviz.files.table import FileError, Table, quoted, some


class Pairing(NamedTuple):
    source: Table
    column: int  # the target's, in `source`
    rows: Indices  # for each row of the main table, its row in `source`, or −1 if it has none
    key: int | None  # the main table's column of labels, if one was used
    note: str


def pair_rows(table: Table, source: Table, *, allow_missing: bool) -> Pairing:
    """By label if both files have labels, and otherwise by position."""
    source = _as_column(source, table)
    count, column = table.values.shape[0], 0
    key, ours, theirs = None, table.labels, source.labels
    if len(source.names) == 2:
        named = [k for k in (0, 1) if source.names[k] != f"column {k + 1}"]
        shared = [k for k in named if source.names[k] in table.names]
        their_key = source.label_column or (shared[0] if shared else 0)
        column, theirs = 1 - their_key, _keys(source, their_key)
        if their_key in shared:
            key = table.names.index(source.names[their_key])
            ours = _keys(table, key)
    if theirs and ours is None:
        known = set(theirs)
        key = next((k for k, texts in table.texts.items() if known.intersection(texts)), None)
        ours = None if key is None else table.texts[key]
    if ours and theirs:
        rows = _by_label(ours, theirs, allow_missing)
        note = "Rows were paired with the target file by label."
        if spare := len(theirs) - np.count_nonzero(rows >= 0):
            note += f" Its other {spare:,} labels were not used."
        return Pairing(source, column, rows, key, note)
    if len(source.names) == 2:
        raise FileError(
            "The target file must hold one column, or a column of labels that the main file has "
            "too and one of values; it has 2 and they share none."
        )
    if source.values.shape[0] != count:
        raise FileError(
            f"The target file has {source.values.shape[0]:,} values for {count:,} rows."
        )
    why = "only one of them has" if ours or theirs else "neither has"
    note = f"Rows were paired with the target file by position, since {why} row labels."
    return Pairing(source, column, np.arange(count), None, note)


def _as_column(source: Table, table: Table) -> Table:
    """The target file with one value a row, if it was written as a single row."""
    rows, columns = source.values.shape
    if rows == 1 < columns and not source.unusable:
        labelled = any(
            set(source.names) & set(ours) for ours in [table.labels or [], *table.texts.values()]
        )
        labels = source.names if labelled else None
        return Table(["target"], source.values.T, notes=source.notes, labels=labels)
    if columns > 2:
        raise FileError(f"The target file must hold one column, and it has {columns:,}.")
    return source


def _keys(table: Table, column: int) -> list[str] | None:
    if column == table.label_column:
        return table.labels
    if column in table.unusable or not isinstance(table.values, np.ndarray):
        return table.texts.get(column)
    values = table.values[:, column]
    if np.abs(values).max() >= 2**53:
        raise FileError(
            f"The labels in column {quoted(table.names[column])} are too long to be told apart "
            "as numbers; put a letter before each."
        )
    return as_labels(values.tolist())


def _by_label(ours: list[str], theirs: list[str], allow_missing: bool) -> Indices:
    if ours == theirs:
        return np.arange(len(ours))
    for labels, where in ((ours, "main"), (theirs, "target")):
        label, times = Counter(labels).most_common(1)[0]
        if times > 1:
            raise FileError(
                f"The two files’ row labels differ, and the {where} file has {quoted(label)} "
                f"{times:,} times, so rows cannot be paired; save both in one order."
            )
    places = {label: place for place, label in enumerate(theirs)}
    absent = [quoted(label) for label in ours if label not in places]
    if absent and (len(absent) == len(ours) or not allow_missing):
        raise FileError(
            f"Rows are paired by label, and the target file has none labelled {some(absent, 3)}; "
            "leave such rows out with --drop-incomplete, or save it without labels to pair by "
            "position."
        )
    return np.array([places.get(label, -1) for label in ours])
