"""Parquet."""

import pyarrow as pa
from pyarrow import parquet

from sketchviz.files.options import ReadOptions
from sketchviz.files.table import Table
from sketchviz.files.typed_columns import table_from_arrow


def read(content: bytes, options: ReadOptions) -> Table:
    limits, footer = options.limits, parquet.read_metadata(pa.BufferReader(content))
    limits.check_shape(footer.num_rows, footer.num_columns)
    groups = [footer.row_group(k) for k in range(footer.num_row_groups)]
    limits.check_shape(sum(group.num_rows for group in groups), footer.num_columns)
    chunks = [group.column(k) for group in groups for k in range(group.num_columns)]
    limits.check_total(sum(chunk.num_values for chunk in chunks))  # a cell can hold a list
    limits.check_bytes(sum(chunk.total_uncompressed_size for chunk in chunks), " once decompressed")
    leaves = [footer.schema.column(k) for k in range(footer.num_columns)]
    limits.check_bytes(
        footer.num_rows * sum(max(leaf.length, 0) for leaf in leaves), " as declared"
    )
    # A text that is stored once and used in every row must not be copied for each.
    texts = [leaf.path for leaf in leaves if leaf.physical_type == "BYTE_ARRAY"]
    file = parquet.ParquetFile(
        pa.BufferReader(content),
        metadata=footer,
        read_dictionary=texts,
        page_checksum_verification=True,
    )
    return table_from_arrow(file.read(use_threads=False), limits)
