"""Algorithm 3's estimates at each η, beside the exact scores."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series
from sketchviz.charts.palette import THEORY
from sketchviz.charts.text import counted, number
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.lessons.leverage.data import Settings, least_eigenvalue, regression
from sketchviz.lessons.leverage.effort import SAMPLED, constants_note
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


def draw(result: Result) -> Chart:
    stages, last = result.stages, result.stages[-1]
    exact, estimates = np.array([(s.exact, s.estimates) for s in stages]).swapaxes(0, 1)
    ends = [exact.min(), exact.max()]
    agreement = Panel(
        f"The first {SHOWN_ROWS} rows",
        Axis("Exact score at this η", "log"),
        Axis("Estimated score", "log"),
        [
            Series("Rows", exact, estimates, SAMPLED, "points", size=6),
            Series("Estimate = exact", ends, ends, THEORY, "theory"),
        ],
    )
    numbers, etas = list(range(1, len(stages) + 1)), [s.eta for s in stages]
    sums = Panel(
        "Scores grow as η shrinks",
        Axis("Added ridge η", "log"),
        Axis("Sum of all scores", low=0),
        [
            Series("Estimated", etas, [s.estimated_sum for s in stages], SAMPLED, reveal=numbers),
            Series("Exact", etas, [s.exact_sum for s in stages], THEORY, "theory"),
        ],
        [Rule("λ<sub>min</sub>", "x", result.least_eigenvalue, along=0.0)],
    )
    sentence = (
        f"After {counted(len(stages), 'stage')}, **{last.share_close:.0%}** of the estimates are "
        f"within a factor {FACTOR} of the exact scores; finding them touched as many rows "
        f"as **{number(last.touched / result.settings.n)} passes** over A."
    )
    captions = [f"η = {number(s.eta)}: {counted(s.kept, 'row')} kept" for s in stages]
    notes = [constants_note(result.settings.constants)]
    return Chart([agreement, sums], sentence, Player("Stage", numbers, captions), notes)


VIEW = View(Settings, run, draw)
