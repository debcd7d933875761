"""Sketch-and-solve misses x*, and steps with the true gradient close the gap."""

from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Series
from sketchviz.charts.palette import METHOD_STYLES
from sketchviz.charts.text import counted, number
from sketchviz.lessons.common.controls import Slider
from sketchviz.lessons.common.embedding import SIZE_AXIS, size_handle, size_player
from sketchviz.lessons.common.lesson import Tab
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.view import View
from sketchviz.lessons.preconditioning import plane
from sketchviz.lessons.preconditioning.objective import (
    SIZES,
    Objective,
    ObjectiveSettings,
    Sketched,
)


@dataclass(frozen=True)
class Settings(ObjectiveSettings):
    condition: float = 9.0
    steps: int = 5


@dataclass(frozen=True)
class Result:
    sketches: list[Sketched]
    paths: Array  # [size, point, coordinate], from each sketch-and-solve answer
    misses: dict[int, Array]  # f(x) − f(x*) at each of those points


def run(settings: Settings) -> Result:
    objective = Objective(settings)
    sketches = objective.sketches(trial_rng(settings.seed))
    paths = np.array([each.path(each.minimum, each.best_step, settings.steps) for each in sketches])
    return Result(
        sketches, paths, dict(zip(SIZES, objective.distance(paths) ** 2 / 2, strict=True))
    )


def draw(result: Result) -> Chart:
    sketches, (x, y) = result.sketches, np.moveaxis(result.paths, -1, 0)
    steps, style = counted(x.shape[1] - 1, "step"), METHOD_STYLES["ihs"]
    rims = np.array([plane.ellipse(each.root) + each.minimum for each in sketches])
    once, iterated = "Sketch-and-solve", f"Then {steps} of IHS"
    series = [
        plane.outline("Level set of the sketched problem", rims),
        Series(iterated, x, y, style, "path", size=8),
        Series(once, x[:, :1], y[:, :1], METHOD_STYLES["sketch_and_solve"], "points", size=12),
    ]
    first, last = np.array(list(result.misses.values()))[:, [0, -1]].T
    misses = Panel(
        "Where each one ends",
        SIZE_AXIS,
        Axis("Error f(x) − f(x*)", "log", 1e-16, 100),
        [
            Series(once, SIZES, first, METHOD_STYLES["sketch_and_solve"]),
            Series(iterated, SIZES, last, style),
        ],
        [size_handle(SIZES)],
    )
    sentences = [
        f"With {m} rows, sketch-and-solve has an error of **{number(miss[0])}**. After {steps} of "
        f"IHS with the same sketch, it is **{number(miss[-1])}**."
        for m, miss in result.misses.items()
    ]
    panels = [
        plane.plane("The sketched problem has its own minimum", sketches[0].objective, series),
        misses,
    ]
    return Chart(panels, player=size_player(SIZES, sentences, SIZES.index(12)))


VIEW = View(Settings, run, draw)

STEPS_CONTROL = Slider("steps", "Steps of IHS", 1, 12)

TAB = Tab(
    "Sketch-and-solve, or iterate?",
    "The sketched problem has its minimum in the wrong place. Use the sketch only as a "
    "**preconditioner**, and the steps close in on x*.",
    main=["steps", "condition"],
    title="Why not just solve the sketched problem?",
)
