import numpy as np
import pytest

from sketchviz.lessons.common.problem import ProblemSettings, build
from sketchviz.problems.digits import digits, fourier_features
from sketchviz.problems.generate import generate
from sketchviz.problems.spectra import SPECTRA, singular_values
from tests.truth import relative_error, svd_solution


@pytest.mark.parametrize("spectrum", SPECTRA)
@pytest.mark.parametrize("rows", ["even", "uneven"])
@pytest.mark.parametrize("shape", [(150, 30), (30, 150), (30, 30)])
def test_the_svd_is_as_stated(spectrum, rows, shape):
    sigma = singular_values(spectrum, 30, rank=5)
    problem = generate(*shape, sigma, nu=0.05, rows=rows, seed=2)
    np.testing.assert_allclose(np.linalg.svd(problem.A, compute_uv=False), sigma, atol=1e-13)
    truth = svd_solution(problem.A, problem.y, 0.05)
    np.testing.assert_allclose(problem.solution, truth, atol=1e-11)
    x = np.ones(shape[1])
    assert problem.relative_error(x) == pytest.approx(relative_error(problem.A, 0.05, x, truth))


def test_rows_are_even_or_very_uneven():
    even, uneven = (
        np.square(generate(2000, 20, np.ones(20), rows=rows).U).sum(axis=1)
        for rows in ("even", "uneven")
    )
    assert even.max() < 0.04
    assert np.sort(uneven)[-40:].sum() > 0.9 * 20


def test_the_seed_decides_the_problem():
    first, again, other = (generate(20, 4, np.ones(4), seed=seed) for seed in (1, 1, 2))
    np.testing.assert_array_equal(first.y, again.y)
    assert not np.allclose(first.A, other.A)


@pytest.mark.parametrize("data", ["digits", "fourier"])
def test_real_data(data):
    problem = build(ProblemSettings(data=data, d=96))
    assert problem.A.shape == (1797, 64 if data == "digits" else 96)
    np.testing.assert_allclose(
        problem.solution, svd_solution(problem.A, problem.y, problem.nu), atol=1e-8
    )


def test_fourier_features_approximate_the_gaussian_kernel():
    from sklearn.metrics.pairwise import rbf_kernel

    points = digits()[0][:40]
    features = fourier_features(points, 20_000, 0.05, seed=0)
    assert np.abs(features @ features.T - rbf_kernel(points, gamma=0.05)).max() < 0.03
