"""Two ways to count directions."""

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Rule, Series
from sketchviz.charts.palette import GREEN, INK, ORANGE, THEORY, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.view import View
from sketchviz.lessons.effective_dimension.sweep import (
    NU,
    SpectrumSettings,
    Sweep,
    player_of,
    spectrum_of,
    sweep_of,
)


def weigh(settings: SpectrumSettings) -> Sweep:
    return sweep_of(spectrum_of(settings)[0], settings.nu, per_decade=6)


def draw(sweep: Sweep) -> Chart:
    d, k = sweep.sigma.size, sweep.chosen
    freedom = sweep.weights.sum(axis=1)
    weights = Panel(
        "The area under the weights is d<sub>λ</sub>",
        Axis("Direction j", low=0),
        Axis("Weight w<sub>j</sub>", low=0, high=1.1),
        [
            Series(
                "w<sub>j</sub> = σ<sub>j</sub>²/(σ<sub>j</sub>² + ν²)",
                np.arange(d + 1) + 0.5,
                sweep.weights,
                Style(ORANGE),
                "histogram",
            )
        ],
        [Rule("d<sub>e</sub>", "x", sweep.effective, style=Style(INK))],
    )
    counts = Panel(
        "Two ways to count",
        NU,
        Axis("Directions", "log"),
        [
            Series("d<sub>e</sub>", sweep.nus, sweep.effective, THEORY, "theory"),
            Series("d<sub>λ</sub>", sweep.nus, freedom, Style(GREEN), "line"),
        ],
        [Rule(f"d = {d}", "y", d, side="before"), Rule("ν", "x", sweep.nus, 0.0, Style(INK))],
    )
    sentence = (
        f"At ν = {number(sweep.nus[k])}, the {d} weights add up to **{number(freedom[k], 3)}**, "
        f"$d_e$ is **{number(sweep.effective[k], 3)}**, and $H$ has condition number "
        f"{number(sweep.condition[k])}."
    )
    return Chart([weights, counts], sentence, player_of(sweep))


VIEW = View(SpectrumSettings, weigh, draw)
