"""Solving the sketched problem once, against iterating with the same sketch."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import linalg

from sketchviz.arrays import Array
from sketchviz.lessons.common.embedding import size_ladder, sketched_basis
from sketchviz.lessons.common.problem import ProblemSettings, build, trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.tracing import affordable, trace
from sketchviz.lessons.sketches.common import Tall, repeated
from sketchviz.lessons.sketches.distortion import LARGEST_SIZE

_TRIALS = 30
_ITERATIONS = 30


@dataclass(frozen=True)
class Settings(Tall):
    sketch: str = "gaussian"
    m: int = 128
    nonzeros: int = 4
    rows: str = "even"


@dataclass(frozen=True)
class Result:
    """Every error is the excess f(x)/f(x*) − 1."""

    settings: Settings
    sketch: str
    m: int
    once: float
    iterated: Array  # from x = 0
    sizes: list[int]
    excesses: Array  # of solving once [trial, size]
    notes: tuple[str, ...]


def run(settings: Settings) -> Iterator[Progress[Result]]:
    s = settings
    problem = build(ProblemSettings(n=s.n, d=s.d, rows=s.rows, nu=0.0, seed=s.seed))
    kind, notes = affordable(s.sketch, problem)
    m = max(s.m, 2 * s.d)
    if m > s.m:
        notes += (f"m was raised to 2d = {m}.",)
    residual = problem.y - problem.A @ problem.solution
    misfit = float(np.linalg.norm(residual))
    options: dict[str, Any] = {"sketch": kind, "sketch_size": m, "nonzeros": s.nonzeros}
    once, iterated = (
        trace(problem, method, max_iter=_ITERATIONS, rng=trial_rng(s.seed, m), **options)
        for method in ("sketch_and_solve", "pcg")
    )
    unit = 2 * problem.initial_error / misfit**2
    m, notes = once.steps[-1].sketch_size or m, notes + once.notes
    path = unit * iterated.accepted()[2]

    # A and y lie in the span of U and the residual, so sketching that basis sketches both.
    basis = np.column_stack([problem.U, residual / misfit])
    of_A = np.append(np.ones(s.d), 0.0)  # leverage is that of A alone
    fit, sizes = problem.y @ problem.U, size_ladder(2 * s.d, LARGEST_SIZE, 6)

    def excess(size: int, rng: np.random.Generator) -> float:
        sketched = sketched_basis(kind, basis, size, rng, weights=of_A, nonzeros=s.nonzeros)
        SA, Sy = sketched[:, :-1] * problem.sigma, sketched @ np.append(fit, misfit)
        x = linalg.lstsq(SA, Sy, lapack_driver="gelsy", check_finite=False)[0]
        return float(np.sum((problem.sigma * x - fit) ** 2)) / misfit**2

    for done, excesses in repeated(lambda rng: [excess(k, rng) for k in sizes], _TRIALS, s.seed):
        result = Result(s, kind, m, unit * once.errors[-1], path, sizes, excesses, notes)
        yield Progress(done, result)
