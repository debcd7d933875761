"""The leverage scores of the data's rows, or of its columns if it is wide."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Rule, Series
from sketchviz.charts.palette import BLUE, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.lesson import Preset, Tab
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.lessons.your_data.data import Settings, problem_of

_MOST_POINTS = 300


@dataclass(frozen=True)
class Result:
    scores: Array  # along the longer side
    noun: str


def run(settings: Settings) -> Iterator[Progress[Result]]:
    yield Progress(0.0)
    problem = problem_of(settings)
    scores = np.square(problem.long_basis) @ problem.weights
    yield Progress(1.0, Result(scores, "column" if problem.wide else "row"))


def draw(result: Result) -> Chart:
    scores, noun = np.sort(result.scores)[::-1], result.noun
    ranks = np.unique(np.geomspace(1, scores.size, _MOST_POINTS).round().astype(int))
    panel = Panel(
        f"Leverage of the {noun}s, largest first",
        Axis(f"Rank of the {noun}", "log"),
        Axis("Leverage score", low=0),
        [Series("Leverage", ranks, scores[ranks - 1], Style(BLUE))],
        [Rule("mean", "y", scores.mean(), along=0.0)],
    )
    sentence = (
        f"The hardest {noun} to replace, number {result.scores.argmax() + 1:,} of those used, has "
        f"a leverage of {number(scores[0])}: **{number(scores[0] / scores.mean())}×** the mean."
    )
    return Chart([panel], sentence)


VIEW = View(Settings, run, draw)

UNCENTRED = {"data": "digits", "intercept": False}  # centring takes 1/n off every leverage


TAB = Tab(
    "Leverage",
    "A row has a high **leverage score** when few others carry the same information. Uniform "
    "sampling can miss such a row, while a random linear combination of all rows includes it.",
    ["data", "nu", "intercept", "standardise"],
    title="Do a few rows decide your fit?",
    presets=[
        Preset(
            "Rare pixels",
            "A pixel that is inked in one image alone gives that row a leverage of 1.",
            UNCENTRED,
        )
    ],
)
