"""The distortion of every x for an A with two orthonormal columns, between 1 − ε and 1 + ε."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Rule, Series
from sketchviz.charts.palette import BLUE, ORANGE, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.embedding import eigenvalues, size_player
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.view import View

SIZES = (16, 32, 64, 128, 256, 512, 1024)
_ANGLES = np.linspace(0, 2 * np.pi, 181)


@dataclass(frozen=True)
class Settings:
    seed: int = 0


@dataclass(frozen=True)
class Result:
    distortions: Array  # [size, angle]
    epsilons: Array


def run(settings: Settings) -> Result:
    # With such an A, a Gaussian S makes SA Gaussian too, and ‖Ax‖ = ‖x‖ = 1.
    rows = trial_rng(settings.seed).standard_normal((SIZES[-1], 2))
    sketched, x = [rows[:m] / np.sqrt(m) for m in SIZES], [np.cos(_ANGLES), np.sin(_ANGLES)]
    return Result(
        np.array([np.sum((SA @ x) ** 2, axis=0) for SA in sketched]),
        np.array([np.abs(eigenvalues(SA) - 1).max() for SA in sketched]),
    )


def draw(result: Result) -> Chart:
    def limit(name: str, values: Array, side: Any) -> Rule:
        labels = [f"{name} = {number(round(value, 2), 3)}" for value in values]
        return Rule(name, "y", values, style=Style(ORANGE), side=side, labels=labels)

    panel = Panel(
        "",
        Axis("Angle of x in the plane, in degrees", low=0, high=360),
        Axis("Distortion ‖SAx‖² / ‖Ax‖²", low=0, high=2),
        [Series("Distortion", np.degrees(_ANGLES), result.distortions, Style(BLUE), "line")],
        [
            limit("1 + ε", 1 + result.epsilons, "after"),
            limit("1 − ε", 1 - result.epsilons, "before"),
        ],
    )
    return Chart([panel], player=size_player(SIZES, [""] * len(SIZES), SIZES.index(64)))


def numbers(result: Result, frame: int) -> dict[str, float]:
    return {"epsilon": result.epsilons[frame]}


VIEW = View(Settings, run, draw, numbers=numbers)
