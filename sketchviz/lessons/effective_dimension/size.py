"""The smallest sketch that works, against ν."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Series
from sketchviz.charts.palette import GREY, ORANGE, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.problem import build
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.lessons.effective_dimension.search import MEANING, Search, Settings, curves, finding
from sketchviz.lessons.effective_dimension.sweep import PENALTY, Sweep, strengths, sweep_of


@dataclass(frozen=True)
class Result:
    sweep: Sweep
    sketch: str
    smallest: Array


def run(settings: Settings) -> Iterator[Progress[Result]]:
    problem = build(settings)
    sweep = sweep_of(settings, problem.sigma, per_decade=2)
    search, smallest = Search(settings, problem.long_basis), np.full(sweep.nus.size, np.nan)
    yield Progress(0.0, Result(sweep, settings.sketch, smallest.copy()))
    nearest_first = np.argsort(np.abs(np.log(sweep.nus / settings.nu)))
    for done, k in enumerate(nearest_first, start=1):
        smallest[k] = search.smallest(sweep.weights[k])
        yield Progress(done / smallest.size, Result(sweep, settings.sketch, smallest.copy()))


def draw(result: Result) -> Chart:
    sweep, sigma, nus = result.sweep, result.sweep.sigma, result.sweep.nus
    j, above = np.arange(1, sigma.size + 1), np.where(sigma >= nus[:, None], sigma, np.nan)
    directions = [
        Series("Below ν", j, sigma, Style(GREY), "points", size=4),
        Series("Above ν", j, above, Style(ORANGE), "points", size=7),
    ]
    sizes = curves(nus, result.smallest, sweep.effective, result.sketch)
    rules = [sweep.ceiling(), sweep.handle()]
    panels = [
        strengths("Each direction’s strength", sigma, nus, directions),
        Panel("The smallest sketch that works", PENALTY, Axis("Rows", low=0), sizes, rules),
    ]
    sentences = [
        f"At ν = {number(nu)}, {finding(m, d_e, sigma.size)}"
        for nu, m, d_e in zip(nus, result.smallest, sweep.effective, strict=True)
    ]
    return Chart(panels, player=sweep.player(sentences), notes=[MEANING, *sweep.notes])


VIEW = View(Settings, run, draw, swept="nu")
