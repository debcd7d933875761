"""Sketches that a user writes as a function, or adds to the package as a family."""

import numpy as np
import pytest
from scipy import sparse

from sketchviz import apply_sketch, solve, solve_in_subspace
from sketchviz.sketches import SKETCHES, family_of
from sketchviz.sketches.function import ExplicitSketch
from sketchviz.sketches.protocol import Family, oblivious
from sketchviz.theory.costs import sketch_flops
from tests.truth import random_problem, relative_error, svd_solution

A, y = random_problem(200, 8, condition=1e3)


def dense(m, n, rng):
    return rng.standard_normal((m, n)) / np.sqrt(m)


def hashed(m, n, rng):
    return sparse.coo_matrix((rng.choice([-1, 1], n), (rng.integers(m, size=n), range(n))), (m, n))


@pytest.mark.parametrize("function", [dense, hashed])
@pytest.mark.parametrize("store", [np.asarray, sparse.csr_array])
def test_the_functions_own_S_is_used(function, store):
    S = function(40, 200, np.random.default_rng(3))
    np.testing.assert_allclose(apply_sketch(function, store(A), 40, 3), S @ A, atol=1e-14)
    once = solve(
        store(A), y, 0.1, method="sketch_and_solve", sketch=function, sketch_size=40, rng=3
    )
    np.testing.assert_allclose(once.x, svd_solution(S @ A, S @ y, 0.1), rtol=1e-9)
    assert function.__name__ not in once.message
    assert family_of(function).label == function.__name__


@pytest.mark.parametrize(
    "method", ["auto", "pcg", "ihs", "adaptive_pcg", "fcg", "sketch_and_solve"]
)
@pytest.mark.parametrize("nu", [0.0, 0.01])
def test_the_bound_holds_at_any_scale(method, nu):
    uneven = np.geomspace(1e-6, 1e6, 200)
    scales = [0, 1e-200, 1e-45, 1e-8, 30, 1e8, 1e45, 1e200, uneven]
    for seed, scale in enumerate(2 * scales):
        B, b = (A, y) if seed < len(scales) else (A.T, y[:8])

        def scaled(m, n, rng, scale=scale):
            return scale * (dense(m, n, rng) if method != "ihs" else hashed(m, n, rng).toarray())

        result = solve(B, b, nu, method=method, sketch=scaled, tol=1e-8, max_iter=60, rng=seed)
        error = relative_error(B, nu, result.x, svd_solution(B, b, nu))
        assert error <= result.error_bound * (1 + 1e-14) + 1e-22, seed  # `error` is rounded too
        assert error <= 1e-8 or not result.converged, seed
        assert "scaled returned an S" in result.message, seed
        if method == "pcg" and nu == 0 and scale is not uneven:  # its steps ignore the scale
            assert result.converged, seed


def test_a_reused_array_does_not_change_earlier_draws():
    held = np.empty((40, 200))

    def reusing(m, n, rng):
        held[:] = dense(m, n, rng)
        return held

    draw = family_of(reusing).prepare(A, None, np.random.default_rng(3))
    first, _ = draw(40), draw(40)
    np.testing.assert_array_equal(first.apply(A), apply_sketch(dense, A, 40, 3))


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (lambda m, n: np.ones((n, m)), r"shape \(20, 200\); got \(200, 20\)"),
        (lambda m, n: np.ones(n), "2-dimensional"),
        (lambda m, n: np.full((m, n), np.nan), "NaN"),
        (lambda m, n: sparse.eye_array(m, n) * np.inf, "infinity"),
        (lambda m, n: 1j * np.ones((m, n)), "complex"),
        (lambda m, n: None, "returned None"),
        (lambda m, n: 1 / 0, "raised ZeroDivisionError"),
        (lambda m, n: next(iter([])), "raised StopIteration"),
    ],
)
def test_a_faulty_function_is_named(body, cause):
    def mine(m, n, rng):
        return body(m, n)

    for call in (
        lambda: apply_sketch(mine, A, 20),
        lambda: solve(A, y, sketch=mine, sketch_size=20),
    ):
        with pytest.raises((ValueError, TypeError), match=rf"^sketch mine\(m=20, n=200.*{cause}"):
            call()


def test_a_bad_entry_that_S_skips_is_refused():
    with pytest.raises(ValueError, match=r"^A holds NaN"):
        apply_sketch(lambda m, n, rng: sparse.eye_array(m, n), np.r_[A, [8 * [np.nan]]], 5)


def test_one_line_registers_a_family(monkeypatch):
    draw = oblivious(lambda n, m, rng: ExplicitSketch(dense(m, n, rng)))
    family = Family("New", draw, "Each row is new.", lambda n, d, m, nonzeros: 7.0 * n * d * m)
    monkeypatch.setitem(SKETCHES, "new", family)
    assert sketch_flops("new", 2, 3, 5, 1) == 210
    np.testing.assert_array_equal(apply_sketch("new", A, 9, 0), apply_sketch(dense, A, 9, 0))
    result = solve(A, y, method="pcg", sketch="new", rng=0)
    assert relative_error(A, 0, result.x, svd_solution(A, y)) <= 1e-12
    for sketch in ("new", dense):
        fit = solve_in_subspace(A, y, 0.01 / 200, 8, sketch=sketch, rng=0)
        np.testing.assert_allclose(fit.x, svd_solution(A, y, 0.1), atol=1e-9)
