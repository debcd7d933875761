"""The error of Algorithm 1, step by step."""

from collections.abc import Iterator

from sketchviz.charts import Axis, Chart, Player
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.lessons.wide_ridge.errors import (
    MEASURES,
    AtSize,
    Result,
    error_panels,
    outcomes,
    remarks_on,
    sweep,
)
from sketchviz.lessons.wide_ridge.setting import clamped_size, problem_for


def run(settings: AtSize) -> Iterator[Progress[Result]]:
    problem, notes = problem_for(settings, settings.sketches)
    m, clamp = clamped_size(settings.m, problem)
    yield from sweep(settings, [(problem, m)], notes + clamp)


def draw(result: Result) -> Chart:
    case, steps = result.cases[0], list(range(result.settings.steps + 1))
    paths = {kind: done[0] for kind, done in result.paths.items()}
    curves = {by: {kind: getattr(path, by) for kind, path in paths.items()} for by in MEASURES}
    sentence = f"With m = {case.m:,} for {result.columns:,} columns, {outcomes(paths)}."
    panels = error_panels(Axis("Iteration", low=0, high=1.03 * steps[-1]), steps, curves)
    return Chart(panels, sentence, Player("Iteration", steps), remarks_on(result))


VIEW = View(AtSize, run, draw)
