"""Array types and the small numeric helpers that every layer shares."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]
Seed = int | np.random.Generator | np.random.SeedSequence | None

EPSILON = float(np.finfo(np.float64).eps)


def dot(a: Array, b: Array) -> float:
    if a.size > 10_000:  # BLAS would wake its threads, which then spin and slow the kernels
        return float(np.einsum("i,i", a, b))
    return float(a @ b)


def column_dots(a: Array, b: Array) -> Any:
    """aᵀb for two vectors, and the k such products for two d×k arrays."""
    return dot(a, b) if a.ndim == 1 else np.einsum("ij,ij->j", a, b)


def norm(vector: Array) -> float:
    """The Euclidean norm, without the overhead of `numpy.linalg.norm` on short vectors."""
    return math.sqrt(dot(vector, vector))


def side_by_side(vectors: Sequence[Array]) -> Array:
    """As the columns of an array, each of them contiguous."""
    return np.array(vectors).T


def rank_tolerance(rows: int) -> float:
    """Singular values below this share of the largest cannot be told from rounding."""
    return 8 * EPSILON * math.sqrt(rows)
