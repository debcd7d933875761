"""The rows that a target distortion takes, measured and as the theorems ask."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series
from sketchviz.charts.palette import INK, SKETCH_STYLES, THEORY, Style
from sketchviz.lessons.common.embedding import size_ladder
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.lessons.sketches.draws import FAILURE, Regularised, distortion, repeated
from sketchviz.sketches import SKETCHES
from sketchviz.theory.embedding_sizes import gaussian_size, srht_size

KINDS = ("gaussian", "srht")
TARGETS = (0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)
_TRIALS = 40


@dataclass(frozen=True)
class Settings(Regularised):
    rows: str = "even"


@dataclass(frozen=True)
class Result:
    settings: Settings
    dimension: float
    measured: Array  # [kind, target]; NaN where n rows were not enough
    proven: Array


def size_needed(sizes: list[int], distortions: Array, target: float) -> float:
    """Where `distortions` last fall through `target`, read off logarithmic axes."""
    above = np.flatnonzero(distortions > target)
    if not above.size:
        return sizes[0]
    k = above[-1]
    if k == len(sizes) - 1:
        return math.nan
    share = math.log(distortions[k] / target) / math.log(distortions[k] / distortions[k + 1])
    return sizes[k] * (sizes[k + 1] / sizes[k]) ** share


def run(settings: Settings) -> Iterator[Progress[Result]]:
    s = settings
    problem, sizes = s.problem(s.rows), size_ladder(1, s.n - 1, 20)
    d_e = problem.effective_dimension
    proven = np.array(
        [
            [gaussian_size(target, d_e, FAILURE) for target in TARGETS],
            [srht_size(target, d_e, s.n, FAILURE) for target in TARGETS],
        ]
    )

    def measure(rng: np.random.Generator) -> list[list[float]]:
        return [[distortion(kind, problem, m, rng) for m in sizes] for kind in KINDS]

    for done, distortions in repeated(measure, _TRIALS, s.seed):
        curves = np.quantile(distortions, 1 - FAILURE, axis=0)
        measured = [[size_needed(sizes, curve, target) for target in TARGETS] for curve in curves]
        yield Progress(done, Result(s, d_e, np.array(measured), proven))


_OPENING_TARGET = 0.5


def _rows(size: float) -> str:
    return "over n" if math.isnan(size) else f"{size:,.0f}"


def draw(result: Result) -> Chart:
    targets, n = TARGETS, result.settings.n
    y = Axis("Rows needed m", "log", np.nanmin(result.measured) / 2, 2 * result.proven.max())
    rules = [Rule("all n rows", "y", n), Rule("", "x", targets, style=Style(INK))]
    panels = [
        Panel(
            SKETCHES[kind].label,
            Axis("Target distortion ε"),
            y,
            [
                Series("Measured", targets, measured, SKETCH_STYLES[kind]),
                Series(f"Theorem {theorem}", targets, proven, THEORY, "theory"),
            ],
            rules,
        )
        for kind, theorem, measured, proven in zip(
            KINDS, ("5.2", "5.1"), result.measured, result.proven, strict=True
        )
    ]
    at = targets.index(_OPENING_TARGET)
    (gaussian, srht), asked = result.measured[:, at], result.proven[:, at]
    sentence = (
        f"For a distortion of {_OPENING_TARGET}, a Gaussian sketch took **{_rows(gaussian)}** rows "
        f"and an SRHT **{_rows(srht)}**; the theorems ask for {_rows(asked[0])} and "
        f"{_rows(asked[1])}."
    )
    captions = [
        f"ε = {target}: Gaussian {_rows(first)} rows, SRHT {_rows(second)}"
        for target, (first, second) in zip(targets, result.measured.T, strict=True)
    ]
    notes = []
    if result.proven[1].min() > n:
        notes.append("An SRHT has at most n rows, so at this size Theorem 5.1 promises nothing.")
    if np.isnan(result.measured).any():
        notes.append("A point is missing where n rows were not enough.")
    return Chart(panels, sentence, Player("Target ε", targets, captions, at), notes)


VIEW = View(Settings, run, draw)
