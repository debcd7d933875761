"""PCG that reads a 16-bit copy of A, and A itself only to correct the gradient now and then."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from sketchviz.arrays import Array, column_dots, norm
from sketchviz.matrices import DenseMatrix, Matrix, ShiftedMatrix
from sketchviz.sketches.hashing import SparseSketch
from sketchviz.solvers.methods.protocol import Iterate
from sketchviz.solvers.preconditioner import Preconditioner
from sketchviz.solvers.system import State, System

ROUND_REDUCTION = 1e-6  # of δ̃ between corrections; much further, the copy's error would dominate
_LEAST_TRUE_REDUCTION = 1e-3  # a round that gains less than half those digits ends the copy's use
_ENTRY_ERROR = 4e-5  # of a row's root mean square, if its largest entry is 4.5 times that

Pcg = Callable[[State, Preconditioner], Iterator[Iterate]]


def suits_quantizing(row_norms: Array, d: int, nu: float) -> bool:
    """Whether the copy's error, taken for a random matrix, is below a hundredth of ν."""
    return bool(_ENTRY_ERROR * (row_norms.max() + norm(row_norms) / d**0.5) < nu / 100)


class QuantizedCopy(DenseMatrix):
    """Stands in for a dense matrix in Aᵀ(Av − y). The copy is made when it is first needed."""

    def __init__(self, matrix: Matrix) -> None:
        super().__init__(matrix.array)
        self._original, self._discarded = matrix, False
        self._entries: Any = None

    def made_along_with(self, sketch: SparseSketch) -> SparseSketch:
        """The same S, which must read every row, made to fill the copy on its pass over A."""
        from sketchviz.kernels.quantized import Quantized

        if self._entries is not None or not self.array.flags.c_contiguous:
            return sketch
        self._entries = Quantized.blank(self.array)
        return sketch.visiting(self.array, partial(self._entries.fill, self.array))

    def normal_and_residual(self, v: Array, y: Array | None) -> tuple[Array, Array]:
        from sketchviz.kernels.quantized import quantized

        self._entries = self._entries or quantized(self.array)
        residual = np.empty((*v.shape[1:], self.shape[0])).T
        return self._entries.normal_product(v, y, residual), residual

    def system(self, exact: System) -> System:
        """`exact` with this copy for its stored entries."""
        A = self._original
        shifted = ShiftedMatrix(self, A.left, A.right) if isinstance(A, ShiftedMatrix) else None
        return replace(exact, matrix=shifted or self)

    def steps(self, pcg: Pcg, start: State, preconditioner: Preconditioner) -> Iterator[Iterate]:
        """`pcg` on the copy, in rounds, until one gains too little; from then on, on A itself."""
        system, w, gradient = start
        before = column_dots(gradient, preconditioner.solve(gradient))
        while not self._discarded:
            for step in pcg(State(self.system(system), w, gradient), preconditioner):
                yield step
                w = step.w
                if np.all(2 * step.decrement < ROUND_REDUCTION * before):
                    break
            gradient = system.gradient(w)
            after = column_dots(gradient, preconditioner.solve(gradient))
            if not np.all(after < _LEAST_TRUE_REDUCTION * before):
                self.discard()
            before = after
        yield from pcg(State(system, w, gradient), preconditioner)

    def discard(self) -> None:
        self._entries, self._discarded = None, True
