"""The range of a Gaussian sketch's distortion against m/d_e, without a penalty and with one."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series
from sketchviz.charts.palette import BLUE, ORANGE, SIZE, Style
from sketchviz.lessons.common.embedding import eigenvalues
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.view import View
from sketchviz.theory import dimension
from sketchviz.theory.laws import marchenko_pastur_edges

MULTIPLES = (2, 3, 4, 6, 8, 10, 13, 16)
PENALTIES = (0.0, 0.1)
_PREDICTED = np.transpose([marchenko_pastur_edges(1, multiple) for multiple in MULTIPLES])


@dataclass(frozen=True)
class Settings:
    d: int = 128
    decay: float = 0.93
    seed: int = 0


@dataclass(frozen=True)
class Result:
    d: int
    dimensions: list[int]  # d_e for each of PENALTIES
    ranges: Array  # [penalty, smallest or largest distortion, multiple]


def run(settings: Settings) -> Result:
    d = settings.d
    sigma = np.array([settings.decay**j for j in range(d)])
    # For a Gaussian S, SU is Gaussian too, whatever the n×d basis U is.
    rows = trial_rng(settings.seed).standard_normal((MULTIPLES[-1] * d, d))
    dimensions = [round(dimension.effective_dimension(sigma, nu)) for nu in PENALTIES]
    ranges = []
    for nu, d_e in zip(PENALTIES, dimensions, strict=True):
        weights, sizes = dimension.weights(sigma, nu), d_e * np.array(MULTIPLES)
        ranges.append([eigenvalues(rows[:m] / np.sqrt(m), weights)[[0, -1]] for m in sizes])
    return Result(d, dimensions, np.swapaxes(ranges, 1, 2))


def draw(result: Result) -> Chart:
    x, y = Axis("Multiple m / d<sub>e</sub>", low=1), Axis("Distortion", low=0, high=3.2)
    panels = []
    for nu, d_e, (low, high) in zip(PENALTIES, result.dimensions, result.ranges, strict=True):
        series = [
            Series("Largest", MULTIPLES, high, Style(BLUE, "triangle-up"), "points", size=11),
            Series("Smallest", MULTIPLES, low, Style(BLUE, "triangle-down"), "points", size=11),
            Series(
                "Upper formula", MULTIPLES, _PREDICTED[1], Style(ORANGE), "theory", legend=False
            ),
            Series(
                "Lower formula", MULTIPLES, _PREDICTED[0], Style(ORANGE), "theory", legend=False
            ),
        ]
        sizes = [f"m = {multiple * d_e:,}" for multiple in MULTIPLES]
        handle = Rule("m", "x", MULTIPLES, style=SIZE, handle=True, labels=sizes)
        title = f"ν = {nu:g}: d<sub>e</sub> = {d_e} of d = {result.d}"
        panels.append(Panel(title, x, y, series, [Rule("", "y", 1.0), handle]))
    captions = [f"m = {multiple}dₑ" for multiple in MULTIPLES]
    return Chart(panels, player=Player("Sketch size", MULTIPLES, captions, MULTIPLES.index(4)))


def numbers(_: Result, frame: int) -> dict[str, Any]:
    lower, upper = _PREDICTED[:, frame]
    return {"multiple": MULTIPLES[frame], "lower": lower, "upper": upper}


VIEW = View(Settings, run, draw, numbers=numbers)
