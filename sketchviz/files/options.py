"""The user's options for reading a file, and the limits on its size."""

import re
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sketchviz.files.table import FileError, quoted

DELIMITERS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " "}
DECIMALS = ("point", "comma")
_RANGE = re.compile(r"([0-9]{1,11})(?:(-)([0-9]{0,11}))?")
_TO_THE_END = 10**11


@dataclass(frozen=True)
class Limits:
    megabytes: int = 256  # of a file, before and after decompression
    entries: int = 30_000_000  # cells of a dense table; non-zeros or rows of a sparse one
    columns: int = 1_000_000
    seconds: float = 300  # of the process that reads it
    memory_megabytes: int = 6144

    def check_bytes(self, size: int, when: str = "") -> None:
        if size > self.megabytes << 20:
            raise FileError(f"The file is larger than the limit of {self.megabytes} MB{when}.")

    def check_shape(self, rows: int, columns: int, nonzeros: int | None = None) -> None:
        if min(rows, columns, nonzeros or 0) < 0:
            raise FileError("The file is damaged: it declares a negative size.")
        stored = max(rows, rows * columns if nonzeros is None else nonzeros)
        if stored > self.entries or columns > self.columns:
            raise FileError(
                f"A table of {rows:,} × {columns:,} is past the limit of {self.entries:,} stored "
                f"entries and {self.columns:,} columns."
            )

    def check_total(self, entries: int) -> None:
        if entries > self.entries:
            raise FileError(
                f"In all, the file is past the limit of {self.entries:,} stored entries."
            )


@dataclass(frozen=True)
class ReadOptions:
    """Each is the command-line flag of the same name. None means: work it out."""

    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    header: int | None = None  # its row number, or 0 for none
    ignore_rows: tuple[tuple[int, int], ...] = ()  # first and last of each range
    sheet: str | None = None  # of a workbook, or an array of an npz or MATLAB file
    limits: Limits = Limits()

    def for_target_file(self) -> "ReadOptions":
        """Row numbers and sheets belong to the main file; how text is spelled holds for both."""
        return replace(self, header=None, ignore_rows=(), sheet=None)

    def keeps(self, row_numbers: ArrayLike) -> NDArray[np.bool_]:
        firsts, lasts = np.sort(np.reshape(self.ignore_rows, (-1, 2)), axis=0).T
        # A row is in no range if as many have ended before it as have begun.
        return np.searchsorted(firsts, row_numbers, "right") == np.searchsorted(lasts, row_numbers)


def row_ranges(text: str) -> tuple[tuple[int, int], ...]:
    ranges = []
    for word in "-".join(map(str.strip, re.split("[-–:]", text))).replace(",", " ").split():
        parts = _RANGE.fullmatch(word)
        if parts:
            ranges.append((int(parts[1]), int(parts[3] or _TO_THE_END if parts[2] else parts[1])))
        if not parts or ranges[-1][0] > ranges[-1][1]:
            raise FileError(
                f"--ignore-rows takes rows and rising ranges such as 2,10-57; got {quoted(word)}."
            )
    return tuple(ranges)
