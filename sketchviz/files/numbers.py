"""Cells to numbers, however a locale or a spreadsheet spelled them."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array, Indices
from sketchviz.files.options import DECIMALS
from sketchviz.files.table import FileError, quoted

Cell = str | float  # a workbook's numbers come typed, and need no convention

_FORTRAN_EXPONENT = bytes.maketrans(b"dD", b"ee")
MISSING = {"", "na", "n/a", "nan", "null", "none", "<na>", "#n/a", "?", "-", "–", "—", "."}
LONGEST_NUMBER = 99
# How a cell is spelled: 12 reads alike with either decimal mark, 1.5 proves that the mark is a
# point, and 1.500 is ambiguous, since its point may stand between thousands.
NEUTRAL, UNREAD = 0, 1
PROVING, AMBIGUOUS = {"point": 2, "comma": 3}, {"point": 4, "comma": 5}
_PLAIN = re.compile(r"-?[0-9]{1,30}([.,][0-9]{1,30})?([eE][-+]?[0-9]{1,3})?")
_DECORATED = re.compile(r"([-+]?)\s*([$€£¥₹]?)\s*([-+]?)(.*?)\s*([$€£¥₹%]?)(-?)")


def _number_pattern(fraction: str, separator: str) -> re.Pattern[str]:
    by_separator = rf"(?:{separator}\d\d)*(?:{separator}\d{{3}})+"  # India groups in pairs first
    grouped = rf"[1-9]\d{{0,2}}(?:{by_separator}|(?:[ '’]\d{{3}})+)"
    grouped += "(?![eEdD])"  # the point of 1.234e5 stands between no thousands
    return re.compile(
        rf"(?:(?:\d+|{grouped})(?:{fraction})?|(?=.\d){fraction})(?:[eEdD][-+]?\d+)?", re.ASCII
    )


# "12." is a number, but "12," is a number and a delimiter.
_PATTERNS = (_number_pattern(r"\.\d*", ","), _number_pattern(r",\d+", r"\."))
_TO_PLAIN = (str.maketrans("dD", "ee", ", '’"), str.maketrans("dD,", "ee.", ". '’"))
# Typographic minus signs and spaces, and full-width forms.
_TIDY = str.maketrans("−–\xa0\u202f\u2009", "--   ") | {0xFF00 + k: 0x20 + k for k in range(1, 95)}


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in MISSING


def is_number(cell: Cell) -> bool:
    if not isinstance(cell, str) or _PLAIN.fullmatch(cell):
        return True
    return not is_missing(cell) and read_cell(cell)[:2] != (None, None)


def read_cell(cell: Cell) -> tuple[float | None, float | None, str]:
    """The value with a decimal point and with a decimal comma, or None; and any unit."""
    if not isinstance(cell, str):
        return cell, cell, ""
    if is_missing(cell):
        return math.nan, math.nan, ""
    text = cell.translate(_TIDY)
    if text.startswith("(") and text.endswith(")"):  # accountants' negatives
        text = "-" + text[1:-1]
    parts = _DECORATED.fullmatch(text) if len(text) <= LONGEST_NUMBER else None
    if not parts or len(sign := parts[1] + parts[3] + parts[6]) > 1:
        return None, None, ""
    digits, unit = parts[4], parts[2] + parts[5]
    point, comma = (
        float(sign + digits.translate(plain)) / (100 if "%" in unit else 1)
        if pattern.fullmatch(digits)
        else None
        for pattern, plain in zip(_PATTERNS, _TO_PLAIN, strict=True)
    )
    return point, comma, unit


@dataclass
class Column:
    """n cells as numbers, valid up to `first_text`. The `first_…` fields are places in `cells`."""

    cells: Sequence[Cell]
    values: Array  # with an ambiguous mark read as the decimal one
    spellings: np.ndarray
    proof: dict[str, int]  # for each decimal mark, the first cell that proves it
    first_ambiguous: int | None
    first_text: int | None
    unit: str

    def read_as(self, decimal: str) -> Array:
        """The n values under one decimal mark; NaN where a cell proves the other."""
        other = "comma" if decimal == "point" else "point"
        if other not in self.proof and self.first_ambiguous is None:
            return self.values
        values = np.where(self.spellings == PROVING[other], np.nan, self.values)
        grouped = self.spellings == AMBIGUOUS[other]
        # Such a number has at most six digits, so rounding to 15 undoes the product's rounding.
        values[grouped] = [float(f"{1000 * value:.15g}") for value in values[grouped].tolist()]
        return values


def read_column(cells: Sequence[Cell], values: Array, spellings: np.ndarray) -> Column:
    """Completes the n `values` and `spellings` in place, up to the first cell that is no number."""
    todo, units, first_text = spellings == UNREAD, set(), None
    if todo.any():
        todo[np.argmax(~todo & np.isfinite(values))] = True  # the first number without a unit
    for row in todo.nonzero()[0].tolist():
        point, comma, unit = read_cell(cell := cells[row])
        if point is None and comma is None and "_" not in str(cell):
            with suppress(ValueError):  # inf or -nan, which in a header would be names
                point = float(cell)
                comma = None if "." in str(cell) else point
        if math.isfinite(point or comma or 0):
            units.add(unit)
        if (point is None and comma is None) or len(units) > 1:
            first_text, values[row:], spellings[row:] = row, np.nan, NEUTRAL
            break
        if point is None or comma is None:
            values[row] = comma if point is None else point
            spellings[row] = PROVING["comma" if point is None else "point"]
        elif abs(point - comma) > 0:
            values[row] = min(point, comma, key=abs)
            spellings[row] = AMBIGUOUS["point" if abs(point) < abs(comma) else "comma"]
        else:
            values[row], spellings[row] = point, NEUTRAL
    find = spellings.tobytes().find
    proof = {mark: row for mark, code in PROVING.items() if (row := find(code)) >= 0}
    ambiguous = min((row for row in map(find, AMBIGUOUS.values()) if row >= 0), default=None)
    return Column(cells, values, spellings, proof, ambiguous, first_text, min(units, default=""))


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
            return float(word.translate(_FORTRAN_EXPONENT))
    advice = "; write it with a decimal point and no other marks" if b"," in word else ""
    shown = quoted(word[:200].decode(errors="replace"))
    raise FileError(f"Line {line} has {shown}, which is not a number{advice}.")
