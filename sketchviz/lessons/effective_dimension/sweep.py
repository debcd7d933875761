"""The directions' weights as ν sweeps."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Player, Rule
from sketchviz.charts.text import number
from sketchviz.lessons.common.picture import TINY
from sketchviz.lessons.common.problem import ProblemSettings
from sketchviz.theory import dimension

WEAKEST = 1e-6  # the floor of the spectrum's axis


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

    def ceiling(self) -> Rule:
        return Rule(f"d = {self.sigma.size:,}", "y", self.sigma.size)


def sweep_of(settings: Settings, sigma: Array, per_decade: int) -> Sweep:
    rungs = (float(f"{nu:.1g}") for nu in np.logspace(-5, 0, 5 * per_decade + 1))
    nus = np.unique([settings.nu, *rungs])
    weights = np.array([dimension.weights(sigma, nu) for nu in nus])
    return Sweep(sigma, nus, weights, weights.sum(axis=1) / weights[:, 0], settings.notes)
