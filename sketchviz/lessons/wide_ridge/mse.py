"""What one sketched step costs in mean squared error, when y = Ax₀ + noise."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.wide_ridge.algorithm import row_space, sketches_drawn
from sketchviz.lessons.wide_ridge.setting import Sketched, problem_for, sketch_sizes
from sketchviz.theory import wide_ridge as theory
from sketchviz.theory.dimension import weights

_TRIALS = 12


@dataclass(frozen=True)
class Settings(Sketched):
    sketch: str = "ridge_leverage"


@dataclass(frozen=True)
class Result:
    settings: Settings
    sizes: list[int]
    ratios: Array  # to the MSE of x* [trial, size]
    bounds: Array  # Theorem 4 for the worst draw; NaN where a draw meets neither condition
    notes: list[str]


def run(settings: Settings) -> Iterator[Progress[Result]]:
    s = settings
    problem, notes = problem_for(s, (s.sketch,))
    V, sigma = row_space(problem)
    # x₀ lies in the row space: any other part would add the same large amount to both errors.
    truth = trial_rng(s.seed, 1).standard_normal(sigma.size)
    noise = s.noise * float(np.linalg.norm(sigma * truth)) / math.sqrt(s.n)
    exact = theory.exact_mse(sigma, s.nu, truth, noise)
    draw, w, sizes = (
        sketches_drawn(problem, s.sketch, s),
        weights(sigma, s.nu),
        sketch_sizes(problem),
    )

    def measure(m: int) -> tuple[float, float]:
        SV = draw(m).apply(V)
        bound = theory.mse_ratio_bound(theory.conditions(SV, w), sigma, s.nu)
        return theory.one_step_mse(SV, sigma, s.nu, truth, noise) / exact, bound or math.nan

    trials = []
    for trial in range(1, _TRIALS + 1):
        trials.append([measure(m) for m in sizes])
        ratios, bounds = np.moveaxis(np.array(trials), -1, 0)
        yield Progress(trial / _TRIALS, Result(s, sizes, ratios, bounds.max(axis=0), notes))
