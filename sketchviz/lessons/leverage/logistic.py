"""Algorithm 4 on regularised logistic regression, beside every row and Newton's method."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import expit

from sketchviz.arrays import Array
from sketchviz.charts import Chart
from sketchviz.charts.text import number
from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Ladder
from sketchviz.lessons.common.lesson import Preset, Tab
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.lessons.leverage import data
from sketchviz.lessons.leverage.effort import constants_note, effort_chart
from sketchviz.lessons.leverage.rivals import factoring_touches
from sketchviz.lessons.leverage.runs import Curve, find_scores, recorded
from sketchviz.matrices import DenseMatrix
from sketchviz.solvers.leverage.constants import PRACTICAL
from sketchviz.solvers.leverage.erm import LogisticRisk, erm_steps
from sketchviz.solvers.leverage.rows import Rows

ROW_COUNT, COLUMN_COUNT, CONDITION = 8192, 8, 1e4
TARGET = 1e-8
_NEWTON_STEPS = 50


@dataclass(frozen=True)
class Settings:
    tails: float = 0.75
    delta: float = 0.1
    draws: int = 256
    seed: int = 0


@dataclass(frozen=True)
class Result:
    settings: Settings
    papers_draws: float  # what Theorem 14 asks for, given exact scores
    curves: dict[str, Curve]


def newton_margins(U: Array, risk: LogisticRisk) -> list[Array]:
    """Ax at 0 and after each of Newton's steps, in an orthonormal basis U. The last is Ax*."""
    path = [margins := np.zeros(len(U))]
    for _ in range(_NEWTON_STEPS):
        curvatures = expit(margins) * expit(-margins) + risk.delta
        step = U @ np.linalg.solve(U.T * curvatures @ U, risk.slopes(margins) @ U)
        path.append(margins := margins - step)
        if step @ step <= 1e-20 * (margins @ margins):
            return path
    raise RuntimeError("Newton's method did not settle on the reference solution.")


def run(settings: Settings) -> Iterator[Progress[Result]]:
    s, n, d = settings, ROW_COUNT, COLUMN_COUNT
    problem = data.regression(data.ShapeSettings(s.tails, seed=s.seed, d=d, condition=CONDITION), n)
    rng, chances = trial_rng(s.seed), expit(2 * problem.y / problem.y.std())
    risk = LogisticRisk(np.where(rng.random(n) < chances, 1.0, -1.0), s.delta)
    newton = newton_margins(problem.U, risk)
    lowest = risk.terms(newton[-1])
    initial = np.sum(risk.terms(newton[0]) - lowest)

    def error(margins: Array) -> float:
        return float(np.sum(risk.terms(margins) - lowest) / initial)

    *_, (scores, scored) = find_scores(problem, PRACTICAL, rng)
    curves, entries = {}, {"sampled": ((scores, s.draws), scored), "unsampled": (None, Curve())}
    for k, (name, (sampling, start)) in enumerate(entries.items()):
        rows = Rows(DenseMatrix(problem.A))
        points = erm_steps(rows, risk, data.least_eigenvalue(problem), sampling, rng)
        for curve in recorded(points, rows, lambda x: error(problem.A @ x), TARGET, start):
            curves[name] = curve
            yield Progress(0.2 + 0.3 * k)
    errors = [error(margins) for margins in newton]
    steps = range(1 + int(np.argmax(np.less_equal(errors, TARGET))))
    touched = tuple(step * (n + factoring_touches(n, d)) for step in steps)
    curves["newton"] = Curve(touched, tuple(errors[: len(steps)]))
    tau = np.minimum(1, 20 * math.log(d) * np.square(problem.U).sum(axis=1))
    yield Progress(1.0, Result(s, 160 * tau.sum() * risk.spread**4, curves))


def draw(result: Result) -> Chart:
    note = (
        f"The data have {ROW_COUNT:,} rows and {COLUMN_COUNT} columns. The paper’s proof asks for "
        f"{number(result.papers_draws)} draws a step; this run makes {result.settings.draws:,}, "
        "and undoes any step that raises the error."
    )
    chart = effort_chart(result.curves, ROW_COUNT, TARGET, "draw more rows")
    return replace(chart, notes=[note, constants_note(PRACTICAL)])


VIEW = View(Settings, run, draw)

DELTA_CONTROL = Ladder("delta", "Penalty on large predictions", shared.decades(-3, 0))
DRAWS_CONTROL = Ladder("draws", "Rows drawn a step", shared.doublings(8, 4096))

TAB = Tab(
    "Logistic regression",
    "The same scores serve when the task is to predict yes or no, though at this size Newton’s "
    "method is far cheaper. Each step draws a few rows by leverage and fits those, corrected by "
    "the gradient from all rows.",
    ["draws", "delta", "tails"],
    title="Do the scores help beyond least squares?",
    presets=[
        Preset(
            "Too few draws",
            "Eight draws cannot describe eight columns, and the target is missed.",
            {"draws": 8},
        )
    ],
    from_paper=True,
)
