"""Drawn and typed spectra reach the matrix."""

import numpy as np
import pytest

from sketchviz.lessons.common.problem import ProblemSettings, build
from sketchviz.lessons.common.progress import SettingsError
from sketchviz.lessons.common.spectrum import parse_shape, parse_typed


def singular_values(**settings):
    return np.linalg.svd(build(ProblemSettings(n=64, d=5, **settings)).A, compute_uv=False)


def test_a_drawn_spectrum_runs_straight_between_its_points_on_a_log_scale():
    drawn = singular_values(data="drawn", shape="0_0,0.5_-1,1_-5")
    np.testing.assert_allclose(np.log10(drawn), [0, -0.5, -1, -3, -5], atol=1e-9)


def test_a_typed_spectrum_has_a_column_for_each_value():
    np.testing.assert_allclose(singular_values(data="typed", typed="0.5; 2 1e-3"), [2, 0.5, 1e-3])


@pytest.mark.parametrize("text", ["0,5 0,1", "0,5; 0,1", "0,5, 0,1", "0.5,0.1", "[5e-1, 1,0e-1]"])
def test_typed_values_may_have_decimal_commas(text):
    assert parse_typed(text).tolist() == [0.5, 0.1]


def test_other_commas_part_values_unless_they_could_mark_thousands():
    assert [parse_typed(text).tolist() for text in ("3,2", "3,2,1")] == [[3, 2], [3, 2, 1]]
    with pytest.raises(SettingsError, match="two ways"):
        parse_typed("1,000 500")


@pytest.mark.parametrize("text", ["", "0_0", "0_0,1_nan", "0_-1,1_0", "0_0,1_-8", "0_0_0,1_0_0"])
def test_a_shape_that_is_no_spectrum_is_refused(text):
    with pytest.raises(SettingsError, match="drawn spectrum"):
        parse_shape(text)
