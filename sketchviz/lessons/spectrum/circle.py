"""A circle of directions stretched into an ellipse, and every stretch as m grows."""

from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Rule, Series
from sketchviz.charts.palette import GREEN, GREY, ORANGE, SKETCH_STYLES, Style
from sketchviz.lessons.common import embedding
from sketchviz.lessons.common.problem import singular_vectors, trial_rng
from sketchviz.lessons.common.view import View

MULTIPLES = (1, 1.5, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128)  # of the unknowns
OPENING = MULTIPLES.index(4)
_ROWS = 8192
_REACH = 2.6
_LARGEST, _SMALLEST = Style(ORANGE, "triangle-up"), Style(GREEN, "triangle-down")


@dataclass(frozen=True)
class Settings:
    sketch: str = "gaussian"
    nonzeros: int = 4
    unknowns: int = 8
    rows: str = "even"
    seed: int = 0


@dataclass(frozen=True)
class Result:
    settings: Settings
    sizes: list[int]
    stretches: Array  # the eigenvalues of C_S [size, ascending]


def run(settings: Settings) -> Result:
    s = settings
    U = singular_vectors(_ROWS, s.unknowns, s.rows, s.seed)[0]
    sizes = [round(multiple * s.unknowns) for multiple in MULTIPLES]
    # With one stream for all sizes, a Gaussian or sampling sketch grows by adding rows.
    sketched = (
        embedding.sketched_basis(s.sketch, U, m, trial_rng(s.seed), nonzeros=s.nonzeros)
        for m in sizes
    )
    return Result(s, sizes, np.array([embedding.eigenvalues(SU) for SU in sketched]))


def _sentence(m: int, stretches: Array) -> str:
    low, high = stretches[[0, -1]]
    lost = int(np.sum(stretches < 0.005))
    return f"With {m:,} rows, the stretches run from **{low:.2f}** to **{high:.2f}**. " + (
        f"The sketch is all but blind in {lost} of the directions."
        if lost
        else f"In the worst direction, squared lengths are {max(high - 1, 1 - low):.0%} off."
    )


def draw(result: Result) -> Chart:
    sizes, stretches = result.sizes, result.stretches
    low, high = stretches[:, :1], stretches[:, -1:]
    turn, style = np.linspace(0, 2 * np.pi, 73), SKETCH_STYLES[result.settings.sketch]
    plane = Panel(
        "The circle, and what C<sub>S</sub> makes of it",
        Axis("The most stretched direction", low=-_REACH, high=_REACH),
        Axis("The most squashed direction", low=-2, high=2),
        [
            Series("Perfect", np.sin(turn), np.cos(turn), Style(GREY), "line"),
            Series("Sketched", high * np.cos(turn), low * np.sin(turn), style, "line"),
            Series("Largest stretch", high * [0, 1], [0, 0], _LARGEST, "arrow", legend=False),
            Series("Smallest stretch", [0, 0], low * [0, 1], _SMALLEST, "arrow", legend=False),
        ],
        equal=True,
    )
    gap = np.full((1, stretches.shape[1] - 2), np.nan)
    between = np.vstack([stretches[:, 1:-1], gap]).T.ravel()
    across = np.tile([*sizes, np.nan], gap.size)
    now = np.repeat(np.array(sizes)[:, None], stretches.shape[1], axis=1)
    curves = Panel(
        f"All {stretches.shape[1]} eigenvalues of C<sub>S</sub>",
        embedding.SIZE_AXIS,
        Axis("Stretch (1 is perfect)", low=-0.45, high=4),
        [
            Series("The others", across, between, Style(GREY), "contour", legend=False),
            Series("Largest", sizes, high[:, 0], _LARGEST, "line"),
            Series("Smallest", sizes, low[:, 0], _SMALLEST, "line"),
            Series("This sketch", now, stretches, style, "points", legend=False),
        ],
        [Rule("", "y", 1.0), embedding.size_handle(sizes)],
    )
    sentences = [_sentence(m, row) for m, row in zip(sizes, stretches, strict=True)]
    return Chart([plane, curves], player=embedding.size_player(sizes, sentences, OPENING))


VIEW = View(Settings, run, draw)
