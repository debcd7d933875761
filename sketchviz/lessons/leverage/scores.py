"""Algorithm 3's estimates at each η, beside the exact scores."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sketchviz.arrays import Array
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.leverage.data import Settings, least_eigenvalue, regression
from sketchviz.matrices import DenseMatrix
from sketchviz.solvers.leverage.rows import Rows
from sketchviz.solvers.leverage.scores import shrinking_stages

FACTOR = 3
SHOWN_ROWS = 300


class Snapshot(NamedTuple):
    eta: float
    exact: Array  # of the rows shown
    estimates: Array
    exact_sum: float  # of all rows, as are the rest
    estimated_sum: float
    share_close: float  # within FACTOR
    kept: int
    touched: int


@dataclass(frozen=True)
class Result:
    settings: Settings
    least_eigenvalue: float
    stages: tuple[Snapshot, ...]


def run(settings: Settings) -> Iterator[Progress[Result]]:
    problem = regression(settings, settings.n)
    rows, least = Rows(DenseMatrix(problem.A)), least_eigenvalue(problem)
    rng, squares = trial_rng(settings.seed), problem.U**2
    stages: tuple[Snapshot, ...] = ()
    for stage in shrinking_stages(rows, rng, least_eigenvalue=least, constants=settings.constants):
        exact = squares @ (problem.sigma**2 / (problem.sigma**2 + stage.eta))
        close = (stage.estimates <= FACTOR * exact) & (exact <= FACTOR * stage.estimates)
        shown = exact[:SHOWN_ROWS].copy(), stage.estimates[:SHOWN_ROWS].copy()
        summary = float(exact.sum()), float(stage.estimates.sum()), float(np.mean(close))
        stages += (Snapshot(stage.eta, *shown, *summary, stage.kept, rows.tally.total),)
        yield Progress(math.sqrt(least / stage.eta), Result(settings, least, stages))
