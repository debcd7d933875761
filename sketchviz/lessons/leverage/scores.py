"""Algorithm 3's estimates at each η, beside the exact scores."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series
from sketchviz.charts.palette import THEORY
from sketchviz.charts.text import counted, number, percent
from sketchviz.lessons.common.lesson import Preset, Tab
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.lessons.leverage.data import Settings, least_eigenvalue, regression
from sketchviz.lessons.leverage.effort import LINES, constants_note
from sketchviz.matrices import DenseMatrix
from sketchviz.solvers.leverage.rows import Rows
from sketchviz.solvers.leverage.scores import shrinking_stages

_FACTOR = 3
_SHOWN_ROWS = 300


class Snapshot(NamedTuple):
    eta: float
    exact: Array  # of the rows shown
    estimates: Array
    exact_sum: float  # of all rows, as are the rest
    estimated_sum: float
    share_close: float  # within _FACTOR
    kept: int
    passes: float


@dataclass(frozen=True)
class Result:
    settings: Settings
    stages: list[Snapshot]


def run(settings: Settings) -> Iterator[Progress[Result]]:
    problem = regression(settings, settings.n)
    rows, least = Rows(DenseMatrix(problem.A)), least_eigenvalue(problem)
    rng, squares, stages = trial_rng(settings.seed), problem.U**2, []
    for stage in shrinking_stages(rows, rng, least_eigenvalue=least, constants=settings.constants):
        exact = squares @ (problem.sigma**2 / (problem.sigma**2 + stage.eta))
        close = (stage.estimates <= _FACTOR * exact) & (exact <= _FACTOR * stage.estimates)
        shown = exact[:_SHOWN_ROWS].copy(), stage.estimates[:_SHOWN_ROWS].copy()
        summary = float(exact.sum()), float(stage.estimates.sum()), float(np.mean(close))
        stages.append(Snapshot(stage.eta, *shown, *summary, stage.kept, rows.tally.total / rows.n))
        yield Progress(math.sqrt(least / stage.eta))
    yield Progress(1.0, Result(settings, stages))


def draw(result: Result) -> Chart:
    stages, style = result.stages, LINES["sampled"][1]
    exact, estimates = np.array([(s.exact, s.estimates) for s in stages]).swapaxes(0, 1)
    ends, numbers = [exact.min(), exact.max()], list(range(1, len(stages) + 1))
    agreement = Panel(
        f"The scores of {_SHOWN_ROWS} rows",
        Axis("Exact score, with this penalty", "log"),
        Axis("Estimated score", "log"),
        [
            Series("Rows", exact, estimates, style, "points", size=6, legend=False),
            Series("Estimate = exact", ends, ends, THEORY, "theory"),
        ],
    )
    sums = Panel(
        "All scores, as the penalty shrinks",
        Axis("Stage"),
        Axis("Sum of the scores", low=0),
        [
            Series("Estimated", numbers, [s.estimated_sum for s in stages], style),
            Series("Exact", numbers, [s.exact_sum for s in stages], THEORY, "theory"),
        ],
        [Rule("", "x", numbers, handle=True)],
    )
    sentences = [
        f"Stage {k} works from {counted(s.kept, 'row')}, and gets **{percent(s.share_close)}** "
        "of the "
        f"scores right to within a factor {_FACTOR}. The search has cost **{number(s.passes)} "
        "passes** over the data."
        for k, s in enumerate(stages, start=1)
    ]
    captions = [f"Stage {k}: η = {number(s.eta)}" for k, s in enumerate(stages, start=1)]
    player = Player("Stage", numbers, captions, sentences=sentences)
    return Chart([agreement, sums], "", player, [constants_note(result.settings.constants)])


VIEW = View(Settings, run, draw)


TAB = Tab(
    "Finding scores",
    "Exact scores cost as much as solving, so they are estimated from a few trial fits on a "
    "sample. Row lengths will do under a large penalty η, and as η shrinks each stage’s scores "
    "pick the next stage’s sample.",
    ["probes", "tails", "condition"],
    title="How do we find the scores without solving first?",
    presets=[
        Preset(
            "Too few fits",
            "With two fits a stage, over a fifth of all the stages’ estimates are out by more than "
            "a factor 3.",
            {"probes": 2},
        )
    ],
)
