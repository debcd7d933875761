"""With a new sketch each step, the best momentum is none."""

from sketchviz.charts import Chart
from sketchviz.lessons.common.lesson import Tab
from sketchviz.lessons.common.view import View
from sketchviz.lessons.refreshed import momentum_map
from sketchviz.lessons.refreshed.trials import TrialSettings


def draw(result: momentum_map.Result) -> Chart:
    return momentum_map.chart(result, result.refreshed, "a new map each step")


VIEW = View(TrialSettings, momentum_map.run, draw)


TAB = Tab(
    "Momentum",
    "**Momentum** adds a share of the last move to each step. With a new map each step, that move "
    "holds the last map’s mistakes, and momentum only repeats them.",
    ["sketch", "m", "d"],
    "Does momentum help with new maps?",
)
