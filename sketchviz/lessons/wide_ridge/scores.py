"""The columns' leverage and ridge-leverage scores, exact and fast."""

from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Rule, Series
from sketchviz.charts.palette import SKETCH_STYLES
from sketchviz.charts.text import number
from sketchviz.lessons.common.embedding import size_ladder
from sketchviz.lessons.common.lesson import Tab
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.view import View
from sketchviz.lessons.wide_ridge.errors import short_label
from sketchviz.lessons.wide_ridge.setting import Wide, wide_problem
from sketchviz.matrices import as_matrix
from sketchviz.sketches.scores import leverage_scores

NEGLIGIBLE = 1e-20  # a chance that rounding alone gives to a column of zeros


_COLUMNS_DRAWN = 90


@dataclass(frozen=True)
class Scores:
    """Chances of being drawn, for the columns at `Result.ranks` when ordered by the exact one."""

    exact: Array
    fast: Array
    total: float  # of the exact scores
    holders: int  # the fewest columns that share 90% of the chance
    ratios: tuple[float, float]  # the least and most of fast/exact over all columns


@dataclass(frozen=True)
class Result:
    columns: int
    ranks: Array
    scores: dict[str, Scores]


def run(settings: Wide) -> Result:
    problem = wide_problem(settings)
    columns, rng = as_matrix("A", problem.A).transposed(), trial_rng(settings.seed)
    ranks = np.array(size_ladder(1, settings.d, _COLUMNS_DRAWN))
    found: dict[str, Scores] = {}
    for kind, nu in (("leverage", 0.0), ("ridge_leverage", problem.nu)):
        exact, fast = (leverage_scores(columns, nu, method, rng) for method in ("exact", "fast"))
        order, total = np.argsort(-exact), float(exact.sum())
        exact, fast = exact[order] / total, fast[order] / fast.sum()
        holders, weighty = int(np.searchsorted(exact.cumsum(), 0.9)) + 1, exact > NEGLIGIBLE
        ratios = fast[weighty] / exact[weighty]
        spread = (float(ratios.min()), float(ratios.max()))
        found[kind] = Scores(exact[ranks - 1], fast[ranks - 1], total, holders, spread)
    return Result(settings.d, ranks, found)


def draw(result: Result) -> Chart:
    x, chances, ratios = Axis("Columns, most likely first", "log"), [], []
    for kind, scores in result.scores.items():
        name, style = short_label(kind), SKETCH_STYLES[kind]
        exact = np.where(scores.exact > NEGLIGIBLE, scores.exact, np.nan)
        chances.append(Series(name, result.ranks, exact, style, size=6))
        ratios.append(Series(name, result.ranks, scores.fast / exact, style, "points", size=6))
    uniform = Rule("uniform", "y", 1 / result.columns, along=0.0, style=SKETCH_STYLES["uniform"])
    quick = Axis("Estimated chance over exact", low=0)
    panels = [
        Panel("Exact scores", x, Axis("Chance of being drawn", "log"), chances, [uniform]),
        Panel("Fast estimates", x, quick, ratios, [Rule("", "y", 1.0)]),
    ]
    plain, ridge = result.scores.values()
    ends = [*plain.ratios, *ridge.ratios]
    sentence = (
        f"Nine draws in ten go to **{plain.holders:,}** of the {result.columns:,} columns by "
        f"leverage, and to **{ridge.holders:,}** by ridge leverage. Fast estimates give "
        f"{number(min(ends))} to {number(max(ends))} times the exact chances."
    )
    note = (
        f"The scores sum to {number(plain.total)}, and the ridge scores to {number(ridge.total)}."
    )
    return Chart(panels, sentence, notes=[note])


VIEW = View(Wide, run, draw)


TAB = Tab(
    "The scores",
    "A column’s **leverage** says how hard it is to replace, and its **ridge leverage** discounts "
    "the singular vectors that ν damps. Both can be estimated from a sketch of the data.",
    ["nu", "rows", "data"],
    title="Which columns does each score favour?",
    from_paper=True,
)
