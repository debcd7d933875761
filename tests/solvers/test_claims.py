"""Input on which a solver could easily claim more than it knows."""

from fractions import Fraction

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, aslinearoperator

from sketchviz import estimate_dimension, solve, solve_in_subspace, solve_path
from tests.truth import random_problem, relative_error, svd_solution

exact = np.vectorize(Fraction)
CALLS = {
    "solve": lambda A, y: solve(A, y, 1.0, rng=0),
    "path": lambda A, y: solve_path(A, y, [1.0, 2.0, 3.0], rng=0)[0],
    "subspace": lambda A, y: solve_in_subspace(A, y, 1 / len(y), 10**6, rng=0),
    "dimension": lambda A, y: estimate_dimension(A, 1.0, rng=0),
}


def exact_error(A, y, nu, x):
    """δ(x)/δ(0) in rational arithmetic, by Gaussian elimination."""
    A = exact(A.astype(float))
    H, b = A.T @ A + np.diag(A.shape[1] * [Fraction(nu) ** 2]), A.T @ exact(y)
    rows = np.c_[H, b]
    for k in range(len(rows)):
        pivot = rows[k] / rows[k, k]
        rows -= np.outer(rows[:, k], pivot)
        rows[k] = pivot
    error = exact(x) - rows[:, -1]
    return float(error @ H @ error / (rows[:, -1] @ b))


def timestamps(n, others, seed=0):
    rng = np.random.default_rng(seed)
    return np.c_[1.7e15 + 1e12 * rng.random(n), rng.standard_normal((n, others))]


@pytest.mark.parametrize("call", ["solve", "path", "subspace"])
def test_an_operator_that_takes_only_plain_vectors(call):
    taps, y = np.array([1.0, -2.0, 0.5]), np.random.default_rng(0).standard_normal(42)
    A = LinearOperator((42, 40), lambda v: np.convolve(v, taps), lambda u: np.correlate(u, taps))
    dense = np.array([np.convolve(v, taps) for v in np.eye(40)]).T
    np.testing.assert_allclose(CALLS[call](A, y).x, svd_solution(dense, y, 1.0), atol=1e-5)


@pytest.mark.parametrize("method", ["auto", "cg"])
@pytest.mark.parametrize("nu", [0.0, 1.0])
@pytest.mark.parametrize("wide", [False, True])
def test_an_operator_with_one_enormous_column(method, nu, wide):
    for seed in range(4):
        A = timestamps(*((4, 9) if wide else (60, 3)), seed)
        y = A[:, 1:4] @ [1, 2, 3] + np.random.default_rng(seed).standard_normal(len(A))
        result = solve(aslinearoperator(A), y, nu, method=method, rng=seed)
        if wide and nu == 0:  # then Ax* = y
            error = sum((exact(A) @ exact(result.x) - exact(y)) ** 2) / (y @ y)
        else:
            error = exact_error(A, y, nu, result.x)
        assert error <= result.error_bound
        assert error <= 1e-12 or not result.converged
        assert result.converged or method == "cg"


def test_what_an_fft_leaves_of_a_zero_column_is_not_scaled_up():
    A, y = random_problem(64, 16, condition=3)
    A[:, 5] = 0

    def through_fft(v):
        return np.fft.irfft(np.fft.rfft(v))

    operator = LinearOperator(A.shape, lambda v: A @ through_fft(v), lambda u: through_fft(u @ A))
    np.testing.assert_allclose(solve(operator, y, rng=0).x, svd_solution(A, y), atol=1e-5)


@pytest.mark.parametrize("store", [np.asarray, sparse.csr_array, aslinearoperator])
@pytest.mark.parametrize("n", [2000, 6000], ids=["whole", "sketched"])
@pytest.mark.parametrize("wide", [False, True])
def test_timestamps_do_not_hide_the_other_dimensions(store, n, wide):
    A = timestamps(n, 30)
    for nu, truth in ((0.0, 31), (1.0, 31 - 30 / n), (n**0.5, 16)):
        found = estimate_dimension(store(A.T if wide else A), nu, rng=0)
        assert found == pytest.approx(truth, rel=0.1)


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize(
    ("matvec", "rmatvec", "cause"),
    [
        (lambda v: np.cumsum(v) - v / 2, lambda u: np.cumsum(u[::-1])[::-1], "not the transpose"),
        (np.cumsum, np.cumsum, "not the transpose"),
        (lambda v: v, lambda u: 0 * u, "not the transpose"),
        (lambda v: v + 1, lambda u: u, "not linear"),
        (np.abs, np.abs, "not linear"),
    ],
)
def test_an_operator_that_is_no_matrix_is_refused(call, matvec, rmatvec, cause):
    for n in (5, 100_000):
        with pytest.raises(ValueError, match=f"^A .*{cause}"):
            CALLS[call](LinearOperator((n, n), matvec, rmatvec), np.ones(n))


def test_a_wrong_transpose_is_seen_beside_an_enormous_column():
    A = timestamps(60, 3)
    with pytest.raises(ValueError, match="not the transpose"):
        solve(LinearOperator(A.shape, lambda v: A @ v, lambda u: u @ A * [1, 1, 1, 2]), A[:, 1])


@pytest.mark.parametrize("declared", [np.float32, np.float64])
@pytest.mark.parametrize("shape", [(20_000, 2), (300, 40), (40, 300)])
def test_an_operator_that_computes_in_float32(declared, shape):
    for seed in range(3):
        rng = np.random.default_rng(seed)
        A, y = rng.normal(100, 1, shape).astype(np.float32), rng.standard_normal(shape[0])
        products = [lambda v, B=B: B @ v.astype(np.float32) for B in (A, A.T)]
        operator, dense = LinearOperator(shape, *products, dtype=declared), A.astype(float)
        y += dense @ rng.standard_normal(shape[1]) / 100
        truth = svd_solution(dense, y, 1.0)
        for result in (CALLS["solve"](operator, y), CALLS["path"](operator, y)):
            assert relative_error(dense, 1.0, result.x, truth) <= result.error_bound < 1e-3
            assert result.message.count("relative error near") == 1
        fit = CALLS["subspace"](operator, y)
        assert np.linalg.norm(fit.x - truth) <= fit.error_bound


@pytest.mark.parametrize("size", [1e8, 1e13])
@pytest.mark.parametrize("store", [np.asarray, sparse.csr_array, aslinearoperator])
@pytest.mark.parametrize("twice", [False, True], ids=["one share", "a share twice"])
def test_the_shortest_solution_beside_a_far_shorter_column(size, store, twice):
    for seed in range(10):
        rng = np.random.default_rng(seed)
        (a, b), share = rng.integers(size, 2 * size, (2, 200)).astype(float), rng.random(200)
        A = np.c_[a, b, a + b, share, share][:, : 4 + twice]
        result = solve(store(A), (a + 2 * b) / size + 3 * share, rng=seed)
        np.testing.assert_allclose(result.x[3:], 3 / (1 + twice), atol=1e-4)
        if store is aslinearoperator and "minimum-norm" not in result.message:
            assert "equally well" in result.message
        else:
            np.testing.assert_allclose(result.x[:3] * size, [0, 1, 1], atol=1e-9)
            assert "minimum-norm" in result.message


@pytest.mark.parametrize("method", ["auto", "direct", "cg", "gd", "leverage_acd", "pcg"])
@pytest.mark.parametrize("store", [np.asarray, aslinearoperator])
def test_advice_can_be_followed(method, store):
    if store is aslinearoperator and method not in ("auto", "cg", "gd"):
        return
    A, y = random_problem(200, 20, condition=1e4)
    message = solve(store(A), y, 1e-3, method=method, max_iter=0).message
    assert f"method={method!r}" not in message
    assert ("sketch_size" in message) == (method == "pcg")


def test_a_stalled_direct_solve_does_not_advise_itself():
    rng = np.random.default_rng(0)
    A = timestamps(20, 4200)  # in the dual its first column drowns the rest
    result = solve(A, rng.standard_normal(20), 1.0, method="direct")
    assert result.status == "stalled"
    assert "direct" not in result.message and "sketch_size" not in result.message
