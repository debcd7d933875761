"""Chowdhury, Yang and Drineas's algorithms and theorems, and the lesson's claims."""

import math
from dataclasses import replace

import numpy as np
import pytest

from sketchviz.lessons.wide_ridge import algorithm
from sketchviz.lessons.wide_ridge.setting import KINDS, Iterated, wide_problem
from sketchviz.theory import wide_ridge as theory
from tests.pages import lesson, outcome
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


def final_errors(result):
    return {kind: [path.solution[-1] for path in paths] for kind, paths in result.paths.items()}


def preset(label, **more):
    values = next(p.values for p in lesson("wide_ridge").presets if p.label == label)
    return outcome("wide_ridge", **values, **more)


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
            assert algorithm.solve(problem, "gaussian", 64, settings).diverged == (lowest < 0.5)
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


@pytest.mark.parametrize("seed", range(3))
def test_default_and_its_variations(seed):
    result = outcome("wide_ridge", seed=seed)
    errors = final_errors(result)
    assert result.paths["uniform"][0].diverged
    assert errors["ridge_leverage"] < errors["leverage"] < [0.1]
    assert final_errors(outcome("wide_ridge", seed=seed, scores="fast"))["ridge_leverage"] < [1e-3]
    assert max(final_errors(outcome("wide_ridge", seed=seed, rows="even")).values()) < [1e-3]
    assert all(path.diverged for [path] in preset("Too few columns", seed=seed).paths.values())
    mixed = final_errors(preset("Mix, don’t pick", seed=seed))
    assert max(mixed["srht"], mixed["sjlt"]) < [0.1]


def test_more_columns_and_less_freedom_help():
    by_size = final_errors(outcome("wide_ridge", view="size"))["ridge_leverage"]
    by_freedom = final_errors(outcome("wide_ridge", view="freedom"))["ridge_leverage"]
    assert by_size[-1] < 1e-4 * by_size[0]
    assert by_freedom[0] < 1e-4 * by_freedom[-1]


def test_scores_sum_to_the_rank_and_the_degrees_of_freedom():
    plain, ridge = outcome("wide_ridge", view="scores").scores.values()
    squares = 0.64 ** np.arange(1, 49)
    assert (plain.total, ridge.total) == pytest.approx((48, np.sum(squares / (squares + 0.01))))
    assert ridge.holders < plain.holders / 2
