"""Long, regular text through pyarrow. It gives the table that the cell path would, or None.

The layout comes from the file's two ends, by the cell path's own rules. Whatever those rules would
treat specially in between, such as a comment or a ragged row, is left to that path.
"""

import csv
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv as arrow_csv

from sketchviz.arrays import Indices
from sketchviz.files.bulk_numbers import read_arrow_column
from sketchviz.files.cells import table_from_columns
from sketchviz.files.compression import PIECE
from sketchviz.files.layout import SAMPLE, Row, find_layout
from sketchviz.files.numbers import Column
from sketchviz.files.options import ReadOptions
from sketchviz.files.splitting import long_cell_notes, split_rows
from sketchviz.files.table import FileError, Table

_ODD_SPACES = b"\v\f\x1c\x1d\x1e\x1f"


def read_in_bulk(
    text: bytes, delimiter: str, options: ReadOptions, target: str | None
) -> Table | None:
    starts = _line_starts(text)
    # Numbers of the lines that may hold data.
    numbers = np.flatnonzero(np.diff(starts) > 1) + 1
    numbers = numbers[options.keeps(numbers)]
    for reach in (SAMPLE + 10, 40 * SAMPLE):  # the second allows for long titles or comments
        if len(numbers) <= 2 * reach or not delimiter.isascii():
            break
        last, resumed = int(numbers[reach - 1]), int(numbers[-reach])
        try:
            head = list(split_rows(text[: starts[last]].decode(), delimiter))
            tail = list(split_rows(text[starts[resumed - 1] :].decode(), delimiter, resumed))
            layout = find_layout(head + tail, options, target)
        except FileError:
            continue
        seen = np.array([row.number for row in layout.data])
        if min(np.sum(seen <= last), np.sum(seen >= resumed)) < SAMPLE:
            continue
        lines = pa.LargeStringArray.from_buffers(
            len(starts) - 1, pa.py_buffer(starts), pa.py_buffer(text)
        )
        if b'"' in text and not _quotes_are_simple(lines[seen[0] - 1 :], delimiter):
            break
        numbers = np.sort(np.concatenate([seen, numbers[reach:-reach]]))
        width = min(len(row.cells) for row in layout.data)
        columns = _columns(_chosen(lines, starts, numbers), delimiter, width)
        if columns is None or len(columns[0].cells) != len(numbers) or _has_no_data_row(columns):
            break
        table = table_from_columns(layout, columns, numbers, options, target, delimiter)
        table.notes += long_cell_notes(head)
        return table
    return None


def _line_starts(text: bytes) -> Indices:
    codes = np.frombuffer(text, np.uint8)
    after_ends = [
        np.flatnonzero(codes[start : start + PIECE] == ord("\n")) + start + 1
        for start in range(0, len(codes), PIECE)
    ]
    return np.concatenate([[0], *after_ends])


def _quotes_are_simple(lines: pa.Array, delimiter: str) -> bool:
    """Whole cells within one line. On other uses of a quote, parsers disagree."""
    mark = rf"\x{ord(delimiter):02x}"
    cell = rf'("([^"]|"")*"|[^"{mark}]*)'
    return pc.all(pc.match_substring_regex(lines, rf"^{cell}({mark}{cell})*\n$")).as_py()


def _chosen(lines: pa.Array, starts: Indices, numbers: Indices) -> pa.Buffer:
    if numbers[-1] - numbers[0] == len(numbers) - 1:
        return lines.buffers()[2][starts[numbers[0] - 1] : starts[numbers[-1]]]
    size = int(np.diff(starts)[numbers - 1].sum())
    return lines.take(numbers - 1).buffers()[2][:size]


def _columns(body: pa.Buffer, delimiter: str, width: int) -> list[Column] | None:
    if delimiter == " ":
        body = _single_spaced(body.to_pybytes())
    if body is None or body[:3].to_pybytes() == "\ufeff".encode():
        return None
    names = [str(k) for k in range(width)]
    # Each block costs something for each column, so wide files get large blocks.
    block = min(max(4 * PIECE, width << 16), 1 << 30)
    try:
        cells = arrow_csv.read_csv(
            pa.BufferReader(body),
            arrow_csv.ReadOptions(column_names=names, block_size=block),
            arrow_csv.ParseOptions(delimiter=delimiter),
            arrow_csv.ConvertOptions(
                column_types=dict.fromkeys(names, pa.string()), check_utf8=False
            ),
        ).columns
    except pa.ArrowInvalid:
        return None
    longest = [max(map(_longest_cell, column.chunks)) for column in cells]
    if max(longest) >= csv.field_size_limit():
        return None
    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(read_arrow_column, cells, longest))


def _longest_cell(chunk: pa.Array) -> int:
    ends = np.frombuffer(chunk.buffers()[1], np.int32, len(chunk) + 1, 4 * chunk.offset)
    return int(np.diff(ends).max(initial=0))


def _single_spaced(body: bytes) -> pa.Buffer | None:
    if not body.isascii() or any(code in body for code in _ODD_SPACES):
        return None
    gaps = (b"\t", b"  ", b" \n", b"\n ")
    if body.startswith(b" ") or any(gap in body for gap in gaps):
        if b'"' in body:
            return None
        body = b"\n".join([b" ".join(line.split()) for line in body.splitlines()])
    return pa.py_buffer(body)


def _has_no_data_row(columns: list[Column]) -> bool:
    """Whether some row is blank or a comment."""
    suspect = np.ones(len(columns[0].cells), bool)
    for column in columns:
        if column.first_text is None:
            suspect &= np.isnan(column.values[0]) & np.isnan(column.values[1])
    if columns[0].first_text is not None:
        suspect |= [str(cell)[:2] in ("#", "# ", "##") for cell in columns[0].cells]
    rows = (
        Row(0, [column.cells[k] for column in columns]) for k in map(int, np.flatnonzero(suspect))
    )
    return any(not row.filled or row.is_comment for row in rows)
