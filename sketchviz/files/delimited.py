"""CSV, TSV and space-separated text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice

from sketchviz.files.cells import table_from_rows
from sketchviz.files.layout import Row
from sketchviz.files.numbers import is_number
from sketchviz.files.table import FileError, ReadOptions, Table, some

DELIMITERS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " "}
_END = "\x1a"
_SAMPLE_ROWS = 200
_DECLARATION = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)


def read_delimited(text: str, options: ReadOptions, target: str | None) -> Table:
    delimiter = DELIMITERS.get(options.delimiter or "", options.delimiter)
    if declared := _DECLARATION.match(text):  # a first line that Excel understands
        text, delimiter = text[declared.end() :], delimiter or declared[1]
    if delimiter is None:
        start = text[:1_000_000]
        delimiter = max(DELIMITERS.values(), key=lambda candidate: _fitness(start, candidate))
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise FileError(f"--delimiter must be one character, or one of {', '.join(DELIMITERS)}.")
    if delimiter != " ":
        lines = max(text.count("\n"), text.count("\r"), 1)
        options.limits.check_shape(lines, 1 + text.count(delimiter) // lines)
    rows, cells = [], 0
    for row in _rows(text, delimiter):
        rows.append(row)
        cells += len(row.cells)
        options.limits.check_shape(len(rows), cells // len(rows))
    table = table_from_rows(rows, options, target, delimiter)
    if '"' in text and (
        long := [str(r.number) for r in rows if "\n" in "".join(map(str, r.cells))]
    ):
        table.notes.append(f"A quoted cell runs over several lines from row {some(long)}.")
    return table


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    lines: Iterator[str] = io.StringIO(text, newline=None)
    if delimiter == " ":
        lines = (line.replace("\t", " ").strip() for line in lines)
    # The parser takes an open quote to the end of the file; the marker shows if it did.
    reader = csv.reader(chain(lines, ["\n", _END]), delimiter=delimiter, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if cells == [_END]:
                return
            if cells and cells[-1].endswith(_END):
                raise csv.Error
            if cells:
                yield Row(number, [cell.strip().strip("\u200b\ufeff") for cell in cells])
            number = reader.line_num + 1
    except csv.Error as error:
        raise FileError(
            f"Row {number} cannot be split into cells: is a quote left open?"
        ) from error


def _fitness(text: str, delimiter: str) -> float:
    """How much of the text falls into cells that are numbers, in rows of the usual width."""
    rows = []
    with suppress(FileError):  # the rows before a fault still tell the delimiter
        for row in islice(_rows(text, delimiter), _SAMPLE_ROWS):
            rows += [row.cells] * bool(row.filled)
    if not rows:
        return 0.0
    width = Counter(map(len, reversed(rows))).most_common(1)[0][0]
    regular = [cells for cells in rows if len(cells) == width]
    # Each cell counts with one delimiter, so that finer splits gain and lose nothing.
    numeric = sum(len(str(cell)) + 1 for cells in regular for cell in cells if is_number(cell))
    header = next((cells for cells in regular[:10] if not any(map(is_number, cells))), None)
    if width == 1:  # 1,5 is two numbers, unless a header of one word stands over it
        return numeric * (2.0 if header and re.fullmatch(r"\w+", str(header[0])) else 0.5)
    # A tab or semicolon in every row is no accident, as a comma or a space may be.
    deliberate = delimiter in "\t;|" and len(regular) > 0.6 * len(rows)
    return (numeric + 0.1) * (3 if deliberate and numeric else 1) * (1.02 if header else 1)
