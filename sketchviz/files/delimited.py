"""CSV, TSV and space-separated text."""

import re
from collections import Counter
from contextlib import suppress
from itertools import islice

import numpy as np

from sketchviz.files.cells import table_from_rows
from sketchviz.files.compression import PIECE
from sketchviz.files.decoding import with_newlines
from sketchviz.files.numbers import is_number
from sketchviz.files.options import DELIMITERS, ReadOptions
from sketchviz.files.splitting import long_cell_notes, split_rows
from sketchviz.files.table import FileError, Table

_BULK_CELLS = 50_000  # fewer are read before pyarrow would have loaded
_SAMPLE_ROWS, _SAMPLE_BYTES = 200, 200_000
_DECLARATION = re.compile(rb'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)


def read(text: bytes, options: ReadOptions, target: str | None) -> Table:
    delimiter = find_delimiter(text, options)
    if declared := _DECLARATION.match(text):
        text = text[declared.end() :]
    lines, breaks = count_breaks(text, delimiter)
    lines += not text.endswith((b"\n", b"\r"))
    cells = lines + breaks
    options.limits.check_shape(lines, round(cells / lines), cells)
    text = with_newlines(text)
    if cells > _BULK_CELLS:
        from sketchviz.files.bulk import read_in_bulk

        if table := read_in_bulk(text, delimiter, options, target):
            return table
    return read_by_cell(text, delimiter, options, target)


def read_by_cell(text: bytes, delimiter: str, options: ReadOptions, target: str | None) -> Table:
    rows = list(split_rows(text.decode(), delimiter))
    options.limits.check_shape(1, max((len(row.cells) for row in rows), default=0))
    table = table_from_rows(rows, options, target, delimiter)
    table.notes += long_cell_notes(rows) if b'"' in text else []
    return table


def find_delimiter(text: bytes, options: ReadOptions) -> str:
    delimiter = DELIMITERS.get(options.delimiter or "", options.delimiter)
    if declared := _DECLARATION.match(text):  # a first line that Excel understands
        delimiter = delimiter or declared[1].decode()
    if delimiter is None:
        start = _start(text)
        delimiter = max(DELIMITERS.values(), key=lambda candidate: _fitness(start, candidate))
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise FileError(f"--delimiter must be one character, or one of {', '.join(DELIMITERS)}.")
    return delimiter


def _start(text: bytes) -> str:
    """Enough to tell the delimiter by: some hundred lines, or the first cells of very long ones."""
    lines = (
        text[: 50 * _SAMPLE_BYTES].replace(b"\r\n", b"\n").replace(b"\r", b"\n").split(b"\n", 999)
    )
    whole = sum(np.cumsum([len(line) + 1 for line in lines[:999]]) <= _SAMPLE_BYTES)
    sample = b"\n".join(lines[: max(whole, 5)])
    return sample[: 3 * _SAMPLE_BYTES].decode(errors="ignore")


def count_breaks(text: bytes, delimiter: str) -> tuple[int, int]:
    """Between lines, and between cells: the size of the table, before any of it is stored."""
    feeds = returns = breaks = 0
    for start in range(0, len(text), PIECE):
        piece = np.frombuffer(text[start : start + PIECE + 1], np.uint8)
        feeds += int(np.count_nonzero(piece[:PIECE] == ord("\n")))
        returns += int(np.count_nonzero(piece[:PIECE] == ord("\r")))
        if delimiter == " ":  # a run of spaces is one break
            blank = (piece == ord(" ")) | (piece == ord("\t"))
            breaks += int(np.count_nonzero(blank[1:] & (piece[:-1] > ord(" "))))
        else:
            breaks += int(np.count_nonzero(piece[:PIECE] == delimiter.encode()[-1]))
    return max(feeds, returns), breaks


def _fitness(text: str, delimiter: str) -> float:
    """How much of the text falls into cells that are numbers, in rows of the usual width."""
    rows = []
    with suppress(FileError):  # the rows before a fault still tell the delimiter
        for row in islice(split_rows(text, delimiter), _SAMPLE_ROWS):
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
