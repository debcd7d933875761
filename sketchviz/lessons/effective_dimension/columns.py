"""The smallest sketch that works, as smaller and smaller singular values join."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series
from sketchviz.charts.palette import GREY, INK, ORANGE, Style
from sketchviz.lessons.common.embedding import size_ladder
from sketchviz.lessons.common.lesson import Tab
from sketchviz.lessons.common.problem import build
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.spectrum_panel import all_damped, spectrum_panel
from sketchviz.lessons.common.view import View
from sketchviz.lessons.effective_dimension.search import MEANING, Search, Settings, curves, finding
from sketchviz.lessons.effective_dimension.sweep import FLOOR
from sketchviz.theory import dimension


@dataclass(frozen=True)
class Result:
    settings: Settings
    sigma: Array
    columns: list[int]
    effective: Array
    smallest: Array


def run(settings: Settings) -> Iterator[Progress[Result]]:
    """Keep the largest d singular values of the matrix, for more and more d."""
    problem = build(settings)
    sigma, columns = problem.sigma, size_ladder(min(4, problem.sigma.size), problem.sigma.size, 11)
    effective = np.array([dimension.effective_dimension(sigma[:d], settings.nu) for d in columns])
    search, smallest = Search(settings, problem.long_basis), np.full(len(columns), np.nan)
    for k, d in enumerate(columns):
        smallest[k] = search.smallest(problem.weights[:d])
        result = Result(settings, sigma, columns, effective, smallest.copy())
        yield Progress((k + 1) / len(columns), result)


def draw(result: Result) -> Chart:
    s, sigma, kept = result.settings, result.sigma, result.columns
    j = np.arange(1, sigma.size + 1)
    spectrum = [
        Series("Left out", j, sigma, Style(GREY), "points", size=3),
        Series("Kept", j, sigma, Style(ORANGE), "points", size=7, reveal=j),
    ]
    sizes = curves(np.array(kept), result.smallest, result.effective, s.sketch)
    sizes.append(Series("m = d", kept, kept, Style(GREY), "line"))
    x, handle = Axis("Columns d", low=0), Rule("", "x", kept, style=Style(INK), handle=True)
    panels = [
        spectrum_panel(sigma, s.nu, series=spectrum, low=FLOOR),
        Panel("The smallest sketch that works", x, Axis("Sketch size m", low=0), sizes, [handle]),
    ]
    sentences = [
        f"With d = {d:,}, {finding(m, d_e, d)}{all_damped(sigma, s.nu)}"
        for d, m, d_e in zip(kept, result.smallest, result.effective, strict=True)
    ]
    player = Player(
        "Columns d",
        kept,
        [f"d = {d:,}" for d in kept],
        -min(3, len(kept)),
        sentences=sentences,
    )
    return Chart(panels, player=player, notes=[MEANING, *s.notes])


VIEW = View(Settings, run, draw)


TAB = Tab(
    "More columns",
    "Each new column brings a smaller singular value. Once these lie far below ν, a Gaussian "
    "sketch needs no more rows for them.",
    ["data", "power", "rank", "typed", "nu"],
    title="Do more columns need a larger sketch?",
)
