"""`solve(method="auto")` against the fastest peer and a sketch in SciPy, at a true error of 1e-10.

`python -m benchmarks.solver 16384x7000` runs only the rows of the shapes named.
"""

import sys
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from benchmarks.peers import TARGET, fastest_peer
from benchmarks.rival import best_rival
from benchmarks.spectra import Known
from benchmarks.timing import heading, quickest, ratio, row, with_peak
from sketchviz import effective_dimension, solve
from sketchviz.arrays import Array
from sketchviz.charts.text import duration


class Case(NamedTuple):
    n: int
    d: int
    spectrum: str  # "0.98^j", "j^-2", or "1..0.1" for a geometric fall over all of j
    nu: float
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


HEADLINE = [
    Case(16384, 7000, "0.995^j", 1e-2),
    Case(16384, 7000, "j^-0.75", 1e-2),
    Case(16384, 4000, "0.98^j", 1e-3),
    Case(65536, 2000, "0.98^j", 1e-3),
    Case(131072, 500, "0.98^j", 1e-4),
    # A sketch is of little or no help in these.
    Case(16384, 2000, "1..1e-3", 1e-4),
    Case(16384, 2000, "1..1", 1e-2),
    Case(4000, 2000, "0.995^j", 1e-3),
    Case(100000, 50, "0.9^j", 1e-3),
    Case(2000, 100, "0.9^j", 1e-3),
    Case(100, 5, "0.9^j", 1e-3),
]
# Polynomial spectra of like d_e, uneven rows, and more that a sketch cannot help.
OTHERS = [
    Case(16384, 4000, "j^-1.25", 1e-3),
    Case(65536, 2000, "j^-1.25", 1e-3),
    Case(131072, 500, "j^-1.5", 1e-4),
    *(case._replace(uneven=True) for case in HEADLINE[:5] if case.spectrum.endswith("^j")),
    Case(16384, 2000, "1..0.5", 1e-2),
    Case(8000, 4000, "1..1e-3", 1e-4),
    Case(2000, 8000, "1..1e-3", 1e-4),
    Case(500, 20, "0.9^j", 1e-3),
]


def measure(problem: Known, y: Array, nu: float) -> tuple[float, list[str]]:
    """Seconds, and the same in products A @ v, what ran, and its extra memory as a share of A."""
    work = partial(solve, problem.A, y, nu, tol=TARGET, rng=0)
    result, peak = with_peak(work)
    if not (result.converged and problem.error(y, nu, result.x) <= TARGET):
        raise RuntimeError(f"solve missed the target: {result.message}")
    size, steps = result.steps[-1].sketch_size, len(result.steps)
    how = result.method + (f", m = {size}" if size else "") + f", steps: {steps}"
    passes = ratio(work, partial(np.dot, problem.A, result.x))
    return quickest(work), [f"{passes:.0f}", how, f"{peak / problem.A.nbytes:.2f}"]


def table(cases: Sequence[Case]) -> None:
    peers = ["Fastest peer", "Speed-up", "SciPy sketch", "Speed-up"]
    columns = ["Problem", "d_e", "auto", *peers, "Passes", "What ran", "Memory / A"]
    heading("solve(method='auto') against the fastest peer and a SciPy sketch", columns)
    for case in cases:
        problem, nu = case.problem(), case.nu
        y, dimension = problem.targets(1)[:, 0], effective_dimension(problem.sigma, nu)
        ours, facts = measure(problem, y, nu)
        theirs, peer = fastest_peer(problem, y, nu)
        times = [duration(ours), f"{duration(theirs)}, {peer}", f"{theirs / ours:.2f}", "", ""]
        if rival := best_rival(problem, y, nu):
            times[3:] = f"{duration(rival[0])}, m = {rival[1]}", f"{rival[0] / ours:.2f}"
        name = f"{case.n}×{case.d}, {case.spectrum}, ν = {nu:g}"
        row([f"{name}, uneven" if case.uneven else name, f"{dimension:.0f}", *times, *facts])


def run(shapes: Sequence[str] = ()) -> None:
    table([case for case in HEADLINE + OTHERS if not shapes or f"{case.n}x{case.d}" in shapes])
    if not shapes or "163840x2000" in shapes:
        heading("Ten times the rows (d = 2000, 0.98^j, ν = 0.001)", ["Rows", "auto", "Ratio"])
        took = []
        for n in (16384, 163840):
            problem = Case(n, 2000, "0.98^j", 1e-3).problem()
            took.append(measure(problem, problem.targets(1)[:, 0], 1e-3)[0])
            row([n, duration(took[-1]), f"{took[-1] / took[0]:.1f}"])


if __name__ == "__main__":
    run(sys.argv[1:])
