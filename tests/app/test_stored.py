"""What users keep: links and scripts. The fixtures are from a release, and must not be edited."""

import csv
import io
import runpy
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest

from sketchviz import reproduce
from sketchviz.lessons.common.progress import final
from sketchviz.problems.dataset import Dataset
from sketchviz.ui import exports
from tests.pages import NAMES, ROOT, lesson

FIXTURES = ROOT / "tests" / "fixtures"
LINKS = [urlsplit(line) for line in (FIXTURES / "links.txt").read_text().split()]


def page_of(link):
    return link.path.strip("/") or "start"


def untimed_rows(text):
    return [row for row in csv.DictReader(io.StringIO(text)) if "Time" not in row["x_label"]]


def run_script(source, folder, monkeypatch):
    monkeypatch.chdir(folder)
    (folder / "script.py").write_text(source, encoding="utf-8")
    runpy.run_path("script.py")
    return untimed_rows(next(folder.glob("*.csv")).read_text(encoding="utf-8"))


def test_every_page_has_a_stored_link():
    assert set(map(page_of, LINKS)) == set(NAMES)


@pytest.mark.parametrize("link", LINKS, ids=page_of)
def test_a_stored_link_opens_whole(visit, link):
    query, page = dict(parse_qsl(link.query)), lesson(page_of(link))
    app = visit(page.name, query)
    assert not app.warning
    values = app.session_state["current_page"].values
    spelled = {key: page.by_key[key].spell(value) for key, value in values.items()}
    assert query.items() <= (spelled | {"v": "1"}).items()


def test_a_stored_script_gives_its_stored_numbers(tmp_path, monkeypatch):
    rows = run_script(
        (FIXTURES / "script.py.txt").read_text(encoding="utf-8"), tmp_path, monkeypatch
    )
    stored = untimed_rows((FIXTURES / "script.csv").read_text(encoding="utf-8"))
    assert [row["series"] for row in rows] == [row["series"] for row in stored]
    now, then = ([float(row["y"] or row["x"]) for row in table] for table in (rows, stored))
    np.testing.assert_allclose(now, then, rtol=1e-4)


@pytest.mark.parametrize("name", NAMES)
def test_an_exported_script_reproduces_the_chart(name, tmp_path, monkeypatch):
    page = lesson(name)
    key, view = next(iter(page.views.items()))
    settings = view.settings_from({"seed": 7})
    expected = untimed_rows(view.draw(final(view.run(settings))).to_csv())
    assert expected
    assert run_script(exports.script(page, key, settings), tmp_path, monkeypatch) == expected


def test_a_script_for_an_upload_reads_it_from_the_file_beside_it(tmp_path, monkeypatch):
    A = np.random.default_rng(0).standard_normal((30, 4))
    data, page = Dataset.of(A, A[:, 0] + 1, "abcd"), lesson("your_data")
    view = page.views["spectrum"]
    settings = view.settings_from({"data": "upload", "upload": data})
    (tmp_path / exports.UPLOAD_FILE).write_bytes(exports.arrays(data))
    rows = run_script(exports.script(page, "spectrum", settings), tmp_path, monkeypatch)
    drawn = [float(row["y"]) for row in rows if row["series"] == "σ_j"]
    np.testing.assert_allclose(drawn, np.linalg.svd(A - A.mean(axis=0), compute_uv=False))


@pytest.mark.parametrize(
    ("arguments", "options", "named"),
    [
        (("chart", "x"), {}, "lesson"),
        (("spectrum", "x"), {}, "view"),
        (("spectrum", "rates"), {"version": 2}, "version"),
        (("spectrum", "rates"), {"size": 2}, "size"),
    ],
)
def test_reproduce_names_what_it_does_not_know(arguments, options, named):
    with pytest.raises((ValueError, TypeError), match=f"^{named} "):
        reproduce(*arguments, **options)
