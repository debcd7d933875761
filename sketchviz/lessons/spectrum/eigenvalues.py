"""A histogram of all the eigenvalues, and its two edges against m."""

from functools import partial

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Rule, Series
from sketchviz.charts.palette import SKETCH_STYLES, THEORY, Style
from sketchviz.lessons.common.embedding import SIZE_AXIS, size_handle
from sketchviz.lessons.common.lesson import Challenge, Preset, Question, Tab
from sketchviz.lessons.common.view import View
from sketchviz.lessons.spectrum import sweep
from sketchviz.lessons.spectrum.sweep import SAME, Frame, Result, Settings, chart_of, run

_BINS = 24
_WIDEST = 6.2


def _stacked(frame: Frame) -> dict[float, np.ndarray]:
    """Eigenvalues on one point, which no density can show."""
    places = [0.0] if frame.atom is None else [0.0, frame.atom]
    return {place: np.abs(frame.eigenvalues - place) < SAME for place in places}


def _histogram(frame: Frame, regularised: bool) -> tuple[Array, Array]:
    spread = frame.eigenvalues[~np.any([*_stacked(frame).values()], axis=0)]
    low, high = (spread.min(), min(spread.max(), _WIDEST)) if spread.size else (0.0, 1.0)
    width = max(high - low, 0.05) / (_BINS - 1 if regularised else _BINS)
    if regularised:  # the pile at 1 gets a bin of its own
        low = 1 - width * (0.5 + np.ceil((1 - low) / width - 0.5))
    edges = low + width * np.arange(_BINS + 1) * (1 + 1e-9)
    return edges, np.histogram(spread, edges)[0] / (width * frame.eigenvalues.size)


def _says(whose: str, frame: Frame) -> str:
    stacks = (f", with {on.sum()} at {at:.3g}" for at, on in _stacked(frame).items() if on.any())
    law = frame.prediction and "; {} says {:.2f} to {:.2f}".format(whose, *frame.prediction.edges)
    return "".join(stacks) + (law or "")


def draw(result: Result) -> Chart:
    s, frames = result.settings, result.frames
    style, sizes = SKETCH_STYLES[s.sketch], [frame.m for frame in frames]
    edges, heights = map(
        np.array, zip(*(_histogram(f, s.regularised) for f in frames), strict=True)
    )
    bars = [Series("Measured", edges, heights, style, "histogram")]
    low, high = np.transpose([frame.edges for frame in frames])
    curves = [
        Series("Largest", sizes, high, Style(style.colour, "triangle-up"), "points"),
        Series("Smallest", sizes, low, Style(style.colour, "triangle-down"), "points"),
    ]
    name, notes = "Gaussian theory" if result.borrowed else "Theory", []
    if predictions := [frame.prediction for frame in frames if frame.prediction]:
        at, density = [p.at for p in predictions], [p.density for p in predictions]
        bars.append(Series(name, at, density, THEORY, "theory"))
        lower, upper = zip(*(p.edges for p in predictions), strict=True)
        curves.append(Series(name, sizes, upper, THEORY, "theory"))
        curves.append(Series(f"{name}, smallest", sizes, lower, THEORY, "theory", legend=False))
        notes.append(f"Theory: {result.law_name}.")
    if s.regularised:
        notes.append("Muted directions stay near 1, in a bar that may run off the top.")
    if high.max() > _WIDEST:
        notes.append(f"Stretches above {_WIDEST} are left out of the histogram.")
    tallest = np.sort(heights[sizes.index(result.opening_size)])[-2 if s.regularised else -1]
    x = Axis(
        "Stretch: eigenvalue of C<sub>S</sub>", low=0, high=min(_WIDEST, 1.03 * max(high.max(), 1))
    )
    y = Axis("How common", low=0, high=1.45 * max(tallest, 0.05))
    rules = [Rule("", "y", 1.0), size_handle(sizes)]
    panels = [
        Panel(f"All {frames[0].eigenvalues.size:,} stretches", x, y, bars),
        Panel(
            "The two extremes", SIZE_AXIS, Axis("Stretch", low=-0.12 * high.max()), curves, rules
        ),
    ]
    whose = "Gaussian theory" if result.borrowed else "theory"
    return chart_of(result, panels, partial(_says, whose), *notes)


VIEW = View(Settings, run, draw)


def judge_sparse(result: sweep.Result, frame: int) -> tuple[bool, str]:
    shown, nonzeros = result.frames[frame], result.settings.nonzeros
    feedback = (
        f"With {nonzeros} a column, the smallest at m = {shown.m} is {shown.edges.lower:.2f}."
    )
    return bool(shown.edges.lower >= 0.15 and nonzeros <= 4 and shown.m <= 1024), feedback


TAB = Tab(
    "Hundreds of directions",
    "With many directions, chance becomes predictable. The stretches of a Gaussian sketch fill a "
    "known shape, which without ν depends only on the rows per direction, m/d.",
    ["sketch", "nonzeros", "regularised", "nu", "data"],
    title="Can the stretches be predicted?",
    presets=[
        Preset(
            "Orthogonal is tighter",
            "An SRHT never repeats itself, so at m = 4d its stretches lie inside a Gaussian "
            "sketch’s.",
            {"sketch": "srht", "compare": True},
        ),
        Preset(
            "With a penalty",
            "Only about d<sub>e</sub> stretches spread out. The muted ones stay near 1.",
            {"regularised": True},
        ),
        Preset(
            "CountSketch fails",
            "When two rows that matter are added into the same new row, a direction is lost and "
            "its stretch drops to nearly 0.",
            {"sketch": "countsketch", "rows": "uneven", "compare": True},
        ),
    ],
    questions=[
        Question(
            "With a Gaussian sketch of m = 4d rows, the largest stretch is about…",
            ["1.25", "1.5", "2.25"],
            "2.25",
            "The edge is (1 + √(d/m))² = 2.25.",
            {},
        ),
        Question(
            "A few rows of the data come to matter far more than the rest. With a Gaussian sketch, "
            "the stretches…",
            ["keep the same shape", "spread out"],
            "keep the same shape",
            "Normal weights favour no direction, so it makes no difference which rows matter.",
            {"rows": "uneven"},
        ),
    ],
    challenge=Challenge(
        "On very uneven rows, lift the smallest stretch to 0.15, with at most 1,024 rows and four "
        "non-zeros a column.",
        {"sketch": "sjlt", "rows": "uneven", "nonzeros": 1},
        ["nonzeros", "at"],
        judge_sparse,
    ),
)
