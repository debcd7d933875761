"""The work to reach one accuracy as n grows, while d and κ_sum stay as they are."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.leverage.data import ShapeSettings, regression, total_condition
from sketchviz.lessons.leverage.runs import Curve, coordinate_descent, paced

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
