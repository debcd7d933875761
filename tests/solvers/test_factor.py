import numpy as np
import pytest

from sketchviz.matrices import DenseMatrix
from sketchviz.solvers.factor import factorize
from sketchviz.solvers.inverses import PseudoInverse, Triangular, Woodbury
from sketchviz.solvers.preconditioner import Preconditioner
from tests.truth import random_problem, svd_solution


@pytest.mark.parametrize(
    ("m", "kind"), [(1, Woodbury), (19, Woodbury), (20, Triangular), (50, Triangular)]
)
@pytest.mark.parametrize("order", "CF")
def test_against_the_explicit_matrix(m, kind, order):
    B, y = random_problem(m, 20)
    factor = factorize(DenseMatrix(np.asarray(B, order=order)), 0.1, y[:, None])
    H_S, z = B.T @ B + 0.01 * np.eye(20), np.arange(20.0)
    assert isinstance(factor, kind)
    np.testing.assert_allclose(factor.solve(z), np.linalg.solve(H_S, z), rtol=1e-10)
    np.testing.assert_allclose(factor.solutions[:, 0], svd_solution(B, y, 0.1), atol=1e-12)
    freedom = Preconditioner(factor, m, 1.0, np.ones(20)).degrees_of_freedom
    assert freedom == pytest.approx(np.trace(np.linalg.solve(H_S, B.T @ B)))


def test_a_tiny_nu_avoids_woodbury():
    B, y = random_problem(10, 20)
    factor = factorize(DenseMatrix(B), 1e-9, y[:, None])
    assert isinstance(factor, Triangular)
    np.testing.assert_allclose(factor.solutions[:, 0], svd_solution(B, y, 1e-9), atol=1e-10)


def test_a_singular_matrix_gets_its_pseudo_inverse():
    B, _ = random_problem(30, 6, condition=3)
    B = np.column_stack([B, 10 * B[:, 0]])
    factor, z = factorize(DenseMatrix(B), 0.0), np.arange(7.0)
    assert isinstance(factor, PseudoInverse)
    np.testing.assert_allclose(factor.solve(z), np.linalg.pinv(B.T @ B, 1e-12) @ z, atol=1e-9)


@pytest.mark.parametrize("m", [150, 400])
@pytest.mark.parametrize("nu", [1e-2, 1e-3, 2e-4])
@pytest.mark.parametrize("uneven", [False, True])
def test_single_precision_stays_within_a_factor_of_two(m, nu, uneven):
    B, _ = random_problem(m, 200, condition=1e12)
    if uneven:
        _, sigma, Vt = np.linalg.svd(B, full_matrices=False)
        B = np.eye(m, sigma.size) * sigma @ Vt
    factor = factorize(DenseMatrix(B.astype(np.float32)), nu, single=True)
    H_S = B.T @ B + nu**2 * np.eye(200)
    ratios = np.linalg.eigvals(np.column_stack([factor.solve(column) for column in H_S])).real
    assert 0.5 < ratios.min() <= ratios.max() < 2
