"""The sketch size against ν."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Rule, Series
from sketchviz.charts.palette import GREY, INK, ORANGE, SKETCH_STYLES, THEORY, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.lessons.effective_dimension.search import WORKS, Search, Settings, failures
from sketchviz.lessons.effective_dimension.sweep import NU, Sweep, player_of, spectrum_of, sweep_of


def measure(settings: Settings) -> Iterator[Progress[Sweep]]:
    sigma, U = spectrum_of(settings)
    sweep = replace(sweep_of(sigma, settings.nu, per_decade=2), sketch=settings.sketch)
    yield Progress(0.0, sweep)
    search = Search(settings, U)
    for done, k in enumerate(reversed(range(sweep.nus.size)), start=1):
        smallest = sweep.smallest.copy()
        smallest[k] = search.smallest(sweep.weights[k])
        sweep = replace(sweep, smallest=smallest)
        yield Progress(done / sweep.nus.size, sweep)


def _singular_values(sweep: Sweep) -> Panel:
    sigma = sweep.sigma
    j = np.arange(1, sigma.size + 1)
    above = np.where(sigma >= sweep.nus[:, None], sigma, np.nan)
    return Panel(
        "Directions above ν count",
        Axis("Direction j", low=0),
        Axis("Singular value σ<sub>j</sub>", "log", 1e-7, 3 * max(sigma[0], 1)),
        [
            Series("Below ν", j, sigma, Style(GREY), "points", size=4),
            Series("Above ν", j, above, Style(ORANGE), "points", size=7),
        ],
        [Rule("ν", "y", sweep.nus, style=Style(INK))],
    )


def draw(sweep: Sweep) -> Chart:
    d, k = sweep.sigma.size, sweep.chosen
    sizes = Panel(
        "The sketch size needed",
        NU,
        Axis("Sketch size m", low=0),
        [
            Series(WORKS, sweep.nus, sweep.smallest, SKETCH_STYLES[sweep.sketch]),
            Series(
                "Effective dimension d<sub>e</sub>", sweep.nus, sweep.effective, THEORY, "theory"
            ),
        ],
        [Rule(f"d = {d}", "y", d, side="before"), Rule("ν", "x", sweep.nus, 0.55, Style(INK))],
    )
    m, d_e = sweep.smallest[k], sweep.effective[k]
    found = (
        "no sketch of this kind worked"
        if np.isnan(m)
        else f"the smallest sketch that worked had **{m:,.0f}** rows: {number(m / d_e)} × $d_e$"
    )
    sentence = (
        f"At ν = {number(sweep.nus[k])}, $d_e$ is **{number(d_e)}** of {d} directions, and {found}."
    )
    return Chart(
        [_singular_values(sweep), sizes], sentence, player_of(sweep), failures(sweep.smallest)
    )


VIEW = View(Settings, measure, draw)
