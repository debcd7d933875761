"""From cells to a table of numbers. Text files and workbooks share this."""

import re
import unicodedata

import numpy as np

from sketchviz.arrays import Indices
from sketchviz.files.layout import Layout, Row, find_layout
from sketchviz.files.names import UNNAMED, as_labels, distinct_names, find_row_labels, is_index
from sketchviz.files.numbers import Column, is_number, read_column, settle_decimal
from sketchviz.files.options import DECIMALS, ReadOptions
from sketchviz.files.table import FileError, Table, quoted, some

_FOOTER_ROWS = 10
_TOTAL = re.compile(r"(grand )?(totals?|sum|summe|gesamt|mean|average):?", re.IGNORECASE)


def table_from_rows(
    rows: list[Row], options: ReadOptions, target: str | None, delimiter: str = ""
) -> Table:
    layout = find_layout(rows, options, target)
    by_column = zip(*(row.cells for row in layout.data), strict=False)
    numbers = np.array([row.number for row in layout.data])
    return table_from_columns(
        layout, list(map(read_column, by_column)), numbers, options, target, delimiter
    )


def table_from_columns(
    layout: Layout,
    columns: list[Column],
    row_numbers: Indices,
    options: ReadOptions,
    target: str | None,
    delimiter: str,
) -> Table:
    header, notes = layout.header, layout.notes
    _refuse_totals(layout.data[-_FOOTER_ROWS:], columns)
    labels = _aligned(header, columns)
    kept = [
        k for k, column in enumerate(columns) if labels[k] or any(c != "" for c in column.cells)
    ]
    notes += gap_notes(kept)
    row_labels = None
    while header and len(kept) > 1 and is_index(labels[kept[0]], columns[kept[0]]):
        if target and labels[kept[0]].casefold() == target.casefold():
            break
        row_labels = as_labels(columns[kept[0]].cells)
        notes.append(f"Column {kept.pop(0) + 1} is a saved row index and was left out.")
    first = kept[0]
    if header and UNNAMED.fullmatch(labels[first]) and columns[first].first_text is None:
        notes.append("The first column has no name and is used as data; --drop 1 leaves it out.")
    names = distinct_names(
        [labels[k] or f"column {place}" for place, k in enumerate(kept, start=1)], notes
    )
    if header is None:
        notes.append("There is no header, so the columns are numbered from 1.")

    values = np.empty((len(row_numbers), len(kept)), order="F")
    table = Table(names, values, row_numbers, notes=notes, labels=row_labels)
    proven = {mark for k in kept if columns[k].first_text is None for mark in columns[k].proof}
    for place, (name, k) in enumerate(zip(names, kept, strict=True)):
        try:
            values[:, place] = _values(columns[k], name, proven, delimiter, options, table)
        except FileError as error:  # it matters only if the column is used
            values[:, place], table.unusable[place] = np.nan, str(error)
    find_row_labels(table, lambda place: columns[kept[place]].cells)
    return table


def gap_notes(used: list[int]) -> list[str]:
    """`used` holds the places, from 0, of the columns that are not empty."""
    gaps = sorted(set(range(used[0], used[-1])).difference(used)) if used else []
    listing = some([str(k + 1) for k in gaps])
    return [f"Column {listing} is empty; column numbers count only the others."] * bool(gaps)


def _values(
    column: Column, name: str, proven: set[str], delimiter: str, options: ReadOptions, table: Table
) -> np.ndarray:
    where, rows = f"Column {quoted(name)}", table.row_numbers
    assert rows is not None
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
    if is_index("", columns[0]):  # R gives its row names no header cell
        return ["", *labels]
    raise FileError(
        f"The header has {len(labels)} names for {len(columns)} columns; correct it, or set "
        "--header 0 if it is a title."
    )


def _refuse_totals(footer: list[Row], columns: list[Column]) -> None:
    """Its label may sit in a column that is left out, and the row would then pass for data."""
    for row in footer:
        for cell, column in zip(row.cells, columns, strict=False):
            if isinstance(cell, str) and _TOTAL.fullmatch(cell) and column.cells.count(cell) == 1:
                raise FileError(
                    f"Row {row.number} is a summary ({quoted(cell)}); leave it out with "
                    f"--ignore-rows {row.number}."
                )
