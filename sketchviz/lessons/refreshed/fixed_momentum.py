"""With one sketch, momentum speeds IHS up."""

from sketchviz.charts import Chart
from sketchviz.lessons.common.lesson import Tab
from sketchviz.lessons.common.view import View
from sketchviz.lessons.refreshed import momentum_rates
from sketchviz.lessons.refreshed.trials import TrialSettings


def draw(result: momentum_rates.Result) -> Chart:
    return momentum_rates.chart(result, result.fixed, "a fixed sketch")


VIEW = View(TrialSettings, momentum_rates.run, draw)


TAB = Tab(
    "Momentum, fixed sketch",
    "**Momentum** adds a share β of the last move to each step. A fixed sketch makes the same "
    "mistakes every time, and the right momentum cancels much of them.",
    ["sketch", "m", "d"],
    "Does momentum help with a fixed sketch?",
    from_paper=True,
)
