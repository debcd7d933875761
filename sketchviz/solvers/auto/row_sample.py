"""Guesses from a few rows of A, at a small share of one pass. They steer cost, never the answer."""

import math
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from sketchviz.arrays import Array, norm
from sketchviz.matrices import DenseMatrix, Matrix
from sketchviz.solvers.factor import SAFE_CONDITION, by_squaring

_MOST_ROWS, _LEAST_ROWS = 256, 48
_SPARE = 10  # rows of a range finder beyond the rank, as is customary
NEGLIGIBLE = 1e-3  # an error in H of this times ν² lets a Newton step gain about five digits of δ


class Guess(NamedTuple):
    dimension: float  # Σσ²/(σ² + ν²), to within a factor of about two
    condition: float  # of H without its few largest eigenvalues, erring low
    range_size: float = math.inf  # rows for a range finder, from the dimension at λ = NEGLIGIBLE·ν²


def guess_spectrum(A: Matrix, row_norms: Array, nu: float, rng: np.random.Generator) -> Guess:
    """Guess d_e and the condition number from how soon sampled rows stop adding directions.

    What k random rows leave unexplained of ‖A‖² is about kλ, for the λ at which Σσ²/(σ² + λ) = k.
    Cholesky's pivots give it for every k up to the sample's size. From there its decay is carried
    on, as fast as it has been steepening, until λ = ν².
    """
    n, d = A.shape
    size = min(_MOST_ROWS, d // 2, math.isqrt(12 * n), int(np.count_nonzero(row_norms)))
    if nu == 0 or size < _LEAST_ROWS or not A.has_rows:
        return Guess(d, 1.0)
    rows, masses = _sample(A, row_norms, size, rng)
    gram = DenseMatrix(rows.T).gram() + 1e-13 * np.eye(size)
    pivots = masses * np.diag(lapack.dpotrf(gram, overwrite_a=True)[0]) ** 2
    marks = np.array([size / 4, size / 2, size]) * 0.85
    logs = [math.log(pivots[int(k * 0.82) : int(k * 1.17)].mean() + 1e-300) for k in marks]
    first, second = np.maximum(-np.diff(logs), 1e-3)
    beyond = np.geomspace(marks[2], d, 100, endpoint=False)
    growth = min(max(second / first, 1.001), 2.2)
    falls = second * growth * (growth ** np.log2(beyond / marks[2]) - 1) / (growth - 1)
    ks = np.concatenate([np.arange(1, marks[2]), beyond])
    left = np.concatenate([pivots[: ks.size - beyond.size], np.exp(logs[2] - falls)])
    levels = left / (d - ks) + nu**2  # the mean of the eigenvalues of H beyond the kth
    dimension, rank = (np.diff(ks, prepend=0) @ (left > ks * c * nu**2) for c in (1, NEGLIGIBLE))
    return Guess(dimension + 1, np.median(levels[8:16]) / levels[ks < 0.7 * d][-1], rank + _SPARE)


def needs_qr(A: Matrix, row_norms: Array, nu: float, rng: np.random.Generator) -> bool:
    """Whether A looks too ill-conditioned to be squared."""
    if norm(row_norms) < SAFE_CONDITION * nu:
        return False
    size = min(2 * A.shape[1] + 8, int(np.count_nonzero(row_norms)))
    rows, masses = _sample(A, row_norms, size, rng)
    return by_squaring(DenseMatrix(rows * np.sqrt(masses / size)[:, None]), nu) is None


def _sample(
    A: Matrix, row_norms: Array, size: int, rng: np.random.Generator
) -> tuple[Array, Array]:
    """Rows of unit length, drawn by squared norm, and the ‖A‖² that was left to draw each from."""
    squares = row_norms**2
    waits = rng.exponential(size=squares.size) / squares
    order = np.argpartition(waits, size - 1)
    first = order[:size][np.argsort(waits[order[:size]])]
    masses = squares[order[size:]].sum() + np.cumsum(squares[first][::-1])[::-1]
    return A.rows(first) / row_norms[first, None], masses
