"""The dual of min |ax − y| + ½ν²x², whose one unknown is the slope z."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series, nearest
from sketchviz.charts.palette import INK, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.view import View
from sketchviz.lessons.nonsmooth.problem import DUAL, TRIED
from sketchviz.subspace import nonsmooth_program, solve_nonsmooth

SLOPES = np.arange(-20, 21) / 20


@dataclass(frozen=True)
class Settings:
    a: float = 2.0
    y: float = 2.0
    nu: float = 1.0


@dataclass(frozen=True)
class Result:
    """Arrays have one entry for each of SLOPES."""

    x: Array
    residuals: Array
    values: Array  # of the dual
    minimum: float  # of the objective itself


def run(s: Settings) -> Result:
    program = nonsmooth_program(np.array([[s.a]]), np.array([s.y]), s.nu**2)
    x = program.dual_map(SLOPES[None])[0] + 0.0
    values = np.array([program.dual_value(z) for z in SLOPES[:, None]])
    return Result(x, s.a * x - s.y, values, program.value(solve_nonsmooth(program).x))


def draw(result: Result) -> Chart:
    axis, handle = Axis("Slope z", low=-1, high=1), Rule("z", "x", SLOPES, style=TRIED, handle=True)
    dual = Series("D(z)", SLOPES, result.values, DUAL, "line", width=3)
    residual = Series("r", SLOPES, result.residuals, Style(INK), "line", width=3)
    minimum = Rule("True minimum", "y", result.minimum, along=0.0)
    panels = [
        Panel("The dual", axis, Axis("D(z)", high=result.minimum + 0.5), [dual], [minimum, handle]),
        Panel(
            "Its derivative is the residual",
            axis,
            Axis("Residual r = ax − y"),
            [residual],
            [Rule("The corner, r = 0", "y", 0.0), handle],
        ),
    ]
    captions = [f"z = {number(z)}" for z in SLOPES]
    return Chart(panels, player=Player("Slope z", SLOPES.tolist(), captions, nearest(SLOPES, 0.25)))


def numbers(result: Result, frame: int) -> dict[str, Any]:
    residual = round(result.residuals[frame], 9) + 0.0
    return {"z": SLOPES[frame], "x": result.x[frame], "r": residual}


VIEW = View(Settings, run, draw, numbers=numbers)
