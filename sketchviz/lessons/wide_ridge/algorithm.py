"""Algorithm 1 of Chowdhury, Yang and Drineas: IHS with step 1, run by the driver on the dual."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, cycle, islice

import numpy as np

from sketchviz.arrays import Array, norm, rank_tolerance
from sketchviz.charts.text import number
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.wide_ridge.setting import Iterated, Sketched
from sketchviz.matrices import as_matrix
from sketchviz.problems.problem import Problem
from sketchviz.sketches import SKETCHES
from sketchviz.sketches.protocol import Draw, SketchOptions
from sketchviz.solvers.driver import Run
from sketchviz.theory.dimension import weights
from sketchviz.theory.wide_ridge import distortion_matrix

_DIVERGED_ERROR = 10.0
ROUNDING = 1e-13


@dataclass(frozen=True)
class Path:
    """Errors at x = 0 and after each step. They end early once rounding stops all progress."""

    solution: Array  # ‖x − x*‖/‖x*‖
    objective: Array  # f(x)/f(x*) − 1

    def at(self, step: int) -> float:
        return float(self.solution[min(step, self.solution.size - 1)])

    def growing(self, step: int) -> bool:
        return self.at(step) > max(self.at(max(step - 1, 0)), ROUNDING) or self.at(step) == math.inf

    def verdict(self, step: int) -> str:
        """What the error is doing at that step, and not just where it stands."""
        error = self.at(step)
        if not self.growing(step):
            return f"is down to **{number(error)}**"
        return (
            "**diverges**" if error > _DIVERGED_ERROR else f"is at {number(error)} and **growing**"
        )


def start(problem: Problem, kind: str, m: int, settings: Iterated) -> Run:
    return Run(
        problem.A,
        problem.y,
        problem.nu,
        method="refreshed_ihs" if settings.redrawn else "ihs",
        step=1.0,
        sketch=kind,
        sketch_size=m,
        scores=settings.scores,
        nonzeros=settings.nonzeros,
        tol=0,
        max_iter=settings.steps,
        rng=trial_rng(settings.seed),
    )


def sketches_drawn(problem: Problem, kind: str, settings: Sketched) -> Draw:
    """Repeats the sketches that the run from `start` draws, in their order."""
    options = SketchOptions(problem.nu, settings.nonzeros, settings.scores)
    columns = as_matrix("A", problem.A).transposed()
    return SKETCHES[kind].prepare(columns, options, trial_rng(settings.seed))


def row_space(problem: Problem) -> tuple[Array, Array]:
    """V and σ without the singular values lost to rounding. The paper assumes there are none."""
    kept = problem.sigma > rank_tolerance(len(problem.V)) * problem.sigma[0]
    return np.ascontiguousarray(problem.V[:, kept]), problem.sigma[kept]


def sketched_bases(problem: Problem, kind: str, m: int, settings: Iterated) -> list[Array]:
    """SV for each sketch that the run uses."""
    draw, (V, _) = sketches_drawn(problem, kind, settings), row_space(problem)
    return [draw(m).apply(V) for _ in range(settings.steps if settings.redrawn else 1)]


def replayed(problem: Problem, distortions: Sequence[Array], steps: int) -> Path:
    """The same errors from the SVD and each step's C_S, or a fixed one. Several may be stacked.

    It takes no pass over A, and goes on where the driver would give a diverging run up.
    """
    sigma = row_space(problem)[1]
    w, along = weights(sigma, problem.nu), (problem.y @ problem.U)[: sigma.size]
    inverses = [np.linalg.inv(C) for C in distortions]
    misses = [np.broadcast_to(along / np.hypot(sigma, problem.nu), inverses[0].shape[:-1])]
    with np.errstate(all="ignore"):
        for inverse in islice(cycle(inverses), steps):
            misses.append(misses[-1] - np.einsum("...ij,...j->...i", inverse, misses[-1]))
        squares = np.where(np.isnan(misses), np.inf, np.square(misses))
        distances = np.sqrt(squares @ w)
        return Path(distances / distances[0], 0.5 * (squares @ sigma**2) / _lowest(problem))


def _lowest(problem: Problem) -> float:
    best = problem.solution
    return 0.5 * (norm(problem.A @ best - problem.y) ** 2 + (problem.nu * norm(best)) ** 2)


def solve(problem: Problem, kind: str, m: int, settings: Iterated) -> Path:
    best, lowest, run = problem.solution, _lowest(problem), start(problem, kind, m, settings)
    # f(x) − f(x*) is δ(x), which does not cancel as the difference would.
    points = chain([0 * best], (run.x for _ in run))
    errors = [(norm(x - best) / norm(best), problem.error(x) / lowest) for x in points]
    if run.finish().status != "diverged":
        return Path(*np.array(errors).T)
    w = weights(row_space(problem)[1], problem.nu)
    distortions = [
        distortion_matrix(SV.T @ SV, w) for SV in sketched_bases(problem, kind, m, settings)
    ]
    return replayed(problem, distortions, settings.steps)
