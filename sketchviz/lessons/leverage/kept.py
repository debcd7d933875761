"""Which rows of a two-column matrix are kept, and how well they stand in for all of them."""

import math
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series, over_trials
from sketchviz.charts.palette import BLUE, NEUTRAL, ORANGE, RED, SKETCH_STYLES, Style
from sketchviz.charts.text import counted, number
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.view import View
from sketchviz.lessons.leverage.data import RowSettings, uneven_basis
from sketchviz.solvers.leverage.rows import keep_probabilities

OVERSAMPLINGS = (0.25, 0.5, 1.0, 2.0, 4.0, 8.0)


ROW_COUNT = 1000


TRIALS = 60


_SLANT = np.array([[1.0, 1.0], [-0.35, 0.35]]) * math.sqrt(ROW_COUNT / 2)


@dataclass(frozen=True)
class Result:
    settings: RowSettings
    points: Array
    scores: Array
    oversamplings: list[float]
    kept: Array  # [oversampling, row], in the first trial
    expected: Array  # rows kept on average
    distortions: dict[str, Array]  # [trial, oversampling], by leverage and uniformly


def _distortions(U: Array, probabilities: Array, draws: Array) -> Array:
    """The least ε with (1 − ε)AᵀA ⪯ BᵀB ⪯ (1 + ε)AᵀA, for each row of `draws`."""
    outer = (U[:, :, None] * U[:, None, :]).reshape(len(U), -1)
    grams = ((draws < probabilities) / probabilities) @ outer
    return np.abs(np.linalg.eigvalsh(grams.reshape(-1, 2, 2)) - 1).max(axis=1)


def run(settings: RowSettings) -> Result:
    U = uneven_basis(ROW_COUNT, 2, settings.tails, settings.seed)
    scores = np.square(U).sum(axis=1)
    oversamplings = sorted({*OVERSAMPLINGS, settings.oversampling})
    by_leverage = np.array([keep_probabilities(scores, k) for k in oversamplings])
    # One draw a row serves every k′, so that raising k′ only ever adds rows.
    draws = trial_rng(settings.seed).random((TRIALS, ROW_COUNT))
    chances = {"leverage": by_leverage, "uniform": by_leverage.mean(axis=1)}
    distortions = {
        name: np.transpose([_distortions(U, p, draws) for p in probabilities])
        for name, probabilities in chances.items()
    }
    kept, expected = draws[0] < by_leverage, by_leverage.sum(axis=1)
    return Result(settings, U @ _SLANT, scores, oversamplings, kept, expected, distortions)


_LEVELS = (
    ("Kept: score under 0.005", 0.0, 0.005, Style(BLUE, "circle"), 8),
    ("0.005 to 0.03", 0.005, 0.03, Style(ORANGE, "diamond"), 11),
    ("over 0.03", 0.03, np.inf, Style(RED, "star"), 16),
)


def _scatter(result: Result) -> Panel:
    x, y = result.points.T
    series = [Series("All rows", x, y, NEUTRAL, "points", size=3, legend=False)]
    first_kept = np.take(result.oversamplings, result.kept.argmax(axis=0))
    for name, low, high, style, size in _LEVELS:
        lit = result.kept[-1] & (low <= result.scores) & (result.scores < high)
        if lit.any():
            reveal = first_kept[lit]
            series.append(Series(name, x[lit], y[lit], style, "points", reveal=reveal, size=size))
    title = f"{ROW_COUNT:,} rows, one point each"
    return Panel(title, Axis("First column"), Axis("Second column"), series)


def draw(result: Result) -> Chart:
    frame = result.oversamplings.index(result.settings.oversampling)
    names = {"uniform": "Uniformly", "leverage": "By leverage"}
    series = [
        curve
        for key, name in names.items()
        for curve in over_trials(name, result.expected, result.distortions[key], SKETCH_STYLES[key])
    ]
    quality = Panel(
        "How far the sample is from AᵀA",
        Axis("Rows kept, on average", "log"),
        Axis("Distortion", low=0),
        series,
        [Rule("this k′", "x", result.expected)],
    )
    uniform, leverage = (np.median(result.distortions[key][:, frame]) for key in names)
    sentence = (
        f"Keeping about **{number(result.expected[frame])} of {ROW_COUNT:,} rows** by "
        f"leverage typically distorts AᵀA by **{leverage:.0%}**; as many rows picked uniformly "
        f"distort it by {uniform:.0%}."
    )
    captions = [
        f"k′ = {k:g}: {counted(int(count), 'row')} kept"
        for k, count in zip(result.oversamplings, result.kept.sum(axis=1), strict=True)
    ]
    note = (
        "Distortion is the largest relative error in ‖Ax‖² over all x. Bands span 10–90% of "
        f"{TRIALS} samples. The scores here are exact."
    )
    player = Player("k′", result.oversamplings, captions, start=frame)
    return Chart([_scatter(result), quality], sentence, player, [note])


VIEW = View(RowSettings, run, draw)
