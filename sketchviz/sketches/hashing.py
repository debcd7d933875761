"""Sparse sketches that add each row of A, with a random sign, to a few rows of SA."""

import math
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray
from scipy import sparse

from sketchviz.arrays import Array, Indices
from sketchviz.sketches.protocol import Family, random_signs


class SparseSketch:
    """S with S[targets[p], sources[p]] = weights[p]."""

    def __init__(
        self, targets: Indices, sources: Indices, weights: Array, shape: tuple[int, int]
    ) -> None:
        self.matrix = sparse.csr_array((weights, (targets, sources)), shape=shape)
        sizes = np.abs(weights)
        # ‖S‖₂² ≤ ‖S‖₁‖S‖∞; with one entry a row, SᵀS is diagonal and the norm is known exactly.
        if np.diff(self.matrix.indptr).max() <= 1:
            self.stretch = float(np.bincount(sources, sizes**2).max())
        else:
            self.stretch = float(
                np.bincount(sources, sizes).max() * np.bincount(targets, sizes).max()
            )

    def apply(self, A: Array | sparse.sparray, dtype: DTypeLike = np.float64) -> NDArray[Any]:
        S = self.matrix
        if not isinstance(A, np.ndarray):
            return (S @ A).astype(dtype).toarray()
        from sketchviz.kernels.gather import gather

        return gather(S.indptr.astype(np.intp), S.indices.astype(np.intp), S.data, A, dtype)


def sjlt(n: int, m: int, nonzeros: int, rng: np.random.Generator) -> SparseSketch:
    """Each column has min(nonzeros, m) entries, in rows drawn without replacement."""
    s = min(nonzeros, m)
    targets = np.empty((s, n), dtype=np.intp)
    for k, top in enumerate(range(m - s, m)):  # Floyd's sampling, for all columns at once
        drawn = rng.integers(0, top + 1, n)
        targets[k] = np.where((targets[:k] == drawn).any(axis=0), top, drawn)
    weights = random_signs(rng, s * n) / math.sqrt(s)
    return SparseSketch(targets.ravel(), np.tile(np.arange(n), s), weights, (m, n))


def dealt_countsketch(row_norms: Array, m: int, rng: np.random.Generator) -> SparseSketch:
    """A CountSketch that deals rows out like cards, the heaviest first.

    No two of the m heaviest rows collide, and equal buckets make the rows of S orthogonal.
    """
    n = row_norms.size
    rounds = rng.permuted(np.tile(np.arange(m), (-(-n // m), 1)), axis=1)
    return SparseSketch(rounds.ravel()[:n], np.argsort(-row_norms), random_signs(rng, n), (m, n))


COUNTSKETCH = Family("CountSketch", lambda A, options, rng: lambda m: sjlt(A.shape[0], m, 1, rng))
SJLT = Family("SJLT", lambda A, options, rng: lambda m: sjlt(A.shape[0], m, options.nonzeros, rng))
