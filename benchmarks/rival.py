"""The rival that a knowing user would write: sketch-and-precondition in twenty lines of SciPy.

It is given its best m and just the steps that reach the target. Finding those is not timed.
"""

import math
from functools import partial
from typing import Any

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import LinearOperator, cg

from benchmarks.peers import TARGET
from benchmarks.spectra import Known
from benchmarks.timing import quickest
from sketchviz import effective_dimension
from sketchviz.arrays import Array

_SIZES = 1.5 ** np.arange(1, 10)  # times d_e
_MOST_STEPS = 100


def sketch_and_precondition(
    A: Array, y: Array, nu: float, m: int, steps: int, callback: Any = None
) -> Array:
    """PCG under one CountSketch, from the sketch-and-solve answer."""
    (n, d), rng = A.shape, np.random.default_rng(0)
    S = sparse.csr_array((rng.choice([-1.0, 1.0], n), (rng.integers(m, size=n), range(n))), (m, n))
    B = S @ A
    gram = B @ B.T if m < d else B.T @ B
    gram[np.diag_indices_from(gram)] += nu**2
    R = linalg.cholesky(gram.T, overwrite_a=True, check_finite=False)

    def by_factor(v: Array) -> Array:
        return linalg.blas.dtrsv(R, linalg.blas.dtrsv(R, v, trans=1))

    def precondition(g: Array) -> Array:
        return (g - by_factor(B @ g) @ B) / nu**2 if m < d else by_factor(g)

    H = LinearOperator((d, d), lambda v: (A @ v) @ A + nu**2 * v, dtype=float)
    M = LinearOperator((d, d), precondition, dtype=float)
    start = precondition((S @ y) @ B)
    return cg(H, y @ A, start, rtol=0, maxiter=steps, M=M, callback=callback)[0]


def best_rival(problem: Known, y: Array, nu: float) -> tuple[float, int] | None:
    """Its seconds and m, or None if no sketch shorter than A gets there.

    The time has one minimum in m, so the search ends once it has clearly risen.
    """
    dimension, found = effective_dimension(problem.sigma, nu), []
    for m in (math.ceil(size * dimension) for size in _SIZES):
        if m < len(problem.A) and (steps := _steps_needed(problem, y, nu, m)):
            work = partial(sketch_and_precondition, problem.A, y, nu, m, steps)
            found.append((quickest(work, 1), m, work))
            if found[-1][0] > 1.15 * min(found)[0]:
                break
    if not found:
        return None
    took, m, work = min(found)
    return min(took, quickest(work, 2)), m


def _steps_needed(problem: Known, y: Array, nu: float, m: int) -> int | None:
    errors = []

    def measure(x: Array) -> None:
        errors.append(problem.error(y, nu, x))
        if errors[-1] <= TARGET:
            raise StopIteration

    try:
        sketch_and_precondition(problem.A, y, nu, m, _MOST_STEPS, measure)
    except StopIteration:
        return len(errors)
    return None
