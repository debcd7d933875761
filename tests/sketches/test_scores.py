"""Leverage scores against an SVD, and sampling against its definition."""

import numpy as np
import pytest
from scipy import sparse

from sketchviz.matrices import as_matrix
from sketchviz.problems.generate import generate
from sketchviz.sketches.sampling import sampler
from sketchviz.sketches.scores import leverage_scores


def svd_scores(A, nu):
    U, sigma, _ = np.linalg.svd(A, full_matrices=False)
    kept = sigma > 1e-12 * sigma[0]
    return U[:, kept] ** 2 @ (sigma[kept] ** 2 / (sigma[kept] ** 2 + nu**2))


def scores(A, nu, method="exact", seed=0):
    return leverage_scores(as_matrix("A", A), nu, method, np.random.default_rng(seed))


def matrix(n, d, rows):
    return generate(n, d, 0.9 ** np.arange(min(n, d)), rows=rows).A


@pytest.mark.parametrize("store", [np.asarray, np.asfortranarray, sparse.csr_array])
@pytest.mark.parametrize("shape", [(300, 20), (20, 20), (12, 40), (50, 1)])
@pytest.mark.parametrize("nu", [0.0, 0.3])
def test_exact_scores(store, shape, nu):
    A = matrix(*shape, "uneven")
    np.testing.assert_allclose(scores(store(A), nu), svd_scores(A, nu), rtol=1e-6, atol=1e-20)


@pytest.mark.parametrize("nu", [0.0, 0.3])
def test_dependent_and_empty_columns_add_nothing(nu):
    A = matrix(300, 8, "even")
    A = np.column_stack([A, A[:, 0] - A[:, 1], np.zeros(300)])
    np.testing.assert_allclose(scores(A, nu), svd_scores(A, nu), rtol=1e-9)


def test_plain_scores_ignore_the_units_of_columns():
    A = matrix(300, 8, "even")
    np.testing.assert_allclose(scores(A * np.logspace(-12, 12, 8), 0.0), svd_scores(A, 0.0))


@pytest.mark.parametrize("rows", ["even", "uneven"])
@pytest.mark.parametrize("d", [10, 100])
@pytest.mark.parametrize("nu", [0.0, 0.1])
def test_fast_scores_are_within_a_modest_factor(rows, d, nu):
    A = matrix(3000, d, rows)
    truth = svd_scores(A, nu)
    for seed in range(3):
        ratios = scores(A, nu, "fast", seed) / truth
        assert 1 / 4 < ratios.min() < ratios.max() < 4


def test_sampler_is_algorithm_two():
    chances, m = np.array([0.5, 0.3, 0.2, 0.0]), 20_000
    S = sampler(7 * chances, np.random.default_rng(0))(m).apply(np.eye(4))
    assert (np.count_nonzero(S, axis=1) == 1).all()
    np.testing.assert_allclose(S.sum(axis=1), (m * chances[S.argmax(axis=1)]) ** -0.5)
    np.testing.assert_allclose(np.count_nonzero(S, axis=0) / m, chances, atol=0.015)


@pytest.mark.parametrize("method", ["exact", "fast"])
def test_a_zero_matrix_is_sampled_uniformly(method):
    found = scores(np.zeros((40, 2)), 0.0, method)
    assert not found.any()
    S = sampler(found, np.random.default_rng(0))(10).apply(np.eye(40))
    np.testing.assert_allclose(S.sum(axis=1), 2.0)
