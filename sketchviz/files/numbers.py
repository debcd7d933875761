"""Cells to numbers, however a locale or a spreadsheet spelled them."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sketchviz.arrays import Array
from sketchviz.files.table import FileError, quoted

Cell = str | float  # a workbook's numbers come typed, and need no convention
DECIMALS = ("point", "comma")

_MISSING = {"", "na", "n/a", "nan", "null", "none", "<na>", "#n/a", "?", "-", "–", "—", "."}
_DECORATED = re.compile(r"([-+]?)\s*([$€£¥₹]?)\s*([-+]?)(.*?)\s*([$€£¥₹%]?)(-?)")


def _spelling(fraction: str, separator: str) -> re.Pattern[str]:
    by_separator = rf"(?:{separator}\d\d)*(?:{separator}\d{{3}})+"  # India groups in pairs first
    grouped = rf"[1-9]\d{{0,2}}(?:{by_separator}|(?:[ '’]\d{{3}})+)"
    return re.compile(
        rf"(?:(?:\d+|{grouped})(?:{fraction})?|(?=.\d){fraction})(?:[eEdD][-+]?\d+)?", re.ASCII
    )


# "12." is a number, but "12," is a number and a delimiter.
_SPELLINGS = (_spelling(r"\.\d*", ","), _spelling(r",\d+", r"\."))
_TO_PLAIN = (str.maketrans("dD", "ee", ", '’"), str.maketrans("dD,", "ee.", ". '’"))
# Typographic minus signs and spaces, and full-width forms.
_TIDY = str.maketrans("−–\xa0\u202f\u2009", "--   ") | {0xFF00 + k: 0x20 + k for k in range(1, 95)}


class Reading(NamedTuple):
    """A cell's value with a decimal point and with a decimal comma; None where it has none."""

    point: float | None
    comma: float | None
    unit: str = ""


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in _MISSING


def is_number(cell: Cell) -> bool:
    return not is_missing(cell) and read_cell(cell)[:2] != (None, None)


def read_cell(cell: Cell) -> Reading:
    if not isinstance(cell, str):
        return Reading(cell, cell)
    if is_missing(cell):
        return Reading(math.nan, math.nan)
    text = cell.translate(_TIDY)
    if text.startswith("(") and text.endswith(")"):  # accountants' negatives
        text = "-" + text[1:-1]
    parts = _DECORATED.fullmatch(text) if len(text) < 100 else None
    if not parts or len(sign := parts[1] + parts[3] + parts[6]) > 1:
        return Reading(None, None)
    digits, unit = parts[4], parts[2] + parts[5]
    point, comma = (
        float(sign + digits.translate(plain)) / (100 if "%" in unit else 1)
        if spelling.fullmatch(digits)
        else None
        for spelling, plain in zip(_SPELLINGS, _TO_PLAIN, strict=True)
    )
    return Reading(point, comma, unit)


@dataclass
class Column:
    """A column read both ways. The `first_…` fields are places in `cells`."""

    cells: Sequence[Cell]
    values: Array  # [convention, row]
    proof: dict[str, int]  # for each convention, a cell that only it can read
    first_ambiguous: int | None = None
    first_text: int | None = None
    unit: str = ""


def read_column(cells: Sequence[Cell]) -> Column:
    plain = _read_plain(cells)
    if plain is not None:
        return plain
    column, units = Column(cells, np.full((2, len(cells)), np.nan), {}), set()
    for row, cell in enumerate(cells):
        point, comma, unit = read_cell(cell)
        if not is_missing(cell):
            units.add(unit)
        if (point is None and comma is None) or len(units) > 1:
            column.first_text = row
            return column
        column.values[:, row] = point, comma
        if point is None or comma is None:
            column.proof.setdefault("comma" if point is None else "point", row)
        elif point != comma and point == point and column.first_ambiguous is None:
            column.first_ambiguous = row
    column.unit = units.pop() if units else ""
    return column


def _read_plain(cells: Sequence[Cell]) -> Column | None:
    """The quick way, for a column that Python reads as it stands and that proves its point."""
    try:
        values = np.array(cells, dtype=float)
    except ValueError:
        return None
    texts = [cell for cell in cells if isinstance(cell, str)]
    joined = "".join(texts)
    if "_" in joined:
        return None
    if "." not in joined:
        return Column(cells, np.stack([values, values]), {})
    proof = next((row for row, cell in enumerate(cells) if read_cell(cell).comma is None), None)
    return (
        None
        if proof is None
        else Column(cells, np.stack([values, values * np.nan]), {"point": proof})
    )


def settle_decimal(
    column: Column, others: set[str], delimiter: str, where: str, rows: Sequence[int]
) -> str:
    """A column's decimal mark, given the marks that the whole file proves."""
    if len(column.proof) == 2:
        point, comma = (
            f"{quoted(column.cells[column.proof[k]])} in row {rows[column.proof[k]]}"
            for k in DECIMALS
        )
        raise FileError(f"{where} mixes decimal marks, {point} and {comma}; correct one of them.")
    if column.proof or column.first_ambiguous is None:
        return next(iter(column.proof), "point")
    cell = str(column.cells[column.first_ambiguous])
    # Between semicolons, 950 beside 1.100 is no fraction just because a date such as 01.2020 is.
    grouped = delimiter == ";" and "." in cell and any(str(c).isdecimal() for c in column.cells)
    if len(others) == 1 and not (grouped and others == {"point"}):
        return next(iter(others))
    # Programs that write decimal commas do not separate cells by commas, and favour semicolons.
    if not others and (delimiter == "," or (delimiter != ";" and "," not in cell)):
        return "point"
    raise FileError(
        f"{where} has {quoted(cell)} in row {rows[column.first_ambiguous]}, which may be thousands "
        "or a fraction; set --decimal point or --decimal comma."
    )
