"""The histogram of the eigenvalues."""

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Rule, Series
from sketchviz.charts.palette import INK, SKETCH_STYLES, THEORY, Style
from sketchviz.lessons.common.view import View
from sketchviz.lessons.spectrum.sweep import (
    Frame,
    Result,
    Settings,
    atoms,
    law_name,
    player_of,
    run,
    words,
)

_BINS = 24
_WIDEST = 6.2


def _histogram(frame: Frame, regularised: bool) -> tuple[Array, Array]:
    spread = frame.eigenvalues[
        ~np.any([np.zeros(frame.eigenvalues.size), *atoms(frame).values()], axis=0)
    ]
    low, high = (spread.min(), min(spread.max(), _WIDEST)) if spread.size else (0.0, 1.0)
    width = max(high - low, 0.05) / (_BINS - 1 if regularised else _BINS)
    if regularised:  # the pile at 1 gets a bin of its own
        low = 1 - width * (0.5 + np.ceil((1 - low) / width - 0.5))
    edges = low + width * np.arange(_BINS + 1) * (1 + 1e-9)
    return edges, np.histogram(spread, edges)[0] / (width * frame.eigenvalues.size)


def draw(result: Result) -> Chart:
    settings, frames, player = result.settings, result.frames, player_of(result)
    style, sizes = SKETCH_STYLES[settings.sketch], [frame.m for frame in frames]
    edges, heights = map(
        np.array, zip(*(_histogram(f, settings.regularised) for f in frames), strict=True)
    )
    bars = [Series("Measured", edges, heights, style, "histogram")]
    ends = np.array([frame.eigenvalues[[0, -1]] for frame in frames]).T
    curves = [
        Series("Measured largest", sizes, ends[1], Style(style.colour, "triangle-up"), "points"),
        Series("Measured smallest", sizes, ends[0], Style(style.colour, "triangle-down"), "points"),
    ]
    if predictions := [frame.prediction for frame in frames if frame.prediction]:
        at, density = [p.at for p in predictions], [p.density for p in predictions]
        bars.append(Series(law_name(result), at, density, THEORY, "theory"))
        lower, upper = zip(*(p.edges for p in predictions), strict=True)
        curves.append(Series("Predicted", sizes, upper, THEORY, "theory"))
        curves.append(Series("Predicted smallest", sizes, lower, THEORY, "theory", legend=False))

    sentence, notes = words(result)
    tallest = np.sort(heights[player.start])[-2 if settings.regularised else -1]
    if settings.regularised:
        notes.append("Directions far below ν pile up at 1, in a bar that runs off the top.")
    if ends[1].max() > _WIDEST:
        notes.append(f"Eigenvalues above {_WIDEST} are left out of the histogram.")
    histogram = Panel(
        "Eigenvalues of C<sub>S</sub>",
        Axis("Eigenvalue", low=0, high=min(_WIDEST, 1.03 * ends[1].max())),
        Axis("Density", low=0, high=1.45 * max(tallest, 0.05)),
        bars,
    )
    closing_in = Panel(
        "The edges close in on 1",
        Axis("Sketch size m", low=0, high=1.04 * result.sizes[-1]),
        Axis("Eigenvalue"),
        curves,
        [Rule("m", "x", sizes, style=Style(INK)), Rule("", "y", 1.0)],
    )
    return Chart([histogram, closing_in], sentence, player, notes)


VIEW = View(Settings, run, draw)
