import numpy as np

from sketchviz.lessons.common.picture import LARGE, SHARP_NU, blur
from sketchviz.lessons.start import VIEWS, picture


def test_a_frame_solves_the_mixed_problem_that_it_shows():
    steps = picture.run(picture.Settings(seed=3))
    result = [next(steps) for _ in range(3)][-1].result
    m = picture.SIZES[2]
    SA, Sy = blur(LARGE).mixed(m, np.random.default_rng([3, m]))
    U, sigma, Vt = np.linalg.svd(SA, full_matrices=False)
    answer = (sigma / (sigma**2 + SHARP_NU**2) * (Sy @ U)) @ Vt
    np.testing.assert_allclose(result.restored[2], answer, atol=1e-9)
    np.testing.assert_array_equal(result.mixtures[2], SA[0])
    assert f"({m} mixtures)" in picture.draw(result).sentence


def test_the_line_is_fitted_to_the_mixtures_that_are_drawn():
    result = VIEWS["idea"].result({"seed": 2})
    for m, slope in zip(result.sizes, result.slopes[0], strict=True):
        fitted = np.linalg.lstsq(result.mixtures[:m, :1], result.mixtures[:m, 1])[0]
        np.testing.assert_allclose(slope, fitted)
