import numpy as np
import pytest

from sketchviz.theory import recovery


def test_spectral_residual_matches_the_truncated_svd(wide, spectrum):
    U, s, Vt = np.linalg.svd(wide[0], full_matrices=False)
    tail = wide[0] - U[:, :9] * s[:9] @ Vt[:9]
    expected = np.linalg.norm(tail, 2) + np.linalg.norm(tail) / 3
    assert recovery.spectral_residual(spectrum[::-1], 9) == pytest.approx(expected)
    assert recovery.spectral_residual(spectrum, 64) == 0


def test_bounds_at_simple_values():
    assert recovery.first_order_bound(1.0, 1.0, 2.0) == 0.5
    assert recovery.first_order_bound(1.0, 1.0, 2.0, 0.1) == 0.05
    assert recovery.first_order_bound(1.0, 1.0, 2.0, 7.0) == 0.5
    assert recovery.refinement_bound(1.0, 1.0, 2.0, 3) == 0.125
    assert recovery.oblivious_first_order_floor(5, 10, 2.0, 0.5, 1.0) == 1 / 32
    assert recovery.nonsmooth_bound(2.0, 3.0, 6.0) == pytest.approx(6**0.5)
    assert recovery.gaussian_residual_bound(np.ones(8), 8) == 52
    assert recovery.power_residual(np.ones(8), 4, 1) == pytest.approx(2 ** (1 / 3))


def test_bounds_are_withheld_where_their_assumptions_fail(spectrum):
    assert recovery.first_order_bound(1.01, 1.0, 2.0) is None
    assert recovery.refinement_bound(1.01, 1.0, 2.0, 3) is None
    assert recovery.gaussian_residual_bound(spectrum, 3) is None
    assert recovery.gaussian_residual_bound(spectrum, 65) is None
    assert recovery.minimax_floor(spectrum, 0.1, 64, squared_bias=1.0) is None


def test_srht_bound_needs_tens_of_thousands_of_directions():
    # At n = 2²⁰ the lemma asks for about 74,000 at k = 2 and 79,000 at k = 3.
    assert recovery.srht_size(2, 2**20) == pytest.approx(74_000, rel=0.01)
    assert recovery.srht_size(3, 2**20) == pytest.approx(79_000, rel=0.01)


@pytest.mark.parametrize("noise", [1e-9, 0.01, 1.0, 100.0])
def test_statistical_dimension_is_the_first_crossing(spectrum, noise):
    crossings = (k for k in range(1, 64) if noise**2 * k / 64 >= spectrum[k] ** 2)
    assert recovery.statistical_dimension(spectrum, noise, 64) == next(crossings, 64)
