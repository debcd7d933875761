"""IHS on a 4×2 problem whose first step can be worked by hand."""

from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Series
from sketchviz.charts.palette import METHOD_STYLES, Style
from sketchviz.lessons.common.view import View
from sketchviz.lessons.preconditioning import plane

A = np.array([[2.0, 6], [2, -6], [1, 5], [-1, 5]])
S = np.array([[1.0, 1, 0, 0], [0, 0, 1, 1]])
Y = np.array([11.0, -1, 5, 5])
START = np.array([0.0, 2])


@dataclass(frozen=True)
class Settings:
    steps: int = 0


def run(settings: Settings) -> Array:
    """[point, coordinate], with μ = 1."""
    path = [START]
    for _ in range(settings.steps):
        gradient = A.T @ (A @ path[-1] - Y)
        path.append(path[-1] - np.linalg.solve((S @ A).T @ (S @ A), gradient))
    return np.array(path)


def draw(path: Array) -> Chart:
    style = Style(METHOD_STYLES["ihs"].colour)
    series = [
        *plane.level_sets(2 * plane.ellipse(A), np.linalg.lstsq(A, Y)[0]),
        Series("IHS" if len(path) > 1 else "Start", path[:, 0], path[:, 1], style, "path", size=12),
    ]
    x, y = Axis(plane.X_TITLE, low=-0.5, high=4.5), Axis(plane.Y_TITLE, low=0, high=2.3)
    return Chart([Panel("", x, y, series, equal=True)])


VIEW = View(Settings, run, draw)
