"""How fast the methods converge, against theory and against the algorithms written out."""

import numpy as np
import pytest
from scipy.sparse import linalg as sparse_linalg

from sketchviz import apply_sketch, solve
from sketchviz.lessons.common.tracing import trace
from sketchviz.matrices import DenseMatrix
from sketchviz.problems.generate import generate
from sketchviz.solvers.driver import Run
from sketchviz.solvers.factor import factorize
from sketchviz.solvers.preconditioner import Preconditioner
from tests.truth import random_problem


def late_rate(problem, method, first, last, **options):
    errors = trace(problem, method, target=0, max_iter=last, rng=0, **options).errors
    return (errors[last - 1] / errors[first - 1]) ** (1 / (last - first))


@pytest.mark.parametrize("condition", [1, 1e4])
@pytest.mark.parametrize(("method", "rate"), [("ihs", 0.64), ("polyak_ihs", 0.25), ("pcg", 0.25)])
def test_gaussian_rates_whatever_the_conditioning(method, rate, condition):
    problem = generate(2000, 200, np.geomspace(1, 1 / condition, 200))
    measured = late_rate(problem, method, 8, 24, sketch="gaussian", sketch_size=800, aspect=0.25)
    # The edges of a finite sample are a few percent off their limit, mostly inwards.
    assert 0.8 * rate < measured < 1.15 * rate


@pytest.mark.parametrize(("method", "rate"), [("gd", (24 / 26) ** 2), ("cg", (4 / 6) ** 2)])
def test_unsketched_rates(method, rate):
    problem = generate(600, 300, np.sqrt(np.linspace(1, 1 / 25, 300)))
    first, last = (100, 200) if method == "gd" else (5, 25)
    assert late_rate(problem, method, first, last) == pytest.approx(rate, rel=0.06)


def test_pcg_matches_scipy():
    A, y = random_problem(300, 30)
    SA = apply_sketch("gaussian", A, 20, rng=4)
    H, H_S = (B.T @ B + 0.01 * np.eye(30) for B in (A, SA))
    peer = sparse_linalg.cg(H, A.T @ y, rtol=0, maxiter=6, M=np.linalg.inv(H_S))[0]
    ours = solve(
        A,
        y,
        0.1,
        method="pcg",
        sketch="gaussian",
        sketch_size=20,
        x0=np.zeros(30),
        max_iter=6,
        rng=4,
    )
    np.testing.assert_allclose(ours.x, peer, rtol=1e-8)


def published_doubling(A, y, nu, method, rho, iterations, rng):
    """Algorithms 4.1 and 4.2 with explicit matrices."""
    d = A.shape[1]
    H, b = A.T @ A + nu**2 * np.eye(d), A.T @ y
    root = np.sqrt(1 - rho)
    alpha, phi = (1, rho) if method == "adaptive_ihs" else (4, (1 - root) / (1 + root))
    c = alpha * (1 + np.sqrt(rho)) / (1 - np.sqrt(rho))
    x, t, m, log, restart = np.zeros(d), 0, 1, [], True
    while t < iterations:
        r = b - H @ x
        if restart:
            SA = apply_sketch("gaussian", A, m, rng)
            inverse = np.linalg.inv(SA.T @ SA + nu**2 * np.eye(d))
            since, reference, p = t, r @ inverse @ r, inverse @ r
        length = r @ inverse @ r / (p @ H @ p)
        proposal = x + ((1 - rho) * inverse @ r if method == "adaptive_ihs" else length * p)
        r_next = b - H @ proposal
        decrement = r_next @ inverse @ r_next
        restart = decrement / reference > c * phi ** (t + 1 - since)
        log.append((m, not restart))
        if restart:
            m *= 2
        else:
            x, t, p = proposal, t + 1, inverse @ r_next + decrement / (r @ inverse @ r) * p
    return x, log


@pytest.mark.parametrize("method", ["adaptive_ihs", "adaptive_pcg"])
@pytest.mark.parametrize("seed", range(3))
def test_adaptive_methods_are_as_published(method, seed):
    A, y = random_problem(4000, 40, condition=1e8, seed=seed)
    x, log = published_doubling(A, y, 0.02, method, 0.2, 12, np.random.default_rng(seed))
    result = solve(
        A, y, 0.02, method=method, sketch="gaussian", deviation=0.2, tol=0, max_iter=12, rng=seed
    )
    assert [(step.sketch_size, step.accepted) for step in result.steps] == log
    assert not all(accepted for _, accepted in log)
    np.testing.assert_allclose(result.x, x, atol=1e-7)


@pytest.mark.parametrize(
    ("rho", "size", "iterations"),
    [(0.125, 2048, 12), (0.24, 1024, 18), (0.5, 512, 29), (0.8, 256, 62)],
)
def test_reference_sizes_of_the_doubling(rho, size, iterations):
    """The reference is one draw, so the median here may be one doubling away."""
    problem = generate(4096, 400, 0.95 ** np.arange(1, 401), nu=1e-2)
    ends = [
        trace(
            problem, "adaptive_pcg", max_iter=200, sketch="countsketch", deviation=rho, rng=seed
        ).steps[-1]
        for seed in range(5)
    ]
    assert size / 2 <= np.median([step.sketch_size for step in ends]) <= 2 * size
    assert np.median([step.iteration for step in ends]) == pytest.approx(iterations, rel=0.35)


@pytest.mark.parametrize("deviation", [0.125, 0.6])
@pytest.mark.parametrize("beyond", [False, True])
def test_adaptive_polyak_keeps_just_the_sketches_within_its_deviation(deviation, beyond):
    """A = I, and a stand-in sketch with an eigenvalue at each edge that the deviation allows."""
    root = deviation**0.5
    stretches = np.linspace((0.8 if beyond else 1) * (1 - root), 1 + root, 9)
    run = Run(np.eye(64, 9), np.ones(64), method="adaptive_polyak_ihs", deviation=deviation)
    factor = factorize(DenseMatrix(np.diag(stretches**0.5)), 0.0)
    run.work.preconditioner = Preconditioner(factor, 9, 2.0, np.ones(9))
    assert run.finish().converged
    assert any(not step.accepted for step in run.steps) == beyond
