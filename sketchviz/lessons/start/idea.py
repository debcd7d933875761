"""Fit a slope to a few random combinations of many points."""

from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player, Series, over_trials
from sketchviz.charts.palette import GREY, INK, SIZE, SKETCH_STYLES, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.controls import Slider
from sketchviz.lessons.common.embedding import SIZE_AXIS, size_ladder
from sketchviz.lessons.common.lesson import Tab
from sketchviz.lessons.common.view import View

POINTS = 1000
_TRIALS = 200


@dataclass(frozen=True)
class Settings:
    scatter: float = 0.5
    seed: int = 0


@dataclass(frozen=True)
class Result:
    points: Array  # a row (a_i, y_i) for each
    slope: float
    sketched: Array  # the rows of S·[a, y], rescaled to the size of the points
    sizes: list[int]
    slopes: Array  # [trial, size]; the first trial is the one in `sketched`


def run(settings: Settings) -> Result:
    rng = np.random.default_rng(settings.seed)
    a = rng.standard_normal(POINTS)
    points = np.column_stack([a, a + settings.scatter * rng.standard_normal(POINTS)])
    sizes = size_ladder(2, 200, 30)
    # With [a, y] = QR and a Gaussian S, SQ is Gaussian too, so the trials need not touch n.
    triangle = np.linalg.qr(points, mode="r")
    sketched = rng.standard_normal((_TRIALS, sizes[-1], 2)) @ triangle / np.sqrt(POINTS)
    sums = np.cumsum(sketched * sketched[:, :, :1], axis=1)[:, np.array(sizes) - 1]
    slope = float(a @ points[:, 1] / (a @ a))
    return Result(points, slope, sketched[0], sizes, sums[:, :, 1] / sums[:, :, 0])


_SHOWN_SIZE = 40


def draw(result: Result) -> Chart:
    sizes, style = np.array(result.sizes), SKETCH_STYLES["gaussian"]
    opening = int(np.abs(sizes - _SHOWN_SIZE).argmin())
    misses = 100 * np.abs(result.slopes / result.slope - 1)
    ends, (a, y), (Sa, Sy) = np.array([-3.5, 3.5]), result.points.T, result.sketched.T
    reach = 1.05 * float(np.abs(y).max())
    cloud = Panel(
        f"{POINTS:,} points, sketched down to m",
        Axis("Input a"),
        Axis("Target y", low=-reach, high=reach),
        [
            Series("All points", a, y, Style(GREY), "points", size=2.5),
            Series("Sketched points", Sa, Sy, style, "points", reveal=np.arange(Sa.size) + 1),
            Series("Fit to all", ends, result.slope * ends, Style(INK), "line"),
            Series("Fit to the sketch", ends, np.outer(result.slopes[0], ends), style, "line"),
        ],
    )
    error = Panel(
        "A larger sketch, a closer slope",
        SIZE_AXIS,
        Axis("Error of the slope, %", low=0),
        [
            *over_trials(f"Median of {len(misses)} draws", sizes, misses, style),
            Series(
                "This draw",
                sizes[:, None],
                misses[0][:, None],
                SIZE,
                "points",
                handle=True,
            ),
        ],
    )
    sentences = [
        f"**{m} sketched points** give a slope of {slope:.3f}, and all {POINTS:,} points give "
        f"{result.slope:.3f}. Half of all draws come within **{number(typical)}%**."
        for m, slope, typical in zip(sizes, result.slopes[0], np.median(misses, 0), strict=True)
    ]
    captions = [f"m = {m}" for m in sizes]
    player = Player("Sketch size", result.sizes, captions, opening, True, sentences)
    return Chart([cloud, error], player=player)


VIEW = View(Settings, run, draw)

SCATTER_CONTROL = Slider("scatter", "Scatter of the points", 0.1, 1.5, 0.1)

TAB = Tab(
    "A straight line",
    "The same idea with one unknown, the slope of a line. Each sketched point adds up all the "
    "points with random weights, which keeps it near their line, so "
    "a few give nearly the same slope.",
    ["scatter"],
    title="Can a small sketch stand in for 1,000 points?",
)
