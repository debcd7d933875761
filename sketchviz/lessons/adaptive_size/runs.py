"""The problem that every view solves, and one solver's run on it."""

from collections.abc import Generator
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np

from sketchviz.arrays import Array
from sketchviz.lessons.common.picture import TINY
from sketchviz.lessons.common.problem import ProblemSettings, build, trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.tracing import TARGET, Trace, affordable, follow
from sketchviz.problems.problem import Problem
from sketchviz.theory import costs

MOST_STEPS = 200
MOST_CG_STEPS = 2000
_LOST = 3  # times the doubling's cost


@dataclass(frozen=True)
class Settings(ProblemSettings):
    d: int = 512
    decay: float = 0.7
    method: str = "adaptive_pcg"
    rho: float = 0.2
    first_m: int = 4
    sketch: str = "countsketch"
    nonzeros: int = 4
    penalty: float = 1.0  # Λ rises geometrically from 1 to this
    picture_side: ClassVar[int] = TINY


def with_uneven_penalty(problem: Problem, largest: float) -> Problem:
    """The penalty ν²xᵀΛx is the even one in the unknowns Λ^½·x, which scales A's columns."""
    scales = np.geomspace(1, largest, len(problem.V)) ** -0.5
    turn, sigma, Vt = np.linalg.svd((problem.V * problem.sigma).T * scales, full_matrices=False)
    return Problem(problem.A * scales, problem.y, problem.nu, problem.U @ turn, sigma, Vt.T)


@dataclass(frozen=True)
class Outline:
    """What a result keeps of its problem, which is too large to keep."""

    settings: Settings
    n: int  # the longer side of A, and
    d: int  # the shorter
    d_e: float
    notes: tuple[str, ...]

    def flops(self, trace: Trace) -> Array:
        """Spent by the start and by each accepted step, rejected work included."""
        n, d, settings = self.n, self.d, self.settings
        total, size, spent = 0.0, None, [0.0]
        for step in trace.steps:
            m, one_step = step.sketch_size or n, costs.product_flops(n, d)
            if trace.method != "cg":
                one_step += costs.precondition_flops(d, m)
                if m != size:  # a new sketch, a new factor and a fresh gradient
                    sketching = costs.sketch_flops(settings.sketch, n, d, m, settings.nonzeros)
                    total += (sketching if m < n else 0) + costs.factor_flops(d, m) + one_step
            total, size = total + one_step, m
            if step.accepted:
                spent.append(total)
        return np.array(spent)


def set_up(settings: Settings) -> tuple[Problem, Outline]:
    problem = build(settings)
    if settings.penalty != 1:
        problem = with_uneven_penalty(problem, settings.penalty)
    sketch, notes = affordable(settings.sketch, problem)
    if problem.wide:
        notes += ("A is wide, so the test watches the dual’s error, and d is the shorter side.",)
    d, n = sorted(problem.A.shape)
    settings, notes = replace(settings, sketch=sketch), (*settings.notes, *notes)
    return problem, Outline(settings, n, d, problem.effective_dimension, notes)


def solved(
    problem: Problem,
    settings: Settings,
    method: str,
    m: int | None,
    share: tuple[float, float],
    max_iter: int = MOST_STEPS,
    **options: Any,
) -> Generator[Progress[Any], None, Trace]:
    """Returns the run's trace. Meanwhile it reports progress through its `share` of the bar."""
    if m:
        options |= {"sketch": settings.sketch, "nonzeros": settings.nonzeros, "sketch_size": m}
    options |= {"deviation": settings.rho, "rng": trial_rng(settings.seed)}
    for trace in follow(problem, method, max_iter=max_iter, **options):
        done = np.log(np.clip(min(trace.errors, default=1.0), TARGET, 1)) / np.log(TARGET)
        yield Progress(float(np.interp(done, (0, 1), share)))
    return trace


def cg_limit(outline: Outline, doubling: Trace) -> int:
    """Steps after which plain CG has clearly lost in arithmetic."""
    passes = outline.flops(doubling)[-1] / costs.product_flops(outline.n, outline.d)
    return min(int(_LOST * passes), MOST_CG_STEPS) if doubling.reached() else MOST_CG_STEPS
