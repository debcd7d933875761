"""What reading a file takes and gives."""

from dataclasses import dataclass, field, replace

from scipy import sparse

from sketchviz.arrays import Array


class FileError(ValueError):
    """One line for the user: what is wrong, where, and the option that settles it."""


@dataclass(frozen=True)
class Limits:
    megabytes: int = 256  # of a file, before and after decompression
    entries: int = 30_000_000  # cells of a dense table; non-zeros, rows or columns of a sparse one
    columns: int = 1_000_000

    def check_bytes(self, size: int, when: str = "") -> None:
        if size > self.megabytes << 20:
            raise FileError(f"The file is larger than the limit of {self.megabytes} MB{when}.")

    def check_shape(self, rows: int, columns: int, nonzeros: int | None = None) -> None:
        stored = rows * columns if nonzeros is None else max(nonzeros, rows)
        if stored > self.entries or columns > self.columns:
            raise FileError(
                f"A table of {rows:,} × {columns:,} is past the limit of {self.entries:,} stored "
                f"entries and {self.columns:,} columns."
            )


@dataclass(frozen=True)
class ReadOptions:
    """Each is the command-line flag of the same name. None means: work it out."""

    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    header: int | None = None  # its row number, or 0 for none
    ignore_rows: tuple[int, ...] = ()
    sheet: str | None = None  # of a workbook, or an array of an npz file
    limits: Limits = Limits()

    def for_target_file(self) -> "ReadOptions":
        """Row numbers and sheets belong to the main file; how text is spelled holds for both."""
        return replace(self, header=None, ignore_rows=(), sheet=None)


def row_numbers(text: str) -> tuple[int, ...]:
    words = text.replace(",", " ").split()
    if not all(word.isdecimal() and len(word) < 12 for word in words):
        raise FileError(f"--ignore-rows takes row numbers such as 2,57; got {quoted(text)}.")
    return tuple(map(int, words))


@dataclass
class Table:
    """NaN marks a missing cell, and fills the columns listed in `unusable`."""

    names: list[str]
    values: Array | sparse.csr_array
    row_numbers: list[int] | None = None  # in the file, if they are not 1, 2, 3, …
    unusable: dict[int, str] = field(default_factory=dict)  # column: why it is not numbers
    target: int | None = None  # if the format marks one
    notes: list[str] = field(default_factory=list)  # everything that was skipped or assumed

    def row_number(self, index: int) -> int:
        return self.row_numbers[index] if self.row_numbers else index + 1


def numbered_names(count: int) -> list[str]:
    return [f"column {k}" for k in range(1, count + 1)]


def quoted(text: object) -> str:
    """A user's text inside a message: short, on one line, with no control characters."""
    return repr(str(text) if len(str(text)) <= 40 else str(text)[:39] + "…")


def some(items: list[str], most: int = 8) -> str:
    return ", ".join(items[:most]) + (
        f" and {len(items) - most:,} more" if len(items) > most else ""
    )
