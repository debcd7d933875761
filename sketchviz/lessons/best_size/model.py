"""The cost against the sketch size, in the paper's model and with every constant."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Rule, Series
from sketchviz.charts.palette import METHOD_STYLES
from sketchviz.lessons.best_size.sizing import PARTS, TOTAL, Shape, cheapest_marker
from sketchviz.lessons.common.embedding import SIZE_AXIS, size_ladder
from sketchviz.lessons.common.lesson import Preset, Tab
from sketchviz.lessons.common.standing import standing
from sketchviz.lessons.common.view import View
from sketchviz.theory import best_size as theory
from sketchviz.theory import costs

_HIGHEST_SHARE = 1.8


@dataclass(frozen=True)
class Settings(Shape):
    n: int = 10**7
    d: int = 128


class Model(NamedTuple):
    """Costs are shares of the classical size's. Each field has one entry for each precision."""

    parts: Array  # [precision, size, part of a Cost]
    cheapest: Array
    at_cheapest: Array
    at_prescribed: Array
    unit: Array


@dataclass(frozen=True)
class Result:
    settings: Settings
    sizes: Array
    paper: Model
    flops: Model
    notes: tuple[str, ...]

    def standings(self, k: int) -> dict[str, float | None]:
        """CG is given d steps, which finish any problem in exact arithmetic."""
        s, unit = self.settings, self.flops.unit[k]
        direct, cg = costs.factor_flops(s.d, s.n), s.d * costs.product_flops(s.n, s.d)
        return {
            "the cheapest sketch": self.flops.at_cheapest[k],
            "Direct": direct / unit,
            "CG": cg / unit,
        }


def _model(s: Settings, sizes: Array, cost_of: Callable[..., theory.Cost]) -> Model:
    rows = []
    for eps in s.precisions:
        cost = partial(cost_of, s.sketch, s.n, s.d, eps=eps)
        unit, prescribed = cost(s.classical).total, s.prescribed(eps)
        cheapest = theory.cheapest_size(cost, range(s.d, s.n + 1))
        at_prescribed = math.nan if math.isnan(prescribed) else cost(prescribed).total
        parts = np.array([cost(m) for m in sizes]) / unit
        rows.append((parts, cheapest, cost(cheapest).total / unit, at_prescribed / unit, unit))
    return Model(*(np.array(column) for column in zip(*rows, strict=True)))


def run(settings: Settings) -> Result:
    n, notes = settings.tall_enough()
    s = replace(settings, n=n)
    sizes = np.array(size_ladder(s.d + 1, n, 100), dtype=float)
    paper, flops = (_model(s, sizes, cost) for cost in (theory.paper_cost, theory.flop_cost))
    return Result(s, sizes, paper, flops, notes)


def _panel(result: Result, model: Model, title: str, *rules: Rule) -> Panel:
    parts = zip(PARTS.items(), np.moveaxis(model.parts, 2, 0), strict=True)
    series = [
        *(Series(name, result.sizes, y, style, "theory") for (name, style), y in parts if y.any()),
        Series("Total", result.sizes, model.parts.sum(axis=2), TOTAL, "theory"),
        cheapest_marker(model.cheapest, model.at_cheapest, handle=model is result.paper),
    ]
    cost = Axis("Work (classical size = 1)", low=0, high=_HIGHEST_SHARE)
    return Panel(title, SIZE_AXIS, cost, series, [*result.settings.rules(), *rules])


def _sentence(result: Result, k: int) -> str:
    paper, share = result.paper, result.paper.at_prescribed[k]
    prescribed = "" if math.isnan(share) else f"its own size costs {share:.0%} and "
    return (
        f"In the paper’s model, {prescribed}the cheapest, **m = {paper.cheapest[k]:,.0f}**, costs "
        f"{paper.at_cheapest[k]:.0%}. Counting everything, "
        + standing(result.standings(k), "{:.0%}".format)
    )


def draw(result: Result) -> Chart:
    s, frames = result.settings, range(len(result.settings.frames))
    direct = np.array([result.standings(k)["Direct"] for k in frames])
    notes = [
        *result.notes,
        *s.theorem_notes(),
        "CG is charged d steps; an easy problem needs fewer.",
    ]
    if s.sketch == "gaussian":
        notes.append("The paper takes a Gaussian sketch to be free, given enough processors.")
    rival = Rule("Direct", "y", direct, 0.0, METHOD_STYLES["direct"])
    panels = [
        _panel(result, result.paper, "The paper’s model"),
        _panel(result, result.flops, "Counting every operation", rival),
    ]
    return Chart(panels, player=s.player([_sentence(result, k) for k in frames]), notes=notes)


VIEW = View(Settings, run, draw, swept="digits")


TAB = Tab(
    "By formula",
    "The **classical** size ignores the precision wanted, while the **paper’s** grows with it. "
    "Drag the star to ask for more digits.",
    ["sketch", "n", "d"],
    "Which size do the formulas choose?",
    presets=[
        Preset(
            "Ten million rows",
            "The paper’s example, with ε = d/n. It quotes 46% of the classical cost, from the "
            "orders of growth alone. Its own cost function gives 79%.",
            {"n": 10**7, "d": 50, "digits": 5.3},
        ),
        Preset(
            "Balanced is not cheapest",
            "For a Gaussian sketch the paper makes factoring and the steps cost the same. The "
            "minimum lies well to the left of that.",
            {"sketch": "gaussian", "n": 10**5, "d": 100, "digits": 10.0},
        ),
    ],
)
