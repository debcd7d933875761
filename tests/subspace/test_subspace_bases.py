import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from sketchviz.subspace import SUBSPACES, draw_subspace, residual_norm
from sketchviz.theory import recovery

WHITENED = [kind for kind in SUBSPACES if kind != "unbiased"]


@pytest.mark.parametrize("kind", WHITENED)
@pytest.mark.parametrize("shape", [(50, 70), (70, 50)])
def test_basis_is_orthonormal_and_residual_matches_svd(with_spectrum, spectrum, kind, shape):
    A, _ = with_spectrum(spectrum[:50], *shape)
    subspace = draw_subspace(kind, A, 20, 0).leading(12)
    Q = subspace.basis
    assert_allclose(Q.T @ Q, np.eye(12), atol=1e-14)
    assert_allclose(subspace.image, A @ Q, atol=1e-14)
    assert_allclose(residual_norm(A, subspace), np.linalg.norm(A.T - Q @ Q.T @ A.T, 2))
    assert_array_equal(Q, draw_subspace(kind, A, 20, 0).leading(12).basis)


def test_nystrom_spans_exactly_m_rows(wide):
    A, _ = wide
    subspace = draw_subspace("nystrom", A, 20, 0)
    missed = np.linalg.norm(A - subspace.image @ subspace.basis.T, axis=1)
    assert np.sum(missed < 1e-12) == 20


def test_leading_part_of_an_unbiased_subspace_is_unbiased():
    rng = np.random.default_rng(0)
    bases = [draw_subspace("unbiased", np.eye(8), 8, rng).leading(4).basis for _ in range(1000)]
    # A diagonal entry of the mean has standard deviation √(2/4000) = 0.022.
    assert_allclose(np.mean([Q @ Q.T for Q in bases], axis=0), np.eye(8), atol=0.1)


@pytest.mark.parametrize("kind", ["adaptive", "adaptive_srht"])
@pytest.mark.parametrize("m", [8, 16, 32])
def test_residual_lies_between_the_svd_and_the_spectral_residual(wide, spectrum, kind, m):
    for seed in range(5):
        residual = residual_norm(wide[0], draw_subspace(kind, wide[0], m, seed))
        assert spectrum[m] <= residual <= 2 * recovery.spectral_residual(spectrum, m // 2)
        assert residual <= recovery.gaussian_residual_bound(spectrum, m)


def test_power_iterations_cut_through_a_noise_floor(with_spectrum):
    values = np.exp(-0.3 * np.arange(64)) + 0.05
    A, _ = with_spectrum(values, 64, 128)
    residuals = [residual_norm(A, draw_subspace("adaptive", A, 16, 0, power=q)) for q in range(3)]
    assert residuals[0] > residuals[1] > residuals[2] >= values[16]
    assert all(residuals[q] <= recovery.power_residual(values, 8, q) for q in range(3))


def test_many_power_iterations_keep_the_small_directions(wide, spectrum):
    residual = residual_norm(wide[0], draw_subspace("adaptive", wide[0], 48, 0, power=20))
    assert residual == pytest.approx(spectrum[48], rel=0.01)
