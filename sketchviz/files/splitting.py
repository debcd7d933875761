"""Lines of text to rows of cells."""

import csv
import io
from collections.abc import Iterator
from itertools import chain

from sketchviz.files.layout import Row
from sketchviz.files.table import FileError, some

_END = "\0"  # which no text holds


def trimmed(cell: str) -> str:
    return cell.strip().strip("\u200b\ufeff")


def split_rows(text: str, delimiter: str, first: int = 1) -> Iterator[Row]:
    lines: Iterator[str] = io.StringIO(text, newline=None)
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip() for line in lines)
    # The parser takes an open quote to the end of the file; the marker shows if it did.
    reader = csv.reader(chain(lines, ["\n", _END]), delimiter=delimiter, skipinitialspace=True)
    number = first
    try:
        for cells in reader:
            if cells == [_END]:
                return
            if cells and cells[-1].endswith(_END):
                raise csv.Error
            if cells:
                yield Row(number, list(map(trimmed, cells)))
            number = reader.line_num + first
    except csv.Error as error:
        raise FileError(
            f"Row {number} cannot be split into cells: is a quote left open?"
        ) from error


def long_cell_notes(rows: list[Row]) -> list[str]:
    long = [str(row.number) for row in rows if "\n" in "".join(map(str, row.cells))]
    return [f"A quoted cell runs over several lines from row {some(long)}."] * bool(long)
