"""A sketch small enough to see, and a straight-line fit through it."""

import math
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Heatmap, Panel, Series
from sketchviz.charts.palette import GREY, INK, SKETCH_STYLES, Style
from sketchviz.lessons.common.controls import Slider
from sketchviz.lessons.common.lesson import Preset, Tab
from sketchviz.lessons.common.problem import ProblemSettings, build, trial_rng
from sketchviz.lessons.common.view import View
from sketchviz.matrices import DenseMatrix
from sketchviz.sketches import SKETCHES
from sketchviz.sketches.protocol import SketchOptions

ROWS = 64
_NOISE = 0.4


@dataclass(frozen=True)
class Settings:
    sketch: str = "gaussian"
    kept: int = 12
    nonzeros: int = 4
    rows: str = "even"
    seed: int = 0


@dataclass(frozen=True)
class Result:
    settings: Settings
    S: Array
    points: Array  # a row (a, y) for each row of the data
    sketched: Array  # S·points
    slope: float
    sketched_slope: float


def _slope(points: Array) -> float:
    return float(np.linalg.lstsq(points[:, :1], points[:, 1])[0][0])


def run(settings: Settings) -> Result:
    s = settings
    problem = build(ProblemSettings("flat", n=ROWS, d=1, rows=s.rows, noise=_NOISE, seed=s.seed))
    # Units in which a is of order 1 and the true fit has slope 1.
    points = np.sqrt(ROWS) * np.column_stack([problem.A, problem.y])
    points[:, 1] /= _slope(points)
    options = SketchOptions(nonzeros=s.nonzeros)
    draw = SKETCHES[s.sketch].prepare(DenseMatrix(problem.A), options, trial_rng(s.seed))
    S = draw(s.kept).apply(np.eye(ROWS))
    return Result(s, S, points, S @ points, _slope(points), _slope(S @ points))


def draw(result: Result) -> Chart:
    kind, (m, n) = result.settings.sketch, result.S.shape
    style, largest = SKETCH_STYLES[kind], float(np.abs(result.S).max())
    entries = Heatmap(
        "Entry", np.arange(1, n + 1), np.arange(1, m + 1), result.S, -largest, largest, signed=True
    )
    image = Panel(
        "The entries of S",
        Axis("Row of A", low=0.5, high=n + 0.5),
        Axis("Row of SA", low=0.5, high=m + 0.5),
        heatmap=entries,
    )
    shrunk = math.sqrt(m / n) * result.sketched  # to the data's scale; no slope changes
    (a, y), (Sa, Sy) = result.points.T, shrunk.T
    both = np.vstack([result.points, shrunk])
    ends, height = np.array([both[:, 0].min(), both[:, 0].max()]), 1.15 * np.abs(both).max()
    fit = Panel(
        "A point for each row (sketched ones scaled to fit)",
        Axis("Entry of A or SA"),
        Axis("Entry of y or Sy", low=-height, high=height),
        [
            Series(f"{n} rows", a, y, Style(GREY, "circle-open"), "points", size=6),
            Series("Least squares", ends, result.slope * ends, Style(INK), "line"),
            Series(f"{m} sketched rows", Sa, Sy, style, "points", size=10),
            Series("Sketch-and-solve", ends, result.sketched_slope * ends, style, "line"),
        ],
    )
    sentence = (
        f"{SKETCHES[kind].description} The {m} sketched rows give a slope of "
        f"**{result.sketched_slope:.2f}**; all {n} give **{result.slope:.2f}**."
    )
    return Chart(
        [image, fit],
        sentence,
        notes=["Sketched rows are drawn times √(m/n), which changes no slope."],
    )


def numbers(result: Result, _: int) -> dict[str, float]:
    return {"n": ROWS, "slope": result.slope, "sketched": result.sketched_slope}


VIEW = View(Settings, run, draw, numbers=numbers)

KEPT_CONTROL = Slider("kept", "Sketch size m", 2, 32)

TAB = Tab(
    "Kinds of sketch",
    "Each row of S says how much of every row of A goes into one row of SA. If S keeps lengths, a "
    "line fitted to the few new rows lies near the line fitted to all.",
    ["sketch", "nonzeros", "kept", "rows"],
    title="What does a sketch look like?",
    presets=[
        Preset(
            "A sparse sketch",
            "CountSketch has one entry a column, so forming SA takes a single pass over A.",
            {"sketch": "countsketch"},
        )
    ],
)
