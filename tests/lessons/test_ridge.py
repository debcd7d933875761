import re

import numpy as np
import pytest

from sketchviz.lessons.common.picture import SMALL, blur
from sketchviz.lessons.ridge import VIEWS, picture, sweep


def test_every_frame_minimises_the_formula_on_the_page():
    data, result = blur(SMALL), VIEWS["picture"].result({"noise": 1e-3, "seed": 4, "nu": 0.0123})
    y = data.times(data.truth) + 1e-3 * np.random.default_rng(4).standard_normal(data.shape[0])
    assert 0.0123 in result.nus
    for nu, x in zip(result.nus, result.restored, strict=True):
        gradient = data.transposed_times(data.times(x) - y) + nu**2 * x
        assert np.linalg.norm(gradient) / nu**2 < 1e-3 * np.linalg.norm(x)


@pytest.mark.parametrize("noise", [1e-6, 1e-5, 1e-4, 1e-3, 1e-2])
def test_each_verdict_agrees_with_its_cause(noise):
    result = VIEWS["picture"].result({"noise": noise})
    clean = sweep.ridge(sweep.signal(), np.array(result.nus))
    lost = np.linalg.norm(clean - blur(SMALL).truth, axis=1)
    static = np.linalg.norm(result.restored - clean, axis=1)
    for k, sentence in enumerate(picture.draw(result).player.sentences):
        counts = [int(word.replace(",", "")) for word in re.findall(r"-?\d[\d,]*", sentence)]
        if "Blurry" in sentence:
            assert lost[k] > static[k] and counts[0] < counts[1]
        if "Static" in sentence:
            assert static[k] > 0.5 * lost[k] and counts[0] > 0


def test_the_count_is_the_area_under_the_curve():
    chart = VIEWS["count"].chart(VIEWS["count"].result({}), {})
    curve, rule = chart.panels[1].series[1], chart.panels[1].rules[0]
    area = np.trapezoid(chart.opening(curve.y), curve.x)
    assert area == pytest.approx(rule.at[chart.player.start], rel=0.005)


@pytest.mark.parametrize("name", VIEWS)
def test_the_blurred_data_are_drawn_before_the_directions_are_found(name):
    view = VIEWS[name]
    first = view.draw(next(view.run(view.settings())).result)
    np.testing.assert_array_equal(first.panels[0].pictures[0].pixels.ravel(), blur(SMALL).blurred)
