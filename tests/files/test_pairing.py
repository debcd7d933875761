"""A target in a second file meets the right rows, or the files are refused."""

import pytest

from tests.files.writers import FRAME, assert_fits, written

ORDER = [3, 0, 5, 1, 4, 2]
LETTERS = FRAME.set_axis([*"pqrstu"])


@pytest.fixture
def pair(command, tmp_path):
    def run(main, target, *flags):
        (tmp_path / "target").write_bytes(target.encode() if isinstance(target, str) else target)
        return command(main, "--target", "target", *flags)

    return run


@pytest.mark.parametrize("frame", [FRAME, LETTERS], ids=["numbers", "letters"])
@pytest.mark.parametrize("main", ["csv", "xlsx", "parquet", "feather", "stata 118"])
@pytest.mark.parametrize("second", ["csv", "parquet"])
def test_saved_indices_pair_across_formats(pair, frame, main, second):
    outcome = pair(written(main, frame[["a", "b"]]), written(second, frame[["y"]].iloc[ORDER]))
    assert "by label" in assert_fits(outcome)


@pytest.mark.parametrize("frame", [FRAME, LETTERS], ids=["numbers", "letters"])
@pytest.mark.parametrize(
    ("ours", "theirs"), [("id", "id"), ("row.names", "row.names"), ("", "id"), ("index", "index")]
)
def test_a_named_column_of_labels(pair, frame, ours, theirs):
    main = frame[["a", "b"]].to_csv(index_label=ours)
    assert "by label" in assert_fits(pair(main, frame.y.iloc[ORDER].to_csv(index_label=theirs)))


@pytest.mark.parametrize(
    "target",
    [
        LETTERS.y.iloc[ORDER].to_csv(),
        LETTERS.y.iloc[ORDER].to_csv(header=False),
        LETTERS[["y"]].iloc[ORDER].T.to_csv(index=False),
    ],
)
def test_a_column_of_text_serves_as_labels(pair, target):
    assert "by label" in assert_fits(pair(LETTERS[["a", "b"]].to_csv(index_label="name"), target))


def test_without_labels_rows_pair_by_position(pair):
    outcome = pair(LETTERS[["a", "b"]].to_csv(), FRAME.y.to_csv(index=False))
    assert "by position" in assert_fits(outcome)


def test_labels_that_do_not_match(pair):
    main, fewer = LETTERS[["a", "b"]].to_csv(), LETTERS.y.iloc[ORDER[1:]].to_csv()
    assert "none labelled 's'" in pair(main, fewer)[2]
    assert_fits(pair(main, fewer, "--drop-incomplete"), FRAME.drop(3))
    assert "none labelled" in pair(main, FRAME.y.to_csv(), "--drop-incomplete")[2]
    assert "'p' 2 times" in pair(main, FRAME.y.set_axis([*"ppqrst"]).to_csv())[2]
    outcome = pair(main, LETTERS.y.iloc[ORDER].to_csv(), "--ignore-rows", "2")
    assert "not used" in assert_fits(outcome, FRAME.drop(0))


@pytest.mark.parametrize("name", ["row.names", "Row.names", "row_names", "rowname"])
@pytest.mark.parametrize("flags", [["--target", "y"], ["--target", "4", "--drop", "1"]])
def test_row_names_from_r_are_not_fitted(command, name, flags):
    notes = assert_fits(command(FRAME.iloc[ORDER].to_csv(index_label=name), *flags))
    assert ("row labels" in notes) == ("--drop" not in flags)
