"""Cells to numbers, however a locale or a spreadsheet spelled them."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sketchviz.arrays import Array, Indices
from sketchviz.files.options import DECIMALS
from sketchviz.files.table import FileError, quoted

Cell = str | float  # a workbook's numbers come typed, and need no convention

FORTRAN_EXPONENT = bytes.maketrans(b"dD", b"ee")
MISSING = {"", "na", "n/a", "nan", "null", "none", "<na>", "#n/a", "?", "-", "–", "—", "."}
_PLAIN = re.compile(r"-?[0-9]{1,30}(\.[0-9]{1,30})?([eE][-+]?[0-9]{1,3})?")
_INFINITE = re.compile(r"[-+]?inf(inity)?", re.IGNORECASE | re.ASCII)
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
    return isinstance(cell, str) and cell.lower() in MISSING


def is_number(cell: Cell) -> bool:
    if not isinstance(cell, str) or _PLAIN.fullmatch(cell):
        return True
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
    values: Sequence[Array]  # by convention
    proof: dict[str, int]  # for each convention, a cell that only it can read
    first_ambiguous: int | None = None
    first_text: int | None = None
    unit: str = ""


def read_column(cells: Sequence[Cell]) -> Column:
    plain = _read_plain(cells)
    if plain is not None:
        return plain
    values = np.full((2, len(cells)), np.nan)
    column, units = Column(cells, list(values), {}), set()
    for row, cell in enumerate(cells):
        point, comma, unit = read_cell(cell)
        if point is None and _INFINITE.fullmatch(str(cell)):  # but in a header, inf is a name
            point = comma = float(cell)
        elif not is_missing(cell):
            units.add(unit)
        if (point is None and comma is None) or len(units) > 1:
            column.first_text = row
            return column
        values[:, row] = point, comma
        if point is None or comma is None:
            column.proof.setdefault("comma" if point is None else "point", row)
        elif point != comma and point == point and column.first_ambiguous is None:
            column.first_ambiguous = row
    column.unit = units.pop() if units else ""
    return column


def _read_plain(cells: Sequence[Cell]) -> Column | None:
    """The quick way, for a column that Python reads as it stands and that proves its point."""
    try:
        values = np.fromiter(map(float, cells), float, len(cells))
    except ValueError:
        return None
    texts = [cell for cell in cells if isinstance(cell, str)]
    joined = "".join(texts)
    if "_" in joined:
        return None
    if "." not in joined:
        return Column(cells, [values, values], {})
    dotted = (
        (row, cell) for row, cell in enumerate(cells) if isinstance(cell, str) and "." in cell
    )
    proof = next((row for row, cell in dotted if read_cell(cell).comma is None), None)
    return None if proof is None else Column(cells, [values, values], {"point": proof})


def settle_decimal(
    column: Column, others: set[str], delimiter: str, where: str, rows: Indices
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


def plain_number(word: bytes, line: int) -> float:
    """For formats with one spelling: a decimal point, and an exponent after E or Fortran's D."""
    if b"_" not in word:
        with suppress(ValueError):
            return float(word.translate(FORTRAN_EXPONENT))
    advice = "; write it with a decimal point and no other marks" * (b"," in word)
    shown = quoted(word[:200].decode(errors="replace"))
    raise FileError(f"Line {line} has {shown}, which is not a number{advice}.")
