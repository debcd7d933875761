"""The work to reach one accuracy as n grows, while d and κ_sum stay as they are."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player, Series
from sketchviz.charts.text import number
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.lessons.leverage.data import ShapeSettings, regression, total_condition
from sketchviz.lessons.leverage.effort import SAMPLED, SOLVE_ALONE, UNSAMPLED, constants_note
from sketchviz.lessons.leverage.runs import MOST_STEPS, Curve, coordinate_descent, paced

SIZES = (128, 512, 2048, 8192, 32768)


TARGET = 1e-6


class Point(NamedTuple):
    n: int
    sampled: Curve
    unsampled: Curve


@dataclass(frozen=True)
class Result:
    settings: ShapeSettings
    total_condition: float
    points: tuple[Point, ...] = ()


def _reports(settings: ShapeSettings) -> Iterator[Progress[Result]]:
    result = Result(settings, total_condition(regression(settings, SIZES[0])))
    for k, n in enumerate(SIZES):
        problem, rng, curves = regression(settings, n), trial_rng(settings.seed, n), []
        for constants in (settings.constants, None):
            for curve in coordinate_descent(problem, constants, TARGET, rng):
                latest = curve
                if result.points:
                    yield Progress(k / len(SIZES), result)
            curves.append(latest)
        result = replace(result, points=(*result.points, Point(n, *curves)))
        yield Progress((k + 1) / len(SIZES), result)


def run(settings: ShapeSettings) -> Iterator[Progress[Result]]:
    return paced(_reports(settings))


def _work(curves: list[Curve]) -> Array:
    """Rows touched in the inner solver, and in all. NaN where the target was missed."""
    return np.transpose(
        [
            (c.in_inner_solver, c.for_scores + c.touched[-1]) if c.reached(TARGET) else [np.nan] * 2
            for c in curves
        ]
    )


def _sentence(n: Array, inner: Array, total: Array) -> str:
    """`inner` and `total` have a row for the sampled method and one for the unsampled."""
    both = np.isfinite(inner).all(axis=0)
    if both.sum() < 2:
        return "Fewer than two sizes have reached the target. If it stays so, raise k′."
    sampled, unsampled = np.polyfit(np.log(n[both]), np.log(inner[:, both].T), 1)[0]
    ratio = np.divide(*total[:, both][:, -1])
    return (
        f"The inner solver’s work grows as n to the power **{unsampled:.2f}** unsampled and "
        f"**{sampled:.2f}** sampled; with everything counted, sampling costs **{number(ratio)} "
        f"times** as much at n = {n[both][-1]:,.0f}."
    ).replace("**-", "**−")


def draw(result: Result) -> Chart:
    n = np.array([point.n for point in result.points], dtype=float)
    inner, total = np.stack(
        [_work([p.sampled for p in result.points]), _work([p.unsampled for p in result.points])], 1
    )
    lines = [
        ("Sampled", SOLVE_ALONE, "d", np.full(n.size, result.settings.d)),
        ("Unsampled", UNSAMPLED, "n", n),
    ]
    series = []
    for (name, style, symbol, size), work in zip(lines, inner, strict=True):
        series.append(Series(name, n, work, style, reveal=n))
        if np.isfinite(work).any():
            shape = np.sqrt(size * result.total_condition)
            factor = np.exp(np.nanmean(np.log(work / shape)))
            label = f"{number(factor)}√({symbol}κ<sub>sum</sub>)"
            series.append(Series(label, n, factor * shape, style, "theory"))
    counted = [
        Series("Sampled, with scores", n, total[0], SAMPLED, reveal=n),
        Series("Unsampled", n, total[1], UNSAMPLED, reveal=n),
    ]
    x = Axis("Rows n", "sizes", SIZES[0] / 1.5, SIZES[-1] * 1.5)
    y = Axis(f"Rows touched to reach {number(TARGET)}", "log")
    notes = [
        "The dashed lines are the paper’s growth rates. It gives no constants, so their heights "
        "are fitted.",
        constants_note(result.settings.constants),
    ]
    if np.isnan(inner).any():
        notes.append(f"A missing point did not reach the target in {MOST_STEPS} steps: raise k′.")
    panels = [Panel("Inner solver alone", x, y, series), Panel("Everything counted", x, y, counted)]
    return Chart(panels, _sentence(n, inner, total), Player("n", list(n)), notes)


VIEW = View(ShapeSettings, run, draw)
