"""The directions' weights as ν sweeps, and the spectrum that ν cuts."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Panel, Player, Rule, Series
from sketchviz.charts.palette import INK, NEUTRAL, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.picture import TINY
from sketchviz.lessons.common.problem import ProblemSettings
from sketchviz.theory import dimension

PENALTY = Axis("Penalty ν", "log")
DIRECTION = Axis("Direction, strongest first", low=0)
_WEAKEST = 1e-6


@dataclass(frozen=True)
class Settings(ProblemSettings):
    decay: float = 0.9
    picture_side: ClassVar[int] = TINY


@dataclass(frozen=True)
class Sweep:
    sigma: Array
    nus: Array  # ascending
    weights: Array  # [ν, direction]
    effective: Array
    notes: tuple[str, ...]

    def player(self, sentences: Sequence[str]) -> Player:
        captions = [f"ν = {number(nu)}" for nu in self.nus]
        return Player("Penalty", self.nus.tolist(), captions, sentences=sentences)

    def handle(self) -> Rule:
        return Rule("ν", "x", self.nus, 0.55, Style(INK), handle=True)

    def ceiling(self) -> Rule:
        return Rule(f"all {self.sigma.size:,} directions", "y", self.sigma.size)


def sweep_of(settings: Settings, sigma: Array, per_decade: int) -> Sweep:
    rungs = (float(f"{nu:.1g}") for nu in np.logspace(-5, 0, 5 * per_decade + 1))
    nus = np.unique([settings.nu, *rungs])
    weights = np.array([dimension.weights(sigma, nu) for nu in nus])
    return Sweep(sigma, nus, weights, weights.sum(axis=1) / weights[:, 0], settings.notes)


def strengths(
    title: str, sigma: Array, nu: ArrayLike, series: Sequence[Series], *rules: Rule
) -> Panel:
    """Singular values, shaded below ν. With a ν for each frame, its line can be dragged."""
    top = np.multiply.outer(nu, [1, 1])
    shade = Series("Muted", [0, sigma.size + 1], [_WEAKEST] * 2, NEUTRAL, "band", top, legend=False)
    line = Rule("ν: muted below", "y", nu, style=Style(INK), side="before", handle=top.ndim > 1)
    y = Axis("Strength", "log", _WEAKEST, 3 * max(sigma[0], 1))
    return Panel(title, DIRECTION, y, [shade, *series], [line, *rules])
