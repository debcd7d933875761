"""The fastest of scikit-learn's and SciPy's solvers, at the same true error.

A peer that has clearly lost is not run: a Krylov method whose products alone would take longer than
the best so far, and, except on small problems, QR and the SVD, with twice Cholesky's flops or more.
"""

import warnings
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import linalg
from scipy.sparse.linalg import lsqr
from sklearn.linear_model import Ridge

from benchmarks.spectra import Known
from benchmarks.timing import quickest, timed
from sketchviz.arrays import Array

TARGET = 1e-10
_SMALL_SECONDS = 0.05
_cholesky_seconds: dict[tuple[int, ...], float] = {}  # by shape, as the spectrum does not matter


def _ridge(solver: str, A: Array, y: Array, nu: float, steps: int | None = None) -> Array:
    model = Ridge(nu**2, fit_intercept=False, copy_X=False, solver=solver, tol=0, max_iter=steps)
    return model.fit(A, y).coef_


def _lsqr(A: Array, y: Array, nu: float, steps: int) -> Array:
    return lsqr(A, y, nu, atol=0, btol=0, conlim=0, iter_lim=steps)[0]


def _lstsq(driver: str, A: Array, y: Array, nu: float) -> Array:
    d = A.shape[1]
    A, y = np.vstack([A, nu * np.eye(d)]), np.concatenate([y, np.zeros(d)])
    return linalg.lstsq(A, y, overwrite_a=True, check_finite=False, lapack_driver=driver)[0]


_ORTHOGONAL: dict[str, Callable[..., Array]] = {
    "lstsq gelsy": partial(_lstsq, "gelsy"),
    "lstsq gelsd": partial(_lstsq, "gelsd"),
    "Ridge svd": partial(_ridge, "svd"),
}
_KRYLOV: dict[str, Callable[..., Array]] = {
    "lsqr": _lsqr,
    "Ridge sparse_cg": partial(_ridge, "sparse_cg"),
}


def fastest_peer(problem: Known, y: Array, nu: float) -> tuple[float, str]:
    A = problem.A

    def seconds(peer: Callable[..., Array], *steps: int) -> float:
        """Infinite if the peer misses the target."""
        with warnings.catch_warnings(action="ignore"):
            took, x = timed(partial(peer, A, y, nu, *steps))
            if problem.error(y, nu, x) > TARGET:
                return np.inf
            return took if took > 5 else min(took, quickest(partial(peer, A, y, nu, *steps), 2))

    if A.shape not in _cholesky_seconds:
        _cholesky_seconds[A.shape] = seconds(partial(_ridge, "cholesky"))
    best = _cholesky_seconds[A.shape], "Ridge cholesky"
    if best[0] < _SMALL_SECONDS:
        best = min(best, *((seconds(peer), name) for name, peer in _ORTHOGONAL.items()))
    step, fewest = quickest(lambda: A @ (y @ A), 1), _krylov_steps(problem, y, nu)
    for name, peer in _KRYLOV.items():
        steps = fewest
        while steps * step < 1.1 * best[0]:
            if (took := seconds(peer, steps)) < np.inf:
                best = min(best, (took, name))
                break
            steps += 1 + steps // 20  # rounding delays it a little
    return best


def _krylov_steps(problem: Known, y: Array, nu: float) -> int:
    """The fewest that reach the target, from CG on the diagonal form of the problem."""
    H, b = problem.sigma**2 + nu**2, problem.sigma * problem.left(y)[:, 0]
    residual, direction, steps = b, b, 0
    while residual @ (residual / H) > TARGET * (b @ (b / H)) and steps < 20_000:
        size = residual @ residual
        residual = residual - size / (direction @ (H * direction)) * H * direction
        direction, steps = residual + (residual @ residual) / size * direction, steps + 1
    return steps
