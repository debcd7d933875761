"""The leverage scores of a matrix small enough to work by hand."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Series
from sketchviz.charts.palette import BLUE, ORANGE, Style
from sketchviz.lessons.common.view import View

COMMON, RARE = [(1, 0), (1, 0), (2, 0), (2, 0)], (0, 3)


@dataclass(frozen=True)
class Settings:
    copies: int = 1  # of the rare row


class Result(NamedTuple):
    A: Array
    scores: Array


def rows(copies: int) -> Array:
    return np.array(COMMON + [RARE] * copies, dtype=float)


def run(settings: Settings) -> Result:
    A = rows(settings.copies)
    return Result(A, np.square(np.linalg.qr(A)[0]).sum(axis=1))


def draw(result: Result) -> Chart:
    places, series = np.arange(1, len(result.A) + 1), []
    for column, style in enumerate([Style(BLUE), Style(ORANGE, "diamond")]):
        own = result.A[:, column] != 0
        name = f"Nonzero in column {column + 1}"
        series.append(Series(name, places[own], result.scores[own], style, "points", size=18))
    axes = Axis("Row i", low=0.6, high=places[-1] + 0.9), Axis("Leverage score τᵢ", low=0, high=1.1)
    return Chart([Panel("", *axes, series)])


VIEW = View(Settings, run, draw)
