"""Which rows of a two-column matrix are kept, and how well they stand in for all of them."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series, over_trials
from sketchviz.charts.palette import INK, NEUTRAL, SKETCH_STYLES, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.controls import Ladder
from sketchviz.lessons.common.lesson import Challenge, Preset, Tab
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.view import View
from sketchviz.lessons.leverage.data import RowSettings, uneven_basis
from sketchviz.solvers.leverage.rows import keep_probabilities

OVERSAMPLINGS = (0.25, 0.35, 0.5, 0.7, 1.0, 1.4, 2.0, 2.8, 4.0, 5.6, 8.0)
ROW_COUNT = 1000
_TRIALS = 60
_SLANT = np.array([[1.0, 1.0], [-0.35, 0.35]]) * math.sqrt(ROW_COUNT / 2)
_NAMES = {"uniform": "Uniform sampling", "leverage": "Leverage score sampling"}


@dataclass(frozen=True)
class Settings(RowSettings):
    oversampling: float = 4.0
    rare: int = 5  # rows that alone leave the first axis; with 0, all rows do


@dataclass(frozen=True)
class Result:
    settings: Settings
    points: Array
    scores: Array
    oversamplings: list[float]
    expected: Array  # rows kept on average
    kept: dict[str, Array]  # [oversampling, row], in the first trial
    distortions: dict[str, Array]  # [trial, oversampling]

    def typical(self, kind: str, oversampling: float) -> float:
        return float(np.median(self.distortions[kind][:, self.oversamplings.index(oversampling)]))


def _points(s: Settings) -> Array:
    U = uneven_basis(ROW_COUNT, 2, s.tails, s.seed)
    if not s.rare:
        return U @ _SLANT
    points = U * math.sqrt(ROW_COUNT) * [1.0, 0.01]
    heights = trial_rng(s.seed, 1).uniform(1.5, 2.5, s.rare)
    points[: s.rare, 1] = heights * (-1) ** np.arange(s.rare)
    return points


def _distortions(U: Array, probabilities: Array, draws: Array) -> Array:
    """The least ε with (1 − ε)AᵀA ⪯ BᵀB ⪯ (1 + ε)AᵀA, for each row of `draws`."""
    outer = (U[:, :, None] * U[:, None, :]).reshape(len(U), -1)
    grams = ((draws < probabilities) / probabilities) @ outer
    return np.abs(np.linalg.eigvalsh(grams.reshape(-1, 2, 2)) - 1).max(axis=1)


def run(settings: Settings) -> Result:
    points = _points(settings)
    U = np.linalg.qr(points)[0]
    scores, oversamplings = (
        np.square(U).sum(axis=1),
        sorted({*OVERSAMPLINGS, settings.oversampling}),
    )
    by_leverage = np.array([keep_probabilities(scores, k) for k in oversamplings])
    # One draw a row serves every k′, so that raising k′ only ever adds rows.
    draws = trial_rng(settings.seed).random((_TRIALS, ROW_COUNT))
    chances = {"uniform": by_leverage.mean(axis=1, keepdims=True), "leverage": by_leverage}
    kept = {kind: draws[0] < each for kind, each in chances.items()}
    distortions = {
        kind: np.transpose([_distortions(U, p, draws) for p in each])
        for kind, each in chances.items()
    }
    expected = by_leverage.sum(axis=1)
    return Result(settings, points, scores, oversamplings, expected, kept, distortions)


def _scatter(result: Result, kind: str) -> Panel:
    (x, y), kept = result.points.T, result.kept[kind]
    first_kept, ever = np.take(result.oversamplings, kept.argmax(axis=0)), kept[-1]
    lit = x[ever], y[ever], Style(SKETCH_STYLES[kind].colour)
    rare, reach = result.settings.rare, 1.2 * float(np.abs(y).max())
    series = [Series("Common", x[rare:], y[rare:], NEUTRAL, "points", size=5)]
    series.append(Series("Kept", *lit, "points", reveal=first_kept[ever], size=17))
    if rare:
        series.append(Series("Rare", x[:rare], y[:rare], Style(INK, "diamond"), "points", size=9))
    axes = Axis("First entry of the row"), Axis("Second entry", low=-reach, high=reach)
    return Panel(_NAMES[kind], *axes, series)


def _sentence(result: Result, frame: int) -> str:
    rare, k = result.settings.rare, result.oversamplings[frame]
    uniform, scored = (f"**{result.typical(kind, k):.0%}** off" for kind in _NAMES)
    opening = f"Keep about {number(result.expected[frame])} of the {ROW_COUNT:,} rows."
    if not rare:
        return f"{opening} A typical sample is {uniform} if uniform, and {scored} by leverage."
    by_luck, by_score = (result.kept[kind][frame, :rare].sum() for kind in _NAMES)
    return (
        f"{opening} Here uniform sampling keeps **{by_luck} of the {rare} rare rows**, and "
        f"leverage **{by_score}**. A typical sample is {uniform} if uniform, and {scored} "
        "by leverage."
    )


def draw(result: Result) -> Chart:
    rare, counts, frames = result.settings.rare, result.expected, result.oversamplings
    curves = [
        curve
        for kind, name in _NAMES.items()
        for curve in over_trials(name, counts, result.distortions[kind], SKETCH_STYLES[kind])
    ]
    axes = Axis("Rows kept on average", "log"), Axis("Largest relative error ε", low=0, high=1.5)
    quality = Panel(
        "Error in ‖Ax‖² (median, 10–90% band)", *axes, curves, [Rule("", "x", counts, handle=True)]
    )
    note = (
        "ε is the most by which the sample misjudges ‖Ax‖², relatively, for any x. Bands "
        f"span 10–90% of {_TRIALS} samples."
    )
    if rare:
        scores = (number(np.median(part)) for part in np.split(result.scores, [rare]))
        note = "A typical rare row has leverage {}, and a common one {}. ".format(*scores) + note
    captions = [f"about {number(count)} rows" for count in counts]
    sentences = [_sentence(result, frame) for frame in range(len(frames))]
    start = frames.index(result.settings.oversampling)
    player = Player("Sample size", frames, captions, start, sentences=sentences)
    return Chart([*(_scatter(result, kind) for kind in _NAMES), quality], "", player, [note])


def numbers(result: Result, frame: int) -> dict[str, Any]:
    """The scores are the medians of the rare rows and of the common ones."""
    k, kept = result.oversamplings[frame], result.expected[frame]
    rare, common = (np.median(part) for part in np.split(result.scores, [result.settings.rare]))
    c = k * math.log(ROW_COUNT)
    return {
        "kept": round(kept),
        "chance": kept / ROW_COUNT,
        "c": c,
        "rare_score": rare,
        "common_score": common,
        "rare_chance": min(1.0, c * rare),
        "common_chance": min(1.0, c * common),
        **{kind: result.typical(kind, k) for kind in _NAMES},
    }


VIEW = View(Settings, run, draw, swept="oversampling", numbers=numbers)


def judge(result: Result, frame: int) -> tuple[bool, str]:
    rows, off = result.expected[frame], result.typical("leverage", result.oversamplings[frame])
    return rows <= 40 and off < 0.2, f"About {number(rows)} rows are typically {off:.0%} off."


RARE_CONTROL = Ladder("rare", "How many rows are rare", [0, 1, 2, 5, 10, 20, 50, 100, 200])

TAB = Tab(
    "Rare rows",
    "Each dot is one row of A, and its **leverage score** says how hard it is to replace. Uniform "
    "sampling tends to miss the rare rows, so keep each row with a chance that follows its score.",
    ["rare", "tails"],
    presets=[
        Preset(
            "Too few rows",
            "With only three or four rows, even a sample by leverage is over 50% off.",
            {"oversampling": 0.25},
        ),
        Preset(
            "Some rows are huge",
            "No rows are rare, but a few are far longer than the rest. Leverage finds those too, "
            "and has under half the error.",
            {"rare": 0, "tails": 1.5},
        ),
    ],
    challenge=Challenge(
        "Keep at most 40 rows on average, and be typically under 20% off.",
        {"oversampling": 0.5},
        ["oversampling"],
        judge,
    ),
)
