"""Closed forms against reference values and against eigenvalues of explicit matrices."""

import numpy as np
import pytest
from scipy import integrate

from sketchviz import apply_sketch, effective_dimension
from sketchviz.lessons.common.embedding import eigenvalues
from sketchviz.problems.generate import generate
from sketchviz.theory import dimension, laws


def kolmogorov_distance(values, at, density):
    law = integrate.cumulative_trapezoid(density, at, initial=0)
    return np.abs(law - np.searchsorted(values, at) / values.size).max()


@pytest.fixture(scope="module")
def basis():
    return np.linalg.qr(np.random.default_rng(0).standard_normal((2048, 400)))[0]


@pytest.mark.parametrize(
    ("nu", "expected"), [(1e-1, 464.5), (1e-2, 918.3), (1e-3, 1377.6), (1e-4, 1837.0)]
)
def test_effective_dimension_reference(nu, expected):
    assert effective_dimension(0.995 ** np.arange(1, 7001), nu) == pytest.approx(expected, abs=0.05)


def test_effective_dimension_is_trace_over_norm():
    A = np.random.default_rng(0).standard_normal((30, 8))
    M = A.T @ A @ np.linalg.inv(A.T @ A + 49 * np.eye(8))
    sigma = np.linalg.svd(A, compute_uv=False)
    assert effective_dimension(sigma, 7) == pytest.approx(np.trace(M) / np.linalg.norm(M, 2))


def test_effective_dimension_at_the_edges():
    assert effective_dimension([3, 1, 0], 0) == 2
    assert effective_dimension([0, 0], 1) == 0
    assert effective_dimension([1e-200, 1e-200], 1) == 2
    for values, nu, named in [
        ([-1], 1, "singular_values"),
        ([np.nan], 1, "singular_values"),
        ([1], -1, "nu"),
    ]:
        with pytest.raises(ValueError, match=named):
            effective_dimension(values, nu)


def test_eigenvalues_are_those_of_the_explicit_matrix():
    problem = generate(80, 12, 0.6 ** np.arange(12), nu=0.1)
    S = apply_sketch("gaussian", np.eye(80), 7, rng=0)
    H, H_S = (B.T @ B + 0.01 * np.eye(12) for B in (problem.A, S @ problem.A))
    explicit = np.sort(np.linalg.eigvals(np.linalg.solve(H, H_S)).real)
    np.testing.assert_allclose(eigenvalues(S @ problem.U, problem.weights), explicit, atol=1e-10)


@pytest.mark.parametrize("kind", ["gaussian", "rademacher"])
def test_marchenko_pastur(basis, kind):
    values = eigenvalues(apply_sketch(kind, basis, 1000, rng=1))
    edges = laws.marchenko_pastur_edges(400, 1000)
    assert edges == pytest.approx((0.135, 2.665), abs=5e-4)
    at = np.linspace(*edges, 4000)
    assert kolmogorov_distance(values, at, laws.marchenko_pastur_density(at, 400, 1000)) < 0.02


@pytest.mark.parametrize("kind", ["haar", "srht"])
def test_orthogonal_law(basis, kind):
    values = eigenvalues(apply_sketch(kind, basis, 1000, rng=1))
    edges = laws.orthogonal_edges(2048, 400, 1000)
    assert edges == pytest.approx((0.198, 1.821), abs=5e-4)
    at = np.linspace(*edges, 4000)
    assert kolmogorov_distance(values, at, laws.orthogonal_density(at, 2048, 400, 1000)) < 0.02


def test_atoms_hold_the_mass_the_densities_lack(basis):
    at = np.linspace(0, 8, 200_001)
    assert np.trapezoid(laws.marchenko_pastur_density(at, 400, 200), at) == pytest.approx(
        0.5, abs=1e-3
    )
    stacked = np.isclose(
        eigenvalues(apply_sketch("srht", basis, 1848, rng=0)), 2048 / 1848, rtol=1e-9
    )
    spread = np.trapezoid(laws.orthogonal_density(at, 2048, 400, 1848), at)
    assert stacked.sum() == 200
    assert spread == pytest.approx(0.5, abs=1e-3)


@pytest.mark.parametrize("multiple", [0.65, 3])
def test_regularised_law(multiple):
    w = dimension.weights(0.98 ** np.arange(1, 601), 1e-2)
    m, blur = round(multiple * w.sum()), 4e-3
    values = eigenvalues(np.random.default_rng(0).standard_normal((m, 600)) / np.sqrt(m), w)
    at = np.arange(-0.3, 6, 0.003)
    smoothed = (blur / np.pi / ((at[:, None] - values) ** 2 + blur**2)).mean(axis=1)
    gap = integrate.cumulative_trapezoid(laws.regularised_density(at, w, m, blur) - smoothed, at)
    assert np.abs(gap).max() < 0.01
    lower, upper = laws.regularised_edges(w, m)
    assert values[0] == pytest.approx(lower, rel=0.2)
    assert values[-1] == pytest.approx(upper, rel=0.05)


def test_regularised_edges_reduce_to_marchenko_pastur():
    assert laws.regularised_edges(np.ones(100), 400) == pytest.approx((0.25, 2.25), abs=1e-6)
