"""Error against rows touched, with sampling and without, beside the plain solvers."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from sketchviz.charts import Chart
from sketchviz.lessons.common.controls import Toggle
from sketchviz.lessons.common.lesson import Preset, Tab
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.tracing import TARGET
from sketchviz.lessons.common.view import View
from sketchviz.lessons.leverage import data
from sketchviz.lessons.leverage.effort import constants_note, effort_chart
from sketchviz.lessons.leverage.rivals import CLASSICAL, plain_solvers, rival
from sketchviz.lessons.leverage.runs import Curve, coordinate_descent

_MOST_PASSES = 1000


@dataclass(frozen=True)
class Settings(data.Settings):
    classical: bool = False


@dataclass(frozen=True)
class Result:
    settings: Settings
    curves: dict[str, Curve]


def run(settings: Settings) -> Iterator[Progress[Result]]:
    problem, curves = data.regression(settings, settings.n), {}
    for k, (name, constants) in enumerate([("sampled", settings.constants), ("unsampled", None)]):
        for curve in coordinate_descent(problem, constants, TARGET, trial_rng(settings.seed, k)):
            curves[name] = curve
            yield Progress(0.4 * k)
    longest = max(curve.for_scores + curve.touched[-1] for curve in curves.values())
    passes = min(math.ceil(longest / settings.n), _MOST_PASSES)
    curves |= plain_solvers(problem, TARGET)
    for name in CLASSICAL if settings.classical else ():
        for curve in rival(name, problem, passes, trial_rng(settings.seed, 2)):
            curves[name] = curve
            yield Progress(0.8)
    yield Progress(1.0, Result(settings, curves))


def draw(result: Result) -> Chart:
    s = result.settings
    notes = [constants_note(s.constants)]
    if s.classical:
        notes.append(
            f"The descent methods stop when the others are done, or after {_MOST_PASSES:,} passes."
        )
    return replace(effort_chart(result.curves, s.n, TARGET, "raise k′"), notes=notes)


VIEW = View(Settings, run, draw)

CLASSICAL_CONTROL = Toggle("classical", "Also race three descent methods")

TAB = Tab(
    "Does it pay?",
    "Not with so few columns: Direct and CG finish before it. The method is coordinate descent, "
    "whose steps each touch one row; a sample can save steps, but its scores must be found first.",
    ["n", "d", "condition", "tails"],
    title="Does keeping rows by leverage make a faster solver?",
    presets=[
        Preset(
            "Little to drop",
            "With 512 rows and 16 columns there is little to drop. Even with free scores, "
            "sampling saves next to nothing over all rows, and most often loses.",
            {"n": 512, "d": 16, "condition": 1e3},
        )
    ],
)
