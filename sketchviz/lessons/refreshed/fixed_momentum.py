"""With one sketch, momentum speeds IHS up."""

from sketchviz.charts import Chart
from sketchviz.lessons.common.lesson import Tab
from sketchviz.lessons.common.view import View
from sketchviz.lessons.refreshed import momentum_map
from sketchviz.lessons.refreshed.trials import TrialSettings


def draw(result: momentum_map.Result) -> Chart:
    return momentum_map.chart(result, result.fixed, "one map")


VIEW = View(TrialSettings, momentum_map.run, draw)


TAB = Tab(
    "Momentum, one map",
    "**Momentum** adds a share of the last move to each step. One map makes the same mistakes "
    "every time, and the right momentum cancels much of them.",
    ["sketch", "m", "d"],
    "Does momentum help with one map?",
    from_paper=True,
)
