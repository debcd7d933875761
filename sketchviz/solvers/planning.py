"""A model of what each way of solving costs, in passes over A.

The constants are fixed, not timed on the spot, so that one seed always gives one answer. They need
be right only to within a factor of about two: the total is flat near its minimum.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sketchviz.matrices import DenseMatrix, Matrix
from sketchviz.theory import costs

_FLOPS_PER_DENSE_ENTRY = 24  # what BLAS gets done while one entry streams in from memory
_FLOPS_PER_SPARSE_ENTRY = 400
_FLOPS_PER_SPARSE_PRODUCT = 700
_STREAMING_FLOP = 10  # one flop of a triangular solve or of a product with SA, in BLAS flops
_MEMORY_SHARE = 0.4  # of a dense A, for a sketch and its factor
_FREE_ENTRIES = 1 << 24


@dataclass(frozen=True)
class CostModel:
    matrix: Matrix  # tall
    reduction: float  # by which the error has yet to fall
    single: bool  # whether a sketch is stored, and squared, in float32

    @cached_property
    def _pass(self) -> float:
        if isinstance(self.matrix, DenseMatrix):
            return _FLOPS_PER_DENSE_ENTRY * self.matrix.entries
        return _FLOPS_PER_SPARSE_ENTRY * (self.matrix.entries + sum(self.matrix.shape))

    @cached_property
    def direct(self) -> float:
        n, d = self.matrix.shape
        flops = costs.factor_flops(d, n)
        if not isinstance(self.matrix, DenseMatrix):
            products = np.square(np.diff(self.matrix.array.indptr), dtype=float).sum()
            flops = _FLOPS_PER_SPARSE_PRODUCT * products + costs.factor_flops(d, d) / 3
        return flops / self._pass + 3 * self._step(n)

    def set_up(self, m: int) -> float:
        d = self.matrix.shape[1]
        # Half of forming the Gram matrix is saved; Cholesky stays in float64.
        flops = costs.factor_flops(d, m) - self.single * m * d * min(m, d) / 2
        return 2.5 + flops / self._pass

    def iterations(self, m: int, dimension: float) -> float:
        """Of PCG, if the sketch has `dimension` directions to embed."""
        n = self.matrix.shape[0]
        if dimension >= m:
            return math.inf
        rate = max(dimension, 1.0) / m * (n - m) / (n - dimension)
        return (math.log(self.reduction * m / n) / math.log(rate) + 1) * self._step(m)

    def best_sketch(self, dimension: float) -> tuple[float, int]:
        """The least total cost, and the sketch size that has it."""
        n = self.matrix.shape[0]
        room = max(_MEMORY_SHARE * self.matrix.entries, _FREE_ENTRIES)
        sizes = (round(n / 2 / 1.15**k) for k in range(60))
        totals = [
            (self.set_up(m) + self.iterations(m, dimension), m)
            for m in sizes
            if m >= 16 and self._stored(m) <= room
        ]
        return min(totals, default=(math.inf, n))

    def _stored(self, m: int) -> float:
        """In float64 entries. A float32 Gram matrix is briefly held beside its float64 copy."""
        d = self.matrix.shape[1]
        return m * d / 2 + 1.5 * min(m, d) ** 2 if self.single else m * d + min(m, d) ** 2

    def _step(self, m: int) -> float:
        return 1 + _STREAMING_FLOP * costs.precondition_flops(self.matrix.shape[1], m) / self._pass
