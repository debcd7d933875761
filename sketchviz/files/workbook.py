"""Excel workbooks."""

import io
import warnings
from typing import Any

from sketchviz.files.cells import table_from_rows
from sketchviz.files.layout import Row
from sketchviz.files.numbers import Cell, is_number
from sketchviz.files.table import FileError, ReadOptions, Table, quoted, some


def read_workbook(content: bytes, options: ReadOptions, target: str | None) -> Table:
    import openpyxl

    with warnings.catch_warnings(action="ignore"):  # about styles, which are not read
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    if options.sheet is not None:
        sheets = [s for s in book.worksheets if s.title.casefold() == options.sheet.casefold()]
        if not sheets:
            known = some([quoted(name) for name in book.sheetnames])
            raise FileError(f"--sheet {quoted(options.sheet)} is not one of {known}.")
    contents = {sheet.title: _rows(sheet, options) for sheet in sheets}
    tables = [title for title, rows in contents.items() if _has_numbers(rows)] or [*contents][:1]
    if len(tables) > 1:
        raise FileError(
            f"Sheets {some([*map(quoted, tables)])} all hold numbers; choose with --sheet."
        )
    table = table_from_rows(contents[tables[0]], options, target)
    if len(book.worksheets) > 1:
        table.notes.append(f"Only sheet {quoted(tables[0])} was read.")
    return table


def _rows(sheet: Any, options: ReadOptions) -> list[Row]:
    sheet.reset_dimensions()  # the declared size often counts cells that are merely formatted
    rows, width = [], 0
    for number, values in enumerate(sheet.iter_rows(values_only=True), start=1):
        cells = [_cell(value) for value in values]
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            rows.append(Row(number, cells))
            width = max(width, len(cells))
        options.limits.check_shape(len(rows), max(width, len(values)))
    return [Row(row.number, [*row.cells, *[""] * (width - len(row.cells))]) for row in rows]


def _cell(value: Any) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value).strip()


def _has_numbers(rows: list[Row]) -> bool:
    return sum(any(map(is_number, row.cells)) for row in rows[:200]) > 1
