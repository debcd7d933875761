"""`numbers.read_column` for a whole pyarrow column at once."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sketchviz.arrays import Array
from sketchviz.files.numbers import MISSING, Cell, Column, read_column
from sketchviz.files.splitting import trimmed

_LONGEST_NUMBER = 99
_FIRST_LOOK = 64


class _Cells(Sequence[Cell]):
    """Python strings, made only when asked for."""

    def __init__(self, texts: pa.ChunkedArray) -> None:
        self.texts = texts

    def __len__(self) -> int:
        return len(self.texts)

    def __getitem__(self, place: Any) -> Any:
        found = self.texts[place]
        return list(_Cells(found)) if isinstance(place, slice) else trimmed(found.as_py())

    def __iter__(self) -> Iterator[Cell]:
        for chunk in self.texts.chunks:
            yield from map(trimmed, chunk.to_pylist())


def read_arrow_column(texts: pa.ChunkedArray, longest: int) -> Column:
    cells = _Cells(texts)
    if longest <= _LONGEST_NUMBER:
        for prepare in (lambda texts: texts, _without_gaps):
            with suppress(ValueError):
                return _plain_column(cells, prepare(texts))
    return read_column(cells)


def _without_gaps(texts: pa.ChunkedArray) -> pa.ChunkedArray:
    texts = pc.ascii_trim(texts, " \t")
    missing = pc.is_in(pc.ascii_lower(texts), pa.array(sorted(MISSING)))
    return pc.if_else(missing, pa.scalar(None, pa.string()), texts)


def _plain_column(cells: _Cells, texts: pa.ChunkedArray) -> Column:
    """Numbers with one kind of decimal mark and no other decoration, or a ValueError."""
    mark, name = ".", "point"
    try:
        values = _floats(texts)
    except ValueError:
        mark, name = ",", "comma"
        _floats(pc.replace_substring(texts[:_FIRST_LOOK], ",", "."))
        if _first(texts, r"\.|,(\D|$)") is not None:
            raise
        values = _floats(pc.replace_substring(texts, ",", "."))
    # With the mark where it cannot stand between thousands.
    proving = rf"^[-+]?(0\d*|\d{{4,}})?[{mark}]|[{mark}](\d{{0,2}}|\d{{4,}})(\D|$)"
    if (proof := _first(texts, proving)) is not None:
        return Column(cells, [values, values], {name: proof})
    if _first(texts, f"[{mark}]") is None:
        return Column(cells, [values, values], {})
    thousands = _floats(pc.replace_substring(texts, mark, ""))
    differing = np.flatnonzero((values != thousands) & ~np.isnan(values))
    both = [values, thousands] if mark == "." else [thousands, values]
    return Column(cells, both, {}, int(differing[0]) if differing.size else None)


def _floats(texts: pa.ChunkedArray) -> Array:
    pc.cast(texts[:_FIRST_LOOK], pa.float64())  # a cast that fails is slow, so try a few first
    numbers = pc.cast(texts, pa.float64())
    if gaps := numbers.null_count:
        numbers = numbers.fill_null(np.nan)
    # Unlike to_numpy, this does not load pandas.
    values = np.concatenate(
        [np.frombuffer(c.buffers()[1], float, len(c), 8 * c.offset) for c in numbers.chunks]
    )
    if np.count_nonzero(np.isfinite(values)) + gaps < len(values):
        raise ValueError("Python and pyarrow spell infinity and NaN differently.")
    return values


def _first(texts: pa.ChunkedArray, pattern: str) -> int | None:
    for part in (texts[:_FIRST_LOOK], texts):
        if len(found := pc.indices_nonzero(pc.match_substring_regex(part, pattern))):
            return found[0].as_py()
    return None
