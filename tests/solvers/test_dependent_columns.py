"""Columns that depend on one another only through the intercept, and some that only seem to."""

import numpy as np
import pytest
from scipy import sparse

from sketchviz import SketchedRidge, solve
from sketchviz.problems.centring import centred
from tests.solvers.test_reference_data import digits, nist_problem


def temperatures(rng, n):
    """The columns as stored, and as they are once centred in exact arithmetic, but for a shift."""
    tenths = rng.integers(0, 30, n) / 10
    return np.c_[36 + tenths, np.round(309.15 + tenths, 2)], np.c_[tenths, tenths]


def printed(rng, n):
    spread = rng.standard_normal(n)
    exact = np.c_[spread, 1.8 * spread]
    return np.char.mod("%.15g", exact + np.array([100, 1e4])).astype(float), exact


def durations(rng, n):
    start, duration = rng.uniform(0, 1e4, n), rng.uniform(0, 100, n)
    exact = np.c_[start, start + duration, duration]
    return exact + np.array([1.7e9, 1.7e9, 0]), exact


def shares(rng, n):
    parts = 1 + 1e-3 * rng.random((n, 4))
    stored = parts / parts.sum(axis=1, keepdims=True)
    return stored, np.c_[stored[:, :3] - 0.25, (0.25 - stored[:, :3]).sum(axis=1)]


def shortest(exact, y, weights, standardise):
    roots = np.sqrt(weights)
    B = roots[:, None] * (exact - weights @ exact / weights.sum())
    units = np.linalg.norm(B, axis=0) if standardise else 1.0
    return np.linalg.pinv(B / units, 1e-11) @ (roots * y) / units


KINDS = [temperatures, printed, durations, shares]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("store", [np.asarray, sparse.csr_array])
@pytest.mark.parametrize("standardise", [False, True])
@pytest.mark.parametrize("method", ["auto", "pcg", "cg"])
def test_the_shortest_slopes(kind, store, standardise, method):
    for seed in range(12):
        rng, n = np.random.default_rng(seed), (8, 60, 1500)[seed % 3]
        (A, exact), other = kind(rng, n), rng.standard_normal((n, 1))
        y = exact[:, 0] / exact[:, 0].std() + other[:, 0] + rng.standard_normal(n)
        weights = rng.uniform(0.1, 9, n) if seed % 2 else None
        problem = centred(store(np.c_[A, other]), y, standardise=standardise, weights=weights)
        result = solve(problem.A, problem.y, method=method, tol=0, rng=seed)
        assert result.converged
        assert "minimum-norm" in result.message
        truth = shortest(np.c_[exact, other], y, weights if seed % 2 else np.ones(n), standardise)
        np.testing.assert_allclose(problem.coefficients(result.x)[0], truth, rtol=1e-5)


@pytest.mark.parametrize(("n", "pairs"), [(5, 3), (30_000, 4)], ids=["wide", "large"])
def test_other_shapes(n, pairs):
    rng = np.random.default_rng(0)
    A, exact = np.concatenate([temperatures(rng, n) for _ in range(pairs)], axis=2)
    Y = rng.standard_normal((n, 2))
    model = SketchedRidge(0.0, random_state=0).fit(A, Y)
    truth = [shortest(exact, y, np.ones(n), False) for y in Y.T]
    np.testing.assert_allclose(model.coef_, truth, rtol=1e-7)


def test_beside_many_sparse_columns():
    rng = np.random.default_rng(0)
    (A, exact), rest = durations(rng, 3000), sparse.random_array((3000, 900), density=0.01, rng=0)
    y = exact[:, 2] + rng.standard_normal(3000)
    model = SketchedRidge(0.0, random_state=0).fit(sparse.hstack([A, rest]), y)
    truth = shortest(np.c_[exact, rest.toarray()], y, np.ones(3000), False)
    np.testing.assert_allclose(model.coef_, truth, atol=1e-5)


def test_a_large_unrelated_slope_is_not_traded_against_them():
    rng = np.random.default_rng(0)
    (A, exact), tiny = temperatures(rng, 50), rng.standard_normal(50)
    model = SketchedRidge(0.0).fit(np.c_[A, 1e-7 * tiny], 2 * exact[:, 0] + tiny)
    np.testing.assert_allclose(model.coef_, [1, 1, 1e7], rtol=1e-2)


@pytest.mark.parametrize("standardise", [False, True])
def test_a_column_that_is_constant_but_for_rounding(standardise):
    x = np.random.default_rng(0).random(40)
    problem = centred(np.c_[x, (x + 0.3) - x], np.sin(x), standardise=standardise)
    slopes = problem.coefficients(solve(problem.A, problem.y, tol=0).x)[0]
    np.testing.assert_allclose(slopes, [np.polyfit(x, np.sin(x), 1)[0], 0], atol=1e-12)


@pytest.mark.parametrize(("offset", "tick"), [(1.7e9, 2**-10), (1.7e15, 1), (1.7e18, 1024)])
@pytest.mark.parametrize("store", [np.asarray, sparse.csr_array])
def test_independent_timestamps_keep_their_digits(offset, tick, store):
    ticks = np.random.default_rng(0).integers(0, 1000, (5000, 2))
    model = SketchedRidge(0.0).fit(store(offset + tick * ticks), ticks @ [2.0, -3.0])
    np.testing.assert_allclose(model.coef_ * tick, [2, -3], rtol=1e-12)


@pytest.mark.parametrize(
    ("name", "least"), [("Norris", 11), ("Longley", 11), ("Filip", 7), ("Wampler4", 7)]
)
def test_nist_with_an_intercept(reference_data, name, least):
    A, y, certified = nist_problem(reference_data / "nist" / f"{name}.dat")
    model = SketchedRidge(0.0, tol=0).fit(A[:, 1:], y)
    assert digits(np.append(model.intercept_, model.coef_), certified) >= least
