"""The tall matrix that these views sketch, and their repeated draws."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from sketchviz.arrays import Array
from sketchviz.lessons.common.embedding import eigenvalues, sketched_basis
from sketchviz.lessons.common.problem import ProblemSettings, build, trial_rng
from sketchviz.problems.problem import Problem

FAILURE = 0.1  # the theorems are asked to hold in nine draws out of ten


@dataclass(frozen=True)
class Tall:
    n: int = 4096
    d: int = 16
    seed: int = 0


@dataclass(frozen=True)
class Regularised(Tall):
    nu: float = 0.0
    decay: float = 0.8

    def problem(self, rows: str) -> Problem:
        # Without ν the spectrum has no effect on C_S.
        data = "exponential" if self.nu else "flat"
        shape: dict[str, Any] = {"n": self.n, "d": self.d, "rows": rows, "seed": self.seed}
        return build(ProblemSettings(data, self.decay, nu=self.nu, **shape))


def distortion(
    kind: str, problem: Problem, m: int, rng: np.random.Generator, nonzeros: int = 1
) -> float:
    """‖C_S − I‖ for one draw."""
    SU = sketched_basis(
        kind, problem.long_basis, m, rng, weights=problem.weights, nonzeros=nonzeros
    )
    return float(np.abs(eigenvalues(SU, problem.weights) - 1).max())


def repeated(
    measure: Callable[[np.random.Generator], Any], trials: int, seed: int
) -> Iterator[tuple[float, Array]]:
    """After each trial, the share done and all measurements so far, one trial a row."""
    rows = []
    for trial in range(trials):
        rows.append(measure(trial_rng(seed, trial)))
        yield len(rows) / trials, np.array(rows)
