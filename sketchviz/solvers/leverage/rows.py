"""The matrix as these algorithms read it, with a count of the rows they touch."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from sketchviz.arrays import Array, Indices
from sketchviz.matrices import Matrix


@dataclass
class Tally:
    """One touch is one row used with one vector, which costs O(d)."""

    in_passes: int = 0
    in_inner_solver: int = 0

    @property
    def total(self) -> int:
        return self.in_passes + self.in_inner_solver


class Rows:
    """A with each column divided by its entry of `scales`, without a copy of A.

    `lengths` and `taken` leave out the term that centres a sparse matrix, as it would fill the
    rows in. They only shape a preconditioner; the products are exact.
    """

    def __init__(self, matrix: Matrix, scales: Array | None = None) -> None:
        self.matrix, self.tally = matrix, Tally()
        self.n, self.d = matrix.shape
        self.scales = np.ones(self.d) if scales is None else scales

    @cached_property
    def lengths(self) -> Array:
        self.tally.in_passes += self.n
        A, weights = self.matrix.array, self.scales**-2.0
        if sparse.issparse(A):
            return np.sqrt(sparse.csr_array(A).power(2) @ weights)
        return np.sqrt(np.einsum("ij,ij,j->i", A, A, weights))

    def times(self, v: Array) -> Array:
        self.tally.in_passes += self.n
        return self.matrix.times(v / self.scales)

    def transposed_times(self, u: Array) -> Array:
        self.tally.in_passes += self.n
        return self.matrix.transposed_times(u) / self.scales

    def normal_product(self, v: Array) -> Array:
        """AᵀAv, which reads each row once."""
        self.tally.in_passes += self.n
        return self.matrix.normal_product(v / self.scales) / self.scales

    def taken(self, which: Indices, scales: Array) -> sparse.csr_array:
        """A copy of the rows `which`, each multiplied by its scale."""
        self.tally.in_inner_solver += len(which)
        B = sparse.csr_array(self.matrix.array[which], dtype=np.float64)
        B.sort_indices()
        B.data *= np.repeat(scales, np.diff(B.indptr)) / self.scales[B.indices]
        return B


def keep_probabilities(scores: Array, oversampling: float) -> Array:
    return np.minimum(1.0, oversampling * math.log(max(len(scores), 3)) * scores)


def sample(
    rows: Rows, scores: Array, oversampling: float, rng: np.random.Generator
) -> sparse.csr_array:
    """Algorithm 1's B, with E[BᵀB] = AᵀA. A draw with over twice the expected Σ‖b_i‖ is redone."""
    probabilities = keep_probabilities(scores, oversampling)
    allowed = 2 * np.sqrt(probabilities) @ rows.lengths
    while True:
        kept = np.flatnonzero(rng.random(rows.n) < probabilities)
        scales = probabilities[kept] ** -0.5
        if not scales @ rows.lengths[kept] > allowed:
            return rows.taken(kept, scales)
