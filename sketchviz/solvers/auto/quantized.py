"""A 16-bit copy of A, which is sketched and iterated on. A itself corrects the gradient."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from sketchviz.arrays import Array, column_dots, norm
from sketchviz.matrices import DenseMatrix, Matrix, ShiftedMatrix
from sketchviz.solvers.methods.protocol import Iterate
from sketchviz.solvers.preconditioner import Preconditioner
from sketchviz.solvers.system import State

ROUND_REDUCTION = 1e-6  # of δ̃ between corrections; much further, the copy's error would dominate
_LEAST_TRUE_REDUCTION = 1e-3  # a round that gains less than half those digits ends the copy's use
_ENTRY_ERROR = 4e-5  # RMS rounding error over a row's RMS, if its largest entry is 4.5 times that

Pcg = Callable[[State, Preconditioner], Iterator[Iterate]]


def suits_quantizing(row_norms: Array, d: int, nu: float) -> bool:
    """Whether the copy's error, taken for a random matrix, is below a hundredth of ν."""
    return bool(_ENTRY_ERROR * (row_norms.max() + norm(row_norms) / d**0.5) < nu / 100)


class QuantizedCopy(DenseMatrix):
    """Stands in for a dense A in SA and in Aᵀ(Av − y)."""

    _entries: Any

    def __init__(self, A: Matrix) -> None:
        from sketchviz.kernels.quantized import quantized

        super().__init__(A.array)
        self._original, self._entries = A, quantized(A.array)
        self.error = norm(self._entries.steps) * A.shape[1] ** 0.5 / 2  # at least ‖copy − A‖

    @property
    def matrix(self) -> Matrix:
        """With the centring, if any, that A applies to its stored entries."""
        A = self._original
        return ShiftedMatrix(self, A.left, A.right) if isinstance(A, ShiftedMatrix) else self

    def sketched(self, sketch: Any, single: bool = False) -> Array:
        return sketch.after_scaling(self._entries.steps).apply(self._entries.levels, np.float32)

    def normal_and_residual(self, v: Array, y: Array | None) -> tuple[Array, Array]:
        return self._entries.normal_product(v, y)

    def steps(self, pcg: Pcg, start: State, preconditioner: Preconditioner) -> Iterator[Iterate]:
        """`pcg` on the copy, in rounds, until one gains too little; from then on, on A itself."""
        system, w, gradient = start
        rough = replace(system, matrix=self.matrix)
        before = column_dots(gradient, preconditioner.solve(gradient))
        while self._entries:
            for step in pcg(State(rough, w, gradient), preconditioner):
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
        self._entries = None
