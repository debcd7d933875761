"""CSV, TSV and space-separated text."""

import re

import numpy as np

from sketchviz.files.cells import table_from_rows
from sketchviz.files.compression import PIECE
from sketchviz.files.decoding import with_newlines
from sketchviz.files.layout import usual_width
from sketchviz.files.numbers import is_number
from sketchviz.files.options import DELIMITERS, ReadOptions
from sketchviz.files.splitting import split_rows
from sketchviz.files.table import FileError, Table, some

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
    rows, unclosed = split_rows(with_newlines(text), delimiter)
    if unclosed:
        raise FileError(f"Row {unclosed} cannot be split into cells: is a quote left open?")
    options.limits.check_shape(1, int(rows.widths.max(initial=0)))
    table = table_from_rows(rows, options, target, delimiter)
    if b'"' in text:
        before_gaps = rows[np.diff(rows.numbers, append=0) != 1]
        if long := [str(r.number) for r in before_gaps if "\n" in "".join(map(str, r.cells))]:
            table.notes.append(f"A quoted cell runs over several lines from row {some(long)}.")
    return table


def find_delimiter(text: bytes, options: ReadOptions) -> str:
    delimiter = DELIMITERS.get(options.delimiter or "", options.delimiter)
    if declared := _DECLARATION.match(text):  # a first line that Excel understands
        delimiter = delimiter or declared[1].decode()
    if delimiter is None:
        start = _sample(text)
        delimiter = max(DELIMITERS.values(), key=lambda candidate: _score(start, candidate))
    if len(delimiter) != 1 or delimiter in '"\r\n':
        raise FileError(f"--delimiter must be one character, or one of {', '.join(DELIMITERS)}.")
    return delimiter


def _sample(text: bytes) -> bytes:
    """Enough to tell the delimiter by: some hundred lines, or the first cells of very long ones."""
    lines = with_newlines(text[: 50 * _SAMPLE_BYTES]).split(b"\n", 999)
    whole = sum(np.cumsum([len(line) + 1 for line in lines[:999]]) <= _SAMPLE_BYTES)
    sample = b"\n".join(lines[: max(whole, 5)])
    return sample[: 3 * _SAMPLE_BYTES].decode(errors="ignore").encode() + b"\n"


def count_breaks(text: bytes, delimiter: str) -> tuple[int, int]:
    """The numbers of line breaks and of delimiters, which bound the table before it is stored."""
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


def _score(text: bytes, delimiter: str) -> float:
    """How much of the text falls into cells that are numbers, in rows of the usual width."""
    rows = split_rows(text, delimiter)[0][:_SAMPLE_ROWS]  # those before a fault still tell
    rows = rows[np.array([any(row.cells) for row in rows], bool)]
    if not rows:
        return 0.0
    width = usual_width(rows)
    regular = [list(row.cells) for row in rows[rows.widths == width]]
    # Each cell counts with one delimiter, so that finer splits gain and lose nothing.
    numeric = sum(len(str(cell)) + 1 for cells in regular for cell in cells if is_number(cell))
    header = next((cells for cells in regular[:10] if not any(map(is_number, cells))), None)
    if width == 1:  # 1,5 is two numbers, unless a header of one word stands over it
        return numeric * (2.0 if header and re.fullmatch(r"\w+", str(header[0])) else 0.5)
    # A tab or semicolon in every row is no accident, as a comma or a space may be.
    deliberate = delimiter in "\t;|" and len(regular) > 0.6 * len(rows)
    return (numeric + 0.1) * (3 if deliberate and numeric else 1) * (1.02 if header else 1)
