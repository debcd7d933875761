"""Sections 2 to 4 of Lacotte and Pilanci, "Faster Least Squares Optimization": the closed forms."""

import numpy as np
import pytest
from scipy import integrate

from sketchviz import apply_sketch
from sketchviz.theory import fixed_sketch, rates
from sketchviz.theory.laws import Edges
from sketchviz.theory.refreshed import Moments, exact_moments

LAWS = {"gaussian": "marchenko_pastur", "haar": "orthogonal", "srht": "orthogonal"}


def inverse_traces(spectra):
    return np.column_stack([np.mean(spectra**-power, axis=1) for power in (1.0, 2.0)])


@pytest.mark.parametrize(
    ("kind", "reference"),
    [("gaussian", (1.513, 3.47)), ("haar", (1.440, 3.05)), ("srht", (1.437, 3.03))],
)
def test_inverse_moments_match_the_reference_values(kind, reference):
    rng = np.random.default_rng(0)
    U = np.linalg.qr(rng.standard_normal((1024, 50)))[0]
    sketches = np.array([apply_sketch(kind, U, 150, rng) for _ in range(100)])
    measured = inverse_traces(np.linalg.svd(sketches, compute_uv=False) ** 2).mean(axis=0)
    assert measured == pytest.approx(reference, rel=0.02)
    assert measured == pytest.approx(exact_moments(LAWS[kind], 1024, 50, 150), rel=0.02)


def test_published_formulas_match_the_reference_values():
    assert rates.inverse_moments(None, 1024, 50, 150) == pytest.approx((1.515, 3.49), rel=2e-3)
    limit = rates.inverse_moments("orthogonal", 1024, 50, 150)
    assert limit == pytest.approx((1.427, 2.95), rel=2e-3)
    assert exact_moments("orthogonal", 1024_000, 50_000, 150_000) == pytest.approx(limit, rel=1e-4)


def test_haar_moments_are_exact_at_small_sizes():
    n, d, m, draws = 40, 4, 20, 20_000
    frames = np.linalg.qr(np.random.default_rng(0).standard_normal((draws, n, d)))[0]
    traces = inverse_traces(n / m * np.linalg.svd(frames[:, :m], compute_uv=False) ** 2)
    mean, error = traces.mean(axis=0), traces.std(axis=0) / np.sqrt(draws)
    assert (abs(mean - exact_moments("orthogonal", n, d, m)) < 4 * error).all()
    assert (abs(mean - rates.inverse_moments("orthogonal", n, d, m)) > 20 * error).all()


def test_the_limit_step_for_haar_diverges_near_m_equal_d():
    limit = Moments(*rates.inverse_moments("orthogonal", 512, 32, 36))
    assert exact_moments("orthogonal", 512, 32, 36).rate(limit.best_step) > 1


def test_sizes_without_a_formula_are_refused():
    with pytest.raises(ValueError, match="at least d"):
        exact_moments(None, 100, 10, 13)
    with pytest.raises(ValueError, match="at most n"):
        exact_moments("orthogonal", 100, 10, 101)
    with pytest.raises(ValueError, match="must exceed d"):
        fixed_sketch.limit_error(None, 100, 10, 10, 0.5, 3)


@pytest.mark.parametrize(("step", "momentum"), [(0.4, 0.0), (0.3, 0.2), (0.9, 0.5), (0.1, 0.9)])
def test_root_radius_is_that_of_the_second_moments(step, momentum):
    """Against a sketch with two equally likely eigenvalues, where E[M ⊗ M] is a finite sum."""
    inverses = np.array([0.6, 2.5])
    updates = [np.array([[1 + momentum - step * z, -momentum], [1, 0]]) for z in inverses]
    radius = abs(np.linalg.eigvals(np.mean([np.kron(M, M) for M in updates], axis=0))).max()
    moments = Moments(inverses.mean(), np.mean(inverses**2))
    assert moments.momentum_rate(step, momentum) == pytest.approx(radius)


@pytest.mark.parametrize("m", [36, 48, 65, 128, 500])
@pytest.mark.parametrize("law", ["marchenko_pastur", "orthogonal"])
def test_theorem_4_4_no_momentum_beats_none(law, m):
    moments = exact_moments(law, 1024, 32, m)
    steps = moments.best_step * np.linspace(0, 4, 81)
    radii = moments.momentum_rate(steps, np.linspace(0, 1.2, 61)[:, None])
    assert np.unravel_index(radii.argmin(), radii.shape) == (0, 20)
    assert radii.min() == pytest.approx(1 - moments.first**2 / moments.second)


@pytest.mark.parametrize(("step", "momentum"), [(0.4, 0.0), (0.56, 0.25), (0.3, 0.6), (1.2, 0.1)])
def test_fixed_rate_is_the_spectral_radius(step, momentum):
    inverse, identity = np.diag(1 / np.linspace(0.3, 2.2, 6)), np.eye(6)
    top = [(1 + momentum) * identity - step * inverse, -momentum * identity]
    radius = abs(np.linalg.eigvals(np.block([top, [identity, 0 * identity]]))).max()
    assert fixed_sketch.momentum_rate(Edges(0.3, 2.2), step, momentum) == pytest.approx(radius**2)


def test_limit_error_is_the_marchenko_pastur_integral():
    def integrand(x):
        return (1 - 0.4 / x) ** 10 * np.sqrt((2.25 - x) * (x - 0.25)) / (2 * np.pi * 0.25 * x)

    truth = integrate.quad(integrand, 0.25, 2.25)[0]
    assert fixed_sketch.limit_error(None, 0, 25, 100, 0.4, 5)[-1] == pytest.approx(truth, rel=1e-6)


def test_limit_error_for_haar_has_the_published_moments():
    expected = Moments(*rates.inverse_moments("orthogonal", 512, 32, 128)).rate(0.5)
    assert fixed_sketch.limit_error("orthogonal", 512, 32, 128, 0.5, 1)[1] == pytest.approx(
        expected
    )


def test_theorem_3_4_best_step_and_rate():
    rho = 0.25
    best = fixed_sketch.best_step(fixed_sketch.limit_edges(None, 0, 25, 100))
    assert best == pytest.approx((1 - rho) ** 2 / (1 + rho))
    errors = fixed_sketch.limit_error(None, 0, 25, 100, best, 600)
    assert errors[-1] / errors[-2] == pytest.approx(4 * rho / (1 + rho) ** 2, rel=0.004)
    for other in (0.95 * best, 1.05 * best):
        ratios = (fixed_sketch.limit_error(None, 0, 25, 100, other, 600) / errors)[200::200]
        assert 1 < ratios[0] < ratios[1] / 10 < ratios[2] / 100
