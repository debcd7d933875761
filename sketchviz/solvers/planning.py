"""A model of what each way of solving costs, in passes over A.

The constants are fixed, not timed on the spot, so that one seed always gives one answer. They need
be right only to within a factor of about two: the total is flat near its minimum.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sketchviz.matrices import DenseMatrix, Matrix
from sketchviz.solvers.rounded import ROUND_REDUCTION
from sketchviz.theory import costs

_FLOPS_PER_DENSE_ENTRY = 24  # what BLAS gets done while one entry streams in from memory
_FLOPS_PER_SPARSE_ENTRY = 400
_FLOPS_PER_SPARSE_PRODUCT = 700
_STREAMING_FLOP = 10  # one flop of a triangular solve or of a product with SA, in BLAS flops
_MEMORY_SHARE = 0.4  # of a dense A, for a sketch and its factor
_FREE_ENTRIES = 1 << 24
_ROUNDING, _ROUNDED_PASS = 2.0, 0.35  # making a 16-bit copy of A, and a product with it
_SHARE_BESIDE_COPY = 0.22  # the copy takes a quarter, and the total stays under half
_LEAST_ROUNDED_ENTRIES = 1 << 23  # a smaller A is mostly read from cache


@dataclass(frozen=True)
class CostModel:
    matrix: Matrix  # tall
    reduction: float  # by which the error has yet to fall
    single: bool  # whether a sketch is stored, and squared, in float32
    roundable: bool  # whether a 16-bit copy of A would be accurate enough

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
        return min(self._plain_and_rounded(m, dimension))

    def rounding_pays(self, m: int, dimension: float) -> bool:
        plain, rounded = self._plain_and_rounded(m, dimension)
        return rounded < plain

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

    def _plain_and_rounded(self, m: int, dimension: float) -> tuple[float, float]:
        (n, d), entries = self.matrix.shape, self.matrix.entries
        if dimension >= m:
            return math.inf, math.inf
        rate = max(dimension, 1.0) / m * (n - m) / (n - dimension)
        needed = math.log(self.reduction * m / n)
        count, step = needed / math.log(rate) + 1, self._step(m)
        fits = m * d / 2 + min(m, d) ** 2 <= _SHARE_BESIDE_COPY * entries
        if not (self.roundable and fits and entries >= _LEAST_ROUNDED_ENTRIES):
            return count * step, math.inf
        restarts = needed // math.log(ROUND_REDUCTION)
        rounded = (count + restarts) * (step - 1 + _ROUNDED_PASS) + restarts * step
        return count * step, _ROUNDING + rounded

    def _stored(self, m: int) -> float:
        """In float64 entries. A float32 Gram matrix is briefly held beside its float64 copy."""
        d = self.matrix.shape[1]
        return m * d / 2 + 1.5 * min(m, d) ** 2 if self.single else m * d + min(m, d) ** 2

    def _step(self, m: int) -> float:
        return 1 + _STREAMING_FLOP * costs.precondition_flops(self.matrix.shape[1], m) / self._pass
