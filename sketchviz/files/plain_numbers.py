"""Convert the undecorated numbers of a text file with pyarrow, thousands of cells at a time.

A cell gets the value and spelling that `numbers.Column` would give it, or is left to that.
"""

import re
from itertools import product

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sketchviz.arrays import Array, Indices
from sketchviz.files.numbers import AMBIGUOUS, LONGEST_NUMBER, MISSING, NEUTRAL, PROVING, UNREAD
from sketchviz.files.splitting import QUOTE, TextCells
from sketchviz.kernels.pool import in_parts

_BLOCK, _TILE = 1 << 17, 1 << 14  # cells: of the rows that stay in the cache, and of one call
_NUMBER = r"^[-+]?(\d{1,90}\.?\d*|\.\d+)([eE][-+]?\d\d?)?$"
_THOUSANDS = r"^[-+]?[1-9]\d{0,2}\.\d{3}$"
_MISSING = f"(?i)^({'|'.join(map(re.escape, MISSING))})$"


def read_plain(cells: TextCells, starts: Indices, d: int) -> tuple[Array, np.ndarray]:
    """The n × d values and spellings of the n rows whose first cells are `starts`."""
    n = len(starts)
    values, spellings = np.empty((n, d), order="F"), np.empty((n, d), np.uint8, order="F")
    height = max(min(n, _BLOCK // d), 1)
    width = max(_TILE // height, 1)  # narrow, so that a column of text slows down few others

    def read_rows(first: int, end: int) -> None:
        for top, left in product(range(first, end, height), range(0, d, width)):
            rows, columns = slice(top, min(top + height, end)), slice(left, left + width)
            places = starts[rows, None] + np.arange(left, min(left + width, d))
            numbers, kinds = _read(_texts(cells, places.ravel()))
            values[rows, columns] = numbers.reshape(places.shape)
            spellings[rows, columns] = kinds.reshape(places.shape)

    in_parts(read_rows, n, n * d)
    return values, spellings


def _texts(cells: TextCells, places: Indices) -> pa.Array:
    """The cells at these rising places, less their outer quotes."""
    first, end = cells.bounds.take(places), cells.bounds.take(places + 1) - 1
    if (quoted := cells.codes.take(first) == QUOTE).any():
        quoted &= cells.codes[end - 1] == QUOTE
        first, end = first + quoted, end - quoted
    with_gaps = _strings(np.column_stack([first, end]).ravel(), cells.text)
    return _take(with_gaps, np.arange(0, 2 * len(places), 2))


def _read(texts: pa.Array) -> tuple[Array, np.ndarray]:
    """The texts' values, with a comma read as a point, and their spellings."""
    if b" " in (text := texts.buffers()[2].to_pybytes()) or b"\t" in text:
        texts = pc.ascii_trim(texts, " \t")
        text = texts.buffers()[2].to_pybytes()
    offsets = np.frombuffer(texts.buffers()[1], np.int32, len(texts) + 1)
    codes, lengths = np.frombuffer(text + bytes(2), np.uint8), np.diff(offsets)
    texts = _strings(offsets, codes + (codes == ord(",")) * np.uint8(ord(".") - ord(",")))
    try:
        texts[:64].cast(pa.float64())  # a cast that fails is slow, so try a few first
        values: np.ndarray = np.from_dlpack(texts.cast(pa.float64()))
    except pa.ArrowInvalid:
        values, numeric = np.full(len(texts), np.nan), _matching(texts, _NUMBER)
        values[numeric] = np.from_dlpack(_take(texts, numeric).cast(pa.float64()))
    mark: np.ndarray = np.from_dlpack(pc.find_substring(texts, "."))
    at = offsets[:-1] + mark
    is_comma, decimals = (mark >= 0) & (codes.take(at) == ord(",")), lengths - mark - 1
    spellings = np.where(mark < 0, NEUTRAL, PROVING["point"] + is_comma).astype(np.uint8)
    three = np.flatnonzero((mark > 0) & (decimals == 3))
    three = three[_matching(_take(texts, three), _THOUSANDS)]
    spellings[three] = AMBIGUOUS["point"] + is_comma[three]
    no_fraction = is_comma & ((decimals == 0) | (codes.take(at + 1) > ord("9")))
    unread = np.flatnonzero(~np.isfinite(values) | no_fraction | (lengths > LONGEST_NUMBER))
    spellings[unread] = UNREAD
    unread = unread[~is_comma[unread]]  # a lone point is missing, but a lone comma is text
    spellings[unread[_matching(_take(texts, unread), _MISSING)]] = NEUTRAL
    return values, spellings


def _matching(texts: pa.Array, pattern: str) -> Indices:
    if not len(texts):  # spares compiling the pattern
        return np.empty(0, np.intp)
    matches = pc.match_substring_regex(texts, pattern)
    return np.flatnonzero(np.from_dlpack(matches.cast(pa.int8())))


# These two go through buffers, since `pyarrow.array` loads pandas. Offsets are 32-bit.
def _strings(offsets: np.ndarray, text: bytes | np.ndarray) -> pa.Array:
    return pa.StringArray.from_buffers(len(offsets) - 1, pa.py_buffer(offsets), pa.py_buffer(text))


def _take(texts: pa.Array, places: Indices) -> pa.Array:
    return texts.take(pa.Array.from_buffers(pa.int64(), len(places), [None, pa.py_buffer(places)]))
