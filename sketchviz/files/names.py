"""Names of columns, and columns that hold the names of rows."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import islice

import numpy as np

from sketchviz.files.numbers import Cell, Column
from sketchviz.files.table import Table, quoted

UNNAMED = re.compile(r"|unnamed: \d+(\.\d+)?|\.\.\.1", re.IGNORECASE)
_COUNTERS = {"index", "level_0", "row", "rownames"}
_ROW_NAMES = re.compile(r"_?row[._ ]?(names?|labels?)_?|__index_level_0__", re.IGNORECASE)
_TEXT_COLUMNS_KEPT = 3


def is_counter(name: str, values: np.ndarray) -> bool:
    counts = values.size and values[0] in (0, 1) and (np.diff(values) == 1).all()
    return name.casefold() in _COUNTERS and bool(counts)


def is_index(name: str, column: Column) -> bool:
    """Whether a column is a saved index: unnamed labels, or a count of the rows."""
    values, rows = column.read_as("point"), column.rows
    if not UNNAMED.fullmatch(name):
        in_step = 0 <= values[0] < rows[0] and (values - rows == values[0] - rows[0]).all()
        return is_counter(name, values) or (name.casefold() in _COUNTERS and bool(in_step))
    # Tables joined end to end start counting again.
    restarts = values[0] == 0 and bool(((np.diff(values) == 1) | (values[1:] == 0)).all())
    whole = column.first_text is not None or bool((values == np.round(values)).all())
    return whole and ((restarts and values.max() > 1) or len(set(column.cells)) == len(values))


def as_labels(cells: Iterable[Cell]) -> list[str]:
    return [cell if isinstance(cell, str) else f"{cell:.17g}" for cell in cells]


def find_row_labels(table: Table, cells: Callable[[int], Iterable[Cell]]) -> None:
    """Marks R's row.names, and keeps the first columns of text for pairing with a second file."""
    table.texts = {k: as_labels(cells(k)) for k in islice(table.unusable, _TEXT_COLUMNS_KEPT)}
    named = next((k for k, name in enumerate(table.names) if _ROW_NAMES.fullmatch(name)), None)
    if named is not None and len(table.names) > 1:
        table.label_column, table.labels = named, as_labels(cells(named))


def distinct_names(names: list[str], notes: list[str]) -> list[str]:
    """Calls an unnamed column by its place, and numbers repeated names."""
    names = [name or f"column {k}" for k, name in enumerate(names, start=1)]
    taken, seen = set(names), Counter[str]()
    for k, name in enumerate(names):
        seen[name] += 1
        if seen[name] > 1:
            while (numbered := f"{name} ({seen[name]})") in taken:
                seen[name] += 1
            notes.append(f"A second column {quoted(name)} is called {quoted(numbered)}.")
            names[k] = numbered
    return names
