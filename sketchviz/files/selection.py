"""From a table to a target and features. Nothing is left out unless asked for."""

import unicodedata
from collections.abc import Sequence

import numpy as np
from scipy import sparse

from sketchviz.arrays import Array
from sketchviz.files.table import FileError, Table, quoted, some
from sketchviz.problems.dataset import Dataset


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


def select(
    table: Table, target: int | Table, features: Sequence[int], *, drop_incomplete: bool = False
) -> tuple[Dataset, list[str]]:
    """The data to fit, and notes on it. `target` is a column, or a table of one column."""
    if not features:
        raise FileError("There is no feature column to fit the target with.")
    source, column = (table, target) if isinstance(target, int) else (_as_column(target), 0)
    if source.values.shape[0] != table.values.shape[0]:
        raise FileError(
            f"The target file has {source.values.shape[0]:,} values for {table.values.shape[0]:,} "
            f"rows."
        )
    y, y_complete = _checked(source, [column], drop_incomplete)
    A, complete = _checked(table, features, drop_incomplete)
    y = (y.toarray() if isinstance(y, sparse.sparray) else y)[:, 0]
    complete &= y_complete
    notes = [
        *table.notes,
        *(f"Target file: {note}" for note in source.notes if source is not table),
    ]
    if not complete.any():
        raise FileError("Every row has a missing cell; leave the emptiest columns out with --drop.")
    if not complete.all():
        rows = [str(table.row_number(int(index))) for index in np.flatnonzero(~complete)]
        notes.append(f"Left out for missing cells: row {some(rows)}.")
        A, y = A[complete], y[complete]
    return Dataset.of(A, y, [table.names[k] for k in features]), notes


def _as_column(table: Table) -> Table:
    rows, columns = table.values.shape
    if columns == 1:
        return table
    if rows == 1 and not table.unusable:
        return Table(["target"], table.values.T, notes=table.notes)
    raise FileError(f"The target file must hold one column, and it has {columns}.")


def _checked(
    table: Table, columns: Sequence[int], drop_incomplete: bool
) -> tuple[Array | sparse.csr_array, np.ndarray]:
    """The columns' values, and which rows have all of them."""
    for column in columns:
        if column in table.unusable:
            raise FileError(table.unusable[column])
    values = table.values[:, list(columns)]
    if isinstance(values, np.ndarray):
        bad_rows, bad_columns = np.nonzero(~np.isfinite(values))
    else:
        entries = values.tocoo()
        bad_rows, bad_columns = (index[~np.isfinite(entries.data)] for index in entries.coords)
    if bad_rows.size and not drop_incomplete:
        name, row = table.names[columns[bad_columns[0]]], table.row_number(int(bad_rows[0]))
        raise FileError(
            f"Column {quoted(name)} has a missing or infinite value in row {row} "
            f"({bad_rows.size:,} in all); fill it in, or leave such rows out with "
            f"--drop-incomplete."
        )
    return values, np.bincount(bad_rows, minlength=values.shape[0]) == 0
