"""The leverage lesson against independent truth. Its outcomes are checked as statements."""

import numpy as np
import pytest
from scipy import optimize
from scipy.sparse.linalg import cg

from sketchviz.lessons.common.tracing import TARGET
from sketchviz.lessons.leverage import data, logistic
from sketchviz.lessons.leverage.rivals import CLASSICAL, plain_solvers, rival
from sketchviz.solvers.leverage.erm import LogisticRisk
from tests.pages import chart, outcome


@pytest.mark.parametrize("rare", [0, 5])
def test_scores_and_distortions_against_the_kept_rows_themselves(rare):
    result = outcome("leverage", rare=rare, tails=0.5)
    A, frame = result.points, result.oversamplings.index(4.0)
    scores = np.diag(A @ np.linalg.pinv(A))
    np.testing.assert_allclose(result.scores, scores, atol=1e-12)
    chances = np.minimum(1, 4 * np.log(len(A)) * scores)
    for kind, p in (("leverage", chances), ("uniform", np.full(len(A), chances.mean()))):
        B = (A / np.sqrt(p)[:, None])[result.kept[kind][frame]]
        ratios = np.linalg.eigvals(np.linalg.solve(A.T @ A, B.T @ B))
        assert result.distortions[kind][0, frame] == pytest.approx(np.abs(ratios - 1).max())


def test_estimates_track_the_exact_scores():
    result = outcome("leverage", view="scores", d=8, tails=0.75)
    A, last = data.regression(result.settings, result.settings.n).A, result.stages[-1]
    U = np.linalg.svd(np.vstack([A, np.sqrt(last.eta) * np.eye(8)]), full_matrices=False)[0]
    np.testing.assert_allclose(last.exact, (U[: len(last.exact)] ** 2).sum(axis=1))
    assert last.share_close > 0.7
    assert np.corrcoef(np.log([last.exact, last.estimates]))[0, 1] > 0.8


@pytest.mark.parametrize("name", CLASSICAL)
def test_rivals_solve_an_easy_problem(name):
    problem = data.regression(data.ShapeSettings(condition=10.0), 2048)
    *_, curve = rival(name, problem, 200, np.random.default_rng(0))
    assert curve.reached(TARGET)


def test_plain_cg_is_charged_a_pass_for_each_of_scipys_steps():
    problem, errors = data.regression(data.ShapeSettings(d=16, condition=10.0), 512), []
    A, curves = problem.A, plain_solvers(problem, TARGET)
    cg(
        A.T @ A,
        problem.y @ A,
        rtol=1e-9,
        callback=lambda x: errors.append(problem.relative_error(x)),
    )
    assert curves["cg"].cost(TARGET) == 512 * (2 + np.argmax(np.less_equal(errors, TARGET)))
    assert curves["direct"].cost(TARGET) == pytest.approx(512 * (1 + 16 / 4), rel=0.01)


def test_the_race_says_who_has_finished_at_each_frame():
    first, *_, last = chart("leverage", view="race", n=512, d=16).player.sentences
    assert "**none**" in first
    assert "finding its scores" in first
    assert last.startswith("**Direct** wins")


def test_logistic_reference_agrees_with_scipy():
    U = data.uneven_basis(300, 3, 1.0, 0)
    risk = LogisticRisk(np.sign(U[:, 0] + 0.01), 0.01)
    truth = optimize.minimize(
        lambda x: risk.terms(U @ x).sum(), np.zeros(3), jac="3-point", tol=1e-9
    )
    np.testing.assert_allclose(logistic.newton_margins(U, risk)[-1], U @ truth.x, atol=1e-4)
