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

    @property
    def epsilons(self) -> Array:
        return np.abs(self.eigenvalues - 1).max(axis=1)


def run(settings: Settings) -> Result:
    U = singular_vectors(ROWS, 2, "even", settings.seed)[0]
    A = U * [1.0, 0.7]
    x = np.array([np.cos(np.radians(_DEGREES)), np.sin(np.radians(_DEGREES))])
    rows = trial_rng(settings.seed).standard_normal((SIZES[-1], ROWS))  # S grows by adding rows
    sketches = [rows[:m] / np.sqrt(m) for m in SIZES]
    ratios = [np.sum((S @ A @ x) ** 2, axis=0) / np.sum((A @ x) ** 2, axis=0) for S in sketches]
    eigenvalues = [np.linalg.eigvalsh((S @ U).T @ (S @ U)) for S in sketches]
    return Result(np.array(ratios), np.array(eigenvalues))


def _limit(name: str, joint: str, values: Array, side: Any) -> Rule:
    labels = [f"{name}{joint} {value:.2f}".replace("-", "−") for value in values]
    return Rule(name, "y", values, style=Style(ORANGE), side=side, labels=labels)


def _chart(result: Result, rules: list[Rule], opening_size: int) -> Chart:
    panel = Panel(
        "",
        Axis("Angle of x, in degrees", low=0, high=180),
        Axis("Distortion ‖SAx‖² / ‖Ax‖²", low=0, high=max(2.0, 1.1 * result.ratios[2:].max())),
        [Series("Distortion", _DEGREES, result.ratios, SKETCH_STYLES["gaussian"], "line")],
        rules,
    )
    return Chart([panel], player=size_player(SIZES, [""] * len(SIZES), SIZES.index(opening_size)))


def draw_epsilon(result: Result) -> Chart:
    rules = [
        _limit("1 + ε", " =", 1 + result.epsilons, "after"),
        _limit("1 − ε", " =", 1 - result.epsilons, "before"),
    ]
    return _chart(result, rules, 64)


def draw_eigenvalues(result: Result) -> Chart:
    low, high = result.eigenvalues.T
    rules = [
        _limit("Largest eigenvalue", ":", high, "after"),
        _limit("Smallest eigenvalue", ":", low, "before"),
        Rule("No distortion", "y", 1.0, along=0.0),
    ]
    return _chart(result, rules, 16)


def numbers(result: Result, frame: int) -> dict[str, Any]:
    low, high = result.eigenvalues[frame]
    return {"m": SIZES[frame], "low": low, "high": high, "epsilon": result.epsilons[frame]}


WITH_EPSILON = View(Settings, run, draw_epsilon, numbers=numbers)
WITH_EIGENVALUES = View(Settings, run, draw_eigenvalues, numbers=numbers)
