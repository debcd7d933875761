"""The structural conditions of the very sketches a run used, and the bounds they give."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.wide_ridge.algorithm import Path, row_space, sketches_drawn, solve
from sketchviz.lessons.wide_ridge.setting import Iterated, problem_for, sketch_sizes
from sketchviz.theory import wide_ridge as theory
from sketchviz.theory.dimension import weights

_FAILURE = 0.1


@dataclass(frozen=True)
class Settings(Iterated):
    sketch: str = "ridge_leverage"


@dataclass(frozen=True)
class Frame:
    m: int
    conditions: theory.Conditions  # the worst over the run's sketches
    path: Path
    bounds: tuple[Array | None, Array | None]  # Theorems 1 and 2, from step 1 on


@dataclass(frozen=True)
class Result:
    settings: Settings
    frames: list[Frame]
    proven_size: float | None  # Theorem 3's, for the condition that these scores are made for
    notes: list[str]


def run(settings: Settings) -> Iterator[Progress[Result]]:
    s = settings
    problem, notes = problem_for(s, (s.sketch,))
    V, sigma = row_space(problem)
    w, steps, sizes = weights(sigma, s.nu), np.arange(1.0, s.steps + 1), sketch_sizes(problem)
    proven = {
        "leverage": theory.sample_size(w.size, theory.LIMITS.plain, _FAILURE),
        "ridge_leverage": theory.sample_size(w.sum(), theory.LIMITS.ridge, _FAILURE),
    }.get(s.sketch if s.scores == "exact" else "")
    frames: list[Frame] = []
    for m in reversed(sizes):
        draw = sketches_drawn(problem, s.sketch, s)
        each = [theory.conditions(draw(m).apply(V), w) for _ in range(s.steps if s.redrawn else 1)]
        worst = theory.Conditions(*np.max(each, axis=0))
        bounds = (
            theory.plain_bound(worst, steps),
            theory.ridge_bound(worst, steps, problem.sigma, s.nu, problem.y, problem.U),
        )
        frames = [Frame(m, worst, solve(problem, s.sketch, m, s), bounds), *frames]
        yield Progress(len(frames) / len(sizes), Result(s, frames, proven, notes))
