"""Stata's .dta files."""

import io
import re

import pandas as pd
import pyarrow as pa

from sketchviz.files.options import ReadOptions
from sketchviz.files.table import FileError, Table, quoted, some
from sketchviz.files.typed_columns import table_from_arrow

_TAGGED = re.compile(
    rb"<stata_dta><header><release>\d{3}</release><byteorder>([LM])SF</byteorder>"
    rb"<K>(.{2}|.{4})</K><N>(.{4}|.{8})</N>",
    re.DOTALL,
)
_DAMAGED = "The Stata file is damaged or cut short."


def read(content: bytes, options: ReadOptions) -> Table:
    rows, columns = _declared_shape(content)
    options.limits.check_shape(rows, columns)
    if max(rows, 1) * columns > len(content):
        raise FileError(_DAMAGED)
    with pd.read_stata(io.BytesIO(content), convert_categoricals=False, iterator=True) as reader:
        reader.variable_labels()  # reads the header, and with it the columns' display formats
        reader._fmtlist[:] = map(_display_format, reader._fmtlist)
        frame, labelled = reader.read(), reader.value_labels()
    if len(frame) != rows:
        raise FileError(_DAMAGED)
    arrays = [pa.array(column.to_numpy(), from_pandas=True) for _, column in frame.items()]
    table = table_from_arrow(pa.table(arrays, names=list(frame)), options.limits)
    if labelled:
        listing = some(list(map(quoted, labelled)))
        table.notes.append(f"Values with the labels {listing} were read as their numeric codes.")
    return table


def _display_format(stated: str) -> str:
    """One that pandas takes for a date just if it is one. A year is a number."""
    kind = stated.replace("-", "", 1)[:3]
    return {"%ty": "%9.0g", "%tC": "%tc", "%tb": "%td"}.get(kind, kind)


def _declared_shape(content: bytes) -> tuple[int, int]:
    if tagged := _TAGGED.match(content):
        big, columns, rows = tagged[1] == b"M", tagged[2], tagged[3]
    elif content.startswith(b"<"):
        raise FileError(_DAMAGED)
    else:
        big, columns = content[1] == 1, content[4:6]
        rows = content[6 : 8 if content[0] == 102 else 10]
    height, width = (int.from_bytes(size, "big" if big else "little") for size in (rows, columns))
    return height, width
