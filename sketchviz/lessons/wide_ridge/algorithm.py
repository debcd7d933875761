"""Algorithm 1 of Chowdhury, Yang and Drineas: IHS with step 1, run by the driver on the dual."""

import math
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array, norm, rank_tolerance
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.wide_ridge.setting import Iterated, Sketched
from sketchviz.matrices import as_matrix
from sketchviz.problems.problem import Problem
from sketchviz.sketches import SKETCHES
from sketchviz.sketches.protocol import Draw, SketchOptions
from sketchviz.solvers.driver import Run

_DIVERGED_ERROR = 10.0


@dataclass(frozen=True)
class Path:
    """Errors at x = 0 and after each step. They end in ∞ if the driver gave the run up."""

    solution: Array  # ‖x − x*‖/‖x*‖
    objective: Array  # f(x)/f(x*) − 1

    @property
    def diverged(self) -> bool:
        last = self.solution[-1]
        return bool(last > _DIVERGED_ERROR and last >= self.solution.max())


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


def solve(problem: Problem, kind: str, m: int, settings: Iterated) -> Path:
    best, run = problem.solution, start(problem, kind, m, settings)
    optimum = 0.5 * float(
        np.sum((problem.A @ best - problem.y) ** 2) + problem.nu**2 * (best @ best)
    )
    errors: list[tuple[float, float]] = [(1.0, problem.initial_error / optimum)]
    for _ in run:
        x = run.x
        # f(x) − f(x*) is δ(x), which does not cancel as the difference would.
        errors.append((norm(x - best) / norm(best), problem.error(x) / optimum))
    if run.finish().status == "diverged":
        errors.append((math.inf, math.inf))
    return Path(*np.array(errors).T)


def row_space(problem: Problem) -> tuple[Array, Array]:
    """V and σ without the directions that A loses to rounding. The paper assumes there are none."""
    kept = problem.sigma > rank_tolerance(len(problem.V)) * problem.sigma[0]
    return np.ascontiguousarray(problem.V[:, kept]), problem.sigma[kept]
