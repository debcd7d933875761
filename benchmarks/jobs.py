"""The jobs beside one dense solve, each against the peer that people would use for it.

`python -m benchmarks.jobs one_hot` runs only the groups named.
"""

import sys
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import count
from typing import Any, NamedTuple

import numpy as np
from scipy import linalg, sparse
from scipy.linalg import lapack
from scipy.sparse import linalg as iterative
from sklearn.linear_model import Ridge

from benchmarks.peers import TARGET
from benchmarks.spectra import Known
from benchmarks.timing import heading, in_turns, row, with_peak
from sketchviz import SketchedRidge, estimate_dimension, solve, solve_path
from sketchviz.arrays import Array
from sketchviz.charts.text import duration
from sketchviz.theory.dimension import effective_dimension


class Job(NamedTuple):
    name: str
    ours: Callable[[], Any]
    peer_name: str
    peer: Callable[[], Any]
    error: Callable[[Any], float]  # of either's answer, against the truth
    allowed: float = TARGET
    nbytes: int = 0  # of a dense A


def _against_ridge(problem: Known, name: str, k: int, nu: float) -> Job:
    A, Y = problem.A, problem.targets(k).squeeze()
    ridge = Ridge(nu**2, fit_intercept=False, copy_X=False, solver="cholesky")
    return Job(
        name,
        lambda: solve(A, Y, nu, tol=TARGET, rng=0).x,
        "Ridge cholesky",
        lambda: ridge.fit(A, Y).coef_.T,
        partial(problem.error, Y, nu),
        nbytes=A.nbytes,
    )


@cache
def _decaying() -> Known:
    return Known(16384, 3000, np.geomspace(0.98, 0.98**3000, 3000))


def targets() -> Iterator[Job]:
    yield _against_ridge(_decaying(), "10 targets", 10, 1e-3)
    yield _against_ridge(_decaying(), "100 targets", 100, 1e-3)


def path() -> Iterator[Job]:
    problem, nus = _decaying(), np.geomspace(1e-1, 1e-4, 20)
    A, y = problem.A, problem.targets(1)[:, 0]

    def by_eigh() -> Array:
        values, vectors = np.linalg.eigh(A.T @ A)
        return vectors @ ((y @ A @ vectors)[:, None] / np.add.outer(values, nus**2))

    def ours() -> Array:
        return np.array([result.x for result in solve_path(A, y, nus, tol=TARGET, rng=0)]).T

    error = partial(problem.error, y, nus)
    yield Job("20 values of ν", ours, "eigh of AᵀA", by_eigh, error, nbytes=A.nbytes)


def estimator() -> Iterator[Job]:
    problem = _decaying()
    A, y = problem.A, problem.targets(1)[:, 0]

    def slope(model: Any) -> float:
        """A bound on δ/δ(0), from the gradient."""
        residual = model.predict(A) - y
        gradient, gain = residual @ A + 1e-6 * model.coef_, y.var() - residual.var()
        return float(gradient @ gradient / 1e-6 / (len(y) * gain))

    ours, theirs = (
        partial(m.fit, A, y) for m in (SketchedRidge(1e-6, random_state=0), Ridge(1e-6))
    )
    yield Job("`SketchedRidge`", ours, "Ridge", theirs, slope, 1e-16, A.nbytes)

    truth, cholesky = (
        effective_dimension(problem.sigma, 1e-3),
        _against_ridge(problem, "", 1, 1e-3),
    )
    yield cholesky._replace(
        name="`estimate_dimension`",
        ours=lambda: estimate_dimension(A, 1e-3, rng=0),
        error=lambda answer: abs(answer / truth - 1) if isinstance(answer, float) else 0.0,
        allowed=0.1,
    )


def ill_conditioned() -> Iterator[Job]:
    space = int(lapack.dgels_lwork(100_000, 600, 1)[0])
    for condition in (6, 9):
        problem = Known(100_000, 600, np.logspace(0, -condition, 600))
        A, y = problem.A, problem.targets(1)[:, 0]
        yield Job(
            f"100000×600, ν = 0, condition 1e{condition}, `tol=0`",
            partial(lambda A, y: solve(A, y, tol=0, rng=0).x, A, y),
            "gels",
            partial(lambda A, y: lapack.dgels(A, y, lwork=space)[1][:600], A, y),
            partial(problem.error, y, 0.0),
            (1e-16 * 10**condition) ** 2,
            A.nbytes,
        )


def full_dimension() -> Iterator[Job]:
    problem = Known(6000, 1500, np.geomspace(1, 1e-3, 1500))
    yield _against_ridge(problem, "6000×1500, 1..1e-3, ν = 1e-5", 1, 1e-5)


def _sparse_job(name: str, A: Any, nu: float, peer_name: str, peer: Any) -> Job:
    """`peer(y, steps)` is given the fewest steps, within 5%, that reach the target."""
    rng = np.random.default_rng(1)
    y = A @ rng.standard_normal(A.shape[1]) + rng.standard_normal(A.shape[0])
    truth = peer(y, 10_000)

    def error(x: Array) -> float:
        sizes = [np.hypot(linalg.norm(A @ v), nu * linalg.norm(v)) for v in (x - truth, truth)]
        return float(sizes[0] / sizes[1]) ** 2

    high = next(8 << k for k in count() if error(peer(y, 8 << k)) <= TARGET)
    low = high // 2
    while high - low > max(1, high // 20):
        middle = (low + high) // 2
        low, high = (low, middle) if error(peer(y, middle)) <= TARGET else (middle, high)
    ours = partial(solve, A, y, nu, tol=TARGET, rng=0)
    return Job(name, lambda: ours().x, peer_name, partial(peer, y, high), error)


def word_counts() -> Iterator[Job]:
    (n, d), rng = (200_000, 20_000), np.random.default_rng(0)
    shares = 1 / np.arange(1, d + 1)
    places = np.repeat(np.arange(n), 20), rng.choice(d, 20 * n, p=shares / shares.sum())
    A = sparse.csr_array((np.ones(20 * n), places), shape=(n, d))

    def jacobi_cg(y: Array, steps: int) -> Array:
        H = iterative.LinearOperator((d, d), lambda v: A.T @ (A @ v) + v, dtype=float)
        M = sparse.diags_array(1 / (np.bincount(A.indices, A.data**2, d) + 1))
        return iterative.cg(H, A.T @ y, rtol=1e-14, maxiter=steps, M=M)[0]

    name = "Sparse 200000×20000, Zipf counts, ν = 1"
    yield _sparse_job(name, A, 1.0, "CG, diagonal preconditioner", jacobi_cg)


def one_hot() -> Iterator[Job]:
    n, rng = 20_000, np.random.default_rng(0)
    factors = [sparse.eye_array(k, format="csr")[rng.integers(k, size=n)] for k in (2000, 300, 50)]
    A = sparse.hstack(factors, format="csr")

    def lsqr(y: Array, steps: int) -> Array:
        return iterative.lsqr(A, y, atol=1e-14, btol=1e-14, conlim=0, iter_lim=steps)[0]

    yield _sparse_job("Sparse one-hot 20000×2350, ν = 0", A, 0.0, "lsqr", lsqr)


def measure(job: Job) -> list[object]:
    (answer, peak), their_answer = with_peak(job.ours), job.peer()
    for name, error in (("sketchviz", job.error(answer)), (job.peer_name, job.error(their_answer))):
        if not error <= job.allowed:
            raise RuntimeError(f"{job.name}: {name} left an error of {error:.1e}.")
    ours, theirs = in_turns(job.ours, job.peer)
    times = duration(ours), f"{duration(theirs)}, {job.peer_name}"
    memory = f"{peak / job.nbytes:.2f}" if job.nbytes else ""
    return [job.name, *times, f"{theirs / ours:.2f}", memory]


def run(names: Sequence[str] = ()) -> None:
    heading("Other jobs", ["Job", "sketchviz", "Peer", "Speed-up", "Memory / A"])
    for group in (targets, path, estimator, ill_conditioned, full_dimension, word_counts, one_hot):
        if not names or group.__name__ in names:
            for job in group():
                row(measure(job))


if __name__ == "__main__":
    run(sys.argv[1:])
