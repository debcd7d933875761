"""What a sketch is. Every S is m×n and scaled so that E[SᵀS] = I."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np
from scipy import sparse

from sketchviz.arrays import Array
from sketchviz.matrices import Matrix


class Sketch(Protocol):
    """One draw of S."""

    @property
    def stretch(self) -> float:
        """An upper bound on ‖S‖₂², which the stopping rule relies on."""

    def apply(self, A: Array | sparse.sparray) -> Array:
        """SA as a dense m×d array."""


@dataclass(frozen=True)
class SketchOptions:
    nu: float = 0.0
    nonzeros: int = 4
    scores: str = "exact"


Draw = Callable[[int], Sketch]


@dataclass(frozen=True)
class Family:
    """A kind of sketch. `prepare` does once whatever all draws for one matrix share."""

    label: str
    prepare: Callable[[Matrix, SketchOptions, np.random.Generator], Draw]
    # The limit law of C_S, which decides step sizes and which theory curves apply.
    law: Literal["marchenko_pastur", "orthogonal"] | None = None
    samples_rows: bool = False


def random_signs(rng: np.random.Generator, shape: int | tuple[int, ...]) -> Array:
    return rng.integers(0, 2, shape, dtype=np.int8) * 2.0 - 1.0
