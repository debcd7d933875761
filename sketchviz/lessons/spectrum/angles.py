"""The distortion ‖SAx‖²/‖Ax‖² of every x, for an A with two columns, as m grows."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Rule, Series
from sketchviz.charts.palette import ORANGE, SKETCH_STYLES, Style
from sketchviz.lessons.common.embedding import size_player
from sketchviz.lessons.common.problem import singular_vectors, trial_rng
from sketchviz.lessons.common.view import View

SIZES = (4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 512)
ROWS = 1024
_DEGREES = np.linspace(0, 180, 91)


@dataclass(frozen=True)
class Settings:
    seed: int = 0


@dataclass(frozen=True)
class Result:
    ratios: Array  # [size, angle]
    eigenvalues: Array  # of C_S [size, ascending]


def run(settings: Settings) -> Result:
    U = singular_vectors(ROWS, 2, "even", settings.seed)[0]
    A = U * [1.0, 0.7]
    x = np.array([np.cos(np.radians(_DEGREES)), np.sin(np.radians(_DEGREES))])
    rows = trial_rng(settings.seed).standard_normal((SIZES[-1], ROWS))  # S grows by adding rows
    sketches = [rows[:m] / np.sqrt(m) for m in SIZES]
    ratios = [np.sum((S @ A @ x) ** 2, axis=0) / np.sum((A @ x) ** 2, axis=0) for S in sketches]
    eigenvalues = [np.linalg.eigvalsh((S @ U).T @ (S @ U)) for S in sketches]
    return Result(np.array(ratios), np.array(eigenvalues))


def draw(result: Result) -> Chart:
    def extreme(name: str, values: Array, side: Any) -> Rule:
        labels = [f"{name}: {value:.2f}" for value in values]
        return Rule(name, "y", values, style=Style(ORANGE), side=side, labels=labels)

    low, high = result.eigenvalues.T
    panel = Panel(
        "",
        Axis("Angle of x, in degrees", low=0, high=180),
        Axis("Distortion ‖SAx‖² / ‖Ax‖²", low=0, high=max(2.0, 1.1 * high[2:].max())),
        [Series("Distortion", _DEGREES, result.ratios, SKETCH_STYLES["gaussian"], "line")],
        [
            extreme("Largest eigenvalue", high, "after"),
            extreme("Smallest eigenvalue", low, "before"),
            Rule("No distortion", "y", 1.0, along=0.0),
        ],
    )
    return Chart([panel], player=size_player(SIZES, [""] * len(SIZES), SIZES.index(16)))


def numbers(result: Result, frame: int) -> dict[str, Any]:
    low, high = result.eigenvalues[frame]
    return {"n": ROWS, "d": 2, "m": SIZES[frame], "low": low, "high": high}


VIEW = View(Settings, run, draw, numbers=numbers)
