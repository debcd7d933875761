"""Each view of the leverage lesson shows its effect."""

import numpy as np
import pytest
from scipy import optimize

from sketchviz.charts.plot import to_spec
from sketchviz.lessons.common.progress import as_progress
from sketchviz.lessons.common.tracing import TARGET
from sketchviz.lessons.leverage import VIEWS, data, growth, logistic
from sketchviz.lessons.leverage.rivals import RIVALS, rival
from sketchviz.solvers.leverage.erm import LogisticRisk
from tests.pages import outcome


@pytest.mark.parametrize("seed", range(3))
def test_leverage_beats_uniform_sampling_on_uneven_rows(seed):
    result = outcome("leverage", seed=seed)
    U = np.linalg.svd(result.points, full_matrices=False)[0]
    np.testing.assert_allclose(result.scores, (U**2).sum(axis=1))
    medians = {name: np.median(d[:, 2:], axis=0) for name, d in result.distortions.items()}
    assert np.all(medians["leverage"] < 0.7 * medians["uniform"])


def test_estimates_track_the_exact_scores():
    result = outcome("leverage", view="scores")
    A, last = data.regression(result.settings, result.settings.n).A, result.stages[-1]
    U = np.linalg.svd(np.vstack([A, np.sqrt(last.eta) * np.eye(8)]), full_matrices=False)[0]
    np.testing.assert_allclose(last.exact, (U[: len(last.exact)] ** 2).sum(axis=1))
    assert last.share_close > 0.7
    assert np.corrcoef(np.log([last.exact, last.estimates]))[0, 1] > 0.8


def test_sampled_solve_wins_the_race_until_its_scores_are_counted():
    curves = outcome("leverage", view="race").curves
    alone, unsampled = curves["sampled"].reached(TARGET), curves["unsampled"].reached(TARGET)
    assert alone < unsampled / 2
    assert curves["sampled"].for_scores > alone
    assert not any(curves[name].reached(TARGET) for name in RIVALS)


@pytest.mark.parametrize("name", RIVALS)
def test_rivals_solve_an_easy_problem(name):
    problem = data.regression(data.ShapeSettings(condition=10.0), 2048)
    *_, curve = rival(name, problem, 200, np.random.default_rng(0))
    assert curve.reached(TARGET)


def test_inner_work_grows_with_root_n_only_without_sampling():
    points = outcome("leverage", view="growth").points
    work = [(p.sampled.in_inner_solver, p.unsampled.in_inner_solver) for p in points]
    sampled, unsampled = np.polyfit(np.log(growth.SIZES), np.log(work), 1)[0]
    assert abs(sampled) < 0.25
    assert 0.4 < unsampled < 0.7


def test_logistic_needs_far_fewer_draws_than_the_theorem():
    result = outcome("leverage", view="logistic")
    sampled, unsampled = (c.reached(logistic.TARGET) for c in result.curves.values())
    assert sampled < unsampled / 2
    assert result.papers_draws > logistic.ROW_COUNT > result.settings.draws


def test_logistic_reference_agrees_with_scipy():
    U = data.uneven_basis(300, 3, 1.0, 0)
    risk = LogisticRisk(np.sign(U[:, 0] + 0.01), 0.01)
    truth = optimize.minimize(
        lambda x: risk.terms(U @ x).sum(), np.zeros(3), jac="3-point", tol=1e-9
    )
    np.testing.assert_allclose(logistic.best_margins(U, risk), U @ truth.x, atol=1e-4)


@pytest.mark.parametrize("name", VIEWS)
def test_partial_results_can_be_drawn(name, monkeypatch):
    monkeypatch.setattr("sketchviz.lessons.leverage.runs._REPORT_SECONDS", 0.004)
    view = VIEWS[name]
    for _, result in as_progress(view.run(view.settings_from({"n": 512, "condition": 10.0}))):
        chart = view.draw(result)
        assert to_spec(chart)["figures"]
        assert "nan" not in chart.sentence
