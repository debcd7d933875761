"""Sections 2, 4 and 5 of Lacotte and Pilanci's adaptive paper, and the first lesson's claims."""

import math

import numpy as np
import pytest
from scipy import linalg, stats

import sketchviz
from sketchviz.lessons.sketches import critical, draws, rows
from sketchviz.problems.generate import generate
from sketchviz.sketches import SKETCHES
from sketchviz.theory import embedding_sizes as sizes
from tests.pages import chart, outcome
from tests.truth import random_problem, svd_solution


def true_error(A, SA, nu):
    ridge = nu**2 * np.eye(A.shape[1])
    return np.abs(linalg.eigvalsh(SA.T @ SA + ridge, A.T @ A + ridge) - 1).max()


@pytest.mark.parametrize("kind", SKETCHES)
def test_picture_shows_the_sketch_that_gave_the_fit(kind):
    result = outcome("sketches", view="picture", sketch=kind)
    a, y = (result.S @ result.points).T
    assert result.S.shape == (12, 64)
    assert result.sketched_slope == pytest.approx(a @ y / (a @ a))


@pytest.mark.parametrize("nu", [0.0, 0.1])
@pytest.mark.parametrize(
    "spectrum", [{"data": "generated"}, {"data": "drawn"}, {"data": "typed", "typed": "2 1 0.01"}]
)
def test_the_embedding_error_is_that_of_the_generalised_eigenvalues(nu, spectrum):
    settings = draws.Regularised(nu=nu, **spectrum)
    U = settings.basis("uneven")
    A = U * settings.spectrum()
    SA = sketchviz.apply_sketch("srht", A, 100, rng=np.random.default_rng(3))
    measured = draws.embedding_error("srht", U, settings.weights, 100, np.random.default_rng(3))
    assert measured == pytest.approx(true_error(A, SA, nu))


def test_only_uniform_sampling_and_countsketch_fail_and_only_on_uneven_rows():
    """With 64 rows that matter and 1,024 buckets, CountSketch has a collision 6 times in 7."""
    settings, rng = draws.Regularised(n=2048, d=64), np.random.default_rng(0)
    for unevenness, expected in ("even", set()), ("uneven", {"uniform", "countsketch"}):
        U, w = settings.basis(unevenness), settings.weights
        typical = {
            kind: np.median([draws.embedding_error(kind, U, w, 1024, rng, 4) for _ in range(9)])
            for kind in SKETCHES
        }
        assert {kind for kind in SKETCHES if typical[kind] > 0.8} == expected


@pytest.mark.parametrize("aimed", [False, True])
def test_the_rows_drawn_are_the_column_sampled_and_mixed(aimed):
    result = outcome("sketches", large=32, aimed=aimed)
    column, picked = result.column, result.picked[:16]
    weight = np.linalg.norm(column) / column[picked] if aimed else math.sqrt(rows.ROWS)
    np.testing.assert_allclose(result.sampled[0, rows.OPENING, :16], column[picked] * weight / 4)
    assert np.mean(result.lengths(result.sampled)[:, -1] ** 2) == pytest.approx(1, abs=0.08)
    mixed = 16 * result.lengths(result.mixed)[:, rows.OPENING] ** 2
    assert stats.kstest(mixed, stats.chi2(16).cdf).pvalue > 1e-3
    hits = len(set(picked) & set(np.flatnonzero(column > 0.5)))
    assert f"hit {hits} of the 32" in chart("sketches", large=32, aimed=aimed).sentence


def test_the_mean_square_behind_the_sjlt_size():
    """With ν = 0 and rows of equal leverage, the bound is nearly attained."""
    U, rng = generate(512, 6, np.ones(6)).U, np.random.default_rng(0)
    for nonzeros in 1, 4:
        sketched = (
            sketchviz.apply_sketch("sjlt", U, 50, rng, nonzeros=nonzeros) for _ in range(300)
        )
        mean = np.mean([np.sum((SU.T @ SU - np.eye(6)) ** 2) for SU in sketched])
        assert sizes.sjlt_size(math.sqrt(mean / 0.1), 6, 0.1) == pytest.approx(50, rel=0.07)


def test_critical_sizes_by_hand():
    assert sizes.gaussian_critical_size(9, 16 / math.e**8) == pytest.approx(11**2)
    by_hand = 16 * 8.0709 * (4.4721 + 9.5137) ** 2
    assert sizes.srht_critical_size(20, 4096, 0.1) == pytest.approx(by_hand, rel=1e-4)
    with pytest.raises(ValueError, match="failure"):
        sizes.gaussian_critical_size(9, 1.0)


@pytest.mark.parametrize(
    ("kind", "n"), [("gaussian", 256), ("srht", 1 << 15), ("countsketch", 4096)]
)
def test_proven_sizes_suffice(kind, n):
    problem = generate(n, 6, 0.3 ** np.arange(6), nu=0.3, rows="uneven")
    d_e, target = problem.effective_dimension, 0.9
    asked = {
        "gaussian": sizes.gaussian_size(target, d_e, 0.1),
        "srht": sizes.srht_size(target, d_e, n, 0.1),
        "countsketch": sizes.sjlt_size(target, d_e, 0.1),
    }[kind]
    for seed in range(10):
        SA = sketchviz.apply_sketch(kind, problem.A, math.ceil(asked), rng=seed)
        assert true_error(problem.A, SA, problem.nu) <= target


def test_measured_sizes_are_just_enough_and_below_the_proven_ones():
    result = outcome("sketches", view="critical")
    assert (result.measured < result.proven).all()
    m = round(result.measured[0, critical.TARGETS.index(0.5)])
    samples = np.random.default_rng(0).standard_normal((300, m, 16)) / math.sqrt(m)
    met = np.mean([true_error(np.eye(16), SU, 0.0) <= 0.5 for SU in samples])
    assert 0.75 < met < 0.97


def test_covariance_error_follows_its_own_dimension_within_the_bound():
    result = outcome("sketches", view="covariance")
    assert (result.errors <= result.bounds).all()
    assert result.dimensions == pytest.approx([96, 1 / (1 - 0.8**2)])
    equal, decaying = np.median(result.errors[:, -1], axis=0)
    assert equal == pytest.approx(2 * math.sqrt(96 / 2048) + 96 / 2048, rel=0.1)
    assert decaying < equal / 4


def test_mean_excess_of_the_real_sketch_and_solve():
    A, y = random_problem(120, 6)
    best = np.sum((A @ svd_solution(A, y) - y) ** 2)
    options = {"method": "sketch_and_solve", "sketch": "gaussian", "sketch_size": 24}
    answers = [sketchviz.solve(A, y, rng=seed, **options).x for seed in range(600)]
    excess = np.mean([np.sum((A @ x - y) ** 2) / best - 1 for x in answers])
    assert excess == pytest.approx(sizes.sketch_and_solve_excess(6, 24), rel=0.09)


def test_sketch_and_solve_stalls_and_iterating_does_not():
    result = outcome("sketches", view="stall", m=96)
    means = [16 / (m - 17) for m in result.sizes]
    np.testing.assert_allclose(result.excesses.mean(axis=0), means, rtol=0.3)
    for m, once, iterated in result.frames:
        assert 0.2 < once / (16 / (m - 17)) < 4
        assert iterated[-1] < 1e-7
    assert 96 in [frame.m for frame in result.frames]
