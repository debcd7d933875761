"""Convert the undecorated numbers of a text file with pyarrow, thousands of cells at a time.

A cell gets the value and spelling that `numbers.read_column` would give it, or is left to that.
"""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sketchviz.arrays import Array, Indices
from sketchviz.files.numbers import AMBIGUOUS, LONGEST_NUMBER, MISSING, NEUTRAL, PROVING, UNREAD
from sketchviz.files.splitting import QUOTE, TextCells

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
    for top in range(0, n, height):
        for left in range(0, d, width):
            tile = np.s_[top : top + height, left : left + width]
            places = starts[tile[0], None] + np.arange(left, min(left + width, d))
            found = _read(_texts(cells, places.ravel()))
            values[tile], spellings[tile] = (part.reshape(places.shape) for part in found)
    return values, spellings


def _texts(cells: TextCells, places: Indices) -> pa.Array:
    """The cells at these rising places, less their outer quotes."""
    first, end = cells.bounds[places], cells.bounds[places + 1] - 1
    if (quoted := cells.codes[first] == QUOTE).any():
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
        values = _array(texts.cast(pa.float64()), float)
    except pa.ArrowInvalid:
        values, numeric = np.full(len(texts), np.nan), _matching(texts, _NUMBER)
        values[numeric] = _array(_take(texts, numeric).cast(pa.float64()), float)
    mark = _array(pc.find_substring(texts, "."), np.int32)
    at = offsets[:-1] + mark
    is_comma, decimals = (mark >= 0) & (codes[at] == ord(",")), lengths - mark - 1
    spellings = np.where(mark < 0, NEUTRAL, PROVING["point"] + is_comma).astype(np.uint8)
    three = np.flatnonzero((mark > 0) & (decimals == 3))
    three = three[_matching(_take(texts, three), _THOUSANDS)]
    spellings[three] = AMBIGUOUS["point"] + is_comma[three]
    no_fraction = is_comma & ((decimals == 0) | (codes[at + 1] > ord("9")))
    unread = np.flatnonzero(~np.isfinite(values) | no_fraction | (lengths > LONGEST_NUMBER))
    spellings[unread] = UNREAD
    unread = unread[~is_comma[unread]]  # a lone point is missing, but a lone comma is text
    spellings[unread[_matching(_take(texts, unread), _MISSING)]] = NEUTRAL
    return values, spellings


def _matching(texts: pa.Array, pattern: str) -> Indices:
    if not len(texts):
        return np.empty(0, np.int64)
    return _array(pc.indices_nonzero(pc.match_substring_regex(texts, pattern)), np.int64)


# These three go through buffers, since pyarrow's conversions load pandas. Offsets are 32-bit.
def _strings(offsets: np.ndarray, text: bytes | np.ndarray) -> pa.Array:
    return pa.StringArray.from_buffers(len(offsets) - 1, pa.py_buffer(offsets), pa.py_buffer(text))


def _take(texts: pa.Array, places: Indices) -> pa.Array:
    return texts.take(pa.Array.from_buffers(pa.int64(), len(places), [None, pa.py_buffer(places)]))


def _array(numbers: pa.Array, dtype: type) -> np.ndarray:
    return np.frombuffer(numbers.buffers()[1], dtype, len(numbers))
