"""The preconditioner that sampled columns make, and the typical error of iterating with it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.linalg import eigvalsh

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Gallery, Panel, Picture, Series
from sketchviz.charts.palette import SKETCH_STYLES
from sketchviz.lessons.common.embedding import size_player
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.view import View
from sketchviz.lessons.wide_ridge.draws import STEPS, sampled_trials
from sketchviz.lessons.wide_ridge.errors import ERROR, short_label
from sketchviz.lessons.wide_ridge.setting import RIDGE, Wide, wide_problem
from sketchviz.problems.problem import Problem
from sketchviz.sketches.sampling import sampler

SIZES = (2, 4, 8, 16, 32, 64, 128, 256, 512, 1024)
SIZE = 256  # of the runs


@dataclass(frozen=True)
class Settings(Wide):
    n: int = 24
    decay: float = 0.7
    rows: str = "even"


@dataclass(frozen=True)
class Result:
    problem: Problem
    H: Array
    sketched: Array  # H_S from uniform sampling [size, row, column]
    errors: dict[str, Array]  # the median at each iteration, for each sampling


def run(settings: Settings) -> Result:
    problem = wide_problem(settings)
    A, uniform, penalty = problem.A, np.ones(settings.d), settings.nu**2 * np.eye(settings.n)
    # The same stream for every size, so that a larger sample extends a smaller one.
    samples = (sampler(uniform, trial_rng(settings.seed))(m).apply(A.T) for m in SIZES)
    sketched = np.array([columns.T @ columns + penalty for columns in samples])
    scores = {"uniform": uniform, RIDGE: problem.V**2 @ problem.weights}
    errors = {
        kind: sampled_trials(problem, each, SIZE, settings.seed).typical.solution
        for kind, each in scores.items()
    }
    return Result(problem, A @ A.T + penalty, sketched, errors)


def draw_matrices(result: Result) -> Chart:
    reach = 0.7 * float(np.abs(result.H).max())
    pictures = [
        Picture(f"H, from all {result.problem.A.shape[1]:,} columns", result.H, -reach, reach),
        Picture("H<sub>S</sub>, from m columns", result.sketched, -reach, reach),
    ]
    player = size_player(SIZES, [""] * len(SIZES), SIZES.index(SIZE))
    return Chart([Gallery("One square an entry; lighter is larger", pictures)], player=player)


def draw_errors(result: Result) -> Chart:
    series = [
        Series(short_label(kind), np.arange(STEPS + 1), errors, SKETCH_STYLES[kind])
        for kind, errors in result.errors.items()
    ]
    return Chart([Panel("", Axis("Iteration"), ERROR, series)])


def matrix_numbers(result: Result, frame: int) -> dict[str, Any]:
    ratios = eigvalsh(result.sketched[frame], result.H)
    return {"m": SIZES[frame], "low": ratios[0], "high": ratios[-1]}


def error_numbers(result: Result, frame: int) -> dict[str, Any]:
    last = {kind: errors[-1] for kind, errors in result.errors.items()}
    return {"m": SIZE, "total": result.problem.weights.sum(), **last}


MATRICES = View(Settings, run, draw_matrices, numbers=matrix_numbers)
ERRORS = View(Settings, run, draw_errors, numbers=error_numbers)
