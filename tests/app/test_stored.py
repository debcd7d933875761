"""What users keep: links and scripts. The fixtures are from a release, and must not be edited."""

import io
import runpy
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pandas as pd
import pytest

from sketchviz import reproduce
from sketchviz.problems.dataset import Dataset
from sketchviz.ui import exports
from tests.pages import NAMES, ROOT, VIEWS, chart, lesson

FIXTURES = ROOT / "tests" / "fixtures"
LINKS = [
    urlsplit(line)
    for path in sorted(FIXTURES.glob("links*.txt"))
    for line in path.read_text().split()
]


def page_of(link):
    return link.path.strip("/") or "start"


def untimed_columns(text):
    table = pd.read_csv(io.StringIO(text), dtype=object, na_filter=False)
    timed = [label for label in table.x_label.unique() if "Time" in label]
    return table[~table.x_label.isin(timed)].to_dict("list")


def run_script(source, folder, monkeypatch):
    monkeypatch.chdir(folder)
    (folder / "script.py").write_text(source, encoding="utf-8")
    runpy.run_path("script.py")
    return untimed_columns(next(folder.glob("*.csv")).read_text(encoding="utf-8"))


def test_every_page_has_a_stored_link():
    assert set(map(page_of, LINKS)) == set(NAMES)


@pytest.mark.parametrize("link", LINKS, ids=page_of)
def test_a_stored_link_opens_whole(visit, link):
    query, page = dict(parse_qsl(link.query)), lesson(page_of(link))
    app = visit(page.name, query)
    assert not app.warning
    values = app.session_state["current_page"].values
    del query["v"]
    assert {key: page.by_key[key].spell(values[key]) for key in query} == query


def test_a_stored_script_gives_its_stored_numbers(tmp_path, monkeypatch):
    columns = run_script(
        (FIXTURES / "script.py.txt").read_text(encoding="utf-8"), tmp_path, monkeypatch
    )
    stored = untimed_columns((FIXTURES / "script.csv").read_text(encoding="utf-8"))
    assert columns["series"] == stored["series"]
    now, then = (
        [float(y or x) for x, y in zip(table["x"], table["y"], strict=True)]
        for table in (columns, stored)
    )
    np.testing.assert_allclose(now, then, rtol=1e-4)


UNTIMED = {name: view for name, view in reversed(VIEWS) if not lesson(name).views[view].timed}


@pytest.mark.parametrize(("name", "view"), sorted(UNTIMED.items()))
def test_an_exported_script_reproduces_the_chart(name, view, tmp_path, monkeypatch):
    page = lesson(name)
    expected = untimed_columns(chart(name, view=view, seed=7).to_csv())
    assert expected["series"]
    script = exports.script(page, page.filled({"view": view, "seed": 7}))
    assert run_script(script, tmp_path, monkeypatch) == expected


def test_a_script_for_an_upload_reads_it_from_the_file_beside_it(tmp_path, monkeypatch):
    A = np.random.default_rng(0).standard_normal((30, 4))
    data, page = Dataset.of(A, A[:, 0] + 1, "abcd"), lesson("your_data")
    (tmp_path / exports.UPLOAD_FILE).write_bytes(exports.arrays(data))
    script = exports.script(page, page.filled({"view": "spectrum", "data": "upload"}))
    columns = run_script(script, tmp_path, monkeypatch)
    unnamed = reproduce("your_data", "spectrum", version=2, upload=exports.UPLOAD_FILE)
    assert untimed_columns(unnamed.to_csv()) == columns
    drawn = [float(y) for y, s in zip(columns["y"], columns["series"], strict=True) if s == "σ_j"]
    np.testing.assert_allclose(drawn, np.linalg.svd(A - A.mean(axis=0), compute_uv=False))


@pytest.mark.parametrize(
    ("arguments", "options", "named"),
    [
        (("chart", "x"), {}, "lesson"),
        (("spectrum", "x"), {}, "view"),
        (("spectrum", "rates"), {"version": 99}, "version"),
        (("spectrum", "rates"), {"size": 2}, "size"),
    ],
)
def test_reproduce_names_what_it_does_not_know(arguments, options, named):
    with pytest.raises((ValueError, TypeError), match=f"^{named} "):
        reproduce(*arguments, **options)
