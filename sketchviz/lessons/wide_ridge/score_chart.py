"""Which columns each kind of sampling favours."""

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Rule, Series
from sketchviz.charts.palette import SKETCH_STYLES
from sketchviz.charts.text import listed, number
from sketchviz.lessons.wide_ridge.error_charts import short_label
from sketchviz.lessons.wide_ridge.scores import NEGLIGIBLE, Result


def draw_scores(result: Result) -> Chart:
    x, chances, ratios = Axis("Column, most likely first", "log"), [], []
    for kind, scores in result.scores.items():
        label, style = short_label(kind), SKETCH_STYLES[kind]
        name = f"{label} (scores sum to {number(scores.total)})"
        chances.append(Series(name, result.ranks, scores.exact, style))
        ratios.append(
            Series(
                label,
                result.ranks,
                scores.fast / np.where(scores.exact > NEGLIGIBLE, scores.exact, np.nan),
                style,
                "points",
                size=6,
            )
        )
    uniform = Rule("uniform", "y", 1 / result.columns, along=0.0, style=SKETCH_STYLES["uniform"])
    panels = [
        Panel("Exact scores", x, Axis("Chance of being drawn", "log"), chances, [uniform]),
        Panel("Fast scores", x, Axis("Fast chance / exact", low=0), ratios, [Rule("", "y", 1.0)]),
    ]
    shares = [
        f"**{s.holders:,}** columns by {short_label(k).lower()}" for k, s in result.scores.items()
    ]
    ends = [end for scores in result.scores.values() for end in scores.ratios]
    sentence = (
        f"Nine draws in ten go to {listed(shares)}; fast chances are "
        f"{number(min(ends))} to {number(max(ends))} times the exact ones."
    )
    return Chart(panels, sentence)
