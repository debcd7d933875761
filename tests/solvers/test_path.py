import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import aslinearoperator

from sketchviz import solve_path
from tests.truth import random_problem, relative_error, svd_solution

NUS = [0.1, 0.0, 1e-3, 50.0, 1e-9, 0.1, 1e300, 0.5, 1e-2]


@pytest.mark.parametrize("shape", [(300, 20), (20, 300)], ids=["tall", "wide"])
@pytest.mark.parametrize("store", [np.asarray, sparse.csr_array, aslinearoperator])
@pytest.mark.parametrize("tol", [1e-12, 0])
def test_one_true_result_for_each_nu_in_order(shape, store, tol):
    A, y = random_problem(*shape)
    for nu, result in zip(NUS, solve_path(store(A), y, NUS, tol=tol, rng=0), strict=True):
        assert result.converged
        if nu < 1e300:
            error = relative_error(A, nu, result.x, svd_solution(A, y, nu))
            assert error <= max(result.error_bound, 1e-26) <= max(tol, 1e-18)


@pytest.mark.parametrize("scale", [1.0, 1e-100])
def test_several_targets(scale):
    A, y = random_problem(200, 10)
    nus = np.geomspace(1, 1e-3, 4)
    results = solve_path(scale * A, scale * np.c_[y, 0 * y, y[::-1]], scale * nus)
    for nu, result in zip(nus, results, strict=True):
        truth = np.c_[svd_solution(A, y, nu), np.zeros(10), svd_solution(A, y[::-1], nu)]
        np.testing.assert_allclose(result.x, truth, atol=1e-8, strict=True)


@pytest.mark.parametrize("nus", [[], [1, -1], [np.nan], ["1"], [[1, 2]], None, [True]], ids=str)
def test_bad_nus_are_named(nus):
    with pytest.raises((TypeError, ValueError), match=r"^nus "):
        solve_path(np.eye(3), np.ones(3), nus)
