"""The ellipse that C_S makes of the unit circle, and all its eigenvalues as m grows."""

from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Rule, Series
from sketchviz.charts.palette import BROWN, GREY, ORANGE, SKETCH_STYLES, Style
from sketchviz.charts.text import counted
from sketchviz.lessons.common import embedding
from sketchviz.lessons.common.controls import Ladder
from sketchviz.lessons.common.lesson import Challenge, Preset, Tab
from sketchviz.lessons.common.problem import singular_vectors, trial_rng
from sketchviz.lessons.common.view import View

MULTIPLES = (1, 1.5, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128)  # of the unknowns
OPENING = MULTIPLES.index(4)
_ROWS = 8192
_REACH = 2.6
_LARGEST, _SMALLEST = Style(ORANGE, "triangle-up"), Style(BROWN, "triangle-down")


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
    eigenvalues: Array  # of C_S [size, ascending]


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


def _sentence(m: int, eigenvalues: Array) -> str:
    low, high = eigenvalues[[0, -1]]
    lost = int(np.sum(eigenvalues < 0.005))
    return (
        f"With {counted(m, 'row')}, the eigenvalues run from **{low:.2f}** to **{high:.2f}**. "
        + (
            f"Near 0, where the sketch loses a vector: {lost} of them."
            if lost
            else f"At worst, squared lengths are {max(high - 1, 1 - low):.0%} off."
        )
    )


def draw(result: Result) -> Chart:
    sizes, eigenvalues = result.sizes, result.eigenvalues
    low, high = eigenvalues[:, :1], eigenvalues[:, -1:]
    turn, style = np.linspace(0, 2 * np.pi, 73), SKETCH_STYLES[result.settings.sketch]
    plane = Panel(
        "The circle, and what C<sub>S</sub> makes of it",
        Axis("Along the eigenvector of the largest", low=-_REACH, high=_REACH),
        Axis("Along that of the smallest", low=-2, high=2),
        [
            Series("Perfect", np.sin(turn), np.cos(turn), Style(GREY), "line"),
            Series("Sketched", high * np.cos(turn), low * np.sin(turn), style, "line"),
            Series("Largest eigenvalue", high * [0, 1], [0, 0], _LARGEST, "arrow", legend=False),
            Series("Smallest eigenvalue", [0, 0], low * [0, 1], _SMALLEST, "arrow", legend=False),
        ],
        equal=True,
    )
    gap = np.full((1, eigenvalues.shape[1] - 2), np.nan)
    between = np.vstack([eigenvalues[:, 1:-1], gap]).T.ravel()
    across = np.tile([*sizes, np.nan], gap.size)
    now = np.repeat(np.array(sizes)[:, None], eigenvalues.shape[1], axis=1)
    curves = Panel(
        f"All {eigenvalues.shape[1]} eigenvalues of C<sub>S</sub>",
        embedding.SIZE_AXIS,
        Axis("Eigenvalue (1 is perfect)", low=-0.45, high=4),
        [
            Series("The others", across, between, Style(GREY), "contour", legend=False),
            Series("Largest", sizes, high[:, 0], _LARGEST, "line"),
            Series("Smallest", sizes, low[:, 0], _SMALLEST, "line"),
            Series("This sketch", now, eigenvalues, style, "points", legend=False),
        ],
        [Rule("", "y", 1.0), embedding.size_handle(sizes)],
    )
    sentences = [_sentence(m, row) for m, row in zip(sizes, eigenvalues, strict=True)]
    return Chart([plane, curves], player=embedding.size_player(sizes, sentences, OPENING))


VIEW = View(Settings, run, draw)


def judge_circle(result: Result, frame: int) -> tuple[bool, str]:
    m, (low, high) = result.sizes[frame], result.eigenvalues[frame, [0, -1]]
    feedback = f"With {counted(m, 'row')}, the eigenvalues run from {low:.2f} to {high:.2f}."
    return bool(low >= 0.5 and high <= 1.5 and m <= 512), feedback


UNKNOWNS_CONTROL = Ladder("unknowns", "Columns d", [2, 4, 8, 16, 32])

TAB = Tab(
    "Circle to ellipse",
    "C<sub>S</sub> turns the unit circle into an ellipse, whose half-axes are its largest and "
    "smallest eigenvalue. As m grows they close in on 1.",
    ["unknowns", "sketch", "nonzeros"],
    presets=[
        Preset(
            "Sampling fails",
            "Uniform sampling misses the few rows that matter. At m = 32 an eigenvalue is "
            "nearly 0, and the ellipse is flat.",
            {"sketch": "uniform", "rows": "uneven"},
        ),
        Preset(
            "No rows to spare",
            "With m = d, the smallest eigenvalue is under a tenth.",
            {"at": 8},
        ),
    ],
    challenge=Challenge(
        "On very uneven rows, get every eigenvalue between 0.5 and 1.5 with at most 512 rows.",
        {"sketch": "uniform", "rows": "uneven"},
        ["sketch", "nonzeros", "at"],
        judge_circle,
    ),
)
