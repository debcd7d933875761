"""A map that shows a slope too gentle sends each step too far."""

from dataclasses import dataclass
from itertools import count

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Chart, Rule
from sketchviz.charts.palette import METHOD_STYLES, RED, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.view import View
from sketchviz.lessons.preconditioning import plane
from sketchviz.lessons.preconditioning.maps import SIZES, Map, StartSettings, Valley

UNLUCKY_SIZE = 4
STEPS = 10


@dataclass(frozen=True)
class Settings(StartSettings):
    condition: float = 4.0
    start_x: float = -1.0
    start_y: float = 0.2
    method: str = "ihs"
    step: float = 1.0


@dataclass(frozen=True)
class Result:
    settings: Settings
    draws: int
    maps: list[Map]
    paths: Array  # [size, start, point, coordinate]
    growth: dict[int, float]  # of the distance over the whole path, from the worst start


def run(settings: Settings) -> Result:
    valley, starts = Valley(settings), plane.starts(settings)
    for draws in count(1):  # about one in ten overshoots, yet mildly enough to stay in sight
        maps = valley.maps(trial_rng(settings.seed, draws))
        if 0.38 < maps[SIZES.index(UNLUCKY_SIZE)].stretches[0] < 0.46:
            break
    step, steps = (settings.step, STEPS) if settings.method == "ihs" else (None, 2)
    paths = np.array([each.paths(starts, step, steps) for each in maps])
    distances = valley.distance(paths[:, 1:])
    growth = (distances[..., -1] / distances[..., 0]).max(axis=1)
    return Result(settings, draws, maps, paths, dict(zip(SIZES, growth.tolist(), strict=True)))


def _sentence(result: Result, m: int, guide: Map) -> str:
    settings, low, growth = result.settings, guide.stretches[0], result.growth[m]
    words = f"With {m} rows the smaller stretch is {number(low)}"
    if settings.method == "pcg":
        return (
            f"{words}. PCG measures how far to go on the true valley, and two steps multiply the "
            f"distance by at most **{number(growth)}**."
        )
    verdict = "**runs away**" if growth > 1 else "**closes in**"
    return (
        f"{words}, so a step that way goes {number(settings.step / low, 3)} times the distance to "
        f"the bottom. IHS {verdict}: {STEPS} steps multiply the distance by up to {number(growth)}."
    )


def draw(result: Result) -> Chart:
    settings, maps, name = result.settings, result.maps, result.settings.method
    series = [plane.map_outline(maps), plane.trail(name.upper(), result.paths, METHOD_STYLES[name])]
    limit = Rule("below this, IHS runs away", "y", settings.step / 2, 1.0, Style(RED), "before")
    panels = [
        plane.plane("The valley: drag the start", maps[0].valley, series, settings.start),
        plane.stretch_panel("The map’s two stretches", maps, *[limit] * (name == "ihs")),
    ]
    sentences = [_sentence(result, m, each) for m, each in zip(SIZES, maps, strict=True)]
    note = f"This sketch was picked for being poor at m = {UNLUCKY_SIZE}, on draw {result.draws}."
    return Chart(panels, player=plane.size_player(sentences, UNLUCKY_SIZE), notes=[note])


VIEW = View(Settings, run, draw)
