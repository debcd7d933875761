"""From cells to a table of numbers. Text files and workbooks share this."""

import re
import unicodedata
from itertools import repeat

import numpy as np

from sketchviz.arrays import Array
from sketchviz.files.layout import find_layout
from sketchviz.files.names import UNNAMED, as_labels, distinct_names, find_row_labels, is_index
from sketchviz.files.numbers import UNREAD, Column, is_missing, is_number, settle_decimal
from sketchviz.files.options import ReadOptions
from sketchviz.files.rows import CellView, Rows
from sketchviz.files.splitting import TextCells
from sketchviz.files.table import FileError, Table, quoted, some

_FOOTER_ROWS = 10
_TOTAL = re.compile(r"(grand )?(totals?|sum|summe|gesamt|mean|average):?", re.IGNORECASE)


def table_from_rows(
    rows: Rows, options: ReadOptions, target: str | None, delimiter: str = ""
) -> Table:
    """Finds the header, reads the columns, leaves out a saved index, and settles decimal marks."""
    header, data, width, notes = find_layout(rows, options, target)
    values, columns = _read_columns(data, width)
    _refuse_totals(data[-_FOOTER_ROWS:], columns)
    stated = _names_by_column(header, columns)
    kept = [k for k in range(width) if stated[k] or not _is_empty(columns[k])]
    notes += gap_notes(kept)
    labels = None
    while header and len(kept) > 1 and is_index(stated[kept[0]], columns[kept[0]]):
        if target and stated[kept[0]].casefold() == target.casefold():
            break
        labels = as_labels(columns[kept[0]].cells)
        notes.append(f"Column {kept.pop(0) + 1} is a saved row index and was left out.")
    stated, columns = [stated[k] for k in kept], [columns[k] for k in kept]
    if header and UNNAMED.fullmatch(stated[0]) and columns[0].first_text is None:
        notes.append("The first column has no name and is used as data; --drop 1 leaves it out.")
    names = distinct_names(stated, notes)
    if header is None:
        notes.append("There is no header, so the columns are numbered from 1.")

    # Each kept column moves left over those that were left out, so no second matrix is needed.
    table = Table(names, values[:, : len(kept)], data.numbers, notes=notes, labels=labels)
    proven = {mark for column in columns if column.first_text is None for mark in column.proof}
    for k, column in enumerate(columns):
        where = f"Column {quoted(names[k])}"
        try:
            _refuse_text(column, where)
            decimal = options.decimal or settle_decimal(column, proven, delimiter, where)
            values[:, k] = _values(column, decimal, delimiter, where, notes)
        except FileError as error:  # it matters only if the column is used
            values[:, k], table.unusable[k] = np.nan, str(error)
            if column.first_text is None or _has_numbers(column):
                table.faulty.add(k)
    find_row_labels(table, lambda k: columns[k].cells)
    return table


def _read_columns(data: Rows, width: int) -> tuple[Array, list[Column]]:
    """An n × `width` matrix, and the columns whose values it holds."""
    if isinstance(data.cells, TextCells):
        from sketchviz.files.plain_numbers import read_plain  # loads pyarrow

        values, spellings = read_plain(data.cells, data.starts, width)
    else:
        values = np.empty((len(data), width), order="F")
        spellings = np.full_like(values, UNREAD, np.uint8)
    cells = (CellView(data.cells, data.starts, k) for k in range(width))
    return values, list(map(Column, cells, repeat(data.numbers), values.T, spellings.T))


def _is_empty(column: Column) -> bool:
    return all(cell == "" for cell in column.cells)


def _has_numbers(column: Column) -> bool:
    """Whether numbers precede its first text, end the column, or fill most of a sample."""
    sample = [cell for cell in column.cells[:: len(column.cells) // 50 + 1] if not is_missing(cell)]
    at_ends = np.isfinite(column.values).any() or any(map(is_number, column.cells[-3:]))
    return bool(at_ends) or 2 * sum(map(is_number, sample)) > len(sample)


def gap_notes(used: list[int]) -> list[str]:
    """`used` holds the places, from 0, of the columns that are not empty."""
    gaps = sorted(set(range(used[0], used[-1])).difference(used)) if used else []
    listing = some([str(k + 1) for k in gaps])
    return [f"Column {listing} is empty; column numbers count only the others."] if gaps else []


def _refuse_text(column: Column, where: str) -> None:
    if (first := column.first_text) is None:
        return
    if _has_numbers(column):
        raise FileError(
            f"{where} has {column.cite(first)}, which is not a number like the rest; leave the "
            f"column out with --drop, or the row with --ignore-rows {column.rows[first]}."
        )
    raise FileError(
        f"{where} holds text or dates, such as {column.cite(first)}; leave it out with --drop, or "
        "turn it into numbers."
    )


def _values(column: Column, decimal: str, delimiter: str, where: str, notes: list[str]) -> Array:
    """The column's n values under this decimal mark. Adds what was assumed to the notes."""
    for mark, place in column.proof.items():
        if mark != decimal:
            raise FileError(f"{where} has {column.cite(place)}: not --decimal {decimal}.")
    values = column.read_as(decimal)
    if (first := column.first_ambiguous) is not None and not column.proof:
        cell = quoted(column.cells[first])
        if decimal == "comma" or "," in cell or delimiter != ",":
            notes.append(f"{where}: {cell} was read as {values[first]:g}; see --decimal.")
    if column.unit:
        change = "divided by 100" if "%" in column.unit else f"read without its {column.unit}"
        notes.append(f"{where} was {change}.")
    return values


def _names_by_column(header: list[str] | None, columns: list[Column]) -> list[str]:
    names = [unicodedata.normalize("NFC", name) for name in header or [""] * len(columns)]
    if len(names) == len(columns):
        return names
    if _is_empty(columns[-1]):  # only the data rows end in a delimiter
        return [*names, ""]
    if is_index("", columns[0]):  # R gives its row names no header cell
        return ["", *names]
    raise FileError(
        f"The header has {len(names)} names for {len(columns)} columns; correct it, or set "
        "--header 0 if it is a title."
    )


def _refuse_totals(footer: Rows, columns: list[Column]) -> None:
    """A row of totals would pass for data once the column with its label is left out."""
    for row in footer:
        for cell, column in zip(row.cells, columns, strict=False):
            if isinstance(cell, str) and _TOTAL.fullmatch(cell) and column.cells.count(cell) == 1:
                raise FileError(
                    f"Row {row.number} is a summary ({quoted(cell)}); leave it out with "
                    f"--ignore-rows {row.number}."
                )
