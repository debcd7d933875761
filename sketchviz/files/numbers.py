"""Cells to numbers, however a locale or a spreadsheet spelled them."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from sketchviz.arrays import Array, Indices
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
_PATTERNS = {"point": _number_pattern(r"\.\d*", ","), "comma": _number_pattern(r",\d+", r"\.")}
_TO_PLAIN = str.maketrans("dD,", "ee.", " '’")
# Typographic minus signs and spaces, and full-width forms.
_TIDY = str.maketrans("−–\xa0\u202f\u2009", "--   ") | {0xFF00 + k: 0x20 + k for k in range(1, 95)}


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in MISSING


def is_number(cell: Cell) -> bool:
    if not isinstance(cell, str) or _PLAIN.fullmatch(cell):
        return True
    return not is_missing(cell) and read_cell(cell)[1] != UNREAD


def read_cell(cell: Cell) -> tuple[float, int, str]:
    """Its value, spelling and unit. An ambiguous mark is read as the decimal one."""
    if not isinstance(cell, str):
        return cell, NEUTRAL, ""
    if is_missing(cell):
        return math.nan, NEUTRAL, ""
    text = cell.translate(_TIDY)
    if text.startswith("(") and text.endswith(")"):  # accountants' negatives
        text = "-" + text[1:-1]
    parts = _DECORATED.fullmatch(text) if len(text) <= LONGEST_NUMBER else None
    if not parts or len(sign := parts[1] + parts[3] + parts[6]) > 1:
        return math.nan, UNREAD, ""
    digits, unit = parts[4], parts[2] + parts[5]
    match [mark for mark, pattern in _PATTERNS.items() if pattern.fullmatch(digits)]:
        case []:
            return math.nan, UNREAD, ""
        case [mark]:
            digits, spelling = digits.replace("," if mark == "point" else ".", ""), PROVING[mark]
        case _ if "." in digits or "," in digits:
            spelling = AMBIGUOUS["point" if "." in digits else "comma"]
        case _:
            spelling = NEUTRAL
    return float(sign + digits.translate(_TO_PLAIN)) / (100 if "%" in unit else 1), spelling, unit


class Column:
    """n cells as numbers, valid up to `first_text`. Each `first_…` is a place in `cells`, or None.

    Completes the n `values` and `spellings` in place. `rows` are the cells' row numbers.
    """

    def __init__(
        self, cells: Sequence[Cell], rows: Indices, values: Array, spellings: np.ndarray
    ) -> None:
        self.cells, self.rows, self.values, self.spellings = cells, rows, values, spellings
        self.unit, self.first_text = self._read_the_rest()
        find = spellings.tobytes().find
        # For each decimal mark, the first cell that proves it.
        self.proof = {mark: k for mark, code in PROVING.items() if (k := find(code)) >= 0}
        ambiguous = [k for k in map(find, AMBIGUOUS.values()) if k >= 0]
        self.first_ambiguous = min(ambiguous, default=None)

    def _read_the_rest(self) -> tuple[str, int | None]:
        """Reads each unread cell. Returns their one unit, and the first that is no such number."""
        values, spellings, units = self.values, self.spellings, set()
        if (todo := spellings == UNREAD).any():
            todo[np.argmax(~todo & np.isfinite(values))] = True  # the first number without a unit
        for k in todo.nonzero()[0].tolist():
            value, spelling, unit = read_cell(cell := self.cells[k])
            if spelling == UNREAD and "_" not in str(cell):
                with suppress(ValueError):  # inf or -nan, which in a header would be names
                    value, spelling = float(cell), PROVING["point"] if "." in str(cell) else NEUTRAL
            if math.isfinite(value):
                units.add(unit)
            if spelling == UNREAD or len(units) > 1:
                values[k:], spellings[k:] = np.nan, NEUTRAL
                return "", k
            values[k], spellings[k] = value, spelling
        return min(units, default=""), None

    def cite(self, place: int) -> str:
        return f"{quoted(self.cells[place])} in row {self.rows[place]}"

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


def settle_decimal(column: Column, others: set[str], delimiter: str, where: str) -> str:
    """A column's decimal mark, given the marks that the whole file proves."""
    if len(column.proof) == 2:
        point, comma = map(column.cite, column.proof.values())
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
        f"{where} has {column.cite(column.first_ambiguous)}, which may be thousands or a fraction; "
        "set --decimal point or --decimal comma."
    )


def plain_number(word: bytes, line: int) -> float:
    """For formats with one spelling: a decimal point, and an exponent after E or Fortran's D."""
    if b"_" not in word:
        with suppress(ValueError):
            return float(word.translate(_FORTRAN_EXPONENT))
    advice = "; write it with a decimal point and no other marks" if b"," in word else ""
    shown = quoted(word[:200].decode(errors="replace"))
    raise FileError(f"Line {line} has {shown}, which is not a number{advice}.")
