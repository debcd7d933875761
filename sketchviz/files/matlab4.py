"""MATLAB files of version 4, which are not compressed."""

import io
import struct
import warnings

from scipy.io import loadmat, whosmat

from sketchviz.files.matlab import table_from_variables
from sketchviz.files.options import ReadOptions
from sketchviz.files.table import FileError, Table

_BYTES = (8, 4, 4, 2, 2, 1)  # of a number, by its type
_ENTRIES_A_HEADER = 1000  # what a variable costs to read, however small


def read(content: bytes, options: ReadOptions) -> Table:
    with warnings.catch_warnings(action="error"):
        _check_headers(content, options)
        for _, shape, kind in whosmat(io.BytesIO(content)):
            if kind == "sparse":  # its shape follows its entries
                options.limits.check_shape(int(shape[0]), int(shape[1]), 0)
        return table_from_variables(loadmat(io.BytesIO(content), spmatrix=False), options)


def _check_headers(content: bytes, options: ReadOptions) -> None:
    order = ">" if content[2] else "<"
    start = entries = 0
    while start < len(content):
        kind, rows, columns, imaginary, name = struct.unpack_from(order + "5I", content, start)
        options.limits.check_shape(rows, columns)
        entries += max(rows * columns, _ENTRIES_A_HEADER)
        options.limits.check_total(entries)
        start += 20 + name + rows * columns * _BYTES[kind // 10 % 10] * (1 + (imaginary == 1))
    if start > len(content):
        raise FileError("The MATLAB file is damaged or cut short.")
