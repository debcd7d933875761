"""The sketch size against d."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player, Series
from sketchviz.charts.palette import GREY, SKETCH_STYLES, THEORY, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.embedding import size_ladder
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.lessons.effective_dimension.search import WORKS, Search, Settings, failures
from sketchviz.lessons.effective_dimension.sweep import spectrum_of
from sketchviz.theory import dimension


@dataclass(frozen=True)
class Growth:
    columns: list[int]
    effective: Array
    smallest: Array
    sketch: str


def grow(settings: Settings) -> Iterator[Progress[Growth]]:
    """Keep the leading d directions of the matrix, for more and more d."""
    sigma, U = spectrum_of(settings)
    columns = size_ladder(min(4, sigma.size), sigma.size, 11)
    effective = np.array([dimension.effective_dimension(sigma[:d], settings.nu) for d in columns])
    search, smallest = Search(settings, U), np.full(len(columns), np.nan)
    for k, d in enumerate(columns):
        smallest[k] = search.smallest(dimension.weights(sigma[:d], settings.nu))
        yield Progress(
            (k + 1) / len(columns), Growth(columns, effective, smallest.copy(), settings.sketch)
        )


def draw(growth: Growth) -> Chart:
    d, m = growth.columns, growth.smallest
    panel = Panel(
        "Adding weaker and weaker directions",
        Axis("Directions d", low=0),
        Axis("Sketch size m", low=0),
        [
            Series(WORKS, d, m, SKETCH_STYLES[growth.sketch], reveal=d),
            Series("Effective dimension d<sub>e</sub>", d, growth.effective, THEORY, "theory"),
            Series("d", d, d, Style(GREY), "line"),
        ],
    )
    k = int(np.abs(np.array(d) - d[-1] / 4).argmin())
    sizes = ["more than n" if np.isnan(size) else f"{size:,.0f}" for size in (m[k], m[-1])]
    sentence = (
        f"The sketch needed **{sizes[0]}** rows at d = {d[k]}, where $d_e$ = "
        f"{number(growth.effective[k])}, and **{sizes[1]}** at d = {d[-1]}, where $d_e$ = "
        f"{number(growth.effective[-1])}."
    )
    return Chart([panel], sentence, Player("Directions d", d), failures(m))


VIEW = View(Settings, grow, draw)
