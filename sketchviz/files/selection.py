"""From a table to a target and features. Nothing is left out unless asked for or noted."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from typing import NamedTuple

import numpy as np

from sketchviz.arrays import Array
from sketchviz.files.pairing import pair_rows
from sketchviz.files.table import FileError, Table, Values, quoted, some

_MOST_NOTES = 30


class Selection(NamedTuple):
    A: Values
    y: Array
    names: list[str]
    notes: list[str]


def find_column(table: Table, wanted: str, option: str) -> int:
    """By exact name, then by name in any letter case, then by number from 1, or "last"."""

    def loose(name: str) -> str:
        return " ".join(unicodedata.normalize("NFKC", name).casefold().split())

    if wanted in table.names:
        return table.names.index(wanted)
    matches = [k for k, name in enumerate(table.names) if loose(name) == loose(wanted)]
    if len(matches) > 1:
        names = some([quoted(table.names[k]) for k in matches])
        raise FileError(f"{option} {quoted(wanted)} could be {names}; give its exact spelling.")
    if matches:
        return matches[0]
    if wanted.isdecimal() and 1 <= int(wanted[:20]) <= len(table.names):
        return int(wanted) - 1
    if loose(wanted) in ("last", "-1"):
        return len(table.names) - 1
    if table.target is not None and loose(wanted) in ("y", "target"):
        return table.target
    known = some([quoted(name) for name in table.names[:200]], 12)
    raise FileError(f"{option} {quoted(wanted)} is not a column; the columns are {known}.")


def find_columns(table: Table, lists: Iterable[str]) -> set[int]:
    """Each list is one column, or columns and ranges such as 2-5 with commas between."""
    places = {name: k for k, name in enumerate(table.names)}

    def find(word: str) -> Iterable[int]:
        if word in places:
            return [places[word]]
        try:
            return [find_column(table, word, "--columns")]
        except FileError:
            if "," in word:
                return [k for part in word.split(",") if part.strip() for k in find(part.strip())]
            if not (ends := re.fullmatch(r"([^-–:]+)[-–:]([^-–:]+)", word)):
                raise
        first, last = (find_column(table, end.strip(), "--columns") for end in ends.groups())
        if first > last:
            raise FileError(f"--columns {quoted(word)} runs backwards.")
        return range(first, last + 1)

    return {k for text in lists for k in find(text)}


def select(
    table: Table,
    target: int | Table,
    *,
    kept: Collection[int] | None = None,
    dropped: Collection[int] = (),
    drop_incomplete: bool = False,
) -> Selection:
    """`target` is a column, or a second file. The features are those `kept`, or else all."""
    notes, label_columns = list(table.notes), {table.label_column}
    if isinstance(target, int):
        y, dropped = _target(table, target, drop_incomplete), {*dropped, target}
    else:
        source, column, rows, key, note = pair_rows(table, target, allow_missing=drop_incomplete)
        y = np.append(_target(source, column, allow_missing=True), np.nan)[rows]
        if not (drop_incomplete or np.isfinite(y).all()):
            _target(source, column, allow_missing=False)  # refuses, and names the row
        notes += [*(f"Target file: {note}" for note in source.notes), note]
        label_columns.add(key)
    features = [k for k in sorted(kept or range(len(table.names))) if k not in dropped]
    for k in [] if kept else [k for k in features if k in label_columns]:
        features.remove(k)
        notes.append(f"Column {quoted(table.names[k])} holds row labels and was left out.")
    if not features:
        raise FileError("There is no feature column to fit the target with.")
    A, complete = _usable(table, features, drop_incomplete)
    complete &= np.isfinite(y)
    if not complete.any():
        advice = f"leave the emptiest columns out with --drop.{table.why_missing}"
        raise FileError(f"Every row has a missing cell; {advice}")
    if not complete.all():
        missing = [str(table.row_number(int(index))) for index in np.flatnonzero(~complete)]
        notes.append(f"Left out for missing cells: row {some(missing)}.")
        A, y = A[complete], y[complete]
    if (more := len(notes) - _MOST_NOTES) > 1:
        notes[_MOST_NOTES - 5 : -5] = [f"And {more:,} more notes on columns."]
    return Selection(A, y, [table.names[k] for k in features], notes)


def _target(table: Table, column: int, allow_missing: bool) -> Array:
    values = _usable(table, [column], allow_missing)[0]
    return (values if isinstance(values, np.ndarray) else values.toarray())[:, 0]


def _usable(table: Table, columns: list[int], allow_missing: bool) -> tuple[Values, np.ndarray]:
    """The columns' values, and which rows have all of them."""
    for column in columns:
        if column in table.unusable:
            raise FileError(table.unusable[column])
    values = table.values[:, columns]
    if isinstance(values, np.ndarray):
        finite = np.isfinite(values)
        bad_rows, bad_columns = np.nonzero(~finite[:0] if finite.all() else ~finite)
    else:
        entries = values.tocoo()
        bad_rows, bad_columns = (index[~np.isfinite(entries.data)] for index in entries.coords)
    if bad_rows.size and not allow_missing:
        name, row = table.names[columns[bad_columns[0]]], table.row_number(int(bad_rows[0]))
        raise FileError(
            f"Column {quoted(name)} has a missing or infinite value in row {row} "
            f"({bad_rows.size:,} in all); fill it in, or leave such rows out with "
            f"--drop-incomplete.{table.why_missing}"
        )
    return values, np.bincount(bad_rows, minlength=values.shape[0]) == 0
