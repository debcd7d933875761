"""One NumPy array."""

import io
import math
from typing import IO, NamedTuple

import numpy as np
from numpy.lib import format as npy

from sketchviz.files.compression import PIECE
from sketchviz.files.named_arrays import real_columns, unnamed_table
from sketchviz.files.options import Limits, ReadOptions
from sketchviz.files.table import FileError, Table

_LONGEST_HEADER = 1 << 20


class Header(NamedTuple):
    shape: tuple[int, ...]
    fortran_order: bool
    dtype: np.dtype
    entries: int
    size: int  # in bytes


def read(content: bytes, options: ReadOptions) -> Table:
    array = read_array(io.BytesIO(content), options.limits)
    if not array.dtype.names:
        return unnamed_table(array)
    fields = [real_columns(array[name]) for name in array.dtype.names]
    if any(field.shape[1] != 1 for field in fields):
        raise FileError("A field of the array holds several columns; save a plain matrix.")
    return Table(list(array.dtype.names), np.hstack(fields))


def read_header(stream: IO[bytes], limits: Limits) -> Header:
    """The array's shape, order and type, checked against the limits before it is allocated."""
    major, _ = npy.read_magic(stream)
    length = int.from_bytes(stream.read(2 if major == 1 else 4), "little")
    if length > _LONGEST_HEADER:
        raise FileError("The array’s header is past the limit of 1 MB.")
    # Version 3 differs from 2 only in that its field names are UTF-8.
    text = stream.read(length).decode("utf-8" if major == 3 else "latin-1")
    escaped = text.encode("latin-1", "backslashreplace")
    framed = io.BytesIO(len(escaped).to_bytes(4, "little") + escaped)
    shape, fortran_order, dtype = npy.read_array_header_2_0(framed, max_header_size=len(escaped))
    if dtype.hasobject:
        raise FileError(
            "The array holds pickled objects, which are never loaded; save plain numbers."
        )
    rows, columns = math.prod(shape[:1]), math.prod(shape[1:])
    fields = [math.prod(dtype[name].shape) for name in dtype.names or ()] or [1]  # their entries
    entries, size = rows * columns * sum(fields), rows * columns * dtype.itemsize
    limits.check_shape(rows, columns * len(fields), entries)
    limits.check_bytes(size, " as declared")
    return Header(shape, fortran_order, dtype, entries, size)


def read_array(stream: IO[bytes], limits: Limits) -> np.ndarray:
    shape, fortran_order, dtype, _, size = read_header(stream, limits)
    content = bytearray()
    while (wanted := size - len(content)) > 0:  # in pieces, so that it is never held twice
        if not (piece := stream.read(min(wanted, PIECE))):
            raise FileError("The file is cut short: the array has fewer numbers than it declares.")
        content += piece
    if stream.read(1):
        raise FileError("The file goes on after its array; save several with numpy.savez.")
    return np.ndarray(shape, dtype, content, order="F" if fortran_order else "C")
