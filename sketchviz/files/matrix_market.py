"""Matrix Market. SciPy's reader crashes on some headers and takes 2,5 for 2, so it is not used."""

import re
from typing import NamedTuple, cast

import numpy as np
from scipy import sparse

from sketchviz.arrays import Array, Indices
from sketchviz.files.decoding import with_newlines
from sketchviz.files.named_arrays import unnamed_table
from sketchviz.files.numbers import AMBIGUOUS, PROVING, UNREAD, plain_number
from sketchviz.files.options import Limits, ReadOptions
from sketchviz.files.plain_numbers import read_plain
from sketchviz.files.splitting import TextCells, split_rows
from sketchviz.files.table import FileError, Table, quoted

_BANNER = re.compile(
    r"%%?matrixmarket (matrix|vector) (array|coordinate) "
    r"(real|double|integer|unsigned-integer|pattern|complex) "
    r"(general|symmetric|skew-symmetric|hermitian)"
)
_MIRROR = {"general": 0, "symmetric": 1, "hermitian": 1, "skew-symmetric": -1}
_NO_QUOTES = bytes.maketrans(b'"\v\f', b"'  ")  # the format has none, and any space separates
_NOT_PLAIN = [UNREAD, PROVING["comma"], AMBIGUOUS["comma"]]
_HEAD = re.compile(rb"\s*+([^\r\n]*+)(?:\s*+%[^\r\n]*+)*+\s*+([^\r\n]*+)")


class _Header(NamedTuple):
    rows: int
    columns: int
    entries: int
    indices: int  # on each line
    field: str
    mirror: int  # the sign with which an entry is repeated across the diagonal
    last_line: int
    end: int  # in bytes


def read(text: bytes, options: ReadOptions) -> Table:
    header = read_header(text, options.limits)
    entries, lines = _entries(with_newlines(text[header.end :]), header)
    if len(entries) < header.entries:
        raise FileError(
            f"The file is cut short: it declares {header.entries:,} entries and has "
            f"{len(entries):,}."
        )
    values = np.ones(len(entries)) if header.field == "pattern" else entries[:, -1]
    if "integer" in header.field:
        _refuse(values != np.round(values), lines, "has a fraction, though the file says integer")
    if header.indices:
        return _sparse_table(entries[:, : header.indices], values, lines, header)
    if not header.mirror:
        return unnamed_table(values.reshape(header.columns, header.rows).T)
    matrix = np.zeros((header.rows, header.rows))
    upper = np.triu_indices(header.rows, header.mirror < 0)
    matrix[upper], matrix[upper[::-1]] = header.mirror * values, values
    return unnamed_table(matrix)


def read_header(text: bytes, limits: Limits) -> _Header:
    head = _HEAD.match(text)
    assert head
    (banner, sizes), sizes_line = head.groups(), with_newlines(head[0]).count(b"\n")
    kinds = _BANNER.fullmatch(" ".join(banner[:200].decode("latin-1").lower().split()))
    if not kinds or kinds.group(2, 3) == ("array", "pattern"):
        raise FileError(
            "The first line must read like '%%MatrixMarket matrix coordinate real general'."
        )
    shape, layout, field, symmetry = kinds.groups()
    if field == "complex":
        raise FileError("The matrix holds complex values; only real numbers can be fitted.")
    sides, listed = 2 if shape == "matrix" else 1, layout == "coordinate"
    words = sizes[:200].split()
    if len(words) != sides + listed or not all(word.isdigit() for word in words):
        raise FileError(
            f"Line {sizes_line} must give the size as {sides + listed} whole numbers; it has "
            f"{quoted(sizes[:200].decode(errors='replace'))}."
        )
    rows, columns = [*map(int, words[:sides]), 1][:2]
    if not rows or not columns:
        raise FileError(f"The matrix is {rows:,} × {columns:,}, so it has no rows of data.")
    mirror = _MIRROR[symmetry]
    if mirror and rows != columns:
        raise FileError(f"A {symmetry} matrix must be square, and this is {rows:,} × {columns:,}.")
    limits.check_shape(rows, columns, int(words[-1]) if listed else None)
    stored = rows * (rows + mirror) // 2 if mirror else rows * columns
    entries = int(words[-1]) if listed else stored
    return _Header(rows, columns, entries, sides * listed, field, mirror, sizes_line, head.end())


def _entries(body: bytes, header: _Header) -> tuple[Array, Indices]:
    """A row of numbers for each entry, and the line that it stands on."""
    width = header.indices + (header.field != "pattern")
    rows, overlong = split_rows(body.translate(_NO_QUOTES), " ")
    if overlong:
        raise FileError(f"Line {overlong + header.last_line - 1} is too long to be an entry.")
    cells = cast(TextCells, rows.cells)
    rows = rows[cells.codes[cells.bounds[rows.starts]] != ord("%")]
    lines = rows.numbers + header.last_line - 1
    if row := next(iter(rows[wrong := rows.widths != width]), None):
        shown, noun = " ".join(map(str, row.cells[:40])), "numbers" if width > 1 else "number"
        _refuse(wrong, lines, f"has {quoted(shown)} where an entry takes {width} {noun}")
    values, spellings = read_plain(cells, rows.starts, width)
    for i, k in np.argwhere(np.isnan(values) | np.isin(spellings, _NOT_PLAIN)):
        values[i, k] = plain_number(cells[rows.starts[i] + k].encode(), lines[i])
    surplus = np.arange(len(rows)) >= header.entries
    _refuse(surplus, lines, f"is past the {header.entries:,} entries that the file declares")
    return values, lines


def _sparse_table(indices: Array, values: Array, lines: Indices, header: _Header) -> Table:
    shape = header.rows, header.columns
    inside = (indices == np.round(indices)) & (indices >= 1) & (indices <= shape[: header.indices])
    _refuse(~inside.all(axis=1), lines, "is no place in a matrix of {:,} × {:,}".format(*shape))
    rows = indices[:, 0].astype(np.intp) - 1
    columns = indices[:, 1].astype(np.intp) - 1 if header.indices == 2 else 0 * rows
    if header.mirror:
        if header.mirror < 0:
            _refuse((rows == columns) & (values != 0), lines, "is on a skew matrix’s diagonal")
        off, places = rows != columns, rows * header.rows + columns
        twice = (rows < columns) & np.isin(columns * header.rows + rows, places)
        _refuse(twice, lines, "gives an entry whose mirror image is given too")
        values = np.append(values, header.mirror * values[off])
        rows, columns = np.append(rows, columns[off]), np.append(columns, rows[off])
    matrix = sparse.csr_array((values, (rows, columns)), shape=shape)
    table = unnamed_table(matrix)
    if matrix.nnz < len(values):
        table.notes.append("Entries that are given more than once were added up.")
    return table


def _refuse(wrong: np.ndarray, lines: Indices, reason: str) -> None:
    if wrong.any():
        raise FileError(f"Line {lines[wrong.argmax()]} {reason}.")
