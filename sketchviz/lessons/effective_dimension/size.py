"""The smallest sketch that works, against ν."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel
from sketchviz.charts.text import number
from sketchviz.lessons.common.lesson import Challenge, Preset, Tab
from sketchviz.lessons.common.problem import build
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.spectrum_panel import NU_AXIS, all_damped, nu_rule, spectrum_panel
from sketchviz.lessons.common.view import View
from sketchviz.lessons.effective_dimension.search import MEANING, Search, Settings, curves, finding
from sketchviz.lessons.effective_dimension.sweep import FLOOR, Sweep, sweep_of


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
    sizes = curves(nus, result.smallest, sweep.effective, result.sketch)
    rules = [sweep.ceiling(), nu_rule(nus, along=0.55)]
    panels = [
        spectrum_panel(sigma, nus, low=FLOOR),
        Panel(
            "The smallest sketch that works", NU_AXIS, Axis("Sketch size m", low=0), sizes, rules
        ),
    ]
    sentences = [
        f"At ν = {number(nu)}, {finding(m, d_e, sigma.size)}{all_damped(sigma, nu)}"
        for nu, m, d_e in zip(nus, result.smallest, sweep.effective, strict=True)
    ]
    return Chart(panels, player=sweep.player(sentences), notes=[MEANING, *sweep.notes])


VIEW = View(Settings, run, draw, swept="nu")


def judge_size(result: Result, frame: int) -> tuple[bool, str]:
    m, d_e = result.smallest[frame], result.sweep.effective[frame]
    return bool(m <= 64 and d_e >= 20), f"d<sub>e</sub> = {d_e:.1f} needs m = {number(m)}."


TAB = Tab(
    "Rows needed",
    "For each ν we search for the smallest sketch that works. While ν is well below the largest "
    "singular value, a Gaussian sketch follows d<sub>e</sub>, however large d is.",
    ["data", "power", "rank", "typed", "sketch"],
    presets=[
        Preset(
            "A step",
            "Twenty large singular values: from ν = 0.1 down to 0.003 the sketch stays under 100 "
            "rows. It passes 256 once ν sinks below the small ones at 0.001.",
            {"data": "step", "nu": 0.1},
        ),
        Preset(
            "Slow decay",
            "With σⱼ = 1/j, going from ν = 0.1 to 0.01 takes a severalfold larger sketch.",
            {"data": "polynomial"},
        ),
        Preset(
            "Real digits",
            "256 random features of 1,797 handwritten digits. At ν = 0.1, under 128 rows work.",
            {"data": "fourier", "nu": 0.1},
        ),
        Preset(
            "No saving",
            "Every σⱼ is 1. Up to ν = 0.1 none is damped, so the sketch needs more rows than A has "
            "columns. At ν = 1 every filter factor is ½, and far fewer do.",
            {"data": "flat"},
        ),
    ],
    challenge=Challenge(
        "By changing ν alone, reach an effective dimension of 20 with a sketch of at most 64 rows.",
        {"nu": 1e-4},
        ["nu"],
        judge_size,
    ),
)
