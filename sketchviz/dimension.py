"""The effective dimension of a matrix that is too large for an SVD."""

import math
from typing import Any

import numpy as np
from scipy import linalg, optimize

from sketchviz import checks
from sketchviz.arrays import Array, Seed, norm, rank_tolerance
from sketchviz.matrices import DenseMatrix, Matrix, as_matrix, triangular_factor
from sketchviz.sketches.hashing import sjlt
from sketchviz.sketches.protocol import random_signs
from sketchviz.solvers.auto.row_sample import guess_spectrum
from sketchviz.solvers.driver import Run
from sketchviz.solvers.factor import SAFE_CONDITION
from sketchviz.solvers.options import Options
from sketchviz.solvers.prepare import Prepared
from sketchviz.theory.dimension import weights

_SKETCH_ENTRIES, _LEAST_ROWS, _MOST_ROWS = 1 << 21, 256, 4096
_TRUSTED_SHARE = 0.7  # of a sketch's rows, for the directions it may count
_SAMPLES = 2500  # probes times directions, for a standard error of √(2/2500) = 3%
_MOST_PROBES = 32  # at a time
_PROBE_TOL = 0.03
_NONZEROS = 3
_LANCZOS_STEPS = 12
_GRADED = 1e3  # the ratio of lengths from which rows or columns are scaled


def estimate_dimension(A: Any, nu: float, *, rng: Seed = None) -> float:
    """d_e = Σ w_j / max w_j with w_j = σ_j²/(σ_j² + ν²), to within 10%, without an SVD of A.

    A is as for `solve`. Sketching pays when d_e is well below both of its sides. A small d_e is
    read off one small sketch; a large one comes from a few rough solves with random targets.
    """
    matrix = as_matrix("A", A, as_stored=True)
    nu, rng = checks.number("nu", nu), checks.generator(rng)
    with np.errstate(all="ignore"):
        given = Prepared(matrix, np.zeros(matrix.shape[0]), 0.0, None, rng)
    if not (size := given.frobenius_norm):
        return 0.0
    nu = min(nu / given.A_unit, 100 * size)  # far above σ₁, d_e no longer depends on ν
    work = given.workspace(nu, Options(), dual=given.wide)
    matrix, (n, d) = work.matrix, work.matrix.shape
    m = min(max(_SKETCH_ENTRIES // d, _LEAST_ROWS), _MOST_ROWS)
    fits = matrix.has_rows and m * d <= max(matrix.entries, 16 * _SKETCH_ENTRIES)
    guess = 0.0
    if fits and nu > 0 and n > m and d > _TRUSTED_SHARE * m:
        with np.errstate(all="ignore"):
            guess = guess_spectrum(matrix, work.row_norms, nu, rng).dimension
    freedom = (
        _from_sketch(matrix, m, size, nu, rng) if fits and guess < _TRUSTED_SHARE * m else None
    )
    if freedom is None:
        expected = max(guess / 2, _TRUSTED_SHARE * m) if fits else d
        freedom = _from_probes(matrix, nu, expected, rng)
    # σ₁² ≥ ‖A‖²/d, so a ν below this leaves max w_j within 1% of 1.
    if nu > 0.1 * size / math.sqrt(matrix.shape[1]):
        freedom *= 1 + nu**2 / _largest_square(matrix, nu, rng)
    return float(np.clip(freedom, 1, matrix.shape[1]))


def _from_sketch(
    A: Matrix, m: int, size: float, nu: float, rng: np.random.Generator
) -> float | None:
    """Σw_j, if a sketch of m rows can hold that many directions.

    With m rows, the sketch's Σw_j at μ² is that of A at ν² = μ²/(1 − Σw_j/m).
    """
    n = A.shape[0]
    if n <= m:  # a sketch would be no smaller
        return float(weights(_singular_values(A.rows(slice(n)), size, nu), nu).sum())
    sigma = _singular_values(A.sketched(sjlt(n, m, _NONZEROS, rng)), size, nu)

    def surplus(freedom: float) -> float:
        return float(weights(sigma, nu * math.sqrt(1 - freedom / m)).sum()) - freedom

    if surplus(most := _TRUSTED_SHARE * m) > 0:
        return None
    return optimize.brentq(surplus, 0, most, xtol=1e-300, rtol=1e-6)


def _singular_values(B: Array, size: float, nu: float) -> Array:
    """Of B scaled to the Frobenius norm `size`, through its Gram matrix if ν hides the rounding."""
    tall = DenseMatrix(B if len(B) >= B.shape[1] else B.T)
    if size < SAFE_CONDITION * nu:
        sigma = np.sqrt(np.maximum(linalg.eigvalsh(tall.gram(), lower=False), 0))
    else:
        sigma = linalg.svdvals(triangular_factor(tall))
        if sigma[-1] <= rank_tolerance(max(B.shape)) * sigma[0]:
            sigma = _graded_singular_values(tall.array, sigma)
    return sigma * (size / (norm(sigma) or 1.0))


def _graded_singular_values(B: Array, plain: Array) -> Array:
    """Those of a tall B that are not rounding noise, given what a `plain` SVD made of them.

    One column or row far longer than the rest, such as timestamps, drowns the others in that SVD.
    So the rank is judged with each of unit length, and a sorted, pivoted QR keeps their digits.
    """

    def rank(sigma: Array) -> int:
        return int((sigma > rank_tolerance(len(B)) * sigma[0]).sum())

    columns, rows = (np.linalg.norm(B, axis=axis, keepdims=True) for axis in (0, 1))
    graded = [
        rank(linalg.svdvals(triangular_factor(DenseMatrix(B / np.where(norms > 0, norms, 1.0)))))
        for norms in (columns, rows)
        if norms.max() > _GRADED * np.min(norms, where=norms > 0, initial=np.inf)
    ]
    if max(graded, default=0) <= rank(plain):
        return plain[: rank(plain)]
    R = linalg.qr(B[np.argsort(-rows.ravel())], mode="r", pivoting=True)[0]
    return linalg.svdvals(R[: max(graded)])


def _from_probes(A: Matrix, nu: float, expected: float, rng: np.random.Generator) -> float:
    """Σw_j is the mean of 2(f(0) − f(x*)) over targets of random signs.

    Its variance is below 2·Σw_j·max w_j, so the more directions there are, the fewer probes.
    """
    gains: list[float] = []
    share = None  # max w_j
    count = math.ceil(_SAMPLES / expected)
    while count > 0:
        Y = random_signs(rng, (min(count, _MOST_PROBES), A.shape[0])).T
        X = Run(A, Y, nu, tol=_PROBE_TOL, rng=rng).finish().x
        fits = A.times(X)
        gains += list(np.sum(fits * (2 * Y - fits), axis=0) - nu**2 * np.square(X).sum(axis=0))
        if sum(gains) > _SAMPLES:
            break
        share = share or 1 / (1 + nu**2 / _largest_square(A, nu, rng))
        count = math.ceil(_SAMPLES / max(float(np.mean(gains)) / share, 1)) - len(gains)
    return float(np.mean(gains))


def _largest_square(A: Matrix, nu: float, rng: np.random.Generator) -> float:
    """σ₁² from below, by Lanczos, which stops once it is so far above ν² as not to matter."""
    basis, images = np.empty((0, A.shape[1])), np.empty((0, A.shape[1]))
    v, top = rng.standard_normal(A.shape[1]), 0.0
    while len(basis) < min(_LANCZOS_STEPS, A.shape[1]) and not top > 100 * nu**2:
        before = norm(v)
        for _ in range(2):
            v = v - (basis @ v) @ basis
        if norm(v) <= 1e-8 * before:
            break
        basis = np.vstack([basis, v / norm(v)])
        v = A.normal_product(basis[-1])
        images = np.vstack([images, v])
        top = float(np.linalg.eigvalsh(basis @ images.T)[-1])
    return top
