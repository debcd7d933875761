import re

import numpy as np
import pytest

from sketchviz.lessons.common.picture import SMALL, blur
from sketchviz.lessons.ridge import VIEWS, picture, sweep


def test_every_frame_minimises_the_formula_on_the_page():
    result = VIEWS["picture"].result({"noise": 1e-3, "seed": 4, "nu": 0.0123})
    data, noise = blur(SMALL), 1e-3 * np.random.default_rng(4).standard_normal(4096)
    assert 0.0123 in result.nus
    for channel, truth in enumerate(result.settings.data.truth):
        y = data.times(truth) + noise
        for nu, x in zip(result.nus, result.restored[:, channel], strict=True):
            gradient = data.transposed_times(data.times(x) - y) + nu**2 * x
            assert np.linalg.norm(gradient) / nu**2 < 1e-3 * np.linalg.norm(x)


def test_the_sentence_splits_the_error_into_its_two_causes():
    result = VIEWS["picture"].result({"noise": 1e-3})
    data, sentences = result.settings.data, picture.draw(result).player.sentences
    clean = sweep.ridge(sweep.signal(data), np.array(result.nus))
    causes = data.distance(clean), data.distance(result.restored - clean + data.truth)
    said = [[int(word) for word in re.findall(r"(\d+)%", sentence)] for sentence in sentences]
    np.testing.assert_allclose(said, 100 * np.transpose(causes), atol=1)


def test_the_count_is_the_area_under_the_curve():
    chart = VIEWS["count"].chart(VIEWS["count"].result({}), {})
    curve, rule = chart.panels[1].series[1], chart.panels[1].rules[0]
    area = np.trapezoid(chart.opening(curve.y), curve.x)
    assert area == pytest.approx(rule.at[chart.player.start], rel=0.005)


@pytest.mark.parametrize("name", VIEWS)
def test_the_blurred_data_are_drawn_before_the_singular_vectors_are_found(name):
    view = VIEWS[name]
    settings = view.settings()
    pixels = view.draw(next(view.run(settings)).result).panels[0].pictures[0].pixels
    np.testing.assert_array_equal(pixels.reshape(-1, 3).T, settings.data.blurred)
