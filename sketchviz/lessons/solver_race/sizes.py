"""What the sketch size does to PCG: its rate, and the trade between set-up and steps."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Rule, Series
from sketchviz.charts.palette import GREY, INK, METHOD_STYLES, THEORY, Style
from sketchviz.lessons.common.embedding import SIZE_AXIS, size_handle, size_player
from sketchviz.lessons.common.problem import build
from sketchviz.lessons.common.race import ERROR_AXIS, TARGET_RULE, WORK_AXIS, by_frame, curve, flops
from sketchviz.lessons.common.tracing import TARGET, Trace
from sketchviz.lessons.common.view import View
from sketchviz.lessons.solver_race import counted

MULTIPLES = (1.5, 2, 3, 4, 5, 7, 10, 14)  # of d_e


@dataclass(frozen=True)
class Settings(counted.Settings):
    sketch: str = "countsketch"


@dataclass(frozen=True)
class Result:
    dimension: int  # d_e, which is d without a penalty
    sizes: list[int]
    traces: list[Trace]
    work: list[Array]  # millions of operations, at the start and after each step


def run(settings: Settings) -> Result:
    dimension = round(build(settings).effective_dimension)
    sizes = [round(multiple * dimension) for multiple in MULTIPLES]
    traces = [counted.pcg(replace(settings, m=m), settings.sketch) for m in sizes]
    work = [flops(own, settings.n, settings.d, settings.sketch) / 1e6 for own in traces]
    return Result(dimension, sizes, traces, work)


def _chart(result: Result, panel: Panel) -> Chart:
    player = size_player(result.sizes, [""] * len(MULTIPLES), MULTIPLES.index(2))
    return Chart([panel], player=player)


def draw_rate(result: Result) -> Chart:
    t, rates = np.arange(61), result.dimension / np.array(result.sizes)
    series = [
        by_frame([curve(own, own.accepted()[0]) for own in result.traces]),
        Series("(d/m)<sup>t</sup>", t, rates[:, None] ** t, THEORY, "theory"),
    ]
    return _chart(
        result, Panel("", Axis("Step t", low=0, high=50), ERROR_AXIS, series, [TARGET_RULE])
    )


def draw_trade(result: Result) -> Chart:
    total = np.array([work[-1] for work in result.work])
    steps = np.array([(work[2] - work[1]) * (work.size - 1) for work in result.work])
    series = [
        Series("Set-up", result.sizes, total - steps, Style(GREY, "square")),
        Series("All the steps’ work", result.sizes, steps, METHOD_STYLES["pcg"]),
        Series("Total", result.sizes, total, Style(INK)),
    ]
    marks = [
        Rule(f"{k} d<sub>e</sub>", "x", k * result.dimension, side="before") for k in (2, 4, 10)
    ]
    rules = [*marks, size_handle(result.sizes)]
    return _chart(result, Panel("", SIZE_AXIS, WORK_AXIS, series, rules))


def numbers(result: Result, frame: int) -> dict[str, Any]:
    m = result.sizes[frame]
    return {
        "m": m,
        "d_e": result.dimension,
        "t": len(result.traces[frame].steps),
        "predicted": math.log(TARGET) / math.log(result.dimension / m),
    }


RATE = View(Settings, run, draw_rate, numbers=numbers)
TRADE = View(Settings, run, draw_trade, numbers=numbers)
