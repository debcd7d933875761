"""Sparse sketches that add each row of A, with a random sign, to a few rows of SA."""

import math
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray
from scipy import sparse

from sketchviz.arrays import Array, Indices
from sketchviz.sketches.protocol import Family, oblivious, random_signs


class SparseSketch:
    """S with S[targets[p], sources[p]] = weights[p]. It is quickest with `sources` ascending."""

    def __init__(self, targets: Indices, sources: Indices, weights: Array, m: int) -> None:
        self._entries, self._m = (targets, sources, weights), m

    @cached_property
    def squared_norm_bound(self) -> float:
        """‖S‖₁‖S‖∞; with one entry a row, SᵀS is diagonal and the norm is known exactly."""
        targets, sources, weights = self._entries
        sizes = np.abs(weights)
        if targets.size <= self._m and np.bincount(targets).max() == 1:
            return float(np.bincount(sources, sizes**2).max())
        return float(np.bincount(sources, sizes).max() * np.bincount(targets, sizes).max())

    def after_scaling(self, scales: Array) -> "SparseSketch":
        """S·diag(scales)."""
        targets, sources, weights = self._entries
        return SparseSketch(targets, sources, weights * scales[sources], self._m)

    def apply(self, A: Array | sparse.sparray, dtype: DTypeLike = np.float64) -> NDArray[Any]:
        from sketchviz.kernels.sparse_sketch import sparse_product

        return sparse_product(*self._entries, self._m, A, dtype)


def sjlt(n: int, m: int, nonzeros: int, rng: np.random.Generator) -> SparseSketch:
    """Each column has min(nonzeros, m) entries, in rows drawn without replacement."""
    s = min(nonzeros, m)
    targets = np.empty((s, n), dtype=np.intp)
    for k, top in enumerate(range(m - s, m)):  # Floyd's sampling, for all columns at once
        drawn = rng.integers(0, top + 1, n)
        targets[k] = np.where((targets[:k] == drawn).any(axis=0), top, drawn)
    weights = random_signs(rng, (s, n)) / math.sqrt(s)
    return SparseSketch(targets.T.ravel(), np.repeat(np.arange(n), s), weights.T.ravel(), m)


def dealt_countsketch(row_norms: Array, m: int, rng: np.random.Generator) -> SparseSketch:
    """A CountSketch that deals rows out like cards, the heaviest first.

    No two of the m heaviest rows collide, and equal buckets make the rows of S orthogonal. The
    other rows keep their order, each round from a random bucket on, so that A is read in streams.
    """
    n = row_norms.size
    heavy = np.zeros(n, dtype=bool)
    heavy[np.argpartition(row_norms, n - m)[n - m :]] = True
    rounds = (rng.integers(0, m, (n // m, 1)) + np.arange(m)) % m
    targets = np.empty(n, dtype=np.intp)
    targets[heavy], targets[~heavy] = rng.permutation(m), rounds.ravel()[: n - m]
    return SparseSketch(targets, np.arange(n), random_signs(rng, n), m)


COUNTSKETCH = Family(
    "CountSketch",
    oblivious(lambda n, m, rng: sjlt(n, m, 1, rng)),
    description="Each row of A is added to one row of SA, with a random sign.",
    flops=lambda n, d, m, nonzeros: 2.0 * n * d,
)
SJLT = Family(
    "SJLT",
    lambda A, options, rng: lambda m: sjlt(A.shape[0], m, options.nonzeros, rng),
    description="Each row of A is added to a few rows of SA, with random signs.",
    flops=lambda n, d, m, nonzeros: 2.0 * n * d * min(nonzeros, m),
)
