"""The error of Algorithm 1 against the number of draws, beside the different columns among them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Player, Series
from sketchviz.charts.palette import SKETCH_STYLES
from sketchviz.lessons.common.embedding import SIZE_AXIS, size_handle
from sketchviz.lessons.common.lesson import Tab
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.lessons.wide_ridge.algorithm import Path, sketches_drawn, solve
from sketchviz.lessons.wide_ridge.errors import advice, outcomes, short_label, sweep_panels
from sketchviz.lessons.wide_ridge.setting import Compared, problem_for, sketch_sizes
from sketchviz.problems.problem import Problem
from sketchviz.sketches import SKETCHES


@dataclass(frozen=True)
class Result:
    settings: Compared
    sizes: list[int]
    paths: list[dict[str, Path]]
    distinct: dict[str, list[int]]  # columns in the first sketch, for those that sample
    notes: list[str]


def _distinct(problem: Problem, kind: str, settings: Compared) -> list[int]:
    """Each size's sample is the start of the largest one, since they share their random numbers."""
    sizes, labels = sketch_sizes(problem), np.arange(1.0, len(problem.V) + 1)
    drawn = sketches_drawn(problem, kind, settings)(sizes[-1]).apply(labels[:, None])
    return [np.unique(drawn[:m]).size for m in sizes]


def run(settings: Compared) -> Iterator[Progress[Result]]:
    problem, notes = problem_for(settings, settings.sketches)
    sizes, paths = sketch_sizes(problem), []
    for k, m in enumerate(sizes):
        yield Progress(k / len(sizes))
        paths.append({kind: solve(problem, kind, m, settings) for kind in settings.sketches})
    sampling = [kind for kind in settings.sketches if SKETCHES[kind].samples_rows]
    distinct = {kind: _distinct(problem, kind, settings) for kind in sampling}
    yield Progress(1.0, Result(settings, sizes, paths, distinct, notes))


def draw(result: Result) -> Chart:
    s, sizes, x = result.settings, result.sizes, SIZE_AXIS
    panels = sweep_panels(s, x, sizes, result.paths)
    if counts := result.distinct:
        series = [Series(short_label(k), sizes, counts[k], SKETCH_STYLES[k]) for k in counts]
        y, handle = Axis("Different columns", "log"), size_handle(sizes)
        panels.insert(0, Panel("A column can be drawn many times", x, y, series, [handle]))
    sentences = [
        f"With m = {m:,}, at step {s.steps}, {outcomes(paths, s.steps)}."
        for m, paths in zip(sizes, result.paths, strict=True)
    ]
    player = Player("m", sizes, start=-2, sentences=sentences)
    return Chart(panels, "", player, result.notes + advice(result.paths, s.steps))


VIEW = View(Compared, run, draw)


TAB = Tab(
    "How many?",
    "Draws are made with replacement, so a column with a high score comes up again and again, "
    "which settles its weight. More draws tend to give truer weights, and a smaller error.",
    ["sketches", "steps", "nu", "redrawn"],
    title="How many draws are enough?",
)
