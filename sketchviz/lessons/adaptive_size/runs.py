"""The problem that every view solves, and one solver's run on it."""

from collections.abc import Generator
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np

from sketchviz.arrays import Array
from sketchviz.lessons.common.picture import TINY
from sketchviz.lessons.common.problem import ProblemSettings, build, trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.race import Traces, flops, race
from sketchviz.lessons.common.tracing import Trace, affordable, follow
from sketchviz.problems.problem import Problem

MOST_STEPS = 200
DOUBLING = "Doubling"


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
        return flops(trace, self.n, self.d, self.settings.sketch, self.settings.nonzeros)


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


def _options(settings: Settings) -> dict[str, Any]:
    shared = {"sketch": settings.sketch, "nonzeros": settings.nonzeros, "deviation": settings.rho}
    return shared | {"max_iter": MOST_STEPS, "rng": trial_rng(settings.seed)}


def solved(
    problem: Problem, settings: Settings, method: str, m: int, share: tuple[float, float]
) -> Generator[Progress[Any], None, Trace]:
    """Returns the run's trace. Meanwhile it reports progress through its `share` of the bar."""
    for trace in follow(problem, method, sketch_size=m, **_options(settings)):
        yield Progress(float(np.interp(trace.progress(), (0, 1), share)))
    return trace


def raced(
    problem: Problem, s: Settings, fixed: dict[str, int], share: float, *, timed: bool = False
) -> Generator[Progress[Any], None, Traces]:
    """The same for doubling, PCG at each named `fixed` size, Direct and CG."""
    entrants = {DOUBLING: {"method": s.method, "sketch_size": s.first_m}}
    entrants |= {name: {"method": "pcg", "sketch_size": m} for name, m in fixed.items()}
    for progress in race(problem, entrants, timed=timed, counted=True, **_options(s)):
        yield Progress(share * progress.fraction)
    assert progress.result
    return progress.result
