"""What method="auto" chooses, and that it is right whichever way it goes."""

import tracemalloc
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import sparse
from sklearn.linear_model import Ridge

from sketchviz import SketchedRidge, solve, solve_path
from sketchviz.kernels import products, quantized
from sketchviz.matrices import DenseMatrix, base
from sketchviz.problems.generate import assemble, singular_vectors
from sketchviz.problems.spectra import singular_values
from sketchviz.solvers import auto
from sketchviz.solvers.auto import choices, costs
from sketchviz.solvers.auto.range_finder import RangeFinder
from sketchviz.solvers.auto.row_sample import Guess, guess_spectrum
from sketchviz.solvers.driver import Run
from tests.truth import relative_error, svd_solution

N, D = 6000, 400


@pytest.fixture(autouse=True)
def slow_blas(monkeypatch):
    """Makes a test-sized problem weigh like one with ten times the columns."""
    monkeypatch.setattr(costs, "_FLOPS_PER_DENSE_ENTRY", 2.4)
    monkeypatch.setattr(costs, "_STREAMING_FLOP", 1.0)
    monkeypatch.setattr(costs, "_SWEEPS", 50)
    monkeypatch.setattr(costs, "_NARROW", 25)
    monkeypatch.setattr(costs, "_SKETCH_ROW", 50)
    monkeypatch.setattr(costs, "_SKETCH_ENTRY", 10)
    monkeypatch.setattr(costs, "_FREE_ENTRIES", 0)


@pytest.fixture(scope="module", params=["even", "uneven"])
def vectors(request):
    return singular_vectors(N, D, request.param, seed=0)


CASES = {
    "fast decay": (singular_values("exponential", D, decay=0.85), 1e-3, "adaptive_pcg"),
    "polynomial": (singular_values("polynomial", D, power=2), 1e-3, "adaptive_pcg"),
    "no regularisation": (np.geomspace(1, 1e-5, D), 0.0, None),
    "full dimension": (np.geomspace(1, 1e-3, D), 1e-5, None),
    "well conditioned": (np.linspace(1, 0.6, D), 1e-2, "cg"),
    "low rank": (1.0 * (np.arange(D) < 30), 0.0, "direct"),
}


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("wide", [False, True])
@pytest.mark.parametrize("tol", [1e-10, 0])
def test_choice_and_answer(vectors, case, wide, tol):
    sigma, nu, expected = CASES[case]
    U, V = vectors[::-1] if wide else vectors
    problem = assemble(U, sigma, V, nu=nu, noise=0.1, seed=0)
    result = solve(problem.A, problem.y, nu, tol=tol, rng=0)
    assert result.converged
    assert problem.relative_error(result.x) <= max(tol, 1e-18)
    if tol and expected:
        assert result.method == expected
    assert len(result.steps) < (50 if tol else 150)


@pytest.mark.parametrize("order", "CF")
def test_extra_memory_stays_under_half_of_A(vectors, order):
    problem = assemble(vectors[0], CASES["fast decay"][0], vectors[1], nu=1e-3, noise=0.1, seed=0)
    A = np.asarray(problem.A, order=order)
    solve(A, problem.y, 1e-3, rng=0)  # loads the kernels
    tracemalloc.start()
    solve(A, problem.y, 1e-3, rng=0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < A.nbytes / 2


@pytest.fixture
def passes(monkeypatch):
    """Has a test-sized A rounded to 16 bits, and lists the products with it and with its copy."""
    monkeypatch.setattr(costs, "_LEAST_QUANTIZED_ENTRIES", 0)
    monkeypatch.setattr(costs, "_QUANTIZING", 0)
    calls = []
    for owner, name in ((products, "A"), (quantized.Quantized, "copy")):

        def counted(*arguments, name=name, real=owner.normal_product):
            calls.append(name)
            return real(*arguments)

        monkeypatch.setattr(owner, "normal_product", counted)
    return calls


@pytest.mark.parametrize("wide", [False, True])
@pytest.mark.parametrize("tol", [1e-10, 0])
def test_a_rounded_copy_costs_no_accuracy(vectors, passes, wide, tol):
    U, V = vectors[::-1] if wide else vectors
    problem = assemble(
        U, singular_values("exponential", D, decay=0.9), V, nu=5e-3, noise=0.1, seed=0
    )
    result = solve(problem.A, problem.y, problem.nu, tol=tol, rng=0)
    assert result.converged
    assert problem.relative_error(result.x) <= max(result.error_bound, 1e-24) <= max(tol, 1e-18)
    assert passes.count("copy") >= 3


def test_a_poor_copy_is_given_up(vectors, passes, monkeypatch):
    monkeypatch.setattr(quantized, "quantized", lambda A, real=quantized.quantized: real(1.3 * A))
    problem = assemble(vectors[0], CASES["polynomial"][0], vectors[1], nu=5e-3, noise=0.1, seed=0)
    result = solve(problem.A, problem.y, problem.nu, rng=0)
    assert problem.relative_error(result.x) <= result.error_bound <= 1e-12
    assert "copy" in passes
    assert passes[-3:] == ["A"] * 3


def _hessian_ratio(A, nu, preconditioner):
    """The extreme eigenvalues of H⁻¹H_S."""
    R = np.linalg.cholesky(A.T @ A + nu**2 * np.eye(A.shape[1]))
    values = 1 / np.linalg.eigvalsh(R.T @ preconditioner.solve(R))
    return values.min(), values.max()


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("case", ["fast decay", "polynomial"])
def test_a_damped_sketch_of_the_copy_stays_under_its_overestimate(vectors, passes, case, order):
    problem = assemble(vectors[0], CASES[case][0], vectors[1], nu=5e-3, noise=0.1, seed=0)
    for seed in range(3):
        run = Run(np.asarray(problem.A, order=order), problem.y, problem.nu, rng=seed)
        result, preconditioner = run.finish(), run.work.preconditioner
        assert preconditioner.factor.nu > problem.nu and "copy" in passes
        assert (
            _hessian_ratio(problem.A, problem.nu, preconditioner)[1] <= preconditioner.overestimate
        )
        assert problem.relative_error(result.x) <= result.error_bound <= 1e-12


@pytest.fixture
def range_finder(monkeypatch):
    """Makes it the cheapest choice for a wide batch, wherever its size is less than d/2."""
    monkeypatch.setattr(costs, "_FREE_ENTRIES", 10**7)
    real = costs.CostModel.range_finder
    monkeypatch.setattr(costs.CostModel, "range_finder", lambda model, m: real(model, m) / 100)


@pytest.mark.parametrize("tol", [1e-10, 0])
@pytest.mark.parametrize("form", ["C", "F", "float32", "wide"])
def test_many_targets_take_newtons_steps_from_a_range_finder(vectors, range_finder, form, tol):
    U, V = vectors[::-1] if form == "wide" else vectors
    A, nu = U * CASES["fast decay"][0] @ V.T, 1e-3
    A = A.astype(np.float32 if form == "float32" else float, order="F" if form == "F" else "C")
    Y = A @ np.random.default_rng(0).standard_normal((A.shape[1], 40))
    Y += 0.1 * Y.std() * np.random.default_rng(1).standard_normal(Y.shape)
    run = Run(A, Y, nu, tol=tol, rng=0)
    result, preconditioner, A = run.finish(), run.work.preconditioner, A.astype(float)
    assert result.converged and result.method == "ihs"
    assert len(result.steps) <= (3 if tol else 12)
    low, high = _hessian_ratio(A.T if form == "wide" else A, nu, preconditioner)
    assert 0.9 < low <= high <= preconditioner.overestimate
    for column in (0, 39):
        error = relative_error(A, nu, result.x[:, column], svd_solution(A, Y[:, column], nu))
        assert error <= max(result.error_bound, 1e-22) <= max(tol, 1e-14)


def test_a_range_finder_sees_centred_columns(vectors, range_finder, monkeypatch):
    used, real = [], RangeFinder.apply
    monkeypatch.setattr(RangeFinder, "apply", lambda *given: used.append(1) or real(*given))
    rng = np.random.default_rng(0)
    A = vectors[0] * CASES["fast decay"][0] @ vectors[1].T + 1e-3 * rng.standard_normal(D)
    Y = A @ rng.standard_normal((D, 40)) + rng.standard_normal(40)
    ours, theirs = SketchedRidge(1e-6, random_state=0).fit(A, Y), Ridge(1e-6).fit(A, Y)
    assert used
    np.testing.assert_allclose(ours.predict(A), theirs.predict(A), atol=1e-8)


@pytest.mark.parametrize("guard", [True, False])
def test_a_range_finder_that_is_too_small_costs_only_time(
    vectors, range_finder, monkeypatch, guard
):
    monkeypatch.setattr(choices, "guess_spectrum", lambda *_: Guess(40, 1e6, range_size=30))
    if not guard:
        monkeypatch.setattr(choices, "NEGLIGIBLE", np.inf)
    problem = assemble(vectors[0], CASES["fast decay"][0], vectors[1], nu=1e-3, noise=0.1, seed=0)
    Y = problem.A @ np.random.default_rng(0).standard_normal((D, 33))
    result = solve(problem.A, Y, problem.nu, rng=0)
    assert result.converged and result.method != "ihs"
    assert (result.steps[0].sketch_size == 30) != guard
    assert guard or result.method == "direct"
    assert len(result.steps) < 30  # so the columns were not solved one by one
    for y, x in zip(Y.T, result.x.T, strict=True):
        assert replace(problem, y=y).relative_error(x) <= result.error_bound <= 1e-12


@pytest.mark.parametrize("counted", [True, False])
def test_targets_that_repeat_one_another_are_still_solved_together(vectors, monkeypatch, counted):
    """Uncounted, they get a sketch that may be too small for their one direction."""
    if not counted:
        monkeypatch.setattr(auto, "count_directions", lambda systems, most: most)
    sigma, rng = 0.3 * (np.arange(D) < 60), np.random.default_rng(0)
    problem = assemble(vectors[0], sigma, vectors[1], nu=1e-3, noise=0.1, seed=0)
    Y = np.outer(problem.y, rng.standard_normal(40))
    monkeypatch.setattr(costs, "_FREE_ENTRIES", 10**7)
    result = solve(problem.A, Y, problem.nu, rng=0)
    assert len(result.steps) < 40
    for y, x in zip(Y.T, result.x.T, strict=True):
        assert replace(problem, y=y).relative_error(x) <= result.error_bound <= 1e-12


@pytest.mark.parametrize(("k", "rank"), [(2, 1), (10, 10), (10, 4), (100, 3), (100, 100)])
def test_the_directions_of_a_batch_are_its_rank(k, rank):
    rng = np.random.default_rng(0)
    B = rng.standard_normal((D, rank)) @ rng.standard_normal((rank, k)) * np.logspace(-9, 9, k)
    assert auto.count_directions([SimpleNamespace(b=b, nu=1.0) for b in B.T], k) == rank


def test_leverage_that_row_norms_hide():
    """Light rows that each hold a column of their own collide in a CountSketch."""
    rng = np.random.default_rng(0)
    A = np.zeros((N, D))
    A[:, :20] = 100 * rng.standard_normal((N, 20))
    A[np.arange(150), 20 + np.arange(150)] = np.geomspace(10, 0.1, 150)
    y = rng.standard_normal(N)
    result = solve(A, y, 1e-3, rng=0)
    assert relative_error(A, 1e-3, result.x, svd_solution(A, y, 1e-3)) <= 1e-12
    assert len(result.steps) < 80


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize(
    ("wide", "tol", "k"), [(False, 0, 4), (False, 1e-10, 40), (True, 1e-10, 4)]
)
def test_several_targets_share_each_pass(vectors, passes, case, wide, tol, k):
    sigma, nu, _ = CASES[case]
    U, V = vectors[::-1] if wide else vectors
    problem = assemble(U, sigma, V, nu=5 * nu, noise=0.1, seed=0)
    Y = np.random.default_rng(0).standard_normal((len(U), k))
    Y[:, :3] = np.outer(problem.y, [1, 0, -2e-9])
    result = solve(problem.A, Y, problem.nu, tol=tol, rng=0)
    assert result.converged
    assert [step.iteration for step in result.steps] == [*range(1, len(result.steps) + 1)]
    assert not result.x[:, 1].any()
    for column in (0, 2, k - 1):
        error = replace(problem, y=Y[:, column]).relative_error(result.x[:, column])
        assert error <= max(result.error_bound, 1e-22) <= max(tol, 1e-14)


@pytest.mark.parametrize(
    ("case", "method"),
    [("fast decay", "adaptive_pcg"), ("full dimension", None), ("well conditioned", None)],
)
@pytest.mark.parametrize("wide", [False, True])
def test_a_path_shares_each_pass(vectors, case, method, wide):
    U, V = vectors[::-1] if wide else vectors
    problem, nus = assemble(U, CASES[case][0], V, nu=0, noise=0.1, seed=0), np.logspace(0, -4, 13)
    results = solve_path(problem.A, problem.y, nus, rng=0)
    for nu, result in zip(nus, results, strict=True):
        assert replace(problem, nu=nu).relative_error(result.x) <= result.error_bound <= 1e-12
        assert result.steps == results[0].steps
        assert result.method == (method or result.method)


@pytest.mark.parametrize("case", ["fast decay", "full dimension", "no regularisation"])
@pytest.mark.parametrize("order", "CF")
def test_float32_is_solved_as_stored_and_to_full_accuracy(vectors, case, order, monkeypatch):
    monkeypatch.setattr(base, "_BLOCK_ENTRIES", 1 << 16)
    sigma, nu, _ = CASES[case]
    problem = assemble(vectors[0], sigma, vectors[1], nu=nu, noise=0.1, seed=0)
    A = problem.A.astype(np.float32, order=order)
    truth = solve(A.astype(float), problem.y, nu, method="direct").x
    assert relative_error(A, nu, solve(A, problem.y, nu, tol=0, rng=0).x, truth) < 1e-18
    tracemalloc.start()
    solve(A, problem.y, nu, rng=0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1.2 * A.nbytes  # a float64 copy would be twice A


@pytest.mark.parametrize("case", ["fast decay", "polynomial", "full dimension"])
def test_a_few_rows_tell_the_dimension_roughly(vectors, case):
    sigma, nu, _ = CASES[case]
    A, rng = vectors[0] * sigma @ vectors[1].T, np.random.default_rng(0)
    guess = guess_spectrum(DenseMatrix(A), np.linalg.norm(A, axis=1), nu, rng).dimension
    assert 0.5 < guess / np.sum(sigma**2 / (sigma**2 + nu**2)) < 2


@pytest.mark.parametrize("nu", [0.0, 0.1])
def test_a_sparse_matrix_too_large_to_factor(nu):
    A = sparse.vstack(
        [sparse.eye_array(50_000), sparse.random_array((9000, 50_000), density=1e-4, rng=0)]
    )
    y = np.random.default_rng(0).standard_normal(59_000)
    result = solve(A, y, nu)
    assert (result.method, result.converged) == ("cg", True)
    assert np.abs(A.T @ (A @ result.x - y) + nu**2 * result.x).max() < 1e-4
