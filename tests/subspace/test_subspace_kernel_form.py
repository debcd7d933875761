import numpy as np
import pytest
from numpy.testing import assert_allclose
from sklearn.kernel_ridge import KernelRidge
from sklearn.metrics.pairwise import rbf_kernel

from sketchviz.subspace import (
    ADAPTIVE_SUBSPACES,
    draw_subspace,
    gaussian_kernel,
    kernel_norm,
    kernel_recover,
    kernel_root,
    kernel_solution,
    recover,
    relative_error,
    residual_norm,
    smooth_program,
)
from sketchviz.theory.recovery import first_order_bound

POINTS = np.random.default_rng(0).uniform(-1, 1, (120, 2))
LABELS = np.sign(POINTS[:, 0] * POINTS[:, 1])
K = gaussian_kernel(POINTS, 2.0)


def test_kernel_and_its_solution_match_scikit_learn():
    assert_allclose(gaussian_kernel(POINTS[:5], 2.0, POINTS), rbf_kernel(POINTS[:5], POINTS, 2.0))
    model = KernelRidge(alpha=120 * 1e-3, kernel="rbf", gamma=2.0).fit(POINTS, LABELS)
    assert relative_error(kernel_solution(K, LABELS, 1e-3, "squared"), model.dual_coef_) < 1e-11


@pytest.mark.parametrize("kind", ADAPTIVE_SUBSPACES)
def test_sketching_the_kernel_is_adaptive_sketching_of_the_features(wide, kind):
    A, y = wide
    weights = kernel_recover(A @ A.T, y, 1e-3, 16, 0, kind=kind)
    expected = recover(smooth_program(A, y, 1e-3), draw_subspace(kind, A, 16, 0))
    assert relative_error(A.T @ weights.zero_order, expected.zero_order) < 1e-9
    assert relative_error(A.T @ weights.first_order, expected.first_order) < 1e-9


@pytest.mark.parametrize("m", [32, 48, 64])
def test_theorem_3_holds_in_the_kernel_norm(m):
    solution, root = kernel_solution(K, LABELS, 1e-3), kernel_root(K)
    estimates = kernel_recover(K, LABELS, 1e-3, m, 0)
    zero, first = (
        kernel_norm(K, weights - solution) / kernel_norm(K, solution)
        for weights in (estimates.zero_order, estimates.first_order)
    )
    residual = residual_norm(root, draw_subspace("adaptive", root, m, 0))
    assert first <= first_order_bound(residual, 1 / 480, 1e-3, zero)


def test_a_kernel_of_numerical_rank_below_m_is_solved_exactly():
    flat = gaussian_kernel(POINTS, 0.05)
    estimates = kernel_recover(flat, LABELS, 1e-3, 120, 0)
    assert len(estimates.coefficients) < 120
    assert relative_error(estimates.first_order, kernel_solution(flat, LABELS, 1e-3)) < 1e-10
