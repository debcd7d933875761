"""The error of Algorithm 1, against the sketch size."""

from collections.abc import Iterator

from sketchviz.charts import Axis, Chart, Player
from sketchviz.charts.text import counted
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.lessons.wide_ridge.errors import (
    Result,
    latest,
    outcomes,
    remarks_on,
    sweep,
    sweep_panels,
)
from sketchviz.lessons.wide_ridge.setting import Compared, problem_for, sketch_sizes


def run(settings: Compared) -> Iterator[Progress[Result]]:
    problem, notes = problem_for(settings, settings.sketches)
    yield from sweep(settings, [(problem, m) for m in sketch_sizes(problem)], notes)


def draw(result: Result) -> Chart:
    sizes, (k, paths) = [case.m for case in result.cases], latest(result)
    x = Axis("Sketch size m", "sizes", 0.85 * sizes[0], 1.2 * sizes[-1])
    sentence = (
        f"In {counted(result.settings.steps, 'step')} at m = {sizes[k]:,}, {outcomes(paths)}."
    )
    player = Player("Sketch size m", sizes)
    return Chart(sweep_panels(result, x, sizes), sentence, player, remarks_on(result))


VIEW = View(Compared, run, draw)
