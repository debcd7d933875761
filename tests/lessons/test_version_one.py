"""Links and scripts of format version 1, one for each view. The fixture is from that release."""

import ast
import csv
import io
import json
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest

from sketchviz import reproduce
from sketchviz.ui import links
from tests.pages import ROOT, lesson

STORED = json.loads((ROOT / "tests/fixtures/version1_views.json").read_text(encoding="utf-8"))

# Stored curves that today's chart does not repeat: (lesson, view, part of its name), and why.
CORRECTED = {
    # adaptive_size
    # best_size
    # effective_dimension
    # leverage: a probe takes two passes, not three; the paper's bounds replace two fitted lines
    ("leverage", "growth", "Sampled, with scores"),
    # nonsmooth
    # recovery
    # refreshed: the spread of the trials is a band, whose upper edge is in the column `extra`
    ("refreshed", "step", "10% and 90%"),
    ("refreshed", "fixed_step", "10% and 90%"),
    # sketches
    # solver_race: plain CG magnifies rounding. It repeats the release to 10⁻¹¹ for 20 steps, and
    # from then on any change in the order of a sum moves it by a few per cent
    ("solver_race", "race", ": CG"),
    # wide_ridge: errors above 10⁴ are not flattened there; the fixture holds none of them
    # your_data
}


def call(stored):
    """The arguments of the script's call to `reproduce`."""
    nodes = ast.walk(ast.parse(stored["script"]))
    found = next(n for n in nodes if isinstance(n, ast.Call) and len(n.args) == 2)
    return [a.value for a in found.args], {k.arg: ast.literal_eval(k.value) for k in found.keywords}


each_view = pytest.mark.parametrize("stored", STORED, ids=lambda stored: "-".join(call(stored)[0]))


@each_view
def test_a_link_means_what_it_meant(stored):
    (name, view), settings = call(stored)
    del settings["version"]
    page, complete = lesson(name), dict(parse_qsl(urlsplit(stored["link"]).query))
    short = {"seed": "11"} | ({"view": view} if STORED_FIRST[name] != view else {})
    for query in (complete, short):
        link = links.read(page, query)
        assert not link.ignored
        assert ({"view": view} | settings).items() <= page.filled(link.chosen).items()
    for key, texts in stored["choices"].items():
        assert not [text for text in texts if links.read(page, {**complete, key: text}).ignored]


STORED_FIRST = {name: view for (name, view), _ in map(call, reversed(STORED))}


@each_view
def test_a_script_measures_what_it_measured(stored):
    (name, view), settings = call(stored)
    rows = csv.DictReader(io.StringIO(reproduce(name, view, **settings).to_csv()))
    drawn = np.array([float(row["y"]) for row in rows if row["y"]])
    excused = [part for *place, part in CORRECTED if place == [name, view]]
    missing = [
        series
        for series, values in stored["measured"].items()
        if not all(np.isclose(drawn, value, rtol=1e-3, atol=0).any() for value in values)
    ]
    assert [series for series in missing if not any(part in series for part in excused)] == []
