"""Conjugate gradients for several right-hand sides, which search all their directions together.

With one ν this is O'Leary's block CG, and only the last directions are kept. With several, all are
kept, orthonormal under the H of the least ν. In that basis Q the H of any other ν is
I + (ν² − least²)·QᵀQ, so one small eigendecomposition gives each its best point in their span.
"""

from collections.abc import Callable

import numpy as np

from sketchviz.arrays import Array, Indices
from sketchviz.matrices import Matrix

_DEPENDENT = 1e-10  # an eigenvalue of the Gram matrix of unit vectors
_MOST_KEPT = 800


class BlockCG:
    """Columns of `W` are points, `G` their gradients, and `decrements` their δ̃."""

    def __init__(
        self, matrix: Matrix, nus: Array, W: Array, G: Array, precondition: Callable[[Array], Array]
    ) -> None:
        self._matrix, self._precondition = matrix, precondition
        self._least = nus.min() ** 2
        self._shifts = nus**2 - self._least
        self._Q = self._HQ = np.empty((len(W), 0))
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
            values, vectors = np.linalg.eigh(_inner(Q, Q))
            gains = 1 + np.outer(np.maximum(values, 0), self._shifts)
            steps = vectors @ (vectors.T @ steps / gains)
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
    units = np.sqrt(np.where(squares > 0, squares, np.inf))
    values, vectors = np.linalg.eigh((gram + gram.T) / 2 / units / units[:, None])
    kept = values > _DEPENDENT
    return vectors[:, kept] / np.sqrt(values[kept]) / units[:, None]


def _times(tall: Array, small: Array) -> Array:
    return tall @ small


def _inner(left: Array, right: Array) -> Array:
    return left.T @ right
