"""The bottom of the map is not the bottom of the valley, and true gradients close the gap."""

from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Series
from sketchviz.charts.palette import BLUE, METHOD_STYLES, Style
from sketchviz.charts.text import counted, number
from sketchviz.lessons.common.controls import Slider
from sketchviz.lessons.common.embedding import SIZE_AXIS, size_handle
from sketchviz.lessons.common.lesson import Question, Tab
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.view import View
from sketchviz.lessons.preconditioning import plane
from sketchviz.lessons.preconditioning.maps import SIZES, Map, Valley, ValleySettings


@dataclass(frozen=True)
class Settings(ValleySettings):
    condition: float = 9.0
    steps: int = 5


@dataclass(frozen=True)
class Result:
    maps: list[Map]
    paths: Array  # [size, point, coordinate], from the bottom of each map
    misses: dict[int, Array]  # the height of each of those points above the true bottom


def run(settings: Settings) -> Result:
    valley = Valley(settings)
    maps = valley.maps(trial_rng(settings.seed))
    paths = np.array([each.path(each.bottom, each.best_step, settings.steps) for each in maps])
    return Result(maps, paths, dict(zip(SIZES, valley.distance(paths) ** 2 / 2, strict=True)))


def draw(result: Result) -> Chart:
    maps, (x, y) = result.maps, np.moveaxis(result.paths, -1, 0)
    steps, steered = counted(x.shape[1] - 1, "step"), METHOD_STYLES["ihs"]
    rims = np.array([plane.ellipse(each.root) + each.bottom for each in maps])
    once, iterated = "Sketch solved once", f"Then {steps} on the true slope"
    series = [
        plane.outline("Sketch’s map", rims, plane.MAP),
        Series(iterated, x, y, steered, "path", size=8),
        Series(once, x[:, :1], y[:, :1], Style(BLUE), "points", size=12),
    ]
    first, last = np.array(list(result.misses.values()))[:, [0, -1]].T
    misses = Panel(
        "How high up each one ends",
        SIZE_AXIS,
        Axis("Height above the true bottom", "log", 1e-16, 100),
        [Series(once, SIZES, first, Style(BLUE)), Series(iterated, SIZES, last, steered)],
        [size_handle(SIZES)],
    )
    sentences = [
        f"Solving the sketch of {m} rows once ends **{number(miss[0])}** above the bottom. After "
        f"{steps} with the same map and the true slope, the height is **{number(miss[-1])}**."
        for m, miss in result.misses.items()
    ]
    panels = [plane.plane("The map has its own bottom", maps[0].valley, series), misses]
    return Chart(panels, player=plane.size_player(sentences, 12))


VIEW = View(Settings, run, draw)

STEPS_CONTROL = Slider("steps", "Steps after the jump", 1, 12)

TAB = Tab(
    "Solve once, or iterate?",
    "The map has a bottom of its own, and it is in the wrong place. Jumping there solves the "
    "sketched problem, not ours. Use the map only to **steer**, measure each slope on all the "
    "data, and the steps close in on the true bottom.",
    main=["steps", "condition"],
    title="Why not just go to the bottom of the map?",
    questions=[
        Question(
            "You solved a sketch of 32 rows once. Which gets nearer the true bottom?",
            ["four times the rows", "five steps with the same map"],
            "five steps with the same map",
            "More rows average the miss away slowly. Each step cuts it by the same factor again.",
            {"at": 32},
        )
    ],
)
