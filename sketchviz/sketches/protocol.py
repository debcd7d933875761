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
    def squared_norm_bound(self) -> float:
        """An upper bound on ‖S‖₂², which the stopping rule relies on."""

    def apply(self, A: Array | sparse.sparray) -> Array:
        """SA as a dense m×d array."""


@dataclass(frozen=True)
class SketchOptions:
    nu: float = 0.0
    nonzeros: int = 4
    scores: str = "exact"


Draw = Callable[[int], Sketch]  # m → one S of m rows
Prepare = Callable[[Matrix, SketchOptions, np.random.Generator], Draw]


@dataclass(frozen=True)
class Family:
    """A kind of sketch, with all that solvers and pages need to know about it."""

    label: str
    prepare: Prepare  # does once whatever all draws for one matrix share
    description: str  # one sentence on how the rows of SA come from those of A
    flops: Callable[[int, int, int, int], float]  # of SA for a dense A, from (n, d, m, nonzeros)
    # The limit law of C_S, which decides step sizes and which theory curves apply.
    law: Literal["marchenko_pastur", "orthogonal"] | None = None
    samples_rows: bool = False  # so that SA can miss a bad entry of A
    reads_data: bool = False  # S depends on the entries of A, not only on its shape


def oblivious(draw: Callable[[int, int, np.random.Generator], Sketch]) -> Prepare:
    """The `prepare` of a family whose S comes from `draw(n, m, rng)` alone."""
    return lambda A, options, rng: lambda m: draw(A.shape[0], m, rng)


def random_signs(rng: np.random.Generator, shape: int | tuple[int, ...]) -> Array:
    return rng.integers(0, 2, shape, dtype=np.int8) * 2.0 - 1.0
