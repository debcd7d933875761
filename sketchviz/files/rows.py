"""The cells of a text file or a sheet, by row. A cell is fetched only when it is asked for."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from sketchviz.arrays import Indices
from sketchviz.files.numbers import Cell


class Row(NamedTuple):
    number: int
    cells: Sequence[Cell]

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")

    @property
    def is_comment(self) -> bool:
        first = str(self.cells[0])
        if first.startswith("```"):  # around a table copied out of Markdown
            return self.filled == 1
        if not first.startswith("#"):
            return False
        # Not so a spreadsheet's #N/A or #DIV/0!, nor a column that is called #items.
        return first[:2] in ("#", "# ", "##") or (self.filled == 1 and not first.isupper())


@dataclass(frozen=True)
class CellView(Sequence[Cell]):
    """`cells[start + offset]` for each of `starts`: a row or a column."""

    cells: Sequence[Cell]
    starts: Indices | range
    offset: int = 0

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, slice):
            return CellView(self.cells, self.starts[key], self.offset)
        return self.cells[self.starts[key] + self.offset]

    def __iter__(self) -> Iterator[Cell]:
        return (self.cells[start + self.offset] for start in self.starts)


@dataclass(frozen=True)
class Rows:
    """Row i is `cells[starts[i]:][:widths[i]]`, and an editor calls it `numbers[i]`."""

    cells: Sequence[Cell]
    numbers: Indices
    starts: Indices
    widths: Indices

    def __len__(self) -> int:
        return len(self.numbers)

    def __getitem__(self, key: Any) -> "Rows":
        """The rows that a slice or a mask selects."""
        return Rows(self.cells, self.numbers[key], self.starts[key], self.widths[key])

    def __iter__(self) -> Iterator[Row]:
        for number, start, width in zip(self.numbers, self.starts, self.widths, strict=True):
            yield Row(int(number), CellView(self.cells, range(start, start + width)))
