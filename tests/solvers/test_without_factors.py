"""Sparse matrices and operators, which are solved by their products alone."""

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, aslinearoperator, lsqr

from sketchviz import SketchedRidge, apply_sketch, solve
from sketchviz.matrices import DenseMatrix
from sketchviz.solvers.eigenvalue_bound import bound_smallest_eigenvalue
from tests.truth import random_problem, relative_error, svd_solution


def shortest(A, y, nu=0.0):
    return lsqr(A, y, nu, atol=1e-15, btol=1e-15, conlim=0, iter_lim=10**4)[0]


def one_hot(n, levels):
    rng = np.random.default_rng(0)
    factors = [sparse.eye_array(k, format="csr")[rng.integers(k, size=n)] for k in levels]
    return sparse.hstack(factors, format="csr")


@pytest.mark.parametrize("wide", [False, True])
@pytest.mark.parametrize("tol", [1e-10, 0])
@pytest.mark.parametrize("start", [False, True])
def test_one_hot_factors_get_the_shortest_solution_and_a_true_bound(wide, tol, start):
    A = one_hot(6000, (1500, 100, 7))
    A = A.T if wide else A
    y, x0 = np.random.default_rng(1).standard_normal(A.shape[0]), np.ones(A.shape[1])
    result, truth = solve(A, y, tol=tol, x0=x0 if start else None, rng=0), shortest(A, y)
    assert (result.method, result.converged) == ("cg", True)
    assert "minimum-norm" in result.message
    assert relative_error(A, 0, result.x, truth) <= result.error_bound <= max(tol, 1e-18)
    np.testing.assert_allclose(result.x, truth, atol=1e-3 if tol else 1e-10)


@pytest.mark.parametrize(("method", "nu"), [("auto", 0), ("cg", 0), ("auto", 1e-9)])
def test_a_large_wide_matrix_with_repeated_rows(method, nu):
    A = sparse.random_array((10_000, 30_000), density=3e-4, format="csr", rng=0)
    A, y = sparse.vstack([A, A[:100]]), np.random.default_rng(0).standard_normal(10_100)
    result = solve(A, y, nu, method=method, rng=0)
    assert result.converged
    np.testing.assert_allclose(result.x, shortest(A, y), atol=1e-3)


@pytest.mark.parametrize("shape", [(1_000_000, 2000), (2000, 1_000_000)])
def test_three_entries(shape):
    A = sparse.coo_array(([2.0, 4.0, 1.0], ([0, 5, 5], [3, 1, 1999])), shape=shape)
    y = np.random.default_rng(0).standard_normal(shape[0])
    truth = np.zeros(shape[1])
    truth[[3, 1, 1999]] = y[0] / 2, 4 * y[5] / 17, y[5] / 17
    result = solve(A, y)
    assert "minimum-norm" in result.message
    np.testing.assert_allclose(result.x, truth, atol=1e-12)
    model = SketchedRidge(0.0).fit(A, y)
    assert model.intercept_ == pytest.approx(np.delete(y, [0, 5]).mean())
    np.testing.assert_allclose(model.predict(A)[[0, 5]], y[[0, 5]])


@pytest.mark.parametrize("nu", [0.0, 1e-3])
@pytest.mark.parametrize("targets", [(), (3,)])
def test_columns_of_very_different_lengths_take_few_steps(nu, targets):
    A = sparse.random_array((20_000, 1500), density=0.004, rng=0) * np.geomspace(1, 1e4, 1500)
    Y = np.random.default_rng(0).standard_normal((20_000, *targets))
    result = solve(A, Y, nu, rng=0)
    truth = np.linalg.solve((A.T @ A).toarray() + nu**2 * np.eye(1500), A.T @ Y)
    assert (result.method, len(result.steps) < 60) == ("cg", True)
    for x, expected in zip(np.atleast_2d(result.x.T), np.atleast_2d(truth.T), strict=True):
        assert relative_error(A, nu, x, expected) <= result.error_bound <= 1e-12


@pytest.mark.parametrize("lowest", [0.3, 1e-3, 1e-6, 0.0])
def test_cg_bounds_a_lone_small_singular_value(lowest):
    for seed in range(10):
        rng = np.random.default_rng(seed)
        U, _, Vt = np.linalg.svd(rng.standard_normal((200, 60)), full_matrices=False)
        A = U * np.append(np.linspace(1, 0.5, 59), lowest) @ Vt
        found = bound_smallest_eigenvalue(DenseMatrix(A), np.ones(60), 0.0, 5000, rng)
        assert (found.null is not None) == (lowest == 0)
        assert 1 <= found.overestimate * (lowest or 0.5) ** 2 <= 200


@pytest.mark.parametrize("method", ["auto", "cg", "gd"])
@pytest.mark.parametrize("shape", [(300, 20), (20, 300)])
@pytest.mark.parametrize(("nu", "repeat"), [(0.0, False), (0.0, True), (0.1, False)])
def test_an_operator(method, shape, nu, repeat):
    A, y = random_problem(*shape, condition=5)
    if repeat:
        A[:, 1], A[1] = A[:, 0], 0
    operator = LinearOperator(shape, lambda v: A @ v, lambda u: u @ A)
    result, truth = solve(operator, y, nu, method=method, rng=0), svd_solution(A, y, nu)
    # The SVD's own answer is good to about 1e-28.
    assert relative_error(A, nu, result.x, truth) <= result.error_bound + 1e-27 <= 1e-12
    np.testing.assert_allclose(result.x, truth, atol=1e-4)


@pytest.mark.parametrize("nu", [0.0, 1e-9])
def test_an_operator_too_ill_conditioned_for_cg(nu):
    A, y = random_problem(400, 150, condition=1e8)
    result = solve(aslinearoperator(A), np.c_[y, -y], nu, rng=0)
    assert relative_error(A, nu, -result.x[:, 1], svd_solution(A, y, nu)) <= 1e-12


def test_what_an_operator_cannot_do_is_named():
    A, y = random_problem(30, 4)
    for options in ({"method": "pcg"}, {"method": "direct"}, {"sketch": "srht"}):
        with pytest.raises(TypeError, match="needs its rows"):
            solve(aslinearoperator(A), y, **options)
    with pytest.raises(TypeError, match="LinearOperator"):
        apply_sketch("uniform", aslinearoperator(A), 5)
    with pytest.raises(TypeError, match=r"^A needs rmatvec"):
        solve(LinearOperator(A.shape, lambda v: A @ v), y)
    with pytest.raises(ValueError, match=r"^A holds NaN"):
        solve(aslinearoperator(A * np.nan), y)
