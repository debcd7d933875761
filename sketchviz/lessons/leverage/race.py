"""Error against rows touched, with sampling and without, beside the classical methods."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from sketchviz.charts import Chart
from sketchviz.lessons.common.convergence import ERROR_AXIS
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.tracing import TARGET
from sketchviz.lessons.common.view import View
from sketchviz.lessons.leverage.data import Settings, regression
from sketchviz.lessons.leverage.effort import constants_note, effort_chart
from sketchviz.lessons.leverage.rivals import RIVALS, rival
from sketchviz.lessons.leverage.runs import Curve, coordinate_descent, paced

MOST_PASSES = 1000


@dataclass(frozen=True)
class Result:
    settings: Settings
    curves: dict[str, Curve]  # "sampled", "unsampled" and the rivals, as far as they have run


def _reports(settings: Settings) -> Iterator[Progress[Result]]:
    problem = regression(settings, settings.n)
    curves: dict[str, Curve] = {}
    for k, (name, constants) in enumerate(
        {"sampled": settings.constants, "unsampled": None}.items()
    ):
        for curve in coordinate_descent(problem, constants, TARGET, trial_rng(settings.seed, k)):
            curves = curves | {name: curve}
            yield Progress(0.3 * k, Result(settings, curves))
    longest = max(curve.for_scores + curve.touched[-1] for curve in curves.values())
    passes = min(math.ceil(longest / settings.n), MOST_PASSES)
    for k, name in enumerate(RIVALS):
        for curve in rival(name, problem, passes, trial_rng(settings.seed, 2)):
            curves = curves | {name: curve}
            yield Progress(0.7 + 0.1 * k, Result(settings, curves))


def run(settings: Settings) -> Iterator[Progress[Result]]:
    return paced(_reports(settings))


def draw(result: Result) -> Chart:
    notes = [
        constants_note(result.settings.constants),
        "The classical methods stop when the other two are done, or after "
        f"{MOST_PASSES:,} passes. With so few columns a direct solve would beat them all; the "
        "paper is aimed at a d too large for that.",
    ]
    return replace(effort_chart(result.curves, ERROR_AXIS, TARGET, "raise k′"), notes=notes)


VIEW = View(Settings, run, draw)
