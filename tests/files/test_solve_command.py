"""Files as people save them, through `sketchviz solve`."""

import bz2
import gzip
import io
from datetime import date

import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy import io as scipy_io
from scipy import sparse
from sklearn.datasets import dump_svmlight_file, load_svmlight_file
from sklearn.linear_model import Ridge

from tests.files.writers import saved

RNG = np.random.default_rng(0)
FRAME = pd.DataFrame(
    {
        "größe": RNG.uniform(500, 3000, 9).round(2),
        "age": RNG.integers(1, 9000, 9),
        "rate": RNG.normal(0, 1, 9).round(3),
        "price": RNG.uniform(9000, 40000, 9).round(1),
    }
)
VALUES = FRAME.to_numpy()
TRUTH = np.linalg.lstsq(np.column_stack([VALUES[:, :3], np.ones(9)]), VALUES[:, 3])[0]
CLEAN = FRAME.to_csv(index=False, lineterminator="\n")
HEADER, *LINES = CLEAN.splitlines()


def grouped(thousands, decimal, delimiter):
    marks = str.maketrans({",": thousands, ".": decimal})
    return FRAME.map(lambda v: f"{v:,}".translate(marks)).to_csv(index=False, sep=delimiter)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


ROWS = [list(FRAME), *VALUES.tolist()]
NAMED = {
    "clean": CLEAN,
    **{
        encoding: CLEAN.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
    },
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "aligned": FRAME.to_string(index=False),
    "padded": CLEAN.replace(",", " , "),
    "comma and space": CLEAN.replace(",", ", "),
    "counter called #": FRAME.to_csv(index_label="#"),
    "joined index": FRAME.set_axis([0, 1, 2, 3, 0, 1, 2, 3, 4]).to_csv(),
    "bzip2": bz2.compress(CLEAN.encode(), 1),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": FRAME.to_csv(index=False, sep=";", decimal=","),
    "quoted decimal commas": FRAME.to_csv(index=False, decimal=","),
    "tabs and decimal commas": FRAME.to_csv(index=False, sep="\t", decimal=","),
    "spaces and decimal commas": FRAME.to_csv(index=False, sep=" ", decimal=","),
    "english thousands": grouped(",", ".", ","),
    "german thousands": grouped(".", ",", ";"),
    "french thousands": grouped("\u202f", ",", ";"),
    "swiss thousands": grouped("'", ".", ";"),
    "declared delimiter": "sep=;\n" + CLEAN.replace(",", ";"),
    "title": "House prices, spring survey\n\n" + CLEAN,
    "padded title": "Survey 2024,,,\nYear,2024,,\n,,,\n" + CLEAN,
    "comments": "# made by a script\n" + CLEAN + "# end\n",
    "code fence": f"```csv\n{CLEAN}```\n",
    "blank rows": "\n" + CLEAN.replace("\n", "\n\n") + ",,,\n",
    "trailing delimiters": CLEAN.replace("\n", ",\n"),
    "pandas index": FRAME.to_csv(),
    "shuffled index": FRAME.sample(frac=1, random_state=0).to_csv(),
    "index saved twice": pd.read_csv(io.StringIO(FRAME.to_csv())).to_csv(),
    "reset index": FRAME.reset_index().to_csv(index=False),
    "R row names": FRAME.to_csv(sep=" ", index_label=False),
    "savetxt": saved(
        lambda file: np.savetxt(file, VALUES, header=" ".join(FRAME), encoding="utf-8")
    ),
    "typographic minus": CLEAN.replace("-", "−"),
    "gzipped": gzip.compress(CLEAN.encode()),
    "xlsx": saved(lambda file: FRAME.to_excel(file)),
    "xlsx with a title": workbook(
        Notes=[["Read me"]], Data=[["Survey"], [], *([None, *r] for r in ROWS)]
    ),
    "structured npy": saved(lambda file: np.save(file, FRAME.to_records(index=False))),
    "npz of columns": saved(lambda file: np.savez(file, **FRAME)),
}
UNNAMED = {
    "no header": "\n".join(LINES),
    "title and no header": "Survey\n" + "\n".join(LINES),
    "decimal commas": FRAME.to_csv(index=False, header=False, sep=";", decimal=","),
    "numbered by pandas": pd.DataFrame(VALUES).to_csv(),
    "npy": saved(lambda file: np.save(file, VALUES)),
    "npz": saved(lambda file: np.savez_compressed(file, X=VALUES[:, :3], y=VALUES[:, 3])),
    "npz with names": saved(
        lambda f: np.savez(f, X=VALUES[:, :3], y=VALUES[:, 3], names=["a"] * 9)
    ),
    "sparse npz": saved(lambda file: sparse.save_npz(file, sparse.csc_array(VALUES))),
    "dense mtx": saved(lambda file: scipy_io.mmwrite(file, VALUES)),
    "mtx.gz": gzip.compress(saved(lambda file: scipy_io.mmwrite(file, sparse.coo_array(VALUES)))),
    "libsvm": saved(
        lambda file: dump_svmlight_file(VALUES[:, :3], VALUES[:, 3], file, zero_based=False)
    ),
    "libsvm from zero": saved(lambda file: dump_svmlight_file(VALUES[:, :3], VALUES[:, 3], file)),
}


def assert_clean_answer(outcome):
    status, report, _ = outcome
    assert (status, report["rows"], report["converged"]) == (0, 9, True)
    np.testing.assert_allclose(
        [*report["coefficients"].values(), report["intercept"]], TRUTH, rtol=1e-9
    )
    return report


@pytest.mark.parametrize("form", NAMED)
def test_named_columns(command, form):
    report = assert_clean_answer(command(NAMED[form], "--target", "PRICE"))
    assert list(report["coefficients"]) == ["größe", "age", "rate"]
    assert list(report) == [
        "coefficients",
        "intercept",
        "rows",
        "method",
        "converged",
        "error_bound",
    ]


@pytest.mark.parametrize("form", UNNAMED)
def test_unnamed_columns(command, form):
    assert_clean_answer(command(UNNAMED[form], "--target", "last"))


@pytest.mark.parametrize(
    ("encoding", "name"), [("cp1251", "стоимость квартиры"), ("cp932", "住宅の販売価格")]
)
def test_other_code_pages(command, encoding, name):
    content = CLEAN.replace("größe", "size").replace("price", name).encode(encoding)
    assert_clean_answer(command(content, "--target", name))


@pytest.mark.parametrize("spelling", ["{}\n", "{} "])
def test_target_in_a_second_file(command, tmp_path, spelling):
    (tmp_path / "y.txt").write_text("".join(map(spelling.format, FRAME.price)))
    assert_clean_answer(command(FRAME.iloc[:, :3].to_csv(index=False), "--target", "y.txt"))


def test_options_match_ridge(command):
    _, report, _ = command(CLEAN, "--target", "4", "--nu", "300", "--no-intercept")
    peer = Ridge(alpha=9e4, fit_intercept=False).fit(VALUES[:, :3], VALUES[:, 3])
    np.testing.assert_allclose(list(report["coefficients"].values()), peer.coef_, rtol=1e-9)
    assert report["intercept"] == 0
    _, report, _ = command(CLEAN, "--target", "4", "--nu", "2", "--standardise")
    spread = VALUES[:, :3].std(axis=0)
    peer = Ridge(alpha=4).fit(VALUES[:, :3] / spread, VALUES[:, 3])
    np.testing.assert_allclose(
        list(report["coefficients"].values()), peer.coef_ / spread, rtol=1e-9
    )


def test_timestamps_and_a_constant_column(command):
    rows = [f"{4_000_000_000 + t},0.1,{7 + 0.25 * t}" for t in range(30)]
    _, report, _ = command("\n".join(["time,constant,y", *rows]), "--target", "y")
    assert report["coefficients"] == pytest.approx({"time": 0.25, "constant": 0}, abs=1e-14)


SETTLED = {
    "text": (FRAME.assign(city="Oslo").to_csv(index=False), "'city'", ["--drop", "city"]),
    "dates": (FRAME.assign(day="01.02.2024").to_csv(index=False), "'day'", ["--drop", "day"]),
    "xlsx dates": (saved(FRAME.assign(day=date(2024, 2, 1)).to_excel), "'day'", ["--drop", "day"]),
    "missing": (CLEAN + "1.5,,3.5,4.5\n", "row 11", ["--drop-incomplete"]),
    "missing first": ("\n".join([HEADER, "NA,NA,NA,NA", *LINES]), "row 2", ["--drop-incomplete"]),
    "infinite": (CLEAN + "inf,2,3.5,4.5\n", "row 11", ["--drop-incomplete"]),
    "dirty cell": (
        "\n".join([HEADER, "12x,2,3,4", *LINES]),
        "'12x' in row 2",
        ["--ignore-rows", "2"],
    ),
    "short row": (CLEAN + "1,2\n", "Row 11", ["--ignore-rows", "11"]),
    "units": ("\n".join([HEADER, "m,years,%,USD", *LINES]), "Rows 1 and 2", ["--ignore-rows", "2"]),
    "total": (CLEAN + "Total,1,2,3\n", "Row 11", ["--ignore-rows", "11"]),
    "total and footnote": (
        CLEAN + "Total,1,2,3\nSource,,,\n",
        "Row 11",
        ["--ignore-rows", "11,12"],
    ),
    "two sheets": (workbook(Old=ROWS[:5], New=ROWS), "'Old', 'New'", ["--sheet", "new"]),
}


@pytest.mark.parametrize("case", SETTLED)
def test_the_message_names_the_place_and_the_option_that_settles_it(command, refusal, case):
    content, place, flags = SETTLED[case]
    message = refusal(content, "--target", "price")
    assert place in message
    assert flags[0] in message
    assert_clean_answer(command(content, "--target", "price", *flags))


@pytest.mark.parametrize(
    "content",
    [
        "x,y\n1,200\n2,400\n3,600\n",
        "1,200\n2,400\n3,600\n",
        "x y\n1 200\n2 400\n3 600\n",
        "x,y\n1,200\n2,\n3,600\n",
    ],
)
def test_two_whole_numbers_are_not_one_grouped_number(command, content):
    report = command(content, "--target", "2", "--drop-incomplete")[1]
    assert list(report["coefficients"].values()) == pytest.approx([200])


def test_a_target_file_with_decimal_commas(command, tmp_path):
    (tmp_path / "y.csv").write_text(FRAME.price.to_csv(index=False, sep=";", decimal=","))
    assert_clean_answer(command(FRAME.iloc[:, :3].to_csv(index=False), "--target", "y.csv"))


def test_thousands_or_a_fraction(command, refusal):
    content = "x;y\n1;1,500\n2;2,500\n3;3,500\n"
    assert "'1,500' in row 2" in refusal(content, "--target", "y")
    for mark, slope in (("point", 1000), ("comma", 1)):
        report = command(content, "--target", "y", "--decimal", mark)[1]
        assert report["coefficients"]["x"] == pytest.approx(slope)


def test_a_number_with_an_exponent_has_no_thousands(command):
    report = command("x;y\n1,5;1.500e+01\n2,5;2.500e+01\n4,5;4.500e+01\n", "--target", "y")[1]
    assert report["coefficients"] == pytest.approx({"x": 10})


def test_a_comma_and_a_space_hide_no_thousands(command):
    report = command("a, y\n1.500, 3.000\n2.250, 4.500\n4.125, 8.250\n", "--target", "y")[1]
    assert report["coefficients"] == pytest.approx({"a": 2})


def test_doubtful_files_are_refused(command, refusal):
    assert "quote left open" in refusal('x,y,z\n1,2,a\n3,7,"big\n4,8,c\n', "--target", "y")
    costs = "month;cost;y\n01.2020;950;1\n02.2020;1.100;2\n03.2020;1.300;3\n"
    assert "--decimal" in refusal(costs, "--target", "y", "--drop", "month")
    years = "2019,2020,2021\n1.5,4,5.5\n2,9,11\n4,1,5\n7,7,14\n"
    assert "--header 1" in refusal(years, "--target", "last")
    report = command(years, "--target", "2021")[1]
    assert report["coefficients"] == pytest.approx({"2019": 1, "2020": 1})


def test_what_is_skipped_or_changed_is_said(command):
    _, report, notes = command(
        "Survey\n,a,a,y\n0,10%,$1,1\n1,30%,$5,2\n2,20%,$2,7\n", "--target", "y"
    )
    assert list(report["coefficients"]) == ["a", "a (2)"]
    assert all(part in notes for part in ("row 1", "row index", "divided by 100", "without its $"))


@pytest.mark.parametrize(
    ("flags", "reason"),
    [
        ([], "--target"),
        (["--target", "cost"], "'age', 'rate'"),
        (["--target", "4", "--nu", "-1"], "--nu"),
        (["--colour"], "--colour"),
    ],
)
def test_bad_flags(refusal, flags, reason):
    assert reason in refusal(CLEAN, *flags)


def test_public_matrix_market_pair(command, reference_data):
    matrix, target = (
        reference_data / "matrix_market" / f"well1850{part}.mtx.gz" for part in ("", "_rhs1")
    )
    _, report, _ = command(matrix.read_bytes(), "--target", str(target), "--no-intercept")
    A, y = (scipy_io.mmread(path, spmatrix=False) for path in (matrix, target))
    truth = np.linalg.lstsq(A.toarray(), y[:, 0])[0]
    np.testing.assert_allclose(list(report["coefficients"].values()), truth, atol=1e-8)


def test_public_libsvm(command, reference_data):
    path = reference_data / "libsvm" / "heart_scale"
    _, report, _ = command(path.read_bytes(), "--nu", "2")
    X, y = load_svmlight_file(str(path))
    peer = Ridge(alpha=4).fit(X.toarray(), y)
    np.testing.assert_allclose(list(report["coefficients"].values()), peer.coef_, atol=1e-12)
    assert report["intercept"] == pytest.approx(peer.intercept_)
