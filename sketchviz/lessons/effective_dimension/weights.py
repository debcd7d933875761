"""The degrees of freedom Σw_j, and the effective dimension Σw_j / max w_j."""

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Rule, Series
from sketchviz.charts.palette import BLUE, BROWN, ORANGE, THEORY, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.lesson import Tab
from sketchviz.lessons.common.problem import build
from sketchviz.lessons.common.spectrum_panel import INDEX_AXIS, NU_AXIS, nu_rule
from sketchviz.lessons.common.view import View
from sketchviz.lessons.effective_dimension.sweep import Settings, Sweep, sweep_of


def run(settings: Settings) -> Sweep:
    return sweep_of(settings, build(settings).sigma, per_decade=6)


def draw(sweep: Sweep) -> Chart:
    nus, total = sweep.nus, sweep.weights.sum(axis=1)
    edges = np.arange(sweep.sigma.size + 1) + 0.5
    weights = Panel(
        "One bar for each singular value",
        INDEX_AXIS,
        Axis("Filter factor w<sub>j</sub>", low=0, high=1.1),
        [Series("Filter factors", edges, sweep.weights, Style(BLUE), "histogram", legend=False)],
        [Rule("d<sub>e</sub>", "x", sweep.effective, style=Style(ORANGE))],
    )
    both = [
        Series("d<sub>e</sub>", nus, sweep.effective, THEORY, "theory"),
        Series("d<sub>λ</sub>", nus, total, Style(BROWN), "line"),
    ]
    rules = [sweep.ceiling(), nu_rule(nus, along=0.55)]
    counts = Panel(
        "Two ways to count", NU_AXIS, Axis("Singular values counted", "log"), both, rules
    )
    sentences = [
        f"At ν = {number(nu)}, the filter factors add up to d<sub>λ</sub> = "
        f"**{number(w.sum(), 3)}**. "
        f"Divided by the largest, {number(w[0])}, that is d<sub>e</sub> = **{number(d_e, 3)}**."
        for nu, w, d_e in zip(nus, sweep.weights, sweep.effective, strict=True)
    ]
    return Chart([weights, counts], player=sweep.player(sentences), notes=sweep.notes)


def numbers(sweep: Sweep, frame: int) -> dict[str, int]:
    d_e = round(sweep.effective[frame])
    return {"dimension": d_e, "m": 4 * d_e}


VIEW = View(Settings, run, draw, swept="nu", numbers=numbers)


TAB = Tab(
    "Filter factors",
    "The filter factors σⱼ²/(σⱼ² + ν²) add up to the **degrees of freedom** d<sub>λ</sub>. Divided "
    "by the largest factor, that is the **effective dimension** d<sub>e</sub>.",
    ["data", "power", "rank", "typed"],
    title="How many singular values count?",
    from_paper=True,
)
