"""The fastest of scikit-learn's and SciPy's solvers, at the same true error."""

import multiprocessing
import time
import warnings
from collections.abc import Callable
from functools import partial
from multiprocessing.connection import Connection

import numpy as np
from scipy import linalg
from scipy.sparse.linalg import lsqr
from sklearn.linear_model import Ridge

from benchmarks.timing import quickest
from sketchviz.arrays import Array
from sketchviz.problems.problem import Problem

TARGET = 1e-10
# An iterative peer's tolerance is tightened from here only until it meets the target.
_LOOSEST = 1e-3
Peer = Callable[[Problem, float], Array]


def _ridge(solver: str, problem: Problem, tol: float) -> Array:
    model = Ridge(
        problem.nu**2, fit_intercept=False, copy_X=False, solver=solver, tol=tol, max_iter=10**6
    )
    return model.fit(problem.A, problem.y).coef_


def _lsqr(problem: Problem, tol: float) -> Array:
    return lsqr(problem.A, problem.y, problem.nu, atol=tol, btol=tol, conlim=0, iter_lim=10**6)[0]


def _lstsq(driver: str, problem: Problem, tol: float) -> Array:
    d = problem.A.shape[1]
    A, y = np.vstack([problem.A, problem.nu * np.eye(d)]), np.concatenate([problem.y, np.zeros(d)])
    return linalg.lstsq(A, y, overwrite_a=True, check_finite=False, lapack_driver=driver)[0]


_DIRECT: dict[str, Peer] = {
    "Ridge cholesky": partial(_ridge, "cholesky"),
    "lstsq gelsy": partial(_lstsq, "gelsy"),
    "lstsq gelsd": partial(_lstsq, "gelsd"),
    "Ridge svd": partial(_ridge, "svd"),
}
_ITERATIVE: dict[str, Peer] = {
    "lsqr": _lsqr,
    **{f"Ridge {name}": partial(_ridge, name) for name in ("sparse_cg", "lsqr", "sag", "saga")},
}


# These cost about the same on any spectrum, so one that runs out of time on a shape is not retried.
_BY_SHAPE = {*_DIRECT, "Ridge sag", "Ridge saga"}
_too_slow: set[tuple[str, tuple[int, ...]]] = set()


def fastest_peer(problem: Problem) -> tuple[float, str]:
    """Each peer after the first is stopped once it has taken longer than the best so far."""
    best = (600.0, "none")
    for name, peer in (_DIRECT | _ITERATIVE).items():
        tol = _LOOSEST
        while tol > 1e-15 and (name, problem.A.shape) not in _too_slow:
            timed = _within(best[0] + 0.3, partial(peer, problem, tol))
            if timed is None:
                if name in _BY_SHAPE and best[1] in _DIRECT:
                    _too_slow.add((name, problem.A.shape))
                break
            took, error = timed[0], problem.relative_error(timed[1])
            if error <= TARGET and took < 2 * best[0] + 0.05:
                again = quickest(partial(peer, problem, tol), 1 if took > 2 else 3)
                best = min(best, (min(took, again), name))
            if error <= TARGET or name in _DIRECT:
                break
            tol *= min(0.3, max(1e-3, 3 * (TARGET / error) ** 0.5))  # the error goes like tol²
    return best


def _within(limit: float, work: Callable[[], Array]) -> tuple[float, Array] | None:
    """In a forked process, since a LAPACK call cannot be interrupted."""

    def child(pipe: Connection) -> None:
        warnings.simplefilter("ignore")
        began, x = time.perf_counter(), work()
        pipe.send((time.perf_counter() - began, x))

    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=child, args=(sender,))
    process.start()
    answer = receiver.recv() if receiver.poll(limit) else None
    process.kill()
    process.join()
    return answer
