"""The parts of leverage score sampling with coordinate descent, each against plain NumPy."""

from copy import deepcopy
from itertools import islice

import numpy as np
import pytest
from scipy import optimize, sparse

from sketchviz.kernels.coordinate import conjugate_slopes, coordinate_steps
from sketchviz.matrices import DenseMatrix
from sketchviz.solvers.leverage.constants import Constants
from sketchviz.solvers.leverage.erm import LogisticRisk, draw_terms, erm_steps
from sketchviz.solvers.leverage.inner import InnerSolver
from sketchviz.solvers.leverage.outer import outer_steps
from sketchviz.solvers.leverage.rows import Rows, Tally, sample
from sketchviz.solvers.leverage.scores import estimate_scores, shrinking_stages
from sketchviz.theory import leverage as theory
from tests.truth import relative_error, svd_solution


def uneven(n=3000, d=6, condition=30.0, seed=0):
    rng = np.random.default_rng(seed)
    A = (
        rng.standard_normal((n, d))
        * rng.lognormal(0, 1, (n, 1))
        * np.geomspace(1, 1 / condition, d)
    )
    return A @ np.linalg.qr(rng.standard_normal((d, d)))[0], rng


def exact_scores(A, eta=0.0):
    return np.einsum("ij,ji->i", A, np.linalg.solve(A.T @ A + eta * np.eye(A.shape[1]), A.T))


def least(A):
    return np.linalg.eigvalsh(A.T @ A)[0]


@pytest.mark.parametrize("steps", [1, 200, 8000], ids=["one", "some", "past_rescaling"])
@pytest.mark.parametrize("density", [1.0, 0.6])
@pytest.mark.parametrize("delta", [0.0, 0.1])
def test_kernel_follows_the_plain_recursion(steps, density, delta):
    rng = np.random.default_rng(0)
    C = rng.standard_normal((12, 4)) * (rng.random((12, 4)) < density)
    target, losses = rng.standard_normal(4), (rng.uniform(0.5, 2, 12), rng.normal(size=12), delta)
    L = (1 + 0.25 / delta if delta else 1) + (C**2).sum(axis=1)
    T = np.sqrt(L).sum()
    p, tau = np.sqrt(L) / T, 2 / (1 + np.sqrt(4 * T**2 + 1))
    eta, picks = 1 / (tau * T**2), rng.choice(12, steps, p=p)
    dual = rng.standard_normal((2, 12))
    (u, v), images = dual.copy(), dual @ C - target
    for i in picks:
        x = tau * v + (1 - tau) * u
        slope = (conjugate_slopes(x, *losses)[i] + C[i] @ (x @ C - target)) * (np.arange(12) == i)
        u, v = x - slope / L[i], (v + eta * x - eta / p[i] * slope) / (1 + eta)
    S = sparse.csr_array(C)
    layout = S.indptr.astype(np.intp), S.indices.astype(np.intp), S.data
    coordinate_steps(*layout, *losses, L, picks, dual, images)
    np.testing.assert_allclose(dual, [u, v], atol=1e-10)
    np.testing.assert_allclose(images, [u @ C - target, v @ C - target], atol=1e-10)


@pytest.mark.parametrize("delta", [1e-3, 0.1, 10.0])
def test_conjugate_slope_inverts_the_logistic_slope(delta):
    rng = np.random.default_rng(0)
    (margins, t), scales = rng.normal(0, 8, (2, 500)), rng.uniform(0.1, 3, 500)
    slopes = LogisticRisk(np.ones(500), delta).slopes
    u = scales * (slopes(margins + t / scales) - slopes(margins)) / (0.25 + delta)
    np.testing.assert_allclose(conjugate_slopes(u, scales, margins, delta), t, atol=1e-9)


@pytest.mark.parametrize("ridge", [0.0, 0.5])
def test_proximal_steps_converge_to_the_minimiser(ridge):
    B, rng = uneven(60)
    g, thorough = rng.standard_normal(6), Constants(proximal_steps=30, inner_accuracy=1e-14)
    inner = InnerSolver(sparse.csr_array(B), ridge, least(B) + ridge, Tally(), constants=thorough)
    truth = -np.linalg.solve(B.T @ B + ridge * np.eye(6), g)
    np.testing.assert_allclose(inner.finished(g, rng), truth, rtol=1e-5)


def test_step_limit_bounds_a_round():
    B, _ = uneven(60)
    inner = InnerSolver(sparse.csr_array(B), 0.0, 1e-30, Tally(), step_limit=500)
    assert inner.limited
    assert inner.round_steps <= 500 + 60 + 1


def test_sample_embeds_with_few_rows():
    A, rng = uneven(20_000)
    whitener = np.linalg.inv(np.linalg.cholesky(A.T @ A)).T
    for _ in range(10):
        B = sample(Rows(DenseMatrix(A)), exact_scores(A), 8.0, rng) @ whitener
        assert len(B) < 1.2 * 8 * 6 * np.log(20_000)
        assert np.abs(np.linalg.eigvalsh(B.T @ B) - 1).max() < 0.4


def test_outer_steps_solve_the_full_problem_from_one_sample():
    A, rng = uneven()
    y, rows = rng.standard_normal(len(A)), Rows(DenseMatrix(A))
    inner = InnerSolver(sample(rows, exact_scores(A), 4.0, rng), 0.0, least(A), rows.tally)
    x, _ = list(islice(filter(None, outer_steps(rows, 0.0, inner, -y @ A, rng)), 12))[-1]
    assert relative_error(A, 0.0, x, svd_solution(A, y)) < 1e-10
    assert rows.tally.in_passes == (1 + 12) * len(A)


@pytest.mark.parametrize("steps", [1, 12])
def test_a_probe_takes_two_passes_a_step(steps):
    A, rng = uneven(500)
    rows, ridge = Rows(DenseMatrix(A)), np.full(6, least(A))
    inner = InnerSolver(sparse.csr_array(A), ridge, least(A), Tally())
    twin = deepcopy(rng)
    scores, [fit] = estimate_scores(rows, ridge, inner, rng, Constants(probes=1, probe_steps=steps))
    assert rows.tally.in_passes == 2 * steps * len(A)
    np.testing.assert_allclose(scores, (A @ fit) ** 2, atol=1e-12)
    gradient = twin.standard_normal(500) @ A + np.sqrt(ridge) * twin.standard_normal(6)
    exact = -np.linalg.solve(A.T @ A + np.diag(ridge), gradient)
    assert relative_error(A, np.sqrt(least(A)), fit, exact) < 0.2**steps


def test_theorem_5_bounds_the_mean_round_and_theorem_4_every_round():
    A, rng = uneven(condition=300)
    rows, scores, lowest = Rows(DenseMatrix(A)), exact_scores(A), least(A)
    samples = [sparse.csr_array(A), *(sample(rows, scores, 1.0, rng) for _ in range(100))]
    whole, *sampled = (InnerSolver(B, 0.0, lowest, Tally()).round_steps for B in samples)
    assert 0.7 < whole / theory.unsampled_steps(rows.lengths, lowest) <= 1
    bound = theory.sampled_steps(rows.lengths, scores, lowest, np.log(len(A)))
    assert 0.7 < np.mean(sampled) / bound <= 1
    assert theory.sampled_steps(rows.lengths, scores, lowest) <= 6 + np.sqrt(
        6 * np.sum(A**2) / lowest
    )


def test_generous_constants_keep_the_papers_invariant():
    A, rng = uneven(condition=10)
    generous = Constants(oversampling=4, probes=150, probe_steps=3)
    rows = Rows(DenseMatrix(A))
    stages = list(shrinking_stages(rows, rng, least_eigenvalue=least(A), constants=generous))
    assert stages[-1].eta == least(A)
    for stage in stages:
        ratios = stage.overestimates / exact_scores(A, stage.eta)
        assert 1 <= ratios.min() <= ratios.max() <= 4


@pytest.mark.parametrize("seed", range(5))
def test_loop_finds_the_least_eigenvalue_unaided(seed):
    A, rng = uneven(condition=300, seed=seed)
    last = list(shrinking_stages(Rows(DenseMatrix(A)), rng))[-1]
    assert 0.1 < last.curvature / least(A) < 10
    assert 0.5 < np.median(last.overestimates / exact_scores(A)) < 4


def test_drawn_terms_are_unbiased():
    A, rng = uneven(50)
    totals, rows, scores = np.zeros(50), Rows(DenseMatrix(A)), exact_scores(A) + 0.1
    for _ in range(400):
        kept, weights = draw_terms(rows, scores, 100, rng)
        totals[kept] += weights / 400
    np.testing.assert_allclose(totals, 1, atol=0.25)


@pytest.mark.parametrize("sampled", [True, False])
def test_erm_agrees_with_scipy(sampled):
    A, rng = uneven(1000, condition=5)
    labels = np.sign(A @ rng.standard_normal(6) + rng.standard_normal(1000))

    def risk(x):
        return np.sum(np.logaddexp(0, -labels * (A @ x)) + 0.05 * (A @ x) ** 2)

    truth = optimize.minimize(risk, np.zeros(6), jac="3-point", tol=1e-10)
    sampling = (exact_scores(A), 200) if sampled else None
    steps = erm_steps(Rows(DenseMatrix(A)), LogisticRisk(labels, 0.1), least(A), sampling, rng)
    points = list(islice((x for x in steps if x is not None), 15))
    assert risk(points[0]) - truth.fun < (risk(np.zeros(6)) - truth.fun) / 2
    np.testing.assert_allclose(points[-1], truth.x, atol=1e-5)


def test_bad_input_is_named():
    with pytest.raises(ValueError, match="labels"):
        LogisticRisk(np.array([0.0, 1.0]), 0.1)
    with pytest.raises(ValueError, match="delta"):
        LogisticRisk(np.ones(2), 0.0)
    with pytest.raises(ValueError, match="shrink"):
        Constants(shrink=1.0)
    with pytest.raises(ValueError, match="curvature"):
        InnerSolver(sparse.csr_array(np.eye(2)), 0.0, 0.0, Tally())
