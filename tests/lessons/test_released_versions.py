"""Links and scripts of released format versions. Each fixture was written by its release.

`versionN_curves.json` holds up to five points of each curve that a link drew. They are points on
which two BLAS kernels agreed to seven digits, which leaves out timings and magnified rounding.
Values that version 1 clamped to fit an axis are left out too.
"""

import ast
import json
from dataclasses import make_dataclass, replace
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment

from sketchviz import reproduce
from sketchviz.charts import Gallery
from sketchviz.lessons.common import versions
from sketchviz.lessons.common.released import RELEASED
from sketchviz.lessons.common.view import POSITION
from sketchviz.ui import links
from tests.pages import ROOT, lesson, result_of

FIXTURES = ROOT / "tests" / "fixtures"
COLUMNS = ("frame", "x", "y", "extra")

# Recorded curves that today's chart does not repeat, by test id and part of their recorded name,
# with the columns that no longer compare. Names, order, colours and panels change without an entry.
CORRECTED = {
    # Version 2 dropped these marks, fitted lines and checks, or drew them in another form.
    ("v1-adaptive_size-doubling", "d_e = 12"): COLUMNS,
    ("v1-leverage-kept", "over 0.03"): COLUMNS,
    ("v1-leverage-growth", "κ_sum"): COLUMNS,
    ("v1-nonsmooth-error", "Worst sketched"): COLUMNS,
    ("v1-recovery-risk", "σ²d_s/n"): COLUMNS,
    ("v1-refreshed-step", "10% and 90%"): COLUMNS,
    ("v1-refreshed-fixed_step", "10% and 90%"): COLUMNS,
    ("v1-sketches-stall", "Solve once"): ("x",),  # a level line, now drawn by its two ends
    ("v1-leverage-scores", "as η shrinks"): ("x",),  # against the stage, not its η
    # The regularised law's iteration stopped early, up to 1% off near the edges.
    ("v2-spectrum-eigenvalues", "All 64 stretches: Theory"): ("y",),
    # A probe takes two passes over the rows, not three.
    ("v1-leverage-growth", "Sampled, with scores"): COLUMNS,
    ("v1-leverage-race", "Sampled, with scores"): ("x",),
    ("v1-leverage-logistic", "Sampled, with scores"): ("x",),
}


def read(name):
    return (FIXTURES / name).read_text(encoding="utf-8")


VERSION_ONE = json.loads(read("version1_views.json"))
CURVES = json.loads(read("version1_curves.json")) | json.loads(read("version2_curves.json"))


def page_and_query(link):
    parts = urlsplit(link)
    return lesson(parts.path.strip("/") or "start"), dict(parse_qsl(parts.query))


def opened(page, query):
    """The open view's values, from a link that is read whole."""
    link = links.read(page, query)
    assert not link.ignored
    values = page.filled(link.chosen)
    return {
        key: values[key] for key in ("view", *page.views[values["view"]].defaults) if key in values
    }


def call(script):
    """The arguments of a script's call to `reproduce`."""
    nodes = ast.walk(ast.parse(script))
    found = next(n for n in nodes if isinstance(n, ast.Call) and len(n.args) == 2)
    return [a.value for a in found.args], {k.arg: ast.literal_eval(k.value) for k in found.keywords}


def curves_of(chart):
    """Each series, rule, heatmap and picture, as arrays of COLUMNS. NaN where there is none."""

    def points(x, y, extra=np.nan, *, axes=1):
        columns = np.broadcast_arrays(*(np.asarray(c, dtype=float) for c in (x, y, extra)))
        frame = np.nan
        if columns[0].ndim > axes:
            frame = np.reshape(chart.player.values, (-1, *[1] * axes))
        return [np.ravel(column) for column in np.broadcast_arrays(frame, *columns)]

    for panel in chart.panels:
        if isinstance(panel, Gallery):
            for picture in panel.pictures:
                row, column = np.indices(np.shape(picture.pixels)[-2:])
                yield points(column, row, picture.pixels, axes=2)
            continue
        for s in panel.series:
            y = np.asarray(s.y, dtype=float)
            if s.kind == "histogram":  # the last edge has no height
                y = np.concatenate([y, np.full_like(y[..., :1], np.nan)], axis=-1)
            yield points(s.x, y, np.nan if s.upper is None else s.upper)
        for rule in panel.rules:
            yield points(*((rule.at, np.nan) if rule.axis == "x" else (np.nan, rule.at)), axes=0)
        if heat := panel.heatmap:
            yield points(*np.meshgrid(heat.x, heat.y), heat.z, axes=2)
        if panel.point:
            yield points(panel.point.x, panel.point.y, axes=0)


def passes_through(curve, recorded):
    """Whether each recorded point is one of the curve's: x and y together, in the same frame."""
    given = [(k, recorded[name]) for k, name in enumerate(COLUMNS) if name in recorded]
    for point in range(len(given[0][1])):
        same = True
        for k, values in given:
            if (value := values[point]) is not None:
                close = np.abs(curve[k] - value) <= (1e-4 * abs(value) or 1e-12)
                same &= close | (np.isnan(curve[k]) & (COLUMNS[k] == "frame"))
        if not same.any():
            return False
    return True


def unmatched(recorded, chart):
    """The names of recorded curves left over when each is given a curve of its own."""
    today = list(curves_of(chart))
    fits = np.array([[passes_through(curve, old) for curve in today] for old in recorded], ndmin=2)
    paired = {k for k, j in zip(*linear_sum_assignment(fits, True), strict=True) if fits[k, j]}
    return [old["name"] for k, old in enumerate(recorded) if k not in paired]


def short_name(link):
    page, query = page_and_query(link)
    return f"v{query['v']}-{page.name}-{query['view']}"


@pytest.mark.parametrize("link", CURVES, ids=short_name)
def test_a_link_draws_the_curves_that_it_drew(link):
    page, query = page_and_query(link)
    values, recorded = opened(page, query), CURVES[link]
    for (test, part), columns in CORRECTED.items():
        recorded = [
            {key: old[key] for key in old if key not in columns}
            if test == short_name(link) and part in old["name"]
            else old
            for old in recorded
        ]
    recorded = [old for old in recorded if old.keys() - {"name"}]
    view = page.views[values["view"]]
    assert unmatched(recorded, view.chart(result_of(view, values), values)) == []


def test_a_curve_with_the_right_y_at_the_wrong_x_or_drawn_once_for_two_is_missed():
    chart = reproduce(
        "spectrum",
        "rates",
        version=2,
        sketch="countsketch",
        rows="uneven",
        compare=True,
        n=512,
        d=32,
    )
    old = next(CURVES[link] for link in CURVES if "compare=1&n=512" in link)[0]
    assert not unmatched([old], chart)
    assert unmatched([old | {"x": old["x"][::-1]}], chart)
    assert unmatched([old, old], chart)


@pytest.mark.parametrize("stored", VERSION_ONE, ids=lambda stored: short_name(stored["link"]))
def test_a_first_version_link_means_what_its_script_says(stored):
    (_, view), settings = call(stored["script"])
    del settings["version"]
    page, complete = page_and_query(stored["link"])
    first = next(s for s in VERSION_ONE if page_and_query(s["link"])[0] is page) is stored
    for query in (complete, {"seed": "11"} | ({} if first else {"view": view})):
        meant = page.filled(links.read(page, query).chosen)
        assert ({"view": view} | settings).items() <= meant.items()
    assert settings.keys() <= page.views[view].defaults.keys()
    for key, texts in stored["choices"].items():
        assert not [text for text in texts if links.read(page, {**complete, key: text}).ignored]


def test_a_second_version_link_means_what_share_spelled_out():
    """The fixture has Share's link for each view, in the tabs' order, and then its presets'."""
    seen, complete = set(), {}
    for link in read("version2_shared.txt").split():
        page, query = page_and_query(link)
        values = opened(page, query)
        if (page.name, values["view"]) in seen:
            assert values == opened(page, complete | query)
            continue
        bare = {"v": "2"} | ({"view": query["view"]} if page.name in dict(seen) else {})
        assert opened(page, bare) == values
        seen.add((page.name, query["view"]))
        complete = query


def test_the_second_version_s_script_draws_what_it_drew():
    arguments, settings = call(read("script_version2.py.txt"))
    recorded = json.loads(read("script_version2.json"))
    assert unmatched(recorded, reproduce(*arguments, **settings)) == []


@pytest.mark.parametrize("version", RELEASED)
def test_a_released_version_accounts_for_every_setting(version):
    """A new setting of a released view goes in `versions.ADDED`, with the value that it implied."""
    for name, views in RELEASED[version].items():
        for view in views:
            today = lesson(name).views[view].defaults.keys() - {POSITION, "upload", "photo"}
            assert versions.defaults(version, name, view).keys() == today, (name, view)


@pytest.mark.parametrize(("version", "scatter"), [(1, 0.5), (2, 0.5), (3, 2.0)])
def test_a_new_default_reaches_only_the_current_version(version, scatter, monkeypatch):
    page = lesson("start")
    usual = page.views["idea"]
    changed = make_dataclass(
        "Changed", [("scatter", float, 2.0)], bases=(usual.settings,), frozen=True
    )
    monkeypatch.setitem(page.views, "idea", replace(usual, settings=changed))
    assert opened(page, {"v": str(version), "view": "idea"})["scatter"] == scatter
    drawn = reproduce("start", "idea", version=version)
    assert drawn.to_csv() == reproduce("start", "idea", scatter=scatter).to_csv()
