"""Content decides the format. Each reader loads on first use, since its library is slow to."""

import io
import re
import warnings
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from importlib import import_module
from itertools import chain, compress
from typing import IO

import numpy as np

from sketchviz.files import delimited, libsvm, unread
from sketchviz.files.compression import PIECE, join_within_limit, open_archive, pieces_of, unpacker
from sketchviz.files.decoding import as_utf8
from sketchviz.files.options import ReadOptions
from sketchviz.files.table import FileError, Table

_MATRIX_MARKET = re.compile(rb"\s*%%?matrixmarket\s", re.IGNORECASE)
_BINARY = {
    "npy": rb"\x93NUMPY",
    "parquet": rb"PAR1[\x00-\x1f]",
    "feather": rb"ARROW1\0\0|FEA1\0",
    "stata": rb"<stata_dta>|[\x66-\x73][\0\x01\x02]\x01\0",
    "matlab": rb"(?=[^\0]{4}).{124}(\0\x01IM|\x01\0MI)",
    "matlab4": rb"([\0-\x34]\0\0\0.{8}[\0\x01]\0\0\0.\0\0\0"
    rb"|\0\0[\x03\x04].{9}\0\0\0[\0\x01]\0\0\0.)\w+\0",
}


def read_stream(file: IO[bytes], options: ReadOptions, target: str | None) -> Table:
    with _one_line_on_failure():
        if file.seekable():
            start, end = file.tell(), file.seek(0, io.SEEK_END)
            if end - file.seek(start) > 2 * options.limits.entries:  # two bytes a cell at least
                deque(_within_limits(pieces_of(file), options), 0)
                file.seek(start)
        content = file.read((options.limits.megabytes << 20) + 1)
    return read_table(content, options, target)


def read_table(content: bytes, options: ReadOptions, target: str | None = None) -> Table:
    """`target`, if known, helps to tell a header from a title, and one code page from another."""
    options.limits.check_bytes(len(content))
    with _one_line_on_failure():
        if unpack := unpacker(content):
            packed = content
            content = join_within_limit(
                lambda: _within_limits(pieces_of(unpack(io.BytesIO(packed))), options),
                options.limits,
            )
        table = _read(content, options, target)
    if options.ignore_rows and table.row_numbers is None:
        table = _without_ignored_rows(table, options)
    if 0 in table.values.shape:
        raise FileError("The file has no rows of data.")
    return table


@contextmanager
def _one_line_on_failure() -> Iterator[None]:
    try:
        # Libraries warn of what is not read, such as styles. What is not finite is reported later.
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            yield
    except FileError:
        raise
    except MemoryError:
        raise FileError("The file needs more memory than there is; it may be damaged.") from None
    except Exception as error:  # each parser has exceptions of its own for a damaged file
        reason = " ".join(str(error).split())[:120] or type(error).__name__
        raise FileError(f"The file is damaged or cut short: {reason!r}.") from error


def _within_limits(pieces: Iterator[bytes], options: ReadOptions) -> Iterator[bytes]:
    """Passes a long file on, but refuses a table that is too large before all of it is held."""
    start, delimiter, cells = next(pieces, b""), None, 0
    if len(start) < PIECE or unpacker(start):
        pass
    elif re.match(_BINARY["npy"], start):
        import_module("sketchviz.files.npy").read_header(io.BytesIO(start), options.limits)
    elif _MATRIX_MARKET.match(start):
        import_module("sketchviz.files.matrix_market").read_header(start, options.limits)
    elif b"\0" not in start:
        delimiter = ":" if libsvm.recognises(start) else delimited.find_delimiter(start, options)
    for piece in chain([start], pieces):
        if delimiter:
            lines, breaks = delimited.count_breaks(piece, delimiter)
            cells += breaks if delimiter == ":" else breaks + lines
            options.limits.check_total(cells)
        yield piece


def _read(content: bytes, options: ReadOptions, target: str | None) -> Table:
    unread.refuse_known_format(content)
    for name, signature in _BINARY.items():
        if re.match(signature, content[:256], re.DOTALL):
            return import_module(f"sketchviz.files.{name}").read(content, options)
    if content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _read_archive(content, options, target)
    text, notes = as_utf8(content, options.encoding, target)
    if _MATRIX_MARKET.match(text):
        return import_module("sketchviz.files.matrix_market").read(text, options)
    if options.delimiter is None and libsvm.recognises(text):
        return libsvm.read(text, options)
    table = delimited.read(text, options, target)
    table.notes[:0] = notes
    return table


def _read_archive(content: bytes, options: ReadOptions, target: str | None) -> Table:
    with open_archive(content, options.limits) as archive:
        names = archive.namelist()
        if names and all(name.endswith(".npy") for name in names):
            return import_module("sketchviz.files.npz").read(archive, options)
        unread.refuse_unless_workbook(names)
        return import_module("sketchviz.files.workbook").read(archive, options, target)


def _without_ignored_rows(table: Table, options: ReadOptions) -> Table:
    """For formats that have no lines, in which row 1 is the first row of data."""
    numbers = np.arange(1, table.values.shape[0] + 1)
    kept = options.keeps(numbers)
    return replace(
        table,
        values=table.values[kept],
        row_numbers=numbers[kept],
        labels=table.labels and list(compress(table.labels, kept)),
        texts={k: list(compress(cells, kept)) for k, cells in table.texts.items()},
    )
