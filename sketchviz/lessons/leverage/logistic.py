"""Algorithm 4 on regularised logistic regression, beside its inner solver on every row."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import expit

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart
from sketchviz.charts.text import number
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.lessons.leverage import data
from sketchviz.lessons.leverage.effort import constants_note, effort_chart
from sketchviz.lessons.leverage.runs import Curve, find_scores, paced, recorded
from sketchviz.matrices import DenseMatrix
from sketchviz.solvers.leverage.constants import PRACTICAL
from sketchviz.solvers.leverage.erm import LogisticRisk, erm_steps
from sketchviz.solvers.leverage.rows import Rows

ROW_COUNT, COLUMN_COUNT, CONDITION = 8192, 8, 1e4


TARGET = 1e-8


_NEWTON_STEPS = 50


@dataclass(frozen=True)
class Settings:
    tails: float = data.RowSettings.tails
    delta: float = 0.1
    draws: int = 256
    seed: int = 0


@dataclass(frozen=True)
class Result:
    settings: Settings
    spread: float  # M
    papers_draws: float  # what Theorem 14 asks for, given exact scores
    curves: dict[str, Curve]


def best_margins(U: Array, risk: LogisticRisk) -> Array:
    """Ax*, by Newton's method in an orthonormal basis U of A's columns."""
    margins = np.zeros(len(U))
    for _ in range(_NEWTON_STEPS):
        curvatures = expit(margins) * expit(-margins) + risk.delta
        step = U @ np.linalg.solve(U.T * curvatures @ U, risk.slopes(margins) @ U)
        margins = margins - step
        if step @ step <= 1e-20 * (margins @ margins):
            return margins
    raise RuntimeError("Newton's method did not settle on the reference solution.")


def _reports(settings: Settings) -> Iterator[Progress[Result]]:
    shape = data.ShapeSettings(
        settings.tails, seed=settings.seed, d=COLUMN_COUNT, condition=CONDITION
    )
    problem, rng = data.regression(shape, ROW_COUNT), trial_rng(settings.seed)
    chances = expit(2 * problem.y / problem.y.std())
    risk = LogisticRisk(np.where(rng.random(ROW_COUNT) < chances, 1.0, -1.0), settings.delta)
    lowest = risk.terms(best_margins(problem.U, risk))
    initial = np.sum(risk.terms(np.zeros(ROW_COUNT)) - lowest)

    def error(x: Array) -> float:
        return float(np.sum(risk.terms(problem.A @ x) - lowest) / initial)

    tau = np.minimum(1, 20 * math.log(COLUMN_COUNT) * np.square(problem.U).sum(axis=1))
    result = Result(settings, risk.spread, 160 * tau.sum() * risk.spread**4, {})
    for found in find_scores(problem, shape.constants, rng):
        scores, start = found
        yield Progress(0.0, replace(result, curves={"sampled": start}))
    entries = {"sampled": ((scores, settings.draws), start), "unsampled": (None, Curve())}
    for k, (name, (sampling, start)) in enumerate(entries.items()):
        rows = Rows(DenseMatrix(problem.A))
        points = erm_steps(rows, risk, data.least_eigenvalue(problem), sampling, rng)
        for curve in recorded(points, rows, error, TARGET, start):
            result = replace(result, curves=result.curves | {name: curve})
            yield Progress(0.2 + 0.3 * k, result)


def run(settings: Settings) -> Iterator[Progress[Result]]:
    return paced(_reports(settings))


def draw(result: Result) -> Chart:
    y = Axis("Excess risk, relative to x = 0", "log", TARGET / 100, 30)
    notes = [
        f"n = {ROW_COUNT:,}, d = {COLUMN_COUNT}, κ = {number(CONDITION)}"
        f" and M = {number(result.spread)}. Theorem 14 asks for m = {number(result.papers_draws)} "
        f"draws; this run makes {result.settings.draws:,}, and undoes any step that raises the "
        f"risk.",
        constants_note(PRACTICAL),
    ]
    return replace(effort_chart(result.curves, y, TARGET, "raise m"), notes=notes)


VIEW = View(Settings, run, draw)
