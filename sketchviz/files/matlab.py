"""MATLAB files of versions 5 to 7.

SciPy's parser trusts every tag, and crashes on a wrong one. So the variables are unpacked and
checked here, and it is given only those that hold numbers.
"""

import io
import math
import struct
import warnings
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import sparse
from scipy.io import loadmat

from sketchviz.files.compression import MOST_PARTS, PIECE, join_within_limit
from sketchviz.files.named_arrays import table_from_arrays
from sketchviz.files.options import Limits, ReadOptions
from sketchviz.files.table import FileError, Table, quoted, some

_HEADER = 128
_MATRIX, _COMPRESSED = 14, 15
_NUMBER_TAGS = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13}
_STRUCT, _SPARSE, _NUMERIC, _OBJECT = 2, 5, range(6, 16), 17
_COMPLEX = 0x800
_DAMAGED = "The MATLAB file is damaged or cut short."

_Element = tuple[int, memoryview]  # a tag, and what it holds


def read(content: bytes, options: ReadOptions) -> Table:
    order = "<" if content[126:128] == b"IM" else ">"
    packed = memoryview(content)[_HEADER:]
    body = join_within_limit(lambda: _unpacked(packed, order, options.limits), options.limits)
    variables = _Variables(order, options.limits)
    for _, variable in _elements(memoryview(body), order):
        variables.add(variable)
    if not variables.numeric:
        raise FileError(
            "The MATLAB file holds no matrix of numbers; save a table with writetable, and a cell "
            "array after cell2mat."
        )
    arrays = {name: _load(content, order, parts) for name, parts in variables.numeric.items()}
    table = table_from_variables(arrays, options)
    if variables.others:
        table.notes.append(f"Not used, as it is no matrix of numbers: {some(variables.others)}.")
    return table


def table_from_variables(arrays: dict[str, Any], options: ReadOptions) -> Table:
    """As `table_from_arrays`, with MATLAB's matrices of one row taken as vectors or scalars."""
    if len(arrays) > 1:
        for name, array in arrays.items():
            if array.ndim == 2 and array.shape[0] == 1 and not sparse.issparse(array):
                arrays[name] = array.reshape(() if array.size == 1 else -1)
    return table_from_arrays(arrays, options)


def _elements(view: memoryview, order: str) -> Iterator[_Element]:
    for _ in range(MOST_PARTS):
        if not view:
            return
        tag, size = struct.unpack_from(order + "II", view)
        start, padding = 8, 0 if tag == _COMPRESSED else -size % 8
        if tag >> 16:  # up to four bytes share eight with their tag
            tag, size, start, padding = tag & 0xFFFF, tag >> 16, 4, 4 - (tag >> 16)
        if padding < 0 or start + size > len(view):
            raise FileError(_DAMAGED)
        yield tag, view[start : start + size]
        view = view[start + size + padding :]
    raise FileError(f"The MATLAB file is past the limit of {MOST_PARTS:,} variables.")


def _packed(tag: int, held: bytes | memoryview, order: str) -> bytes:
    return b"".join([struct.pack(order + "II", tag, len(held)), held, bytes(-len(held) % 8)])


def _unpacked(view: memoryview, order: str, limits: Limits) -> Iterator[bytes]:
    entries = 0
    for tag, held in _elements(view, order):
        if tag != _COMPRESSED:
            yield _packed(tag, held, order)
            continue
        # A dense matrix declares its shape in its first 40 bytes.
        words = struct.unpack(order + "10I", zlib.decompressobj().decompress(held[:4096], 40))
        if words[4] & 0xFF in _NUMERIC:
            limits.check_shape(*words[8:])
            limits.check_total(entries := entries + math.prod(words[8:]))
        inflater, size = zlib.decompressobj(), 0
        step = PIECE >> 8  # deflate expands at most about a thousandfold
        for start in range(0, len(held), step):
            yield (piece := inflater.decompress(held[start : start + step]))
            size += len(piece)
        yield bytes(-size % 8)


class _Variables:
    """Checked numeric variables by name. A struct's fields count as variables called s.field."""

    def __init__(self, order: str, limits: Limits) -> None:
        self.order, self.limits, self.entries = order, limits, 0
        self.numeric: dict[str, list[_Element]] = {}
        self.others: list[str] = []

    def add(self, variable: memoryview, name: str = "") -> None:
        if not (parts := list(_elements(variable, self.order))):
            return
        (flags,) = struct.unpack_from(self.order + "I", parts[0][1])
        kind = flags & 0xFF
        name = name or bytes(parts[1 if kind == _OBJECT else 2][1]).decode("latin-1")
        if not name:  # MATLAB's own store for objects
            return
        if len(self.numeric) + len(self.others) > MOST_PARTS:
            raise FileError(f"The MATLAB file is past the limit of {MOST_PARTS:,} variables.")
        shape = [] if kind == _OBJECT else np.frombuffer(parts[1][1], self.order + "i4").tolist()
        if kind == _STRUCT and shape == [1, 1]:
            (length,) = struct.unpack(self.order + "i", parts[3][1])
            for k, (_, held) in enumerate(parts[5:]):
                field = bytes(parts[4][1][k * length : (k + 1) * length]).split(b"\0")[0]
                self.add(held, f"{name}.{field.decode('latin-1')}")
        elif kind == _SPARSE or kind in _NUMERIC:
            self._check(parts, shape, kind == _SPARSE, bool(flags & _COMPLEX))
            self.numeric[name] = parts
        else:
            self.others.append(quoted(name))

    def _check(
        self, parts: list[_Element], shape: list[int], is_sparse: bool, is_complex: bool
    ) -> None:
        tags = {tag for tag, _ in parts[3:]}
        regular = len(parts) == 4 + 2 * is_sparse + is_complex and len(parts[0][1]) == 8
        if not (regular and tags <= _NUMBER_TAGS and 2 <= len(shape) <= 32):
            raise FileError(_DAMAGED)
        entries = len(parts[3][1]) // 4 if is_sparse else math.prod(shape)
        self.limits.check_shape(shape[0], math.prod(shape[1:]), entries)
        self.entries += entries
        self.limits.check_total(self.entries)


def _load(content: bytes, order: str, parts: list[_Element]) -> Any:
    renamed = [*parts[:2], (1, memoryview(b"x")), *parts[3:]]
    variable = b"".join(_packed(tag, held, order) for tag, held in renamed)
    file = io.BytesIO(content[:_HEADER] + _packed(_MATRIX, variable, order))
    with warnings.catch_warnings(action="error"):  # SciPy only warns of an unreadable variable
        return loadmat(file, spmatrix=False)["x"]
