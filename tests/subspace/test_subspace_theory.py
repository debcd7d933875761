import numpy as np
import pytest

from sketchviz import subspace as sub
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


def test_table_1_rates():
    def fall(values, lam):
        return np.divide(*(recovery.typical_errors(values, m, 1.0, lam) for m in (200, 100)))

    j = np.arange(1.0, 20_000)
    assert fall(j**-2, 1e-4) == pytest.approx([2**-2, 2**-0.5], rel=0.03)
    assert fall(0.9 ** j[:999], 1e-2) == pytest.approx([0.9**50, 2**-0.5], rel=0.1)
    assert recovery.typical_errors(j**-2, 16, 1.0, 1e-4) is None


@pytest.mark.parametrize("m", [8, 64, 120])
def test_lemma_4_is_tight_within_a_factor_2(wide, spectrum, m):
    residual = sub.residual_norm(wide[0], sub.draw_subspace("oblivious", wide[0], m, 0))
    assert residual <= recovery.oblivious_residual(spectrum, m, 128) <= 2 * residual


def test_theorem_6_holds_once_m_is_large_enough(with_spectrum):
    values = np.array([4.0, 2.0])
    program = sub.smooth_program(*with_spectrum(values, 16, 1000), 0.01)
    mu, solution = program.loss.smoothness, sub.minimize(program)
    m = recovery.unbiased_size(values, 1000, mu, 0.01)
    weights = values**2 / (values**2 + 0.64)
    as_printed = np.sqrt(128 * np.log(2e4) * weights.sum() / weights[0] / m) * (1 + 0.8 / 2)
    bound = recovery.unbiased_bound(values, m, 1000, mu, 0.01, 2)
    assert bound == pytest.approx(as_printed, rel=1e-3)
    assert recovery.unbiased_bound(values, m - 1, 1000, mu, 0.01, 2) is None
    found = sub.recover(program, sub.draw_subspace("unbiased", program.A, m, 0))
    assert sub.relative_error(found.first_order, solution) <= bound


def test_lemma_2_on_a_box(wide, spectrum):
    def project(moves):  # 10 rows are free, and the others may only rise
        return np.where(np.arange(64) < 10, moves, np.maximum(moves, 0))

    moves = np.random.default_rng(0).standard_normal((2000, 64))
    width = recovery.cone_width(64, 10, unit_l1=False)
    assert np.linalg.norm(project(moves), axis=1).mean() == pytest.approx(width, rel=0.02)
    space = sub.draw_subspace("adaptive", wide[0], 16, 0)
    missed, moves = wide[0] - space.image @ space.basis.T, moves[:20]
    for _ in range(100):  # a power method inside the cone
        moves = project(moves @ missed @ missed.T)
        moves /= np.linalg.norm(moves, axis=1, keepdims=True)
    on_cone = np.linalg.norm(moves @ missed, axis=1).max()
    assert on_cone < sub.residual_norm(wide[0], space)
    assert on_cone <= recovery.cone_residual(spectrum, 16, 64, width) <= 5 * on_cone


def test_width_of_the_l1_cone():
    """The width is the mean distance of a Gaussian from the polar cone, which t·∂‖·‖₁ sweeps."""
    g, t = np.random.default_rng(0).standard_normal((200, 1, 128)), np.linspace(0, 4, 41)[:, None]
    gaps = np.where(np.arange(128) < 8, g - t, np.maximum(np.abs(g) - t, 0))
    width = np.linalg.norm(gaps, axis=2).min(axis=1).mean()
    assert width <= recovery.cone_width(128, 8, unit_l1=True) <= 1.5 * width
