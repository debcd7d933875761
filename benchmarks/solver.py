"""`solve(method="auto")` against the fastest peer, at a true error of 1e-10."""

import tracemalloc
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from benchmarks.peers import TARGET, fastest_peer
from benchmarks.timing import heading, quickest, row
from sketchviz import solve
from sketchviz.charts.text import duration
from sketchviz.problems import generate
from sketchviz.problems.problem import Problem

_singular_vectors = lru_cache(maxsize=1)(generate.singular_vectors)


class Case(NamedTuple):
    n: int
    d: int
    spectrum: str  # "0.98^j", "j^-2", or "1..0.1" for a geometric fall over all of j
    nu: float
    target: str
    rows: str = "even"

    def problem(self) -> Problem:
        j = np.arange(1.0, min(self.n, self.d) + 1)
        if self.spectrum.endswith("^j"):
            sigma = float(self.spectrum[:-2]) ** j
        elif self.spectrum.startswith("j^"):
            sigma = j ** float(self.spectrum[2:])
        else:
            sigma = np.geomspace(1, float(self.spectrum[3:]), j.size)
        U, V = _singular_vectors(self.n, self.d, self.rows, 0)
        return generate.assemble(U, sigma, V, nu=self.nu, noise=0.1, seed=0)


def _with_variants(case: Case, polynomial: str) -> list[Case]:
    """The same shape with a polynomial spectrum of like d_e, and with uneven rows."""
    return [case, case._replace(spectrum=polynomial), case._replace(rows="uneven")]


_NO_HELP = "≥ 0.67"
CASES = [
    *_with_variants(Case(16384, 7000, "0.995^j", 1e-2, "5"), "j^-0.75"),
    *_with_variants(Case(16384, 4000, "0.98^j", 1e-3, "4"), "j^-1.25"),
    *_with_variants(Case(65536, 2000, "0.98^j", 1e-3, "3"), "j^-1.25"),
    *_with_variants(Case(131072, 500, "0.98^j", 1e-4, "1.5"), "j^-1.5"),
    Case(16384, 2000, "1..1e-3", 1e-4, _NO_HELP),
    Case(16384, 2000, "1..0.5", 1e-2, _NO_HELP),
    Case(16384, 2000, "1..1", 1e-2, _NO_HELP),
    Case(8000, 4000, "1..1e-3", 1e-4, _NO_HELP),
    Case(4000, 2000, "0.995^j", 1e-3, _NO_HELP),
    Case(2000, 8000, "1..1e-3", 1e-4, _NO_HELP),
    Case(100000, 50, "0.9^j", 1e-3, _NO_HELP),
    Case(2000, 100, "0.9^j", 1e-3, _NO_HELP),
    Case(500, 20, "0.9^j", 1e-3, _NO_HELP),
    Case(100, 5, "0.9^j", 1e-3, _NO_HELP),
]


def measure(problem: Problem) -> tuple[float, list[str]]:
    """Seconds, and the method, its steps and its extra memory as a share of A."""
    work = partial(solve, problem.A, problem.y, problem.nu, tol=TARGET, rng=0)
    work()
    tracemalloc.start()
    result = work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    if not (result.converged and problem.relative_error(result.x) <= TARGET):
        raise RuntimeError(f"solve missed the target: {result.message}")
    size = result.steps[-1].sketch_size
    how = result.method + (f", m = {size}" if size else "") + f", {len(result.steps)} steps"
    return quickest(work), [how, f"{peak / problem.A.nbytes:.2f}"]


def run() -> None:
    columns = [
        "Problem",
        "d_e",
        "auto",
        "Fastest peer",
        "Speed-up",
        "Target",
        "What ran",
        "Memory / A",
    ]
    heading("solve(method='auto') against the fastest peer", columns)
    for case in CASES:
        problem = case.problem()
        (ours, facts), (theirs, peer) = measure(problem), fastest_peer(problem)
        name = f"{case.n}×{case.d}, {case.spectrum}, ν = {case.nu:g}" + ", uneven" * (
            case.rows == "uneven"
        )
        times = duration(ours), f"{duration(theirs)}, {peer}"
        row(
            [
                name,
                f"{problem.effective_dimension:.0f}",
                *times,
                f"{theirs / ours:.2f}",
                case.target,
                *facts,
            ]
        )

    heading("Ten times the rows (d = 2000, 0.98^j, ν = 0.001)", ["Rows", "auto", "Ratio"])
    took = [measure(Case(n, 2000, "0.98^j", 1e-3, "").problem())[0] for n in (16384, 163840)]
    for n, time in zip((16384, 163840), took, strict=True):
        row([n, f"{1000 * time:.0f} ms", f"{time / took[0]:.1f}"])
