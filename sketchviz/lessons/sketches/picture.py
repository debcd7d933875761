"""A sketch small enough to see, and a straight-line fit through it."""

from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.lessons.common.problem import ProblemSettings, build, trial_rng
from sketchviz.matrices import DenseMatrix
from sketchviz.sketches import SKETCHES
from sketchviz.sketches.protocol import SketchOptions

ROWS = 64
_NOISE = 0.4


@dataclass(frozen=True)
class Settings:
    sketch: str = "gaussian"
    kept: int = 12
    nonzeros: int = 4
    rows: str = "even"
    seed: int = 0


@dataclass(frozen=True)
class Result:
    settings: Settings
    S: Array
    points: Array  # a row (a, y) for each row of the data
    sketched: Array  # S·points
    slope: float
    sketched_slope: float


def _slope(points: Array) -> float:
    return float(np.linalg.lstsq(points[:, :1], points[:, 1])[0][0])


def run(settings: Settings) -> Result:
    s = settings
    problem = build(ProblemSettings("flat", n=ROWS, d=1, rows=s.rows, noise=_NOISE, seed=s.seed))
    # Units in which a is of order 1 and the true fit has slope 1.
    points = np.sqrt(ROWS) * np.column_stack([problem.A, problem.y])
    points[:, 1] /= _slope(points)
    options = SketchOptions(nonzeros=s.nonzeros)
    draw = SKETCHES[s.sketch].prepare(DenseMatrix(problem.A), options, trial_rng(s.seed))
    S = draw(s.kept).apply(np.eye(ROWS))
    return Result(s, S, points, S @ points, _slope(points), _slope(S @ points))
