"""The table that every format is read into, and the error that refuses a file."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, TypeAlias

from sketchviz.arrays import Array, Indices

if TYPE_CHECKING:  # SciPy is slow to load, and most files do not need it
    from scipy import sparse

Values: TypeAlias = "Array | sparse.csr_array"


class FileError(ValueError):
    """One line for the user: what is wrong, where, and the option that settles it."""


@dataclass
class Table:
    """n × d `values` under d `names`. NaN marks a missing cell, and fills `unusable` columns."""

    names: list[str]
    values: Values
    row_numbers: Indices | None = None  # in the file, if they are not 1, 2, 3, …
    unusable: dict[int, str] = field(default_factory=dict)  # column: why it is not numbers
    faulty: set[int] = field(default_factory=set)  # those of them that are numbers, but for a fault
    why_missing: str = ""  # a sentence, if the format knows of a cause for missing cells
    target: int | None = None  # if the format marks one
    notes: list[str] = field(default_factory=list)  # everything that was skipped or assumed
    labels: list[str] | None = None  # of the rows, from a saved index
    label_column: int | None = None  # holds the labels, so it is no feature unless asked for
    texts: dict[int, list[str]] = field(default_factory=dict)  # cells that may serve as labels

    def row_number(self, index: int) -> int:
        return index + 1 if self.row_numbers is None else int(self.row_numbers[index])


def numbered_names(count: int) -> list[str]:
    return [f"column {k}" for k in range(1, count + 1)]


def quoted(text: object) -> str:
    """A user's text inside a message: short, on one line, with no control characters."""
    return repr(str(text) if len(str(text)) <= 40 else str(text)[:39] + "…")


def some(items: list[str], most: int = 8) -> str:
    """The first few items with commas between, and how many more there are."""
    rest = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(items[:most]) + rest
