"""`solve(method="leverage_acd")` on awkward input."""

import tracemalloc

import numpy as np
import pytest
from scipy import sparse

from sketchviz import solve
from sketchviz.kernels.warm import warm_kernels
from sketchviz.matrices import ShiftedMatrix, SparseMatrix
from tests.truth import qr_solution, random_problem, relative_error, svd_solution


def run(A, y, nu=0.0, **options):
    return solve(A, y, nu, method="leverage_acd", rng=0, **options)


def assert_solved(A, y, nu, result):
    assert (result.converged, result.method) == (True, "leverage_acd"), result.message
    assert relative_error(A, nu, result.x, svd_solution(A, y, nu)) <= 1e-12


@pytest.mark.parametrize("scale", [1e-14, 1.0, 1e14])
@pytest.mark.parametrize("shape", [(1, 1), (40, 1), (1, 40), (9, 9), (400, 8)])
@pytest.mark.parametrize("nu", [0.0, 0.1, 1e8])
def test_any_scale_and_shape(scale, shape, nu):
    A, y = random_problem(*shape)
    assert_solved(scale * A, y, scale * nu, run(scale * A, y, scale * nu))


@pytest.mark.parametrize("shape", [(200, 6), (6, 200)], ids=["tall", "wide"])
@pytest.mark.parametrize("copies", [0.0, 1.0], ids=["zero", "repeated"])
def test_lost_rank(shape, copies):
    A, y = random_problem(*shape)
    tall = A if len(A) > 6 else A.T
    tall[:, 0] = copies * tall[:, 1]
    assert_solved(A, y, 0.01, run(A, y, 0.01))
    result = run(A, y)
    assert result.method == "direct"
    np.testing.assert_allclose(result.x, svd_solution(A, y), atol=1e-9)


@pytest.mark.parametrize("span", [1e4, 3e7])
def test_timestamps_beside_ones(span):
    rng = np.random.default_rng(0)
    seconds, other = rng.uniform(0, span, 500), rng.standard_normal(500)
    A = np.column_stack([np.ones(500), 4e9 + seconds, other])
    y = 3 + seconds / span + other + 0.1 * rng.standard_normal(500)
    result = run(A, y)
    assert (result.converged, result.method) == (True, "leverage_acd"), result.message
    assert relative_error(A, 0.0, result.x, qr_solution(A, y)) <= 1e-12


def test_hopeless_conditioning_ends_honestly():
    A, y = random_problem(200, 20, condition=1e9)
    result = run(A, y, max_iter=10)
    assert not result.converged
    assert relative_error(A, 0.0, result.x, qr_solution(A, y)) <= result.error_bound


@pytest.mark.parametrize("centred", [False, True])
@pytest.mark.parametrize("shape", [(600, 15), (15, 600)], ids=["tall", "wide"])
def test_sparse_input(shape, centred):
    S = sparse.random_array(shape, density=0.2, rng=0, format="csr")
    means, y = centred * S.mean(axis=0), np.random.default_rng(0).standard_normal(shape[0])
    before = S.toarray()
    assert_solved(
        before - means,
        y,
        0.1,
        run(ShiftedMatrix(SparseMatrix(S), np.ones(shape[0]), means), y, 0.1),
    )
    np.testing.assert_array_equal(S.toarray(), before)


def test_large_sparse_matrix_stays_sparse():
    A = sparse.random_array((20_000, 4000), density=5e-4, rng=0, format="csr")
    y = np.random.default_rng(0).standard_normal(20_000)
    warm_kernels()
    tracemalloc.start()
    try:
        result = run(A, y, 1.0, tol=1e-8)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert result.converged
    assert peak < 20e6  # a dense A would take 640 MB
