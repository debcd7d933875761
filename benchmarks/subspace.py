"""`solve_in_subspace` beside LogisticRegression on wide problems, at the same true error."""

import math
import time
from collections.abc import Callable
from functools import partial

import numpy as np
from sklearn.linear_model import LogisticRegression

from benchmarks.timing import heading, row, seconds
from sketchviz import solve_in_subspace
from sketchviz.arrays import Array
from sketchviz.charts.text import duration, number
from sketchviz.problems.generate import singular_vectors
from sketchviz.subspace import minimize, relative_error, smooth_program

N, D, TARGET, ROUNDS = 1000, 8000, 1e-4, 3
_J = np.arange(1.0, N + 1)
CASES = [
    ("0.9^j", 0.9**_J, 1e-5),
    ("0.95^j", 0.95**_J, 1e-4),
    ("j^-2", _J**-2, 1e-6),
    ("j^-1", 1 / _J, 1e-3),
]
_SIZES = (32, 48, 64, 96, 128, 192, 256, 384, 512, N)

Error = Callable[[Array], float]


def _peer(A: Array, y: Array, lam: float, solver: str, tol: float) -> Array:
    model = LogisticRegression(
        C=1 / (N * lam), fit_intercept=False, solver=solver, tol=tol, max_iter=10_000
    )
    return model.fit(A, y).coef_[0]


def fastest_peer(A: Array, y: Array, lam: float, error: Error) -> tuple[float, str]:
    """Each tolerance is tightened until it meets the target, or takes longer than the best."""
    best = math.inf, "none"
    for solver, tol in (("newton-cg", lam / 30), ("lbfgs", lam / 30), ("liblinear", 1e-4)):
        while tol > 1e-14:
            solve, began = partial(_peer, A, y, lam, solver, tol), time.perf_counter()
            missed, took = error(solve()) / TARGET, time.perf_counter() - began
            if took > 1.2 * best[0]:
                break
            if missed <= 1:
                best = min(best, (min(took, seconds(solve)), solver))
                break
            tol /= min(30, max(2, missed))
    return best


def run() -> None:
    columns = ["σ_j/√n", "lam", "m", "Ours", "Error", "Its bound", "Fastest peer", "Speed-up"]
    heading(f"Logistic regression, {N}×{D}, to a relative error of {TARGET:g}", columns)
    U, V = singular_vectors(N, D, "even", 0)
    for name, sigma, lam in CASES:
        rng, scaled = np.random.default_rng(0), U * (math.sqrt(N) * sigma)
        A, scores = scaled @ V.T, scaled @ rng.standard_normal(N)
        y = np.sign(scores + 0.3 * scores.std() * rng.standard_normal(N))
        solution = V @ minimize(smooth_program(scaled, y, lam))
        error = partial(relative_error, solution=solution)
        for m in _SIZES:
            ours = partial(solve_in_subspace, A, y, lam, m, loss="logistic", rounds=ROUNDS, rng=0)
            if error((fit := ours()).x) <= TARGET:
                break
        took = min(seconds(ours) for _ in range(3))
        peer, solver = fastest_peer(A, y, lam, error)
        errors = error(fit.x), fit.error_bound / float(np.linalg.norm(solution))
        against = f"{duration(peer)}, {solver}", f"{peer / took:.1f}"
        row([name, number(lam), m, duration(took), *map(number, errors), *against])
