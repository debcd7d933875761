"""The lessons on a visitor's own photograph."""

import gzip
import json
import re

import numpy as np
import pytest

from sketchviz import reproduce
from sketchviz.charts.spec import serialised
from sketchviz.lessons.common import contents, guide_run
from sketchviz.problems.picture import Photo
from sketchviz.ui import exports
from tests.pages import lesson

FLAT_GREY = Photo(bytes([128]) * 3 * 64**2)


@pytest.mark.parametrize(
    ("name", "order"), [("start", [3, 4, 6, 7, 8, 1, 2]), ("ridge", [3, 4, 7, 1])]
)
def test_only_its_steps_are_computed_from_the_one_in_hand_and_flat_grey_is_fine(name, order):
    settings = guide_run.Settings(name, contents.read(name)[1], FLAT_GREY, first=3)
    *_, last = (bundle for _, bundle in guide_run.run(settings) if bundle)
    bundle = json.loads(gzip.decompress(last))
    assert list(map(int, bundle["steps"])) == order
    assert not re.search(r"\b(nan|inf|undefined)\b|Flickr", json.dumps(bundle["steps"]))


def test_a_photograph_tells_runs_apart_and_stays_out_of_the_log():
    other = Photo(FLAT_GREY.rgb[:-1] + b"\0")
    kinds = [
        lesson(n).views["picture"].settings for n in ("start", "ridge", "solver_race", "recovery")
    ]
    for kind in [*kinds, lambda photo: guide_run.Settings("start", (), photo)]:
        assert len({kind(photo=photo) for photo in (None, FLAT_GREY, other)}) == 3
        assert len(repr(kind(photo=other))) < 200


def test_the_script_reads_the_photograph_that_is_offered_beside_it(tmp_path, monkeypatch):
    pixels = np.random.default_rng(0).integers(256, size=(64, 64, 3), dtype=np.uint8)
    photo, page = Photo(pixels.tobytes()), lesson("ridge")
    values = page.filled({"view": "count"})
    monkeypatch.chdir(tmp_path)
    (tmp_path / exports.PHOTO_FILE).write_bytes(exports.png(photo))
    script, names = exports.script(page, values | {"photo": exports.PHOTO_FILE}), {}
    exec(script.split("\nPath(")[0], names)
    view = page.views["count"]
    shown = view.chart(view.result(values | {"photo": photo}), values)
    assert serialised(names["chart"]) == serialised(shown)
    assert serialised(shown) != serialised(reproduce("ridge", "count", version=3))
