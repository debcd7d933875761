"""Faults that users of other solvers have met, each tried on every method."""

from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from scipy import linalg, sparse

from sketchviz import solve
from sketchviz.solvers.methods import METHODS
from tests.truth import backward_error, qr_solution, random_problem, relative_error, svd_solution

ALL = ["auto", *METHODS]
ITERATIVE = [name for name in ALL if name != "sketch_and_solve"]
SKETCHED = [name for name in ITERATIVE if name != "auto" and METHODS[name].sketching != "none"]
both_shapes = pytest.mark.parametrize("shape", [(200, 8), (8, 200)], ids=["tall", "wide"])


@pytest.mark.parametrize("method", ALL)
@pytest.mark.parametrize("nu", [0.0, 0.5])
@both_shapes
def test_nothing_to_solve(method, nu, shape):
    A, y = random_problem(*shape)
    for matrix, target in ((A, 0 * y), (0 * A, y), (sparse.csr_array(shape), y)):
        result = solve(matrix, target, nu, method=method, x0=np.ones(shape[1]))
        np.testing.assert_array_equal(result.x, np.zeros(shape[1]))
        assert result.converged


@pytest.mark.parametrize("method", ALL)
@pytest.mark.parametrize("nu", [0.0, 0.5])
@both_shapes
def test_exact_start_and_no_iterations(method, nu, shape):
    A, y = random_problem(*shape, condition=5)
    truth = svd_solution(A, y, nu)
    for limit in (None, 0):
        if nu == 0 and shape[0] < shape[1]:
            break  # only solving can tell whether x0 is the shortest solution
        kept = solve(A, y, nu, method=method, x0=truth, max_iter=limit, rng=0)
        assert kept.converged
        assert not kept.steps
        np.testing.assert_array_equal(kept.x, truth)
    idle = solve(A, y, nu, method=method, max_iter=0)
    assert (idle.status, idle.steps, idle.x.tolist()) == ("max_iter", [], [0] * shape[1])


@pytest.mark.parametrize("method", ITERATIVE)
@both_shapes
def test_the_start_does_not_move_the_minimiser(method, shape):
    A, y = random_problem(*shape)
    for x0 in (None, np.ones(shape[1])):
        result = solve(A, y, 3.0, method=method, x0=x0, rng=0)
        assert relative_error(A, 3.0, result.x, svd_solution(A, y, 3.0)) <= 1e-12


@pytest.mark.parametrize("method", ALL)
@pytest.mark.parametrize("scale", [1e-14, 1e14, 1e-200, 1e200])
@pytest.mark.parametrize("nu", [0.0, 0.2])
@both_shapes
def test_scale_does_not_matter(method, scale, nu, shape):
    A, y = random_problem(*shape, condition=5)
    plain = solve(A, y, nu, method=method, rng=0)
    scaled = solve(scale * A, scale * y, scale * nu, method=method, rng=0)
    assert scaled.status == plain.status
    np.testing.assert_allclose(scaled.x, plain.x, atol=1e-5)


@pytest.mark.parametrize("method", ALL)
@pytest.mark.parametrize("fault", ["repeated", "zero", "scaled", "repeated rows"])
@pytest.mark.parametrize("start", [0, 1])
def test_rank_deficiency_gives_the_minimum_norm(method, fault, start):
    A, y = random_problem(200, 8, condition=5)
    A[:, 3] = {"zero": 0, "scaled": 1e3 * A[:, 0]}.get(fault, A[:, 0])
    if fault == "repeated rows":
        A, y = A.T, y[:8]
    result = solve(A, y, method=method, x0=np.ones(A.shape[1]) if start else None, rng=0)
    np.testing.assert_allclose(result.x, np.linalg.pinv(A, 1e-12) @ y, atol=1e-9)
    assert result.converged
    assert result.method == "direct"
    assert "minimum-norm" in result.message


@pytest.mark.parametrize("method", ITERATIVE)
def test_underdetermined_gives_the_minimum_norm(method):
    A, y = random_problem(4, 12, condition=5)
    shortest = np.linalg.pinv(A) @ y
    longer = shortest + (np.eye(12) - np.linalg.pinv(A) @ A)[0]
    for x0 in (None, np.ones(12), longer):
        result = solve(A, y, method=method, x0=x0, rng=0)
        assert result.converged
        np.testing.assert_allclose(result.x, shortest, atol=1e-5)


@pytest.mark.parametrize("method", ITERATIVE)
@pytest.mark.parametrize("spacing", [1, 3600])
def test_timestamps_with_an_intercept(method, spacing):
    elapsed = spacing * np.arange(500.0)
    y = 7 + 0.25 / spacing * elapsed + np.random.default_rng(0).standard_normal(500)
    result = solve(np.column_stack([np.ones(500), 4e9 + elapsed]), y, method=method, rng=0)
    if method == "gd":  # no step size copes with this condition number, and it must say so
        assert result.status == "max_iter"
        return
    assert result.converged, result.message
    assert result.x[1] == pytest.approx(np.polyfit(elapsed, y, 1)[0], rel=1e-5)


@pytest.mark.parametrize("method", ALL)
@both_shapes
def test_an_unreachable_tolerance(method, shape):
    A, y = random_problem(*shape, condition=1e8)
    result = solve(A, y, method=method, tol=1e-40, rng=0)
    if shape[0] < shape[1]:
        # Here the bound is tight, and an SVD has only eight digits. Ax* = y gives the exact error.
        exact = np.vectorize(Fraction)
        error = sum((exact(A) @ exact(result.x) - exact(y)) ** 2) / sum(exact(y) ** 2)
    else:
        error = relative_error(A, 0.0, result.x, svd_solution(A, y))
    assert error <= result.error_bound
    assert result.status != "converged"
    if method in ("auto", "direct", *SKETCHED) and method != "leverage_acd":
        assert result.status == "rounding_level"


@pytest.mark.parametrize("method", SKETCHED)
def test_oversized_and_undersized_sketches(method):
    A, y = random_problem(100, 20)
    for size, word in ((500, "clamped"), (5, "raised")):
        result = solve(A, y, method=method, sketch_size=size, rng=0)
        assert word in result.message
        assert max(step.sketch_size for step in result.steps) <= 100
        assert result.converged or size == 5


def test_doubling_stops_at_n():
    A, y = random_problem(100, 60)
    result = solve(A, y, 1e-3, method="adaptive_pcg", rng=0)
    assert result.converged
    assert result.steps[-1].sketch_size == 100
    assert "clamped" in result.message


def test_a_sketch_that_loses_rank_is_recovered():
    A, y = random_problem(400, 5)
    A[1:, 0] = 0  # sampling all but surely misses the one row that holds this column
    result = solve(A, y, method="pcg", sketch="uniform", sketch_size=10, rng=0)
    assert "lost rank" in result.message
    assert relative_error(A, 0.0, result.x, svd_solution(A, y)) <= 1e-12


@pytest.mark.parametrize("seed", range(5))
def test_forward_error_matches_householder(seed):
    rng = np.random.default_rng(seed)
    U, V = (
        np.linalg.qr(rng.standard_normal((4000, 51)))[0],
        np.linalg.qr(rng.standard_normal((50, 50)))[0],
    )
    A, x = U[:, :50] * np.logspace(0, -10, 50) @ V.T, rng.standard_normal(50)
    x /= np.linalg.norm(x)
    y = A @ x + 1e-10 * U[:, 50]
    ours = solve(A, y, method="pcg", tol=0, rng=seed)
    assert ours.converged
    assert np.linalg.norm(ours.x - x) <= 10 * np.linalg.norm(qr_solution(A, y) - x)


@pytest.mark.parametrize("method", ["auto", "pcg", "adaptive_pcg"])
@pytest.mark.parametrize("condition", [1e4, 1e8, 1e12])
def test_backward_error_matches_householder(method, condition):
    for seed in range(6):
        rng = np.random.default_rng(seed)
        U, _, Vt = np.linalg.svd(rng.standard_normal((4000, 51)), full_matrices=False)
        sigma, Vt = np.geomspace(1, 1 / condition, 50), np.linalg.qr(Vt[:50, :50])[0]
        A = U[:, :50] * sigma @ Vt
        y = A @ rng.standard_normal(50) / 7 + 0.1 * U[:, 50]
        result = solve(A, y, method=method, tol=0, rng=seed)
        assert result.converged
        assert backward_error(A, y, result.x) <= 10 * backward_error(A, y, qr_solution(A, y))


GOOD = {"A": np.eye(3, 2), "y": np.ones(3)}


@pytest.mark.parametrize("method", ["auto", "cg", "pcg"])
@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(("A", np.full((3, 2), bad)) for bad in (np.nan, np.inf, 1j, "a")),
        *(("y", np.full(3, bad)) for bad in (np.nan, -np.inf, 1j)),
        ("A", sparse.csr_array(np.full((3, 2), np.nan))),
        ("A", sparse.csr_array(np.full((3, 2), 1j))),
        ("A", pd.DataFrame({"a": [1, 2, 3], "b": ["4", "5", "6"]})),
        ("A", pd.DataFrame({"a": [1.0, 2, 3], "b": pd.array([1, None, 3], dtype="Int64")})),
        ("A", np.ma.masked_equal(np.eye(3, 2), 0)),
        ("A", [[1, 2], [3], [4, 5]]),
        ("A", np.ones(3)),
        ("A", np.ones((3, 0))),
        ("y", np.ones(4)),
        ("x0", np.ones(3)),
        ("x0", [np.nan, 0]),
        *(("nu", bad) for bad in (-1, np.nan, np.inf, "1", None)),
        ("tol", -1),
        ("max_iter", -1),
        ("max_iter", 2.5),
        ("sketch_size", 0),
        ("sketch", "fourier"),
        ("method", "magic"),
        ("rng", "seed"),
        ("deviation", 1.0),
        ("stepsize", 1.0),
    ],
)
def test_bad_input_names_the_argument(method, name, value):
    with pytest.raises((ValueError, TypeError), match=f"^{name} "):
        solve(**GOOD | {"method": method, name: value})


FORMS = {
    "list": lambda A: A.tolist(),
    "frame": pd.DataFrame,
    "integer": lambda A: A.astype(np.int16),
    "float32": lambda A: A.astype(np.float32),
    "big-endian": lambda A: A.astype(">f8"),
    "fortran": np.asfortranarray,
    "strided": lambda A: np.repeat(A, 2, axis=1)[:, ::2],
    "reversed": lambda A: A[::-1].copy()[::-1],
    "csr": sparse.csr_matrix,
    "csc": sparse.csc_array,
    "coo": sparse.coo_array,
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("method", ["auto", "pcg"])
@pytest.mark.parametrize("shape", [(3000, 25), (25, 3000)], ids=["tall", "wide"])
def test_input_forms_and_several_targets(form, method, shape):
    rng = np.random.default_rng(0)
    A, Y = rng.integers(-3, 4, shape).astype(float), rng.standard_normal((shape[0], 3))
    Y[:, 1] = 0
    x0 = np.ones((shape[1], 3))
    for array in (A, Y, x0):
        array.flags.writeable = False  # any write to an argument raises
    truth = np.column_stack([svd_solution(A, y, 2.0) for y in Y.T])
    for start in (None, x0):
        result = solve(FORMS[form](A), Y, 2.0, method=method, x0=start, tol=0, rng=0)
        assert result.converged
        np.testing.assert_allclose(result.x, truth, atol=1e-13)


def test_untidy_sparse_input_is_left_as_it_was():
    A = sparse.csr_array(([1.0, 2.0, 3.0, 4.0], [1, 0, 0, 1], [0, 3, 4]), shape=(2, 2))
    result = solve(A, [6.0, 4.0])
    np.testing.assert_allclose(result.x, [1, 1])
    assert (A.data.tolist(), A.indices.tolist()) == ([1, 2, 3, 4], [1, 0, 0, 1])


def test_one_seed_one_answer():
    A, y = random_problem(300, 10)
    first, again, other = (solve(A, y, method="pcg", max_iter=2, rng=seed).x for seed in (1, 1, 2))
    np.testing.assert_array_equal(first, again)
    assert not np.array_equal(first, other)


@pytest.mark.parametrize("method", ["auto", "direct", "pcg", "adaptive_pcg"])
@pytest.mark.parametrize("nu", [0.0, 1.0])
def test_a_wide_matrix_with_one_enormous_column(method, nu):
    rng = np.random.default_rng(0)
    A, y = rng.standard_normal((20, 100)), rng.standard_normal(20)
    A[:, 0] = 1.7e18 + 1e16 * rng.standard_normal(20)
    # That column is free of charge, so it can be projected out and fitted afterwards.
    others = linalg.null_space(A[:, :1].T).T
    rest = svd_solution(others @ A[:, 1:], others @ y, nu)
    truth = np.array([A[:, 0] @ (y - A[:, 1:] @ rest) / (A[:, 0] @ A[:, 0]), *rest])
    result = solve(A, y, nu, method=method, rng=0)
    assert result.converged
    assert relative_error(A, nu, result.x, truth) <= 1e-12


@pytest.mark.parametrize("method", ["auto", "cg"])
def test_targets_of_very_different_sizes(method):
    A, y = random_problem(50, 4, condition=3)
    x = solve(A, np.column_stack([y, 1e-170 * y]), 1.0, method=method).x
    np.testing.assert_allclose(x * [1, 1e170], np.outer(svd_solution(A, y, 1.0), [1, 1]), rtol=1e-5)


def test_a_repeated_column_reaches_rounding_level_on_every_draw():
    for seed in range(20):
        A, _ = random_problem(25, 20, condition=2, seed=seed)
        A[:, 1] = A[:, 0]
        Y = A @ np.random.default_rng(seed).standard_normal((20, 10))
        result = solve(A, Y, tol=0)
        assert result.status == "rounding_level"
        np.testing.assert_allclose(result.x, np.linalg.pinv(A, 1e-12) @ Y, atol=1e-12)
