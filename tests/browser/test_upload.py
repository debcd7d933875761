import csv
import io

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from benchmarks import harness

NAMES = ["=1+1", "<img src=x onerror=alert(1)>", "**bold** `$x$`"]


def table():
    A = np.random.default_rng(0).standard_normal((60, 3))
    file = io.StringIO()
    rows = ([*row, "text", 5 + row @ [1, 2, 3]] for row in A)
    csv.writer(file).writerows([[*NAMES, "![a](http://127.0.0.1:1/x)", "y"], *rows])
    return file.getvalue()


def send(page, content, uploader=0):
    content = content.encode() if isinstance(content, str) else content
    file = {"name": "mine.CSV", "mimeType": "text/csv", "buffer": content}
    page.locator("input[type=file]").nth(uploader).set_input_files(file)


def coefficients(page, file_name):
    with page.expect_download() as pending:
        page.get_by_role("button", name="Download the coefficients").click()
    assert pending.value.suggested_filename == file_name
    rows = list(csv.reader(pending.value.path().read_text("utf-8-sig").splitlines()))[1:]
    return {name: float(value) for name, value in rows}


def test_an_upload_is_fitted_shared_with_lessons_and_kept_private(new_page, server):
    page = new_page()
    harness.open_chart(page, f"{server}/your_data")
    send(page, table())
    page.get_by_text("60 rows and 3 columns").wait_for()
    expect(page.get_by_text("holds text or dates")).to_be_visible()
    assert page.locator("[data-testid=stMain] img").count() == 0

    fit = coefficients(page, "coefficients-mine-CSV-target-y.csv")
    assert list(fit) == ["(intercept)", "'=1+1", *NAMES[1:]]
    np.testing.assert_allclose(list(fit.values()), [5, 1, 2, 3])

    page.locator(".st-key-links_upload a").first.click()
    page.locator(".sv-sentence", has_text="of 3 ").wait_for()
    page.get_by_role("button", name="Share").click()
    assert "upload" not in page.url + page.locator("[data-testid=stPopoverBody] code").inner_text()
    for _ in range(2):  # to the upload's own page, and to its address from before the upload
        page.go_back()
        page.get_by_text("60 rows and 3 columns").wait_for()
        page.wait_for_url("**/your_data?*own=1")
    page.reload()
    page.get_by_text("Your upload is no longer here").wait_for()

    stranger = new_page()
    harness.open_chart(stranger, f"{server}/effective_dimension?data=upload")
    expect(stranger.get_by_text("was ignored")).to_be_visible()
    expect(stranger.locator(".sv-sentence")).to_contain_text("of 256 ")


def test_faulty_files_and_a_target_file_are_settled_on_the_page(new_page, server):
    page = new_page()
    harness.open_chart(page, f"{server}/your_data")
    send(page, "x,y\n1,2\n2,\n3,7\n4,8\n")
    page.get_by_text("missing or infinite value in row 3").wait_for()
    expect(page.get_by_role("alert").first).to_contain_text("still shows Diabetes")
    expect(page.get_by_role("button", name="Download the coefficients")).to_have_count(0)
    page.get_by_text("Leave out incomplete rows", exact=True).click()
    page.get_by_text("3 rows and 1 column").wait_for()

    frame = pd.DataFrame({"a": [4, 1, 6, 3, 2], "b": [2, 1, 5, 3, 9], "c": range(5)}, [*"pqrst"])
    send(page, frame.to_parquet())
    page.get_by_text("5 rows and 2 columns").wait_for()

    send(page, "%%MatrixMarket matrix array real general\n0 5\n")
    page.get_by_text("The matrix is 0 × 5").wait_for()
    expect(page.get_by_text("Your earlier upload")).to_be_visible()
    page.get_by_role("button", name="Remove the upload").click()
    page.get_by_text("Check its columns").wait_for()

    page.get_by_text("Reading options").click()
    send(page, (1 + 2 * frame.a - frame.b)[::-1].to_csv(), uploader=1)
    page.get_by_text("paired with the target file by label").wait_for()
    page.get_by_text("5 rows and 3 columns").wait_for()
    page.get_by_label("Columns to keep").fill("a-b")
    page.keyboard.press("Enter")
    page.get_by_text("5 rows and 2 columns").wait_for()
    fit = coefficients(page, "coefficients-mine-CSV-target-in-mine-CSV.csv")
    assert fit == pytest.approx({"(intercept)": 1, "a": 2, "b": -1})
