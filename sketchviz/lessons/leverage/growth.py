"""The work to reach one accuracy as n grows, while d and κ_sum stay as they are."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series
from sketchviz.lessons.common.lesson import Tab
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.lessons.leverage.data import ShapeSettings, least_eigenvalue, regression
from sketchviz.lessons.leverage.effort import LINES, constants_note, millions, winner
from sketchviz.lessons.leverage.rivals import plain_solvers
from sketchviz.lessons.leverage.runs import MOST_STEPS, Curve, coordinate_descent
from sketchviz.theory.leverage import sampled_steps, unsampled_steps

SIZES = (128, 512, 2048, 8192, 32768)
TARGET = 1e-6


@dataclass(frozen=True)
class Settings(ShapeSettings):
    condition: float = 1e4


@dataclass(frozen=True)
class Result:
    settings: Settings
    curves: list[dict[str, Curve]]  # for each size
    bounds: dict[str, list[float]]  # on the inner solver's work

    def inner(self, key: str) -> list[float]:
        """NaN where the target was missed."""
        return [c[key].in_inner_solver if c[key].reached(TARGET) else np.nan for c in self.curves]


def run(settings: Settings) -> Iterator[Progress[Result]]:
    result, c = Result(settings, [], {"sampled": [], "unsampled": []}), settings.constants
    for n in SIZES:
        problem, rng, curves = regression(settings, n), trial_rng(settings.seed, n), {}
        lengths, least = np.linalg.norm(problem.A, axis=1), least_eigenvalue(problem)
        scores, factor = np.square(problem.U).sum(axis=1), c.safety * c.oversampling * math.log(n)
        for key, constants, steps in (
            ("sampled", c, sampled_steps(lengths, scores, least, factor)),
            ("unsampled", None, unsampled_steps(lengths, least)),
        ):
            for curve in coordinate_descent(problem, constants, TARGET, rng):
                curves[key] = curve
                yield Progress(math.sqrt(n / SIZES[-1]) / 2)
            # A round also reads each row once to see whether it may stop, which at most doubles it.
            result.bounds[key].append(2 * curves[key].rounds * steps)
        result.curves.append(curves | plain_solvers(problem, TARGET))
    yield Progress(1.0, result)


def _sentence(n: int, curves: dict[str, Curve]) -> str:
    sampled, unsampled = (
        millions(c.in_inner_solver) if c.reached(TARGET) else "too many"
        for c in (curves["sampled"], curves["unsampled"])
    )
    return (
        f"At n = {n:,} the one-row steps touch **{sampled}** rows with a sample, and "
        f"**{unsampled}** without. With everything counted, {winner(curves, TARGET)}"
    )


def draw(result: Result) -> Chart:
    inner, total = [], []
    for key in result.curves[0]:
        name, style = LINES[key]
        costs = [curves[key].cost(TARGET) or np.nan for curves in result.curves]
        total.append(Series(name, SIZES, costs, style))
        if key in result.bounds:
            inner.append(Series(name, SIZES, result.inner(key), style))
            inner.append(Series(f"{name}: bound", SIZES, result.bounds[key], style, "theory"))
    heights = np.array([series.y for series in inner + total], dtype=float)
    x, handle = Axis("Rows of the data, n", "sizes"), [Rule("", "x", SIZES, handle=True)]
    y = Axis("Rows touched", "log", np.nanmin(heights[heights > 0]) / 2, np.nanmax(heights) * 2)
    notes = [constants_note(result.settings.constants)]
    if np.isnan(heights).any():
        notes.append(f"A missing point did not reach the target in {MOST_STEPS} steps: raise k′.")
    panels = [
        Panel("The one-row steps alone", x, y, inner, handle),
        Panel("Everything counted", x, y, total, handle),
    ]
    player = Player("n", SIZES, sentences=list(map(_sentence, SIZES, result.curves)))
    return Chart(panels, player=player, notes=notes)


VIEW = View(Settings, run, draw)


TAB = Tab(
    "More and more rows",
    "Sampling cannot beat Direct at this size, but the paper’s claim is about growth. The scores "
    "sum to d whatever n is, so a sample by leverage hardly grows, and nor does the work on it.",
    ["d", "condition", "tails", "oversampling"],
    title="What happens to the work as the rows multiply?",
    from_paper=True,
)
