"""Split text into cells by the rules of Python's `csv` module, but with array operations."""

import re
from array import array
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from sketchviz.arrays import Indices
from sketchviz.files.compression import PIECE
from sketchviz.files.rows import Rows

QUOTE, _NEWLINE, _SPACE = b'"\n '
_QUOTED = re.compile(r' *"((?:[^"]|"")*+)"')
_IS_PLAIN = np.array([bytes([code]).isalnum() or code in b"+-" for code in range(256)])
_LONGEST_CELL = 1 << 17  # characters; a longer one lies between two stray quotes


class TextCells(Sequence[str]):
    """Cell k is `text[bounds[k]:bounds[k + 1] - 1]`, less its quotes and outer spaces."""

    def __init__(self, text: bytes, bounds: Indices, delimiter: str) -> None:
        self.text, self.bounds, self.delimiter = text, bounds, delimiter
        self.codes, self._ints = np.frombuffer(text, np.uint8), bounds.data

    def __len__(self) -> int:
        return len(self.bounds) - 1

    def __getitem__(self, k: Any) -> Any:
        cell = self.text[self._ints[k] : self._ints[k + 1] - 1].decode()
        if '"' in cell and (quoted := _QUOTED.match(cell)):
            cell = quoted[1].replace('""', '"') + cell[quoted.end() :]
        return cell.replace("\0", self.delimiter).strip().strip("\u200b\ufeff")

    def begin_plainly(self, places: Indices) -> np.ndarray:
        """A mask of the cells that begin with a digit, a sign or an ASCII letter, quoted or not."""
        first = self.bounds[places]
        first += self.codes[first] == QUOTE
        return _IS_PLAIN[self.codes[first]] & (first < self.bounds[places + 1] - 1)


def split_rows(text: bytes, delimiter: str) -> tuple[Rows, int | None]:
    """The rows before the first one with an open quote, and that one's number, if there is one.

    Every line of `text` ends in a line feed alone.
    """
    separator = ord(delimiter) if delimiter.isascii() else 0  # no text holds a zero byte
    if not separator:
        text = text.replace(delimiter.encode(), b"\0")
    if delimiter == " ":
        lines = (piece.decode().replace("\t", " ").split("\n") for piece in _whole_lines(text))
        text = b"".join("\n".join(map(str.strip, piece)).encode() for piece in lines)
    bounds, line_starts = _bounds(text, separator)
    cells = TextCells(text, bounds, delimiter)
    # A line starts a row if it starts a cell, and otherwise goes on with a quoted one.
    places = np.searchsorted(bounds, line_starts)
    starts_row = bounds.take(places, mode="clip") == line_starts
    starts, numbers = places[starts_row], 1 + np.flatnonzero(starts_row)
    count, faulty = len(starts) - 1, not starts_row[-1]
    for k in np.flatnonzero(np.diff(bounds) > _LONGEST_CELL):
        if len(cells[k]) > _LONGEST_CELL:
            count, faulty = int(np.searchsorted(starts, k, "right")) - 1, True
            break
    rows = Rows(cells, numbers[:-1], starts[:-1], np.diff(starts))[:count]
    return rows[np.diff(bounds[starts])[:count] > 1], int(numbers[count]) if faulty else None


def _bounds(text: bytes, separator: int) -> tuple[Indices, Indices]:
    """Where each cell starts, and where each line does. The end of the text counts as a start."""
    cells, lines, in_quotes, start = array("i", [0]), array("i", [0]), False, 1
    for piece in _whole_lines(text):
        codes = np.frombuffer(piece, np.uint8)
        is_end, is_newline = codes == separator, codes == _NEWLINE
        if separator == _SPACE:  # a run of spaces ends one cell
            is_end[1:] &= codes[:-1] != _SPACE
        ends = np.flatnonzero(is_end | is_newline)
        if in_quotes or b'"' in piece:
            quotes, inside = _quote_states(codes, separator, in_quotes)
            ends, in_quotes = ends[~inside[np.searchsorted(quotes, ends)]], inside[-1]
        cells.frombytes((start + ends).astype(np.intc).tobytes())
        lines.frombytes((start + np.flatnonzero(is_newline)).astype(np.intc).tobytes())
        start += len(piece)
    return np.asarray(cells), np.asarray(lines)


def _whole_lines(text: bytes) -> Iterator[bytes]:
    """Pieces of about a megabyte that end where a line does."""
    end = 0
    while end < len(text):
        yield text[end : (end := text.find(b"\n", end + PIECE) + 1 or len(text))]


def _quote_states(codes: np.ndarray, separator: int, in_quotes: bool) -> tuple[Indices, np.ndarray]:
    """The places of k runs of quotes, and whether the k + 1 stretches around them are quoted.

    A run of even length changes nothing. An odd one closes a quoted cell, and otherwise opens one
    only at the start of a cell. So it flips the state there, and elsewhere resets it to unquoted.
    """
    quotes = np.flatnonzero(codes == QUOTE)
    firsts = np.flatnonzero(np.diff(quotes, prepend=-2) > 1)
    runs = quotes[firsts[np.diff(firsts, append=len(quotes)) % 2 == 1]]
    before = codes[runs - 1]  # at −1 stands a line feed, as before any other line
    if separator != _SPACE and (before == _SPACE).any():
        others = np.flatnonzero(codes != _SPACE)
        before = codes[others[np.searchsorted(others, runs) - 1]]
    flips = (before == separator) | (before == _NEWLINE)
    count = in_quotes + np.cumsum(flips)
    since_reset = count - np.maximum.accumulate(np.where(flips, 0, count))
    return runs, np.append(in_quotes, since_reset % 2 == 1)
