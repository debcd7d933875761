"""The filter factors and d_e as ν sweeps."""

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

FLOOR = 1e-6  # of the spectrum's axis


@dataclass(frozen=True)
class Settings(ProblemSettings):
    decay: float = 0.9
    picture_side: ClassVar[int] = TINY


@dataclass(frozen=True)
class Sweep:
    sigma: Array
    nus: Array  # ascending
    weights: Array  # the filter factors [ν, j]
    effective: Array
    notes: tuple[str, ...]

    @classmethod
    def of(cls, sigma: Array, nus: Array, notes: tuple[str, ...] = ()) -> "Sweep":
        weights = np.array([dimension.weights(sigma, nu) for nu in nus])
        return cls(sigma, nus, weights, weights.sum(axis=1) / weights[:, 0], notes)

    def player(self, sentences: Sequence[str] | None = None) -> Player:
        captions = [f"ν = {number(nu)}" for nu in self.nus]
        return Player("Penalty ν", self.nus.tolist(), captions, sentences=sentences)

    def ceiling(self) -> Rule:
        return Rule(f"d = {self.sigma.size:,}", "y", self.sigma.size)


def sweep_of(settings: Settings, sigma: Array, per_decade: int) -> Sweep:
    rungs = (float(f"{nu:.1g}") for nu in np.logspace(-5, 0, 5 * per_decade + 1))
    return Sweep.of(sigma, np.unique([settings.nu, *rungs]), settings.notes)
