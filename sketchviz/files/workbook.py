"""Excel workbooks."""

import io
import re
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import IO, Any

import numpy as np
import openpyxl
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from sketchviz.files.cells import gap_notes, table_from_rows
from sketchviz.files.compression import check_declared_sizes
from sketchviz.files.numbers import Cell, is_number
from sketchviz.files.options import Limits, ReadOptions
from sketchviz.files.rows import Rows
from sketchviz.files.table import FileError, Table, quoted, some

# Built-in formats of dates and times that openpyxl lacks: Chinese, Japanese and Korean; and Thai.
_ASIAN_DATES = {*range(27, 37), *range(50, 59), *range(71, 82)}
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(\w+)/")


def read(archive: zipfile.ZipFile, options: ReadOptions, target: str | None) -> Table:
    check_declared_sizes(archive)
    book = openpyxl.load_workbook(_transitional(archive), read_only=True, keep_links=False)
    sheet = _chosen_sheet(book, options)
    parser = _Parser(sheet)
    filled = dict(parser.filled_rows(options.limits))
    used, count = sorted(set().union(*filled.values())), len(filled)
    cells = [row.get(k, "") for row in filled.values() for k in used]
    widths = np.full(count, len(used))
    rows = Rows(cells, np.fromiter(filled, int), np.arange(count) * widths, widths)
    remedy = "open the workbook in a spreadsheet program and save it again"
    unsaved = [place for place, value in parser.formulas.items() if value is None]
    why = f" No value is saved for the formula in {some(unsaved, 3)}: {remedy}." if unsaved else ""
    try:
        table = table_from_rows(rows, options, target)
    except FileError as error:
        raise FileError(f"{error}{why}") from None
    table.why_missing = why
    table.notes += [why.strip()] if why else []
    if set(parser.formulas.values()) == {0}:  # as XlsxWriter leaves them
        table.notes.append(f"Every formula has the saved value 0. If that is wrong, {remedy}.")
    table.notes += gap_notes(used)
    if len(book.worksheets) > 1:
        table.notes.append(f"Only sheet {quoted(sheet.title)} was read.")
    return table


def _transitional(archive: zipfile.ZipFile) -> IO[bytes] | None:
    """The workbook in the usual XML namespaces, in place of those of Strict Open XML."""
    if not any(_STRICT.search(archive.read(n)) for n in archive.namelist() if n.endswith(".rels")):
        return archive.fp
    with zipfile.ZipFile(file := io.BytesIO(), "w") as usual:
        for name in archive.namelist():
            part = _STRICT.sub(rb"http://schemas.openxmlformats.org/\1/2006/", archive.read(name))
            usual.writestr(name, part)
    return file


def _chosen_sheet(book: Any, options: ReadOptions) -> Any:
    """The sheet asked for, or else the one visible sheet that holds numbers."""
    sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    known = some([quoted(name) for name in book.sheetnames])
    if options.sheet is not None:
        sheets = [s for s in book.worksheets if s.title.casefold() == options.sheet.casefold()]
    if not book.worksheets:
        raise FileError("The workbook has no sheet of cells; save its table as CSV.")
    if not sheets:
        raise FileError(
            f"--sheet {quoted(options.sheet)} is not one of {known}."
            if options.sheet is not None
            else f"No sheet of cells is visible; choose among {known} with --sheet."
        )
    if len(sheets) > 1:
        sheets = [s for s in sheets if _has_numbers(s, options.limits)] or sheets[:1]
    if len(sheets) > 1:
        titles = some([quoted(sheet.title) for sheet in sheets])
        raise FileError(f"Sheets {titles} all hold numbers; choose with --sheet.")
    return sheets[0]


class _Parser(WorkSheetParser):
    """Reads only filled cells. The public `iter_rows` pads each row to its last formatted one."""

    def __init__(self, sheet: Any) -> None:
        book, self.formulas = sheet.parent, dict[str, Any]()  # saved values, by cell reference
        asian = {k for k, style in enumerate(book._cell_styles) if style.numFmtId in _ASIAN_DATES}
        dates = {*book._date_formats, *asian}
        super().__init__(sheet._get_source(), sheet._shared_strings, True, book.epoch, dates)

    def parse_cell(self, element: Any) -> dict[str, Any]:
        cell = super().parse_cell(element)
        if element.find(FORMULA_TAG) is not None:
            place = f"{openpyxl.utils.get_column_letter(cell['column'])}{cell['row']}"
            self.formulas[place] = "" if element.get("t") == "str" else cell["value"]
        return cell

    def filled_rows(self, limits: Limits) -> Iterator[tuple[int, dict[int, Cell]]]:
        """Row numbers, each with its filled cells by column from 0."""
        used, count = set[int](), 0
        for number, found in self.parse():
            if cells := {c["column"] - 1: v for c in found if (v := _cell(c["value"])) != ""}:
                used.update(cells)
                limits.check_shape(count := count + 1, len(used))
                yield number, cells


def _cell(value: Any) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value).strip()


def _has_numbers(sheet: Any, limits: Limits) -> bool:
    start = islice(_Parser(sheet).filled_rows(limits), 200)
    return sum(any(map(is_number, cells.values())) for _, cells in start) > 1
