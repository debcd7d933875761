import base64
import csv
import html
import io
import json
import re
from dataclasses import replace

import numpy as np
import pytest

from sketchviz.charts import Axis, Chart, Gallery, Panel, Picture, Series, standalone
from sketchviz.charts.palette import NEUTRAL
from sketchviz.charts.spec import serialised, to_spec
from sketchviz.charts.text import label_html, literal_cell
from tests.charts import examples

FORMULAS = ["=1+1", " @x", "a;=1+1;", "a\t=1+1\t", 'a;"=1+1"', "a\n-1+1", "a,=1+1", "a; +1"]


def rows(chart, series):
    return [row for row in csv.DictReader(io.StringIO(chart.to_csv())) if row["series"] == series]


def test_pixels_are_one_byte_between_the_limits_and_an_empty_frame_has_none():
    frames = [[[-9, 0, 1], [3, np.inf, 2]], np.full((2, 3), np.nan)]
    chart = Chart([Gallery("", [Picture("p", frames, low=-1, high=3)])])
    picture = to_spec(chart)["panels"][0]["pictures"][0]
    assert (picture["rows"], picture["columns"]) == (2, 3)
    assert [list(base64.b64decode(f)) for f in picture["frames"]] == [
        [0, 64, 128, 255, 255, 191],
        [],
    ]


def test_the_csv_has_every_pixel_of_every_frame_and_the_point():
    chart = examples.everything()
    found = rows(chart, "Found")
    assert len(found) == (len(examples.SIZES) - 1) * examples.RAMP.size
    (pixel,) = [row for row in found if (row["frame"], row["x"], row["y"]) == ("100", "3", "7")]
    assert float(pixel["extra"]) == pytest.approx(examples.RAMP[7, 3] / 2)
    assert [(row["x"], row["y"]) for row in rows(chart, "Start")] == [("1.5", "1")]


def test_the_players_values_reach_the_browser_exactly():
    values = np.geomspace(1e-3, 1, 20)
    chart = Chart([], player=replace(examples.player(), values=values))
    assert json.loads(serialised(chart))["player"]["values"] == list(values)


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("text", FORMULAS)
def test_no_cell_is_a_formula_whatever_the_locale_splits_at(text, delimiter):
    panel = Panel(text, Axis(text), Axis(text), [Series(text, [1, 2], [3, 4], NEUTRAL)])
    cells = csv.reader(io.StringIO(Chart([panel]).to_csv()), delimiter=delimiter)
    assert not [cell for row in cells for cell in row if re.match(r"\s*[=+\-@]", cell)]

    (line,) = csv.reader(io.StringIO(f"{literal_cell(text)},0.5\n"), delimiter=delimiter)
    assert line[0].removeprefix("'").removesuffix(",0.5") == text
    assert not re.match(r"\s*[=+\-@]", line[0])


def test_labels_keep_their_subscripts_and_nothing_else():
    assert label_html("d<sub>e</sub> < <img src=x> &lt;b&gt;") == (
        "d<sub>e</sub> &lt; &lt;img src=x&gt; &lt;b&gt;"
    )


def test_a_saved_page_holds_plotly_only_if_it_has_axes(tmp_path):
    Chart([examples.gallery()], player=examples.player()).save_html(tmp_path / "pictures.html")
    assert (tmp_path / "pictures.html").stat().st_size < 200_000
    plotly = standalone.plotly_script().read_text(encoding="utf-8")
    assert plotly in Chart([examples.plane()]).to_html()


def test_a_notebook_gets_the_same_page_in_a_frame_and_a_short_repr():
    chart = Chart([examples.gallery()], player=examples.player())
    (source,) = re.fullmatch(
        r'<iframe [^>]*?srcdoc="([^"]*)"></iframe>', chart._repr_html_()
    ).groups()
    assert html.unescape(source) == chart.to_html()
    assert repr(chart) == "<Chart: 'Pictures', 20 frames>"


def test_pinned_curves_stay_at_the_frame_at_which_they_were_pinned():
    chart = examples.everything()
    both = chart.at(100).with_pinned(chart.at(100))
    (ghost,) = [s for s in both.panels[1].series if s.name == "Moving (pinned)"]
    assert np.allclose(ghost.y, (100 * examples.SIZES) ** -0.7)
    assert sum(series.handle for series in both.panels[1].series) == 1


def test_a_colour_picture_keeps_its_channels_in_every_form():
    pixels = np.arange(12).reshape(2, 2, 3) / 255
    chart = Chart([Gallery("", [Picture("Photo", pixels, colour=True)])])
    (frame,) = to_spec(chart)["panels"][0]["pictures"][0]["frames"]
    assert base64.b64decode(frame) == bytes(range(12))
    assert f'"Photo, green",,Pixel column,1,Pixel row,0,{4 / 255:.12g}' in chart.to_csv()
    assert len(chart.with_pinned(chart).panels[0].pictures) == 1
