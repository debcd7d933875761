"""From columns that declare their type to a table. Parquet, Feather and Stata share this."""

from collections.abc import Iterable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sketchviz.arrays import Array
from sketchviz.files.names import UNNAMED, as_labels, distinct_names, find_row_labels, is_counter
from sketchviz.files.numbers import Cell
from sketchviz.files.options import Limits
from sketchviz.files.table import Table, quoted

_NUMERIC = (pa.types.is_integer, pa.types.is_floating, pa.types.is_decimal, pa.types.is_null)
_INDEX_NOTE = "Column {} is a saved row index and was left out."
_TEXT = (pa.string(), pa.large_string())


def table_from_arrow(data: pa.Table, limits: Limits) -> Table:
    limits.check_shape(data.num_rows, data.num_columns)
    data.validate(full=True)  # compiled code trusts the offsets
    columns = list(zip(data.column_names, data.columns, strict=True))
    labels, notes = None, []
    saved = (data.schema.pandas_metadata or {}).get("index_columns", [])
    if len(saved) == 1 and isinstance(saved[0], dict):  # pandas stores a range as its ends
        counted = range(saved[0]["start"], saved[0]["stop"], saved[0]["step"])
        labels = list(map(str, counted)) if len(counted) == data.num_rows else None
        if (name := saved[0]["name"]) is not None:
            notes.append(_INDEX_NOTE.format(quoted(name)))
    index = [(name, column) for name, column in columns if name in saved]
    columns = [(name, column) for name, column in columns if name not in saved]
    if not index and len(columns) > 1 and _is_index(*columns[0]):
        index = [columns.pop(0)]
    if index:
        levels = (as_labels(_cells(column)) for _, column in index)
        labels = list(map(", ".join, zip(*levels, strict=True)))
        notes += [_INDEX_NOTE.format(quoted(name)) for name, _ in index]

    names = distinct_names([name for name, _ in columns], notes)
    values = np.full((data.num_rows, len(names)), np.nan, order="F")
    table = Table(names, values, notes=notes, labels=labels)
    for k, (_, column) in enumerate(columns):
        where = f"Column {quoted(names[k])}"
        if pa.types.is_boolean(column.type):
            values[:, k] = _floats(column)
            notes.append(f"{where}: true was read as 1, false as 0.")
        elif _is_numeric(column):
            values[:, k] = _floats(column)
        else:
            table.unusable[k] = (
                f"{where} holds {_kind(column.type)}; leave it out with --drop, or turn it into "
                "numbers."
            )
    find_row_labels(table, lambda k: _cells(columns[k][1]))
    # What pandas calls an index that it saves as a column, once rows were filtered or shuffled.
    if names[:1] == ["index"] and len(names) > 1 and not index and _could_label(columns[0][1]):
        table.label_column, table.labels = 0, as_labels(_cells(columns[0][1]))
    return table


def _is_numeric(column: pa.ChunkedArray) -> bool:
    return any(is_kind(column.type) for is_kind in _NUMERIC)


def _could_label(column: pa.ChunkedArray) -> bool:
    whole_or_text = pa.types.is_integer(column.type) or column.type in _TEXT
    return whole_or_text and len(column.unique()) == len(column)


def _is_index(name: str, column: pa.ChunkedArray) -> bool:
    if UNNAMED.fullmatch(name):
        return _could_label(column)
    return _is_numeric(column) and is_counter(name, _floats(column))


def _kind(kind: pa.DataType) -> str:
    if pa.types.is_nested(kind):
        return "lists or records"
    if pa.types.is_dictionary(kind):
        return "text or categories"
    return "dates or times" if pa.types.is_temporal(kind) else "text"


def _floats(column: pa.ChunkedArray) -> Array:
    if pa.types.is_decimal(column.type):  # the direct cast is not correctly rounded
        column = column.cast(pa.string())
    return column.cast(pa.float64(), safe=False).to_numpy()


def _cells(column: pa.ChunkedArray) -> Iterable[Cell]:
    if pa.types.is_floating(column.type):
        return _floats(column).tolist()
    if pa.types.is_dictionary(column.type):  # each text is made once, however often it is used
        cells: list[Cell] = []
        for chunk in column.chunks:
            words = [*_cells(pa.chunked_array([chunk.dictionary])), ""]
            cells += [words[k] for k in chunk.indices.cast(pa.int64()).fill_null(-1).to_numpy()]
        return cells
    try:
        return pc.fill_null(column.cast(pa.large_string()), "").to_pylist()
    except pa.ArrowException:
        return [""] * len(column)
