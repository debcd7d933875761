"""From rows of cells to a table of numbers. Text files and workbooks share this."""

import re
import unicodedata
from collections import Counter

import numpy as np

from sketchviz.files.layout import Row, find_layout
from sketchviz.files.numbers import (
    DECIMALS,
    Column,
    is_number,
    read_column,
    settle_decimal,
)
from sketchviz.files.table import FileError, ReadOptions, Table, quoted, some

_UNNAMED = re.compile(r"|unnamed: \d+(\.\d+)?|\.\.\.1", re.IGNORECASE)
_INDEX_NAMES = {"index", "level_0", "row", "rownames"}
_FOOTER_ROWS = 10
_TOTAL = re.compile(r"(grand )?(totals?|sum|summe|gesamt|mean|average):?", re.IGNORECASE)


def table_from_rows(
    rows: list[Row], options: ReadOptions, target: str | None, delimiter: str = ""
) -> Table:
    header, data, notes = find_layout(rows, options, target)
    numbers = [row.number for row in data]
    _refuse_totals(data)
    columns = [read_column(cells) for cells in zip(*(row.cells for row in data), strict=False)]
    labels = _aligned(header, columns)
    kept = [
        k for k, column in enumerate(columns) if labels[k] or any(c != "" for c in column.cells)
    ]
    if gaps := [str(k + 1) for k in range(kept[0], kept[-1]) if k not in kept]:
        notes.append(f"Column {some(gaps)} is empty; column numbers count only the others.")
    while header and len(kept) > 1 and _is_index(labels[kept[0]], columns[kept[0]]):
        if target and labels[kept[0]].casefold() == target.casefold():
            break
        notes.append(f"Column {kept.pop(0) + 1} is a saved row index and was left out.")
    first = kept[0]
    if header and _UNNAMED.fullmatch(labels[first]) and columns[first].first_text is None:
        notes.append("The first column has no name and is used as data; --drop 1 leaves it out.")
    names = _distinct(
        [labels[k] or f"column {place}" for place, k in enumerate(kept, start=1)], notes
    )
    if header is None:
        notes.append("There is no header, so the columns are numbered from 1.")

    table = Table(names, np.full((len(data), len(kept)), np.nan), numbers, notes=notes)
    proven = {mark for k in kept if columns[k].first_text is None for mark in columns[k].proof}
    for place, (name, k) in enumerate(zip(names, kept, strict=True)):
        try:
            table.values[:, place] = _values(columns[k], name, proven, delimiter, options, table)
        except FileError as error:  # it matters only if the column is used
            table.unusable[place] = str(error)
    return table


def _values(
    column: Column, name: str, proven: set[str], delimiter: str, options: ReadOptions, table: Table
) -> np.ndarray:
    where, rows = f"Column {quoted(name)}", table.row_numbers or []
    if column.first_text is not None:
        cell, row = quoted(column.cells[column.first_text]), rows[column.first_text]
        if np.isfinite(column.values).any() or any(map(is_number, column.cells[-3:])):
            raise FileError(
                f"{where} has {cell} in row {row}, which is not a number like the rest; leave the "
                f"column out with --drop, or the row with --ignore-rows {row}."
            )
        raise FileError(
            f"{where} holds text or dates, such as {cell} in row {row}; leave it out with --drop, "
            "or turn it into numbers."
        )
    decimal = options.decimal or settle_decimal(column, proven, delimiter, where, rows)
    values = column.values[DECIMALS.index(decimal)]
    for mark, place in column.proof.items():
        if mark != decimal:
            cell = quoted(column.cells[place])
            raise FileError(f"{where} has {cell} in row {rows[place]}: not --decimal {decimal}.")
    if (first := column.first_ambiguous) is not None and not column.proof:
        cell = quoted(column.cells[first])
        if decimal == "comma" or "," in cell or delimiter != ",":
            table.notes.append(f"{where}: {cell} was read as {values[first]:g}; see --decimal.")
    if column.unit:
        change = "divided by 100" if "%" in column.unit else f"read without its {column.unit}"
        table.notes.append(f"{where} was {change}.")
    return values


def _aligned(header: list[str] | None, columns: list[Column]) -> list[str]:
    labels = [unicodedata.normalize("NFC", name) for name in header or [""] * len(columns)]
    if len(labels) >= len(columns):
        return labels
    if all(cell == "" for cell in columns[-1].cells):  # only the data rows end in a delimiter
        return [*labels, ""]
    if _is_index("", columns[0]):  # R gives its row names no header cell
        return ["", *labels]
    raise FileError(
        f"The header has {len(labels)} names for {len(columns)} columns; correct it, or set "
        "--header 0 if it is a title."
    )


def _is_index(label: str, column: Column) -> bool:
    values = column.values[0]
    if label.casefold() in _INDEX_NAMES:
        return values[0] in (0, 1) and bool((np.diff(values) == 1).all())
    # Tables joined end to end start counting again.
    restarts = values[0] == 0 and bool(((np.diff(values) == 1) | (values[1:] == 0)).all())
    distinct = len(set(column.cells)) == len(column.cells) or (restarts and values.max() > 1)
    whole = column.first_text is not None or bool((values == np.round(values)).all())
    return bool(_UNNAMED.fullmatch(label)) and distinct and whole


def _refuse_totals(data: list[Row]) -> None:
    """Its label may sit in a column that is left out, and the row would then pass for data."""
    for row in data[-_FOOTER_ROWS:]:
        for k, cell in enumerate(row.cells):
            if not (isinstance(cell, str) and _TOTAL.fullmatch(cell)):
                continue
            if sum(other.cells[k : k + 1] == [cell] for other in data) == 1:
                raise FileError(
                    f"Row {row.number} is a summary ({quoted(cell)}); leave it out with "
                    f"--ignore-rows {row.number}."
                )


def _distinct(names: list[str], notes: list[str]) -> list[str]:
    taken, seen, result = set(names), Counter[str](), []
    for name in names:
        seen[name] += 1
        if seen[name] > 1:
            while (numbered := f"{name} ({seen[name]})") in taken:
                seen[name] += 1
            notes.append(f"A second column {quoted(name)} is called {quoted(numbered)}.")
            name = numbered
        result.append(name)
    return result
