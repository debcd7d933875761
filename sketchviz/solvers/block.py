"""Conjugate gradients for several right-hand sides, which search all their directions together.

With one ν this is O'Leary's block CG, and only the last directions are kept. With several, all are
kept, orthonormal under the H of the least ν. In that basis Q the H of any other ν is
I + (ν² − least²)·QᵀQ, so one small system gives each its best point in their span.
"""

from collections.abc import Callable

import numpy as np
from scipy import linalg

from sketchviz.arrays import Array, Indices
from sketchviz.matrices import DenseMatrix, Matrix
from sketchviz.matrices.dense import MOST_KERNEL_VECTORS

_DEPENDENT = 1e-10  # an eigenvalue of the Gram matrix of unit vectors
_MOST_KEPT = 800
_BY_KERNEL = range(25, 300)  # orders at which LAPACK would wake its threads for little gain


class BlockCG:
    """Columns of `W` are points, `G` their gradients, and `decrements` their δ̃."""

    def __init__(
        self, matrix: Matrix, nus: Array, W: Array, G: Array, precondition: Callable[[Array], Array]
    ) -> None:
        self._matrix, self._precondition = matrix, precondition
        self._least = nus.min() ** 2
        self._shifts = nus**2 - self._least
        self._Q = self._HQ = np.empty((len(W), 0))
        self._QQ = np.empty((0, 0))
        self._move_to(W, G)

    def step(self, chosen: Indices) -> bool:
        """One pass over the matrix. False if no new direction is left, or no room for it.

        With several ν, only the `chosen` columns add a direction, which their neighbours share.
        """
        one_nu, Q, HQ = not self._shifts.any(), self._Q, self._HQ
        P = _times(self._Z, _whitener(_inner(self.G, self._Z))) if one_nu else self._Z[:, chosen]
        if not P.size or (not one_nu and Q.shape[1] > _MOST_KEPT):
            return False
        for _ in range((1 if one_nu else 2) if Q.size else 0):
            P = P - _times(Q, _inner(HQ, P))
        HP = self._matrix.normal_product(P) + self._least * P
        T = _whitener(_inner(P, HP))
        if not T.size:
            return False
        P, HP = _times(P, T), _times(HP, T)
        Q, HQ = self._Q, self._HQ = (P, HP) if one_nu else (np.hstack([Q, P]), np.hstack([HQ, HP]))
        steps = _inner(Q, self.G)
        if not one_nu:
            across = _inner(Q, P)
            self._QQ = np.block([[self._QQ, across[: len(self._QQ)]], [across.T]])
            steps = _shifted_solves(self._QQ, self._shifts, steps)
        move = _times(Q, steps)
        self._move_to(self.W - move, self.G - _times(HQ, steps) - self._shifts * move)
        return True

    def _move_to(self, W: Array, G: Array) -> None:
        self.W, self.G, self._Z = W, G, self._precondition(G)
        self.decrements = 0.5 * np.einsum("ij,ij->j", G, self._Z)


def _whitener(gram: Array) -> Array:
    """T with Tᵀ·gram·T = I, over the directions that are independent."""
    squares = np.diag(gram)
    if not np.isfinite(gram).all():
        return np.empty((len(gram), 0))
    scales = np.sqrt(np.where(squares > 0, squares, np.inf))
    values, vectors = linalg.eigh((gram + gram.T) / 2 / scales / scales[:, None], driver="evd")
    kept = values > _DEPENDENT
    return vectors[:, kept] / np.sqrt(values[kept]) / scales[:, None]


def _shifted_solves(N: Array, shifts: Array, B: Array) -> Array:
    """Column k solves (I + shifts[k]·N)x = B[:, k]."""
    if len(N) in _BY_KERNEL and shifts.size <= MOST_KERNEL_VECTORS:
        from sketchviz.kernels.small_systems import shifted_solves

        return shifted_solves(np.ascontiguousarray(N), shifts, np.ascontiguousarray(B.T)).T
    values, vectors = linalg.eigh(N, driver="evd")
    return _times(vectors, _inner(vectors, B) / (1 + np.outer(np.maximum(values, 0), shifts)))


def _times(tall: Array, small: Array) -> Array:
    """Not through NumPy, whose BLAS threads would spin afterwards and slow the next pass."""
    return DenseMatrix(tall if tall.flags.forc else tall.copy()).times(small)


def _inner(left: Array, right: Array) -> Array:
    return _times(left.T, right)
