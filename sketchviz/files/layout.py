"""Find the header and the data among a file's rows, past titles, comments and blank rows."""

from bisect import bisect_left
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sketchviz.files.numbers import is_missing, is_number
from sketchviz.files.options import ReadOptions
from sketchviz.files.rows import Row, Rows
from sketchviz.files.splitting import TextCells
from sketchviz.files.table import FileError, quoted, some

_SAMPLE = 60  # rows at either end of the data, by which columns are judged


class Layout(NamedTuple):
    header: list[str] | None  # at most as wide as the data
    data: Rows
    width: int
    notes: list[str]


def find_layout(rows: Rows, options: ReadOptions, target: str | None) -> Layout:
    """The names and the rows of data. Refuses a ragged row, and a header that is in doubt."""
    rows, is_comment = _filled_rows(rows[options.keeps(rows.numbers)])
    if counter := _counter_header(rows):
        is_comment &= rows.numbers != counter.number
    body = rows[~is_comment]
    if not body:
        raise FileError("The file has no rows of data.")

    def listed(mask: np.ndarray) -> list[Row]:
        return [counter if counter and counter.number == r.number else r for r in rows[mask]]

    width = usual_width(body)
    if options.header:
        header = next(iter(listed(rows.numbers == options.header)), None)
        if header is None:
            raise FileError(f"--header names row {options.header}, which is blank or missing.")
        data = body[body.numbers > header.number]
    else:
        data = body[_first_data_row(body, width, target, headerless=options.header == 0) :]
        above = listed(rows.numbers < data.numbers[0])
        header = None if options.header == 0 else _header(above, data, width, target)
    if not data:
        raise FileError("The file has no rows of data under its header.")

    names = None if header is None else _names(header, width)
    for row in data[data.widths != width]:
        if len(row.cells) < width or any(cell != "" for cell in row.cells[width:]):
            raise FileError(
                f"Row {row.number} has {len(row.cells)} cells where most have {width}; correct it, "
                f"or use --ignore-rows {row.number} or --delimiter."
            )
    unused = rows.numbers[is_comment | (rows.numbers < data.numbers[0])].tolist()
    skipped = [str(number) for number in unused if not header or number != header.number]
    notes = [f"Skipped as a title or comment: row {some(skipped)}."] if skipped else []
    return Layout(names, data, width, notes)


def usual_width(rows: Rows) -> int:
    """The commonest number of cells; of several, the one that occurs last."""
    widths = rows.widths[::-1]
    return int(widths[np.bincount(widths)[widths].argmax()])


def _filled_rows(rows: Rows) -> tuple[Rows, np.ndarray]:
    """The rows that are not blank, and a mask of the comments among them."""
    doubtful, filled, is_comment = np.repeat([[True], [True], [False]], len(rows), axis=1)
    if isinstance(rows.cells, TextCells):
        doubtful = ~rows.cells.begin_plainly(rows.starts)
    for place, row in zip(np.flatnonzero(doubtful), rows[doubtful], strict=True):
        filled[place], is_comment[place] = any(cell != "" for cell in row.cells), row.is_comment
    return rows[filled], is_comment[filled]


def _counter_header(rows: Rows) -> Row | None:
    """A header whose first cell is a lone # over row numbers, with that cell renamed "index"."""
    for row, below in pairwise(rows[:_SAMPLE]):
        alike = len(row.cells) == len(below.cells)
        if row.cells[0] == "#" and alike and below.cells[0] in ("0", "1", 0, 1):
            return Row(row.number, ["index", *row.cells[1:]])
    return None


def _first_data_row(body: Rows, width: int, target: str | None, *, headerless: bool) -> int:
    """The place in `body` of the first row with numbers where the last rows have them."""
    depth = min(_SAMPLE, 10 + 50_000 // width)
    sample = [row.cells for row in body[-depth:] if len(row.cells) == width]
    numeric = [
        k
        for k, cells in enumerate(zip(*sample, strict=True))
        if 2 * sum(map(is_number, cells)) >= max(1, sum(not is_missing(cell) for cell in cells))
    ]
    past_header = headerless
    for place, row in enumerate(body):
        cells = [row.cells[k] for k in numeric[: bisect_left(numeric, len(row.cells))]]
        present = [is_number(cell) for cell in cells if not is_missing(cell)]
        # A line such as "Year,2024" above the header is a title, though it has a number.
        titled = row.filled == 2 < width and not is_number(row.cells[0])
        whole = len(row.cells) >= width
        if past_header and numeric and whole and (any(present) or (not present and row.filled > 1)):
            return place
        clean = present and all(present) and not (titled and (0 in numeric or width > 3))
        if clean and (
            headerless or not _is_numeric_header(row, body[place + 1 : place + 2], numeric, target)
        ):
            return place
        past_header |= whole and row.filled >= max(2, width - 1) and not any(present)
    raise FileError(
        "No rows of numbers were found. If the columns ran together, set --delimiter; text and "
        "dates cannot be fitted."
    )


def _is_numeric_header(row: Row, below: Rows, numeric: list[int], target: str | None) -> bool:
    """Whether a row of numbers holds names: years, or the 0, 1, 2, … that pandas gives columns."""

    def counts_up(row: Row) -> list[str]:
        cells = (row.cells[k] for k in numeric if k < len(row.cells) and row.cells[k] != "")
        labels = [cell if isinstance(cell, str) else f"{cell:g}" for cell in cells]
        whole = all(label.isdecimal() and len(label) < 6 for label in labels)
        return labels if whole and all(int(b) == int(a) + 1 for a, b in pairwise(labels)) else []

    labels = counts_up(row)
    if not labels or any(map(counts_up, below)) or (labels[0] != "0" and int(labels[0]) < 1000):
        return False
    after_index = row.cells[0] == "" and labels[0] == "0" and len(labels) > 1
    if after_index or (target in labels and int(target or 0) > len(row.cells)):
        return True
    if len(labels) > 2:
        raise FileError(
            f"Row {row.number} counts {some(labels, 3)}, and may be a header or data; set --header "
            f"{row.number} or --header 0."
        )
    return False


def _header(above: list[Row], data: Rows, width: int, target: str | None) -> Row | None:
    """The last of the rows above the data, if it names their columns and is no title."""
    plain = [row for row in above if not row.is_comment]
    if not above:
        return None
    last = (plain or above)[-1]
    if plain and last.filled == 1 and above[-1].is_comment:
        last = above[-1]
    names = _uncommented(last)
    filled = sum(name != "" for name in names)
    sample = [row.cells for row in data[:_SAMPLE]]
    in_use = sum(any(k < len(cells) and cells[k] != "" for cells in sample) for k in range(width))
    fits = width - 1 <= len(names) and not any(names[width:])
    if last.is_comment and not (fits and filled == in_use):
        return None
    if filled == 1 and in_use > 1 and (names[0] != "" or in_use > 2):
        return None
    if not fits:
        raise FileError(
            f"Row {last.number} has {filled} names for {width} columns; correct it, set "
            "--delimiter, or set --header 0 if it is a title."
        )
    if (target or "\0").casefold() not in map(str.casefold, names):
        _refuse_doubtful_header(last, names, plain, in_use)
    return last


def _refuse_doubtful_header(row: Row, names: list[str], above: list[Row], in_use: int) -> None:
    if fraction := next((name for name in names if is_number(name) and not name.isdigit()), None):
        raise FileError(
            f"Row {row.number} mixes text with numbers such as {quoted(fraction)}, and may be a "
            f"header or data; set --header {row.number} or --header 0."
        )
    for twin in above:
        if twin.number == row.number - 1 and twin.filled == len(twin.cells) == in_use > 1:
            raise FileError(
                f"Rows {twin.number} and {row.number} both look like a header; leave one out with "
                f"--ignore-rows {row.number} or --ignore-rows {twin.number}."
            )


def _uncommented(header: Row) -> list[str]:
    names = [cell if isinstance(cell, str) else f"{cell:.15g}" for cell in header.cells]
    if header.is_comment:  # as numpy.savetxt writes it
        first = names[0].lstrip("# ")
        return [first, *names[1:]] if first else names[1:]
    return names


def _names(header: Row, width: int) -> list[str]:
    names = _uncommented(header)
    if any(names[width:]) or len(names) < width - 1:
        raise FileError(f"Row {header.number} has {len(names)} names for {width} columns.")
    return names[:width]
