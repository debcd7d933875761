"""Any file gives the right table or a FileError. SKETCHVIZ_FUZZ=N runs N times as many examples."""

import csv
import io
import os
import zipfile
from dataclasses import asdict
from unittest import mock

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy import io as scipy_io
from scipy import sparse

from sketchviz.files import numbers, plain_numbers, splitting
from sketchviz.files.formats import read_table
from sketchviz.files.options import Limits, ReadOptions
from sketchviz.files.selection import select
from sketchviz.files.table import FileError
from sketchviz.kernels import pool
from tests.files.writers import FRAME, WRITERS, saved, written

SMALL = ReadOptions(limits=Limits(1, 10_000, 1000))
SAMPLES = {name: written(name, FRAME) for name in WRITERS}


def examples(count):
    longer = int(os.environ.get("SKETCHVIZ_FUZZ", "0"))
    return settings(
        max_examples=count * (longer or 1),
        derandomize=not longer,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )


def dense(values):
    return values.toarray() if sparse.issparse(values) else values


@pytest.mark.parametrize("form", WRITERS)
@examples(6)
@given(
    values=arrays(
        float,
        st.tuples(st.integers(2, 6), st.integers(2, 5)),
        elements=st.floats(-1e300, 1e300).map(lambda value: float(f"{value:.15g}")),
    )
)
def test_what_was_written_is_read(form, values):
    values[0] = 0.5  # tells the decimal mark, and LIBSVM's width
    frame = pd.DataFrame(values).add_prefix("x")
    table = read_table(written(form, frame), SMALL)
    np.testing.assert_allclose(dense(table.values), values, rtol=1e-15 * (form == "xlsx"))


PATCHES = st.one_of(
    st.binary(max_size=4),
    st.sampled_from([b"\xff\xff\xff\x7f", b"\xff" * 4, bytes(4), b"99999999", b"\n", b'"', b"-"]),
)
EDITS = st.lists(
    st.tuples(st.integers(0, 10**6), PATCHES, st.integers(0, 5)), min_size=1, max_size=4
)


def damaged(content, edits):
    for place, patch, kind in edits:
        start = place % (len(content) + 1)
        end = {0: start, 1: len(content)}.get(kind, start + len(patch))
        content = content[:start] + patch + content[end:]
    return content


def damaged_inside(content, edits):
    """A checksum stops most damage to an archive before a parser sees it."""

    def repack(file):
        with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(file, "w") as new:
            names = old.namelist()
            for name in names:
                chosen = name == names[edits[0][0] % len(names)]
                new.writestr(name, damaged(old.read(name), edits * chosen))

    return saved(repack)


@pytest.mark.filterwarnings("ignore:Reading `.npy`")
@pytest.mark.parametrize("form", WRITERS)
@examples(25)
@given(edits=EDITS, inside=st.booleans())
def test_a_damaged_file_gives_a_sound_table_or_one_line(form, edits, inside):
    content = SAMPLES[form]
    content = (damaged_inside if inside and content[:2] == b"PK" else damaged)(content, edits)
    try:
        table = read_table(content, SMALL)
        A, y, names, _ = select(table, len(table.names) - 1, dropped=table.unusable)
    except FileError as error:
        assert len(str(error).splitlines()) == 1
        return
    assert A.shape == (len(y), len(set(names)))
    assert A.dtype == y.dtype == float
    assert np.isfinite(dense(A)).all() and np.isfinite(y).all()


@pytest.mark.parametrize(
    "start", ["%%MatrixMarket matrix array real general\n1 1\n", "1 1:1\n1 1:"]
)
@examples(100)
@given(word=st.text("0123456789+-.,eEdDx_%", min_size=1, max_size=6))
def test_a_number_is_read_whole_or_refused_at_its_line(start, word):
    try:
        expected = float(word.lower().replace("d", "e").replace("_", "!"))
    except ValueError:
        with pytest.raises(FileError):
            select(read_table(f"{start}{word}\n".encode(), SMALL), 0)
    else:
        assert dense(read_table(f"{start}{word}\n".encode(), SMALL).values)[-1, 0] == expected


@examples(30)
@given(
    values=arrays(np.int64, (4, 4), elements=st.integers(-2, 2)),
    sign=st.sampled_from([0, 1, -1]),
    kind=st.sampled_from([np.asarray, sparse.coo_array]),
)
def test_matrix_market_symmetries(values, sign, kind):
    matrix = values + sign * values.T
    symmetry = ["general", "symmetric", "skew-symmetric"][sign]
    content = saved(lambda file: scipy_io.mmwrite(file, kind(matrix), symmetry=symmetry))
    np.testing.assert_array_equal(dense(read_table(content, SMALL).values), matrix)


SPELLINGS = [
    *(
        spelling.format
        for spelling in ("{!r}", "{:.0f}", "{:.3f}", "{:.2e}", '"{:.2f}"', " {:+.1f}")
    ),
    lambda value: f"{abs(value) + 1:.3f}",
    lambda value: f"{abs(value) + 1:.3f}".replace(".", ","),
    lambda value: f"{value:.2f}".replace(".", ","),
    lambda value: f"{value:.1f}%",
    lambda value: f"r{value}",
    lambda value: "NA" if value < 0 else f"{value:.4f}",
    lambda value: "",
]
ODD_CELLS = st.one_of(
    st.sampled_from(["", "NA", "nan", "-nan", "inf", "nan(1)", "1e999", "1_0", "0x1", "١", "1d2"]),
    st.sampled_from(
        ["Total", "# x", "#x", '"a\nb"', '"', ' "1"', "1.234", "1,234", "\xa01", "12,"]
    ),
    st.sampled_from([",", ".", ",5", "1,e5", "1.2e5", "1.234e5", '"1"2', '""', "1" * 120]),
    st.text('0123456789+-.,eE "#\t\ufeff\v', max_size=5),
)
ODD_LINES = st.sampled_from(["", " ", "# note", "#note", "Title", ",,", ";;", "1", "a,b,c", "#x;;"])
ROW = st.integers(0, 159)


def outcome(text, options):
    try:
        return asdict(read_table(text, options))
    except FileError as error:
        return str(error)


def leave_all_to_python(cells, starts, width):
    shape = len(starts), width
    return np.empty(shape, order="F"), np.full(shape, numbers.UNREAD, np.uint8, order="F")


@examples(120)
@given(
    spellings=st.lists(st.sampled_from(SPELLINGS), min_size=1, max_size=4),
    delimiter=st.sampled_from(";\t ,|"),
    header=st.sampled_from([None, "x0", "", "index", "row.names"]),
    cells=st.lists(st.tuples(ROW, st.integers(0, 3), ODD_CELLS), max_size=3),
    lines=st.lists(st.tuples(ROW, ODD_LINES), max_size=2),
    ignored=st.lists(ROW.map(lambda first: (first, first + 2)), max_size=1),
    decimal=st.sampled_from([None, None, "point", "comma"]),
)
def test_pyarrow_gives_the_table_that_reading_each_cell_gives(
    spellings, delimiter, header, cells, lines, ignored, decimal
):
    values = np.random.default_rng(0).normal(0, 30, (160, len(spellings))).tolist()
    rows = [
        [str(k), *(s(v) for s, v in zip(spellings, r, strict=True))] for k, r in enumerate(values)
    ]
    for row, column, cell in cells:  # half go far from the rows that decide the layout
        rows[row if row % 2 else 75 + row % 9][column % len(rows[0])] = cell
    names = [] if header is None else [[header, *"abcd"[: len(spellings)]]]
    text = [delimiter.join(row) for row in names + rows]
    for row, line in lines:
        text.insert(row if row % 2 else 80, line)
    options = ReadOptions(delimiter=delimiter, decimal=decimal, ignore_rows=tuple(ignored))
    content = "\n".join([*text, ""]).encode()
    small_tiles = mock.patch.multiple(plain_numbers, _BLOCK=200, _TILE=100)
    with small_tiles, mock.patch.object(pool, "_ENTRIES_PER_PART", 150):  # and several threads
        quick = outcome(content, options)
    with mock.patch.object(plain_numbers, "read_plain", leave_all_to_python):
        np.testing.assert_equal(quick, outcome(content, options))


@examples(400)
@given(text=st.text('"",; a§\n', max_size=24), delimiter=st.sampled_from(",;§"), piece=ROW)
def test_text_is_split_as_the_csv_module_splits_it(text, delimiter, piece):
    # The module takes an open quote to the end of the text, where it swallows the last row.
    lines = io.StringIO(f"{text}\nend")
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    expected, number = [], 1
    for cells in reader:
        expected.append((number, [cell.strip() for cell in cells]))
        number = reader.line_num + 1
    last_number, last = expected.pop()
    closed = last == ["end"] and last_number == reader.line_num
    with mock.patch.object(splitting, "PIECE", piece % 30):
        rows, unclosed = splitting.split_rows(f"{text}\n".encode(), delimiter)
    assert [(row.number, list(row.cells)) for row in rows] == [row for row in expected if row[1]]
    assert unclosed == (None if closed else last_number)


@pytest.mark.parametrize(
    "options",
    [{}, {"sep": ";", "decimal": ","}, {"sep": " ", "na_rep": "NA"}, {"quoting": 1}, {"sep": "\t"}],
)
def test_ordinary_numbers_are_not_read_one_by_one(options):
    frame = pd.DataFrame(np.random.default_rng(0).normal(size=(400, 3)), columns=[*"aby"])
    frame.iloc[200, 1] = np.nan
    text = ("Survey\n\n" + frame.assign(city="Oslo, Norway").to_csv(**options)).replace(
        "\n ", '\n"" '
    )
    asked = ReadOptions(delimiter=options.get("sep", ","), ignore_rows=((100, 109),))
    with mock.patch.object(numbers, "read_cell", wraps=numbers.read_cell) as read_cell:
        table = read_table(text.encode(), asked)
    assert read_cell.call_count < 300  # the samples that tell text from numbers
    np.testing.assert_array_equal(table.values[:, :3], frame.drop(range(96, 106)))
    assert (table.names, table.row_number(96), table.labels[96]) == ([*"aby", "city"], 110, "106")
