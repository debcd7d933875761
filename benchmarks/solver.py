"""`solve(method="auto")` against the fastest peer, at a true error of 1e-10.

`python -m benchmarks.solver 16384x7000` runs only the rows of the shapes named.
"""

import sys
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from benchmarks.peers import TARGET, fastest_peer
from benchmarks.spectra import Known
from benchmarks.timing import heading, quickest, row, with_peak
from sketchviz import effective_dimension, solve
from sketchviz.arrays import Array
from sketchviz.charts.text import duration


class Case(NamedTuple):
    n: int
    d: int
    spectrum: str  # "0.98^j", "j^-2", or "1..0.1" for a geometric fall over all of j
    nu: float
    target: str
    uneven: bool = False

    def problem(self) -> Known:
        j = np.arange(1.0, min(self.n, self.d) + 1)
        if self.spectrum.endswith("^j"):
            sigma = float(self.spectrum[:-2]) ** j
        elif self.spectrum.startswith("j^"):
            sigma = j ** float(self.spectrum[2:])
        else:
            sigma = np.geomspace(1, float(self.spectrum[3:]), j.size)
        return Known(self.n, self.d, sigma, self.uneven)


def _with_variants(case: Case, polynomial: str) -> list[Case]:
    """The same shape with a polynomial spectrum of like d_e, and with uneven rows."""
    return [case, case._replace(spectrum=polynomial), case._replace(uneven=True)]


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


def measure(problem: Known, y: Array, nu: float) -> tuple[float, list[str]]:
    """Seconds, and the same in products A @ v, what ran, and its extra memory as a share of A."""
    work = partial(solve, problem.A, y, nu, tol=TARGET, rng=0)
    result, peak = with_peak(work)
    if not (result.converged and problem.error(y, nu, result.x) <= TARGET):
        raise RuntimeError(f"solve missed the target: {result.message}")
    size, steps = result.steps[-1].sketch_size, len(result.steps)
    how = result.method + (f", m = {size}" if size else "") + f", {steps} step" + "s" * (steps > 1)
    took, one_pass = quickest(work), quickest(partial(np.dot, problem.A, result.x), 1)
    return took, [f"{took / one_pass:.0f}", how, f"{peak / problem.A.nbytes:.2f}"]


def run(shapes: Sequence[str] = ()) -> None:
    columns = "Problem|d_e|auto|Fastest peer|Speed-up|Target|Passes|What ran|Memory / A"
    heading("solve(method='auto') against the fastest peer", columns.split("|"))
    for case in CASES:
        if shapes and f"{case.n}x{case.d}" not in shapes:
            continue
        problem = case.problem()
        y, dimension = problem.targets(1)[:, 0], effective_dimension(problem.sigma, case.nu)
        (ours, facts), (theirs, peer) = (
            measure(problem, y, case.nu),
            fastest_peer(problem, y, case.nu),
        )
        name = f"{case.n}×{case.d}, {case.spectrum}, ν = {case.nu:g}" + ", uneven" * case.uneven
        times = duration(ours), f"{duration(theirs)}, {peer}"
        row([name, f"{dimension:.0f}", *times, f"{theirs / ours:.2f}", case.target, *facts])

    if not shapes or "163840x2000" in shapes:
        heading("Ten times the rows (d = 2000, 0.98^j, ν = 0.001)", ["Rows", "auto", "Ratio"])
        took = []
        for n in (16384, 163840):
            problem = Case(n, 2000, "0.98^j", 1e-3, "").problem()
            took.append(measure(problem, problem.targets(1)[:, 0], 1e-3)[0])
            row([n, duration(took[-1]), f"{took[-1] / took[0]:.1f}"])


if __name__ == "__main__":
    run(sys.argv[1:])
