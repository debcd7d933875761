"""What is particular to each binary format, and the options that choose rows and columns."""

import io
import zipfile
from decimal import Decimal

import numpy as np
import openpyxl
import pandas as pd
import pytest
from openpyxl.styles import Font
from scipy import io as scipy_io
from scipy import sparse

from tests.files.writers import FRAME, WRITERS, assert_fits, saved, written

A, Y = FRAME[["a", "b"]].to_numpy(), FRAME.y.to_numpy()
TYPED = ("parquet", "feather", "stata 118")


@pytest.mark.parametrize("form", WRITERS)
def test_each_format_with_rows_and_columns_chosen(command, form):
    content = written(form, FRAME)
    assert_fits(command(content, "--target", "last"))
    header = form.startswith(("csv", "gzip", "xlsx"))
    flags = ["--columns", "2", "--ignore-rows", f"{2 + header}-{3 + header}"]
    outcome = command(content, "--target", "last", *flags)
    assert_fits(outcome, FRAME.drop([1, 2])[["b", "y"]])


@pytest.mark.parametrize("form", TYPED)
def test_text_dates_and_gaps_in_typed_columns(command, refusal, form):
    frame = FRAME.assign(city=[*"xyzxyz"], day=pd.Timestamp("2024-02-01"))
    frame.loc[3, "a"] = np.nan
    content = written(form, frame)
    assert "'city' holds text" in refusal(content, "--target", "y")
    assert "'day' holds dates" in refusal(content, "--target", "y", "--drop", "city")
    assert "row 4" in refusal(content, "--target", "y", "--columns", "a,b")
    outcome = command(content, "--target", "y", "--columns", "a,b", "--drop-incomplete")
    assert_fits(outcome, FRAME.drop(3))


@pytest.mark.parametrize("form", TYPED)
@pytest.mark.parametrize("index", [[5, 3, 9, 1, 0, 2], [*"pqrstu"]])
def test_a_saved_index_is_no_feature(command, form, index):
    assert "'index'" in assert_fits(
        command(written(form, FRAME.set_axis(pd.Index(index, name="index"))), "--target", "y")
    )


def test_decimals_flags_and_categories_in_parquet(command):
    frame = FRAME.assign(a=FRAME.a.map(lambda v: Decimal(str(v))), b=FRAME.b > 0)
    content = written("parquet", frame.assign(kind=pd.Categorical([*"xyzxyz"])))
    assert "true was read as 1" in assert_fits(
        command(content, "--target", "y", "--drop", "kind"), frame
    )


def test_stata_codes_are_noted(command):
    content = written("stata 114", FRAME.assign(b=pd.Categorical([*"xyxyyx"])))
    notes = assert_fits(command(content, "--target", "y"), FRAME.assign(b=[0, 1, 0, 1, 1, 0]))
    assert "numeric codes" in notes


@pytest.mark.parametrize(
    "variables",
    [
        {"A": A, "b": Y[:, None]},
        {"X": A, "y": Y, "n": 6, "title": "trial", "cells": np.array([1, "a"], object)},
        {"Problem": {"name": "trial", "A": sparse.csc_array(A), "b": sparse.csc_array(Y[:, None])}},
    ],
)
def test_matlab_marks_its_target(command, variables):
    assert_fits(command(saved(lambda file: scipy_io.savemat(file, variables))))


def test_two_matlab_matrices_need_a_choice(command, refusal):
    content = saved(lambda file: scipy_io.savemat(file, {"old": 2 * A, "new": A, "b": Y}))
    assert "--sheet" in refusal(content)
    assert_fits(command(content, "--sheet", "new"))


@pytest.mark.parametrize("method", [zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_npz_repacked_by_a_zip_tool(command, method):
    with zipfile.ZipFile(file := io.BytesIO(), "w", method) as archive:
        for name, array in (("A.npy", A), ("b.npy", Y)):
            archive.writestr(name, saved(lambda part, array=array: np.save(part, array)))
    assert_fits(command(file.getvalue()))


def test_far_cells_of_a_workbook_cost_nothing(command):
    book = openpyxl.load_workbook(io.BytesIO(written("xlsx", FRAME)))
    for row in (*range(1, 3000), 1_048_576):  # as cells, these rows are past the limit
        book.active.cell(row, 16_384).font = Font(bold=True)
    assert_fits(command(saved(book.save), "--target", "y"))


def rewritten(content, *changes):
    """A workbook with text replaced in all its parts."""

    def repack(file):
        with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(file, "w") as new:
            for name in old.namelist():
                part = old.read(name).decode()
                for before, after in changes:
                    part = part.replace(before, after)
                new.writestr(name, part)

    return saved(repack)


def sheet_with(name, value, style="General"):
    book = openpyxl.load_workbook(io.BytesIO(written("xlsx", FRAME)))
    book.active["E1"] = name
    for row in range(2, 8):
        book.active.cell(row, 5, value(row)).number_format = style
    return saved(book.save)


@pytest.mark.parametrize("built_in", [27, 36, 50, 58, 71, 81])
def test_asian_date_formats_are_dates(command, refusal, built_in):
    dated = sheet_with("day", lambda row: 45_000 + row**2, "mm-dd-yy")
    content = rewritten(dated, ('numFmtId="14"', f'numFmtId="{built_in}"'))
    assert "'day' holds text or dates, such as '2023-03-19" in refusal(content, "--target", "y")
    assert_fits(command(content, "--target", "y", "--drop", "day"))


def test_strict_open_xml(command):
    usual, strict = "http://schemas.openxmlformats.org/", "http://purl.oclc.org/ooxml/"
    names = ("spreadsheetml", "officeDocument", "drawingml")
    changes = [(f"{usual}{name}/2006/", f"{strict}{name}/") for name in names]
    changes.append(("<workbook ", '<workbook conformance="strict" '))
    assert_fits(command(rewritten(written("xlsx", FRAME), *changes), "--target", "y"))


def test_a_workbook_of_hidden_sheets(command, refusal):
    content = rewritten(written("xlsx", FRAME), ('state="visible"', 'state="hidden"'))
    assert "choose among 'Sheet1' with --sheet" in refusal(content, "--target", "y")
    assert_fits(command(content, "--target", "y", "--sheet", "Sheet1"))


def test_formulas_with_no_saved_value(command, refusal):
    content = sheet_with("twice", lambda row: f"=2*B{row}")
    cause = "No value is saved for the formula in E2, E3, E4 and 3 more: open the workbook"
    assert cause in refusal(content, "--target", "y")
    assert cause in refusal(content, "--target", "twice", "--drop-incomplete")
    assert cause in assert_fits(command(content, "--target", "y", "--drop", "twice"))
    zeros = rewritten(content, ("<v />", "<v>0</v>"), ("<v></v>", "<v>0</v>"), ("<v/>", "<v>0</v>"))
    assert "Every formula has the saved value 0" in command(zeros, "--target", "y")[2]


@pytest.mark.parametrize("form", ["parquet", "feather"])
def test_an_index_stored_as_a_named_range_is_noted(command, form):
    content = written(form, FRAME.set_axis(pd.RangeIndex(2001, 2007, name="year")))
    assert "'year' is a saved row index" in assert_fits(command(content, "--target", "y"))


def test_a_stata_year_is_a_number_and_other_times_are_dates(command, refusal):
    years = [1990, 2001, 2002, 2010, 2020, 2024]
    frame = FRAME.assign(b=pd.to_datetime([f"{year}-01-01" for year in years]))
    content = saved(lambda file: frame.to_stata(file, convert_dates={"b": "ty"}, write_index=False))
    assert_fits(command(content, "--target", "y"), FRAME.assign(b=years))
    for shown in (b"%tC\0", b"%tb\0", b"%-td", b"%tm\0"):
        assert "'b' holds dates" in refusal(content.replace(b"%ty\0", shown), "--target", "y")


def test_fortran_exponents(command):
    content = "%%MatrixMarket matrix array real general\n2 2\n1.0D+00\n2d0\n\n2.0D+03\n4.0D+03"
    report = command(content, "--target", "last", "--no-intercept")[1]
    assert report["coefficients"] == pytest.approx({"column 1": 2000})


WIDE = pd.DataFrame(
    np.random.default_rng(1).normal(size=(9, 6)), columns=[*"abc", "a-c", "d,e", "y"]
)


@pytest.mark.parametrize(
    ("flags", "kept"),
    [
        (["--columns", "C, a"], ["a", "c"]),
        (["--columns", "2-4", "--drop", "c"], ["b", "a-c"]),
        (["--columns", "a-c", "--columns", "d,e"], ["a-c", "d,e"]),
        (["--columns", "1,c:last"], ["a", "c", "a-c", "d,e"]),
    ],
)
def test_columns_to_keep(command, flags, kept):
    assert_fits(command(WIDE.to_csv(), "--target", "y", *flags), WIDE[[*kept, "y"]])


@pytest.mark.parametrize(
    ("rows", "left_out"), [("2,4-5", [0, 2, 3]), ("3 – 5, 4:6", [1, 2, 3, 4]), ("9-", [7, 8])]
)
def test_ranges_of_rows(command, rows, left_out):
    frame = WIDE[["a", "y"]]
    for saved_as in (frame, frame.reset_index()):  # gaps in a running count make it no feature
        outcome = command(saved_as.to_csv(index=False), "--target", "y", "--ignore-rows", rows)
        assert_fits(outcome, frame.drop(left_out))


@pytest.mark.parametrize(
    "flags",
    [["--ignore-rows", "5-2"], ["--ignore-rows", "x"], ["--columns", "3-1"], ["--columns", "z"]],
)
def test_bad_choices(refusal, flags):
    assert flags[0] in refusal(WIDE.to_csv(), "--target", "y", *flags)
