"""Chowdhury, Yang and Drineas's algorithms and theorems, and the lesson's claims."""

import math
from dataclasses import replace

import numpy as np
import pytest

from sketchviz.lessons.wide_ridge import VIEWS, algorithm
from sketchviz.lessons.wide_ridge.setting import KINDS, Iterated, wide_problem
from sketchviz.theory import wide_ridge as theory
from tests.pages import chart, outcome
from tests.truth import svd_solution

SMALL = Iterated(n=12, d=256, rows="even", steps=5)


def printed_algorithm(A, b, lam, sketches):
    """Algorithm 1 line by line, with each S d×s. Yields the estimate after each step."""
    n, d = A.shape
    x, y, total = np.zeros(d), np.zeros(n), np.zeros(d)
    for S in sketches:
        b = b - lam * y - A @ x
        y = np.linalg.solve(A @ S @ S.T @ A.T + lam * np.eye(n), b)
        x = A.T @ y
        total = total + x
        yield total


def dense_sketches(problem, kind, m, settings):
    draw, identity = algorithm.sketches_drawn(problem, kind, settings), np.eye(settings.d)
    if settings.redrawn:
        return [draw(m).apply(identity).T for _ in range(settings.steps)]
    return [draw(m).apply(identity).T] * settings.steps


@pytest.mark.parametrize("redrawn", [False, True])
@pytest.mark.parametrize(
    ("kind", "scores", "m"),
    [
        *((kind, "exact", 96) for kind in KINDS),
        ("ridge_leverage", "fast", 96),
        ("srht", "exact", 10),
    ],
)
def test_ihs_with_step_one_is_algorithm_one(kind, scores, m, redrawn):
    settings = replace(SMALL, redrawn=redrawn, scores=scores)
    problem = wide_problem(settings)
    sketches = dense_sketches(problem, kind, m, settings)
    printed = list(printed_algorithm(problem.A, problem.y, problem.nu**2, sketches))
    run = algorithm.start(problem, kind, m, settings)
    np.testing.assert_allclose([run.x for _ in run], printed, rtol=1e-7, atol=1e-11)


def test_errors_are_the_papers_two_measures():
    problem = wide_problem(SMALL)
    A, y, lam = problem.A, problem.y, problem.nu**2
    best, path = svd_solution(A, y, problem.nu), algorithm.solve(problem, "uniform", 64, SMALL)
    *_, x = printed_algorithm(A, y, lam, dense_sketches(problem, "uniform", 64, SMALL))
    value, optimum = (np.sum((A @ v - y) ** 2) + lam * (v @ v) for v in (x, best))
    assert path.solution[-1] == pytest.approx(np.linalg.norm(x - best) / np.linalg.norm(best))
    assert path.objective[-1] == pytest.approx(value / optimum - 1, rel=1e-5)


def test_a_fixed_sketch_diverges_when_an_eigenvalue_is_below_a_half():
    seen = set()
    for seed in range(12):
        settings = replace(SMALL, seed=seed, steps=150)
        problem = wide_problem(settings)
        AS = problem.A @ dense_sketches(problem, "gaussian", 64, settings)[0]
        ridge = problem.nu**2 * np.eye(12)
        ratio = np.linalg.solve(problem.A @ problem.A.T + ridge, AS @ AS.T + ridge)
        lowest = np.linalg.eigvals(ratio).real.min()
        if abs(lowest - 0.5) > 0.02:
            assert algorithm.solve(problem, "gaussian", 64, settings).growing(150) == (lowest < 0.5)
            seen.add(bool(lowest < 0.5))
    assert seen == {False, True}


def test_conditions_against_an_svd():
    problem = wide_problem(SMALL)
    S = dense_sketches(problem, "leverage", 96, SMALL)[0]
    _, sigma, Vt = np.linalg.svd(problem.A, full_matrices=False)
    scale = np.diag(sigma / np.hypot(sigma, problem.nu))
    gram = Vt @ S @ S.T @ Vt.T
    printed = [np.linalg.norm(E, 2) for E in (gram - np.eye(12), scale @ gram @ scale - scale**2)]
    assert theory.conditions(S.T @ problem.V, problem.weights) == pytest.approx(printed)


@pytest.mark.parametrize("redrawn", [False, True])
@pytest.mark.parametrize("kind", ["leverage", "srht"])
def test_theorems_one_and_two_hold_wherever_they_are_drawn(kind, redrawn):
    result = outcome("wide_ridge", view="bounds", sketch=kind, redrawn=redrawn, n=16, steps=6)
    assert all(bound is not None for bound in result.frames[-1].bounds)
    for frame in result.frames:
        for side, limit, bound in zip(frame.conditions, theory.LIMITS, frame.bounds, strict=True):
            assert (bound is None) == (side >= limit)
            assert bound is None or (frame.path.solution[1:] <= bound).all()


@pytest.mark.parametrize(("kind", "condition"), [("leverage", 0), ("ridge_leverage", 1)])
def test_theorem_three_asks_for_enough_columns(kind, condition):
    settings = replace(SMALL, rows="uneven")
    problem = wide_problem(settings)
    m = math.ceil(theory.sample_size((12, problem.weights.sum())[condition], 0.3, 0.1))
    draw = algorithm.sketches_drawn(problem, kind, settings)
    sides = [theory.conditions(draw(m).apply(problem.V), problem.weights) for _ in range(50)]
    assert np.mean(np.array(sides)[:, condition] <= 0.3) >= 0.9


def test_mse_formulas_against_simulated_noise():
    problem, rng, noise = wide_problem(SMALL), np.random.default_rng(0), 0.1
    A, sigma, nu, truth = problem.A, problem.sigma, problem.nu, rng.standard_normal(12)
    x0, S = problem.V @ truth, dense_sketches(problem, "uniform", 24, SMALL)[0]
    Y = (A @ x0)[:, None] + noise * rng.standard_normal((12, 10_000))
    for AS, formula in [
        (A, theory.exact_mse(sigma, nu, truth, noise)),
        (A @ S, theory.one_step_mse(S.T @ problem.V, sigma, nu, truth, noise)),
    ]:
        X = A.T @ np.linalg.solve(AS @ AS.T + nu**2 * np.eye(12), Y)
        assert formula == pytest.approx(np.sum((X.T - x0) ** 2, axis=1).mean(), rel=0.02)


@pytest.mark.parametrize("nu", [0.1, 1.0])
def test_theorem_four_holds(nu):
    result = outcome("wide_ridge", view="mse", sketch="srht", nu=nu)
    covered = np.isfinite(result.bounds)
    assert covered.any()
    assert (result.ratios[:, covered] <= result.bounds[covered]).all()


@pytest.mark.parametrize("redrawn", [False, True])
def test_replayed_errors_are_those_of_the_printed_algorithm(redrawn):
    """On a run that the solver gives up, and whose errors are drawn as they are."""
    settings = replace(SMALL, rows="uneven", nu=0.01, redrawn=redrawn)
    problem = wide_problem(settings)
    assert algorithm.start(problem, "uniform", 16, settings).finish().status == "diverged"
    A, y, best = problem.A, problem.y, svd_solution(problem.A, problem.y, 0.01)
    points = list(printed_algorithm(A, y, 1e-4, dense_sketches(problem, "uniform", 16, settings)))
    lowest, *values = (np.sum((A @ x - y) ** 2) + 1e-4 * (x @ x) for x in (best, *points))
    path = algorithm.solve(problem, "uniform", 16, settings)
    distances = np.linalg.norm(points - best, axis=1) / np.linalg.norm(best)
    np.testing.assert_allclose(path.solution[1:], distances, rtol=1e-6)
    np.testing.assert_allclose(path.objective[1:], np.array(values) / lowest - 1, rtol=1e-6)


def test_the_first_trial_of_the_opening_view_is_the_solvers_run():
    values = {"n": 12, "d": 1024, "m": 128}
    frame, solved = (
        outcome("wide_ridge", **values).frames[0.1],
        outcome("wide_ridge", view="iterations", **values),
    )
    for kind, trials in frame.items():
        np.testing.assert_allclose(trials.errors[:, 0], solved.paths[kind].solution, rtol=1e-5)
        assert trials.draws.sum() == pytest.approx(128)


def test_a_small_error_that_grows_is_called_growing():
    stored = {"view": "iterations", "m": 512, "d": 8192, "seed": 6}
    assert "leverage is at 0.66 and **growing**" in chart("wide_ridge", **stored).sentence


def test_different_columns_are_counted_not_draws():
    result = outcome("wide_ridge", view="size", n=16, d=1024, steps=1)
    problem = wide_problem(result.settings)
    for kind, counts in result.distinct.items():
        used = [dense_sketches(problem, kind, m, result.settings)[0] for m in result.sizes]
        assert counts == [S.any(axis=1).sum() for S in used]


def test_cost_counts_the_steps_that_the_printed_algorithm_needs():
    n, d, m = 16, 1024, 512
    result = outcome("wide_ridge", view="cost", n=n, d=d)
    problem = wide_problem(result.settings)
    sketches = dense_sketches(problem, "sjlt", m, Iterated(d=d, steps=40))
    points = list(printed_algorithm(problem.A, problem.y, 1e-4, sketches))
    best = svd_solution(problem.A, problem.y, 0.01)
    steps = 1 + np.argmax(np.linalg.norm(points - best, axis=1) <= 1e-6 * np.linalg.norm(best))
    assert result.steps[-1] == steps
    operations = steps * 4 * n * d + m * n**2 + 2 * 4 * n * d
    assert result.sketched[-1] == pytest.approx(operations / (4 * n * d), rel=0.02)


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize(
    "spectrum",
    [{"data": "drawn", "n": 16}, *({"data": "typed", "typed": t} for t in ("2", "3 0.1 0"))],
)
def test_own_spectra_are_the_matrixs(view, spectrum):
    settings = VIEWS[view].settings_from({"d": 1024, **spectrum})
    sigma = np.linalg.svd(wide_problem(settings).A, compute_uv=False)
    np.testing.assert_allclose(sigma, settings.spectrum(), atol=1e-12)
    assert "undefined" not in chart("wide_ridge", view=view, d=1024, **spectrum).sentence


def test_scores_sum_to_the_rank_and_the_degrees_of_freedom():
    plain, ridge = outcome("wide_ridge", view="scores").scores.values()
    squares = 0.64 ** np.arange(1, 49)
    assert (plain.total, ridge.total) == pytest.approx((48, np.sum(squares / (squares + 0.01))))
    assert ridge.holders < plain.holders / 2
