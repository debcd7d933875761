"""Excel workbooks."""

import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any

import openpyxl
from openpyxl.worksheet._reader import WorkSheetParser

from sketchviz.files.cells import gap_notes, table_from_rows
from sketchviz.files.compression import check_declared_sizes
from sketchviz.files.layout import Row
from sketchviz.files.numbers import Cell, is_number
from sketchviz.files.options import Limits, ReadOptions
from sketchviz.files.table import FileError, Table, quoted, some


def read(archive: zipfile.ZipFile, options: ReadOptions, target: str | None) -> Table:
    check_declared_sizes(archive)
    with warnings.catch_warnings(action="ignore"):  # about styles, which are not read
        book = openpyxl.load_workbook(archive.fp, read_only=True, data_only=True, keep_links=False)
        sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        if options.sheet is not None:
            sheets = [s for s in book.worksheets if s.title.casefold() == options.sheet.casefold()]
        if not sheets:
            known = some([quoted(name) for name in book.sheetnames])
            raise FileError(f"--sheet {quoted(options.sheet or '')} is not one of {known}.")
        if len(sheets) > 1:
            sheets = [s for s in sheets if _has_numbers(s, options.limits)] or sheets[:1]
        if len(sheets) > 1:
            titles = some([quoted(sheet.title) for sheet in sheets])
            raise FileError(f"Sheets {titles} all hold numbers; choose with --sheet.")
        filled = dict(_filled_rows(sheets[0], options.limits))
    used = sorted(set().union(*filled.values()))
    rows = [Row(number, [cells.get(k, "") for k in used]) for number, cells in filled.items()]
    table = table_from_rows(rows, options, target)
    table.notes += gap_notes(used)
    if len(book.worksheets) > 1:
        table.notes.append(f"Only sheet {quoted(sheets[0].title)} was read.")
    return table


def _filled_rows(sheet: Any, limits: Limits) -> Iterator[tuple[int, dict[int, Cell]]]:
    """Row numbers, and cells by their place.

    The public `iter_rows` pads each row to its last formatted cell, which may be the 16,384th.
    """
    book, used, count = sheet.parent, set[int](), 0
    with sheet._get_source() as source:
        parser = WorkSheetParser(
            source, sheet._shared_strings, True, book.epoch, book._date_formats
        )
        for number, found in parser.parse():
            cells = {c["column"] - 1: value for c in found if (value := _cell(c["value"])) != ""}
            if cells:
                used.update(cells)
                count += 1
                limits.check_shape(count, len(used))
                yield number, cells


def _cell(value: Any) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value).strip()


def _has_numbers(sheet: Any, limits: Limits) -> bool:
    start = islice(_filled_rows(sheet, limits), 200)
    return sum(any(map(is_number, cells.values())) for _, cells in start) > 1
