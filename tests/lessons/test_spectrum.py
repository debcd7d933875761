"""The eigenvalues drawn, against explicit matrices, and the advice given about them."""

import numpy as np
import pytest
from scipy import linalg

import sketchviz
from sketchviz.lessons.common.problem import build, singular_vectors, trial_rng
from sketchviz.lessons.spectrum import circle, rates
from tests.pages import chart, outcome

SMALL = {"view": "eigenvalues", "n": 256, "d": 32}


def test_the_ellipses_half_axes_are_the_extreme_distortions_of_squared_lengths():
    A = singular_vectors(8192, 8, "even", 0)[0] @ np.random.default_rng(1).standard_normal((8, 8))
    SA = sketchviz.apply_sketch("sjlt", A, 32, trial_rng(0))
    low, *_, high = linalg.eigvalsh(SA.T @ SA, A.T @ A)
    drawn = chart("spectrum", sketch="sjlt")
    ellipse = next(series for series in drawn.panels[0].series if series.name == "Sketched")
    reach = drawn.opening(ellipse.x).max(), drawn.opening(ellipse.y).max()
    assert drawn.player.values[circle.OPENING] == 32
    assert reach == pytest.approx((high, low))


@pytest.mark.parametrize("regularised", [False, True])
def test_the_eigenvalues_are_the_generalised_ones(regularised):
    result = outcome("spectrum", **SMALL, sketch="srht", regularised=regularised, nu=0.5)
    A, (m, ridge) = build(result.settings).A, (result.opening.m, regularised * 0.25 * np.eye(32))
    SA = sketchviz.apply_sketch("srht", A, m, trial_rng(0, m))
    expected = linalg.eigvalsh(SA.T @ SA + ridge, A.T @ A + ridge)
    np.testing.assert_allclose(result.opening.eigenvalues, expected)


def test_the_bars_and_the_stack_at_zero_hold_every_eigenvalue():
    drawn = chart("spectrum", **SMALL, at=24)
    bars = drawn.panels[0].series[0]
    assert "with 8 at 0" in drawn.sentence
    assert np.diff(drawn.opening(bars.x)) @ drawn.opening(bars.y) == pytest.approx(24 / 32)


def test_a_real_solver_keeps_the_promised_rate():
    result = outcome("spectrum", **SMALL, sketch="srht")
    problem, frame = build(result.settings), result.opening
    options = {"method": "pcg", "sketch": "srht", "sketch_size": frame.m, "x0": np.zeros(32)}
    solved = sketchviz.solve(problem.A, problem.y, max_iter=8, rng=trial_rng(0, frame.m), **options)
    left = np.sum((problem.A @ (solved.x - np.linalg.lstsq(problem.A, problem.y)[0])) ** 2)
    promised = 4 * rates.rate("pcg", frame.edges) ** 8 * np.sum(problem.y**2)
    assert promised / 1000 < left <= promised


@pytest.mark.parametrize(
    ("values", "advice"),
    [
        ({"n": 64, "d": 64}, "needs more rows n"),
        ({"at": 16}, "too few rows"),
        ({"sketch": "uniform", "rows": "uneven"}, "try a Gaussian"),
    ],
)
def test_the_advice_names_what_is_wrong(values, advice):
    assert advice in chart("spectrum", **SMALL | values).sentence


@pytest.mark.parametrize("view", ["eigenvalues", "rates"])
def test_one_typed_value_is_enough(view):
    drawn = chart("spectrum", view=view, data="typed", typed="2", regularised=True)
    assert drawn.sentence.startswith("At m = 4 = 4 ×")
