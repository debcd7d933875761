"""Sections 2, 4 and 5 of Lacotte and Pilanci's adaptive paper, and the first lesson's claims."""

import math

import numpy as np
import pytest
from scipy import linalg

import sketchviz
from sketchviz.lessons.common.tracing import trace
from sketchviz.lessons.sketches import critical, draws
from sketchviz.problems.generate import generate
from sketchviz.sketches import SKETCHES
from sketchviz.theory import embedding_sizes as sizes
from tests.pages import outcome
from tests.truth import random_problem, svd_solution


def true_distortion(A, SA, nu):
    ridge = nu**2 * np.eye(A.shape[1])
    return np.abs(linalg.eigvalsh(SA.T @ SA + ridge, A.T @ A + ridge) - 1).max()


@pytest.mark.parametrize("kind", SKETCHES)
def test_picture_shows_the_sketch_that_gave_the_fit(kind):
    result = outcome("sketches", sketch=kind)
    a, y = (result.S @ result.points).T
    assert result.S.shape == (12, 64)
    assert result.sketched_slope == pytest.approx(a @ y / (a @ a))


@pytest.mark.parametrize("nu", [0.0, 0.1])
def test_distortion_is_that_of_the_generalised_eigenvalues(nu):
    problem = draws.Regularised(nu=nu).problem("uneven")
    SA = sketchviz.apply_sketch("srht", problem.A, 100, rng=np.random.default_rng(3))
    measured = draws.distortion("srht", problem, 100, np.random.default_rng(3))
    assert measured == pytest.approx(true_distortion(problem.A, SA, nu))


@pytest.mark.parametrize("seed", range(3))
def test_only_uniform_sampling_fails_and_only_on_uneven_rows(seed):
    result = outcome("sketches", view="distortion", seed=seed)
    even, (gaussian, uniform, leverage) = np.median(result.distortions, axis=0)
    assert max(*even[:, -1], gaussian[-1], leverage[-1]) < 0.35
    assert uniform.min() > 0.99
    assert gaussian[-3] / gaussian[-1] == pytest.approx(2, rel=0.2)  # four times the rows


def test_critical_sizes_by_hand():
    assert sizes.gaussian_critical_size(9, 16 / math.e**8) == pytest.approx(11**2)
    by_hand = 16 * 8.0709 * (4.4721 + 9.5137) ** 2
    assert sizes.srht_critical_size(20, 4096, 0.1) == pytest.approx(by_hand, rel=1e-4)
    with pytest.raises(ValueError, match="failure"):
        sizes.gaussian_critical_size(9, 1.0)


@pytest.mark.parametrize(("kind", "n"), [("gaussian", 256), ("srht", 1 << 15)])
def test_proven_sizes_suffice(kind, n):
    problem = generate(n, 6, 0.3 ** np.arange(6), nu=0.3, rows="uneven")
    d_e, target = problem.effective_dimension, 0.9
    asked = {
        "gaussian": sizes.gaussian_size(target, d_e, 0.1),
        "srht": sizes.srht_size(target, d_e, n, 0.1),
    }[kind]
    for seed in range(10):
        SA = sketchviz.apply_sketch(kind, problem.A, math.ceil(asked), rng=seed)
        assert true_distortion(problem.A, SA, problem.nu) <= target


def test_measured_sizes_are_just_enough_and_below_the_proven_ones():
    result = outcome("sketches", view="critical")
    assert (result.measured < result.proven).all()
    m = round(result.measured[0, critical.TARGETS.index(0.5)])
    draws = np.random.default_rng(0).standard_normal((300, m, 16)) / math.sqrt(m)
    met = np.mean([true_distortion(np.eye(16), SU, 0.0) <= 0.5 for SU in draws])
    assert 0.75 < met < 0.97


def test_covariance_error_follows_its_own_dimension_within_the_bound():
    result = outcome("sketches", view="covariance")
    assert (result.errors <= result.bounds).all()
    assert result.dimensions == pytest.approx([96, 1 / (1 - 0.8**2)])
    equal, decaying = np.median(result.errors[:, -1], axis=0)
    assert equal == pytest.approx(2 * math.sqrt(96 / 2048) + 96 / 2048, rel=0.1)
    assert decaying < equal / 4


def test_mean_excess_of_the_real_sketch_and_solve():
    A, y = random_problem(120, 6)
    best = np.sum((A @ svd_solution(A, y) - y) ** 2)
    options = {"method": "sketch_and_solve", "sketch": "gaussian", "sketch_size": 24}
    answers = [sketchviz.solve(A, y, rng=seed, **options).x for seed in range(600)]
    excess = np.mean([np.sum((A @ x - y) ** 2) / best - 1 for x in answers])
    assert excess == pytest.approx(sizes.sketch_and_solve_excess(6, 24), rel=0.09)


@pytest.mark.parametrize("seed", range(3))
def test_solving_once_stalls_and_iterating_does_not(seed):
    result = outcome("sketches", view="stall", seed=seed)
    means = [16 / (m - 17) for m in result.sizes]
    np.testing.assert_allclose(result.excesses.mean(axis=0), means, rtol=0.3)
    assert 0.03 < result.once < 0.5
    assert result.iterated[:10].min() < 1e-6


@pytest.mark.parametrize("method", ["adaptive_ihs", "adaptive_pcg"])
@pytest.mark.parametrize(("kind", "n", "initial"), [("gaussian", 4096, 1), ("srht", 1 << 18, 4)])
def test_doubling_stays_within_theorem_4_1(method, kind, n, initial):
    problem, deviation = generate(n, 8, 0.4 ** np.arange(8), nu=0.01), 0.24
    d_e, target = problem.effective_dimension, math.sqrt(deviation)
    sufficient = {
        "gaussian": sizes.gaussian_size(target, d_e, 0.1),
        "srht": sizes.srht_size(target, d_e, n, 0.1),
    }[kind]
    limits = sizes.doubling_limits(sufficient, initial)
    assert limits.size < n  # or the solver's own clamp would enforce the bound
    options = {"sketch": kind, "sketch_size": initial, "deviation": deviation, "max_iter": 60}
    for seed in range(3):
        run = trace(problem, method, rng=seed, **options)
        assert run.reached()
        assert max(step.sketch_size for step in run.steps) <= limits.size
        assert 0 < sum(not step.accepted for step in run.steps) <= limits.doublings


@pytest.mark.parametrize("method", ["adaptive_ihs", "adaptive_pcg"])
def test_a_sufficient_sketch_is_never_doubled(method):
    problem = generate(2048, 8, 0.4 ** np.arange(8), nu=0.05)
    sufficient = sizes.gaussian_size(math.sqrt(0.24), problem.effective_dimension, 0.1)
    m = math.ceil(sufficient)
    assert sizes.doubling_limits(sufficient, m).doublings == 0
    run = trace(
        problem, method, sketch="gaussian", sketch_size=m, deviation=0.24, max_iter=60, rng=0
    )
    assert run.reached()
    assert {(step.sketch_size, step.accepted) for step in run.steps} == {(m, True)}
