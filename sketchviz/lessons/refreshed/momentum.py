"""With a new sketch each step, the best momentum is none."""

from sketchviz.charts import Chart
from sketchviz.lessons.common.lesson import Tab
from sketchviz.lessons.common.view import View
from sketchviz.lessons.refreshed import momentum_rates
from sketchviz.lessons.refreshed.trials import TrialSettings


def draw(result: momentum_rates.Result) -> Chart:
    return momentum_rates.chart(result, result.refreshed, "refreshed sketches")


def numbers(result: momentum_rates.Result, _: int) -> dict[str, float]:
    """The fixed sketch's measured rates."""
    return {"plain": result.fixed.measured[0], "best": result.fixed.measured.min()}


VIEW = View(TrialSettings, momentum_rates.run, draw, numbers=numbers)


TAB = Tab(
    "Momentum",
    "**Momentum** adds a share β of the last move to each step. With refreshed sketches that move "
    "holds the last sketch’s mistakes, and momentum only repeats them.",
    ["sketch", "m", "d"],
    "Does momentum help with refreshed sketches?",
)
