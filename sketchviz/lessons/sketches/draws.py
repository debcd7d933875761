"""The tall matrix that these views sketch, and their repeated draws."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from sketchviz.arrays import Array
from sketchviz.lessons.common import problem
from sketchviz.lessons.common.embedding import eigenvalues, sketched_basis
from sketchviz.lessons.common.spectrum import SpectrumSettings
from sketchviz.problems.dataset import Dataset
from sketchviz.theory import dimension

FAILURE = 0.1  # the theorems are asked to hold in nine draws out of ten
LARGEST_SIZE = 1024
MOST_COLUMNS = 64
FIRST_EXPONENTIAL = "generated"  # version 1's name for an exponential spectrum


@dataclass(frozen=True)
class Source(SpectrumSettings):
    decay: float = 0.8
    seed: int = 0
    upload: Dataset | None = None

    def __post_init__(self) -> None:
        if self.data == FIRST_EXPONENTIAL:
            object.__setattr__(self, "data", "exponential")

    def spectrum(self) -> Array:
        return self._own().sigma if self.data == problem.UPLOAD else super().spectrum()

    def _own(self) -> problem.Problem:
        return problem.factored(problem.uploaded(self)).normalised()


@dataclass(frozen=True)
class Regularised(Source):
    n: int = 4096
    d: int = 16
    nu: float = 0.0

    @property
    def spectrum_size(self) -> int:
        return min(self.typed_count or self.d, MOST_COLUMNS)

    @property
    def weights(self) -> Array:
        return dimension.weights(self.spectrum(), self.nu)

    @property
    def notes(self) -> list[str]:
        idle = not self.nu and self.data not in ("exponential", problem.UPLOAD)
        return ["With ν = 0 only the number of singular values matters."] if idle else []

    def basis(self, rows: str) -> Array:
        """The singular vectors that a sketch acts on."""
        if self.data == problem.UPLOAD:
            return self._own().long_basis
        return problem.singular_vectors(self.n, self.spectrum_size, rows, self.seed)[0]


def embedding_error(
    kind: str, U: Array, weights: Array, m: int, rng: np.random.Generator, nonzeros: int = 1
) -> float:
    """ε = ‖C_S − I‖ for one draw."""
    SU = sketched_basis(kind, U, m, rng, weights=weights, nonzeros=nonzeros)
    return float(np.abs(eigenvalues(SU, weights) - 1).max())


def repeated(
    measure: Callable[[np.random.Generator], Any], trials: int, seed: int
) -> Iterator[tuple[float, Array]]:
    """After each trial, the share done and all measurements so far, one trial a row."""
    rows = []
    for trial in range(trials):
        rows.append(measure(problem.trial_rng(seed, trial)))
        yield len(rows) / trials, np.array(rows)
