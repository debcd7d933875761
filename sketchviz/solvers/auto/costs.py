"""The one model of what each way of solving costs, in passes over A with one vector.

The constants are fixed, not timed on the spot, so that one seed always gives one answer. They are
rough figures for two x86 cores with OpenBLAS; benchmarks/kernels.py and solver.py time the parts.
They need be right only to within a factor of about two: the total is flat near its minimum.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sketchviz.matrices import Matrix
from sketchviz.matrices.dense import MOST_KERNEL_VECTORS
from sketchviz.solvers.auto.quantized import ROUND_REDUCTION
from sketchviz.theory import costs

# In flops of a float64 matrix product, that is, what BLAS gets done in the same time.
_FLOPS_PER_DENSE_ENTRY = 26  # of a pass, which waits on memory
_FLOPS_PER_SPARSE_ENTRY = 100  # likewise, with its scattered reads and writes
_FLOPS_PER_SPARSE_PRODUCT = 700  # for each pair of entries in a row, in SciPy's AᵀA
_FLOPS_PER_SPARSE_STEP = 5e6  # the interpreter's share
_SINGLE_FLOP = 0.55  # one flop of a float32 matrix product
_STREAMING_FLOP = 12  # one flop of a triangular solve or of a product with SA
_CHOLESKY, _EIGENPAIRS = 0.6, 10.0  # times the cube of the order
_SWEEPS = 500  # for each entry of a factor, which is allocated, copied and checked
_SKETCH_ENTRY, _SKETCH_ROW = 220, 5000  # for each entry of SA, and for dealing a row of A
_NARROW = 250  # columns' worth, by which a narrow Gram matrix falls short of full speed
_QR = 4.0  # times the cost of the Gram matrix

# In passes, or as ratios.
_SKETCHING = 2.5  # with the start from sketch-and-solve
_HEAD_START = 1e-3  # the error that start typically has
_CONVERTING = 6.0  # A to float32 for its Gram matrix, with the check of that matrix
_SINGLE_GAIN = 1e-6  # in the error, by one refinement with it
_EACH_VECTOR = 0.13  # what one more vector adds to a pass over a dense matrix
_QUANTIZING, _QUANTIZED_PASS = 1.3, 0.33  # making a 16-bit copy of A, and a product with it
_LEAST_QUANTIZED_ENTRIES = 1 << 23  # a smaller A is mostly read from cache

_MEMORY_SHARE = 0.46  # of a dense A, which with small arrays keeps the promise of half
_FREE_ENTRIES = 10**7  # 80 MB, allowed whatever the size of A


class Price(NamedTuple):
    cost: float
    m: int
    quantized: bool  # whether iterations read a 16-bit copy of A


@dataclass(frozen=True)
class CostModel:
    matrix: Matrix  # tall
    reduction: float  # by which the error has yet to fall
    single: bool  # whether ν hides float32's rounding, in a sketch or a Gram matrix
    quantizable: bool  # whether a 16-bit copy of A would be accurate enough
    width: int  # the vectors that share a pass
    directions: int  # the rank of those vectors
    any_nu: bool  # whether a factor is an eigendecomposition

    @cached_property
    def shared_pass(self) -> float:
        """A pass with all the vectors."""
        if self.width == 1 or not self.matrix.dense:
            return self.width
        return 1 + _EACH_VECTOR * self.width

    def direct(self, by_qr: bool = False) -> float:
        return self._direct(by_qr, self.single_direct and not by_qr)

    @cached_property
    def single_direct(self) -> bool:
        """Whether summing AᵀA in float32 saves more than the extra refinement costs."""
        return self.single and self._direct(False, True) < self._direct(False, False)

    def _direct(self, by_qr: bool, single: bool) -> float:
        matrix, (n, d) = self.matrix, self.matrix.shape
        flops = self._factor(n, by_qr, single)
        if not (matrix.dense or by_qr):
            flops -= n * d * d
            if matrix.has_rows:
                products = np.square(np.diff(matrix.array.indptr), dtype=float).sum()
                flops += _FLOPS_PER_SPARSE_PRODUCT * products
            else:
                flops += d * self._pass
        steps = self._refinements if single else 1.5
        return flops / self._pass + _CONVERTING * single + steps * self._step(n, self.shared_pass)

    def range_finder(self, m: float) -> float:
        """Newton's steps for a wide batch, with H from a range finder of m rows."""
        n, d = self.matrix.shape
        fits = (n + 3 * d) * (m + self.width) <= self._room
        if not (self.single and self.width > MOST_KERNEL_VECTORS and m < d / 2 and fits):
            return math.inf
        flops = 2 * n * m * (_SINGLE_FLOP * d + m) + self._factor(int(m), False, False)
        steps = self._refinements * self._step(int(m), self.shared_pass)
        return flops / self._pass + _CONVERTING + steps

    @property
    def _refinements(self) -> float:
        return max(2, math.log(self.reduction) / math.log(_SINGLE_GAIN) + 1)

    def best_sketch(self, dimension: float, by_qr: bool = False) -> Price:
        """The size of least total cost for a sketch that has `dimension` directions to embed."""
        n, d = self.matrix.shape
        best = Price(math.inf, n, False)
        m = n // 2 if self.matrix.has_rows else 0
        while m > max(dimension, 16):
            price = self.iterations(m, dimension)
            flops = self._factor(m, by_qr, self.single) + _SKETCH_ENTRY * m * d + _SKETCH_ROW * n
            cost = price.cost + _SKETCHING + flops / self._pass
            if cost < best.cost and self._fits(m, quantized=False):
                best = price._replace(cost=cost)
            m = round(m / 1.15)
        return best

    def iterations(self, m: int, dimension: float) -> Price:
        """The cheaper way to run PCG with a sketch that is already factored."""
        count, shared = self.step_count(m, dimension), self.shared_pass
        plain = Price((count + 1) * self._step(m, shared), m, False)
        large = self.matrix.entries >= _LEAST_QUANTIZED_ENTRIES
        if not (self.quantizable and large and self._fits(m, quantized=True)):
            return plain
        rounds = math.ceil(self._needed(m) / math.log(ROUND_REDUCTION))
        cost = (count + rounds - 1) * self._step(m, _QUANTIZED_PASS * shared**1.15)
        return min(plain, Price(_QUANTIZING + cost + rounds * self._step(m, shared), m, True))

    def step_count(self, m: int, dimension: float) -> float:
        """PCG's steps with a sketch of m rows that has `dimension` directions to embed."""
        n, dimension = self.matrix.shape[0], max(dimension, 1.0)
        if dimension >= m:
            return math.inf
        alone = self._needed(m) / math.log(dimension / m * (n - m) / (n - dimension))
        # Vectors that share their directions soon span all those that matter.
        return 1 / (1 / alone + (self.directions - 1) / (3 * dimension))

    def _needed(self, m: int) -> float:
        """The log of the reduction after which the bound, which is loose by n/m, meets tol."""
        return math.log(min(self.reduction / _HEAD_START, 0.1) * m / self.matrix.shape[0])

    @cached_property
    def _pass(self) -> float:
        matrix = self.matrix
        if matrix.dense:
            return _FLOPS_PER_DENSE_ENTRY * matrix.entries
        entries = matrix.entries + 3 * sum(matrix.shape)
        return _FLOPS_PER_SPARSE_ENTRY * entries + _FLOPS_PER_SPARSE_STEP

    def _factor(self, m: int, by_qr: bool, single: bool) -> float:
        """Flops to factor a dense matrix of m rows."""
        d = self.matrix.shape[1]
        short = min(m, d)
        if by_qr:
            return _QR * max(m, d) * d * d
        cubes = _EIGENPAIRS if self.any_nu else _CHOLESKY
        gram = m * d * (short + _NARROW) * (_SINGLE_FLOP if single else 1)
        return gram + cubes * short**3 + _SWEEPS * short**2

    def _step(self, m: int, product: float) -> float:
        flops = _STREAMING_FLOP * costs.precondition_flops(self.matrix.shape[1], m)
        return product + (1 + _EACH_VECTOR * (self.width - 1)) * flops / self._pass

    def _fits(self, m: int, quantized: bool) -> bool:
        """Whether the most that is held at once is within the allowance."""
        n, d = self.matrix.shape
        sketch, square = m * d / (2 if self.single else 1), min(m, d) ** 2
        factoring = sketch + (3 if self.any_nu else 1.5 if self.single else 1) * square
        iterating = sketch * (m < d) + square + self.width * (2 * n + 10 * d)
        return max(factoring, iterating) + quantized * n * d / 4 <= self._room

    @property
    def _room(self) -> float:
        """The extra memory allowed, in float64 entries."""
        held = self.matrix.array.nbytes / 8 if self.matrix.dense else self.matrix.entries
        return max(_MEMORY_SHARE * held, _FREE_ENTRIES)
