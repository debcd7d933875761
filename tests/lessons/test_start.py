import numpy as np

from sketchviz.lessons.common.picture import SHARP_NU
from sketchviz.lessons.start import VIEWS, picture


def test_a_frame_solves_the_sketched_problem_that_it_shows():
    steps = picture.run(picture.Settings(seed=3))
    result = [next(steps) for _ in range(3)][-1].result
    m = picture.SIZES[2]
    SA, Sy = result.data.sketched(m, np.random.default_rng([3, m]))
    U, sigma, Vt = np.linalg.svd(SA, full_matrices=False)
    answer = (sigma / (sigma**2 + SHARP_NU**2) * (Sy @ U)) @ Vt
    np.testing.assert_allclose(result.restored[2], answer, atol=1e-9)
    np.testing.assert_array_equal(result.first_rows[2], SA[0])
    assert f"(m = {m})" in picture.draw(result).sentence


def test_the_line_is_fitted_to_the_sketched_points_that_are_drawn():
    result = VIEWS["idea"].result({"seed": 2})
    for m, slope in zip(result.sizes, result.slopes[0], strict=True):
        fitted = np.linalg.lstsq(result.sketched[:m, :1], result.sketched[:m, 1])[0]
        np.testing.assert_allclose(slope, fitted)
