"""Feather, which is Arrow's file format."""

import numpy as np
import pyarrow as pa
from pyarrow import dataset, feather

from sketchviz.files.options import ReadOptions
from sketchviz.files.table import Table
from sketchviz.files.typed_columns import table_from_arrow

_LZ4, _ZSTANDARD = 0x184D2204, 0xFD2FB528


def read(content: bytes, options: ReadOptions) -> Table:
    limits, source = options.limits, pa.py_buffer(content)
    if not content.startswith(b"FEA1"):  # version 1 is never compressed
        limits.check_bytes(_unpacked_size(content), " once decompressed")
        headers = dataset.IpcFileFormat().make_fragment(source)
        limits.check_shape(headers.count_rows(), len(headers.physical_schema))
    return table_from_arrow(feather.read_table(pa.BufferReader(source)), limits)


def _unpacked_size(content: bytes) -> int:
    """The sum of the sizes that precede the compressed buffers. pyarrow does not tell it."""
    words = np.frombuffer(content, "<u4", len(content) // 8 * 2).reshape(-1, 2)
    starts = words[1:, 0]
    sizes = words[np.flatnonzero((starts == _LZ4) | (starts == _ZSTANDARD))].view("<u8")
    return int(sizes[sizes < 1 << 40].sum())  # what is larger is data that resembles a buffer
