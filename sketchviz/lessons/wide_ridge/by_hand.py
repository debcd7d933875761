"""A 2×5 problem that can be solved by hand, and its columns' ridge leverage scores."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Series, typeset
from sketchviz.charts.palette import SKETCH_STYLES
from sketchviz.lessons.common.view import View
from sketchviz.lessons.wide_ridge.setting import RIDGE


@dataclass(frozen=True)
class Settings:
    first: float = 2.0  # the one nonzero of row 1
    nu: float = 1.0


@dataclass(frozen=True)
class Result:
    A: Array
    y: Array
    H: Array
    z: Array
    scores: Array


def run(settings: Settings) -> Result:
    A, y = np.array([[settings.first, 0, 0, 0, 0], [0, 1, 1, 1, 1]]), np.array([10.0, 5.0])
    H = A @ A.T + settings.nu**2 * np.eye(2)
    return Result(A, y, H, np.linalg.solve(H, y), np.sum(A * np.linalg.solve(H, A), axis=0))


def draw(result: Result) -> Chart:
    columns = 1 + np.arange(result.scores.size)
    style = SKETCH_STYLES[RIDGE]._replace(marker="circle")
    scores = Series("Score", columns, result.scores, style, "points", legend=False, size=18)
    axes = Axis("Column i", low=0.5, high=5.5), Axis("Score τ<sub>i</sub>", low=0, high=1)
    return Chart([Panel("", *axes, [scores])])


def numbers(result: Result, frame: int) -> dict[str, Any]:
    """Matrices are LaTeX."""
    A, z = result.A, result.z[:, None]
    matrices = {"A": A, "y": result.y[:, None], "H": result.H, "z": z, "x": z.T @ A}
    return {"score": result.scores[0]} | {
        name: typeset.matrix(
            [[str(Fraction(v).limit_denominator(99)) for v in row] for row in rows]
        )
        for name, rows in matrices.items()
    }


VIEW = View(Settings, run, draw, numbers=numbers)
