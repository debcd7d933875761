"""Two ways to count directions: the sum of their weights, and that sum over the largest."""

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Rule, Series
from sketchviz.charts.palette import BROWN, INK, ORANGE, THEORY, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.lesson import Tab
from sketchviz.lessons.common.problem import build
from sketchviz.lessons.common.spectrum_panel import INDEX_AXIS, NU_AXIS, nu_rule
from sketchviz.lessons.common.view import View
from sketchviz.lessons.effective_dimension.sweep import (
    Settings,
    Sweep,
    sweep_of,
)


def run(settings: Settings) -> Sweep:
    return sweep_of(settings, build(settings).sigma, per_decade=6)


def draw(sweep: Sweep) -> Chart:
    nus, total = sweep.nus, sweep.weights.sum(axis=1)
    edges = np.arange(sweep.sigma.size + 1) + 0.5
    weights = Panel(
        "Each direction’s weight",
        INDEX_AXIS,
        Axis("Weight", low=0, high=1.1),
        [Series("Weights", edges, sweep.weights, Style(ORANGE), "histogram", legend=False)],
        [Rule("d<sub>e</sub>", "x", sweep.effective, style=Style(INK))],
    )
    both = [
        Series("d<sub>e</sub>", nus, sweep.effective, THEORY, "theory"),
        Series("d<sub>λ</sub>", nus, total, Style(BROWN), "line"),
    ]
    rules = [sweep.ceiling(), nu_rule(nus, along=0.55)]
    counts = Panel("Two ways to count", NU_AXIS, Axis("Directions", "log"), both, rules)
    sentences = [
        f"At ν = {number(nu)}, the weights add up to d<sub>λ</sub> = **{number(w.sum(), 3)}**. "
        f"Divided by the largest, {number(w[0])}, that is d<sub>e</sub> = **{number(d_e, 3)}**."
        for nu, w, d_e in zip(nus, sweep.weights, sweep.effective, strict=True)
    ]
    return Chart([weights, counts], player=sweep.player(sentences), notes=sweep.notes)


VIEW = View(Settings, run, draw, swept="nu")


TAB = Tab(
    "Counting directions",
    "Muting is gradual. A direction of strength σ has the weight σ²/(σ² + ν²): nearly 1 far above "
    "ν, and nearly 0 far below. The papers count directions by adding up these weights, in two "
    "ways.",
    ["data", "power", "rank", "typed"],
    title="How are the unmuted directions counted?",
    from_paper=True,
)
