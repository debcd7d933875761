import numpy as np
import pytest

from sketchviz.subspace import draw_subspace, least_squares_estimate, worst_case_risk
from sketchviz.theory import recovery


def total(risk):
    return risk.variance + risk.squared_bias


def test_risk_matches_simulation_at_the_worst_planted_vector(wide):
    A, _ = wide
    subspace, rng = draw_subspace("oblivious", A, 20, 0), np.random.default_rng(1)
    planted = np.linalg.svd(A - subspace.image @ np.linalg.pinv(subspace.image) @ A)[2][0]
    observations = A @ planted + rng.standard_normal((500, 64)) / 8
    errors = (least_squares_estimate(subspace, observations.T).T - planted) @ A.T
    risk = worst_case_risk(A, subspace, 1.0)
    assert risk.variance == 20 / 64
    assert abs(risk.hardest @ planted) == pytest.approx(1)
    assert total(risk) == pytest.approx(np.mean(np.sum(np.square(errors), axis=1)), rel=0.05)


def test_variance_stops_growing_at_the_rank(wide):
    risk = worst_case_risk(wide[0], draw_subspace("oblivious", wide[0], 100, 0), 2.0)
    assert risk.variance == 4.0
    assert risk.squared_bias < 1e-25


def test_four_times_the_statistical_dimension_is_minimax(with_spectrum):
    values, noise = np.exp(-0.25 * np.arange(1, 129)), 0.1
    A, _ = with_spectrum(values, 128, 200)
    dimension = recovery.statistical_dimension(values, noise, 128)
    rate = recovery.minimax_rate(values, noise, 128)
    subspace = draw_subspace("oblivious", A, 4 * dimension, 0)
    risk = worst_case_risk(A, subspace, noise)
    assert recovery.minimax_floor(values, noise, 128, risk.squared_bias) <= total(risk) <= 5 * rate
    totals = [
        total(worst_case_risk(A, subspace.leading(m), noise)) for m in range(1, subspace.size)
    ]
    assert dimension <= 1 + np.argmin(totals) <= 2 * dimension
