"""Conjugate gradients for a batch, whose columns search all their directions together.

W holds the points, G their gradients and Z = H_S⁻¹G, all d×k. A step is one pass over A.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy import linalg
from scipy.linalg import lapack

from sketchviz.arrays import Array, column_dots, norm, side_by_side
from sketchviz.matrices import DenseMatrix
from sketchviz.matrices.dense import MOST_KERNEL_VECTORS
from sketchviz.solvers.inverses import Factor
from sketchviz.solvers.methods.protocol import Iterate
from sketchviz.solvers.preconditioner import Preconditioner
from sketchviz.solvers.system import State, System

_DEPENDENT = 1e-10  # an eigenvalue of the Gram matrix of unit vectors
_MOST_KEPT = 800  # directions; a restart is then cheaper than orthogonalising against them
_MOST_COUNTED = 128  # more directions than this change no choice
_BY_KERNEL = range(25, 300)  # orders at which LAPACK would wake its threads for little gain


def block_cg(start: State, preconditioner: Preconditioner | Factor) -> Iterator[Iterate]:
    """O'Leary's block CG, for one ν. Q holds the last directions, orthonormal under H."""
    system, W, G = start
    Q = HQ = np.empty((len(W), 0))
    Z = preconditioner.solve(G)
    while (T := _whitener(_inner(G, Z))).size:
        P = _times(Z, T)
        if Q.size:
            P = P - _times(Q, _inner(HQ, P))
        HP = system.hessian_product(P)
        if not (T := _whitener(_inner(P, HP))).size:
            return
        Q, HQ = _times(P, T), _times(HP, T)
        steps = _inner(Q, G)
        W, G = W - _times(Q, steps), G - _times(HQ, steps)
        Z = preconditioner.solve(G)
        yield Iterate(W, G, 0.5 * column_dots(G, Z))


def shifted_block_cg(
    start: State, preconditioner: Preconditioner, width: int, tol: float
) -> Iterator[Iterate]:
    """For several ν, in ascending order, which add at most `width` directions a step.

    Q keeps all directions, orthonormal under the H of the least ν. In that basis the H of any other
    ν is I + (ν² − least²)·QᵀQ, so one small system gives each its best point in their span.
    """
    system, W, G = start
    least, solve = np.min(system.nu) ** 2, preconditioner.at(system.nu).solve
    shifts, everyone = system.nu**2 - least, np.arange(W.shape[1])
    Q = HQ = np.empty((len(W), 0))
    QQ, Z, unfinished = np.empty((0, 0)), solve(G), everyone
    decrements = 0.5 * column_dots(G, Z)
    while Q.shape[1] <= _MOST_KEPT:
        # Of neighbouring ν, the one with the largest error gives the direction.
        groups = np.array_split(unfinished, min(width, unfinished.size))
        P = Z[:, [group[decrements[group].argmax()] for group in groups]]
        for _ in range(2 if Q.size else 0):
            P = P - _times(Q, _inner(HQ, P))
        HP = system.matrix.normal_product(P) + least * P
        if not (T := _whitener(_inner(P, HP))).size:
            return
        P = _times(P, T)
        Q, HQ = np.hstack([Q, P]), np.hstack([HQ, _times(HP, T)])
        across = _inner(Q, P)
        QQ = np.block([[QQ, across[: len(QQ)]], [across.T]])
        steps = _shifted_solves(QQ, shifts, _inner(Q, G))
        move = _times(Q, steps)
        W, G = W - move, G - _times(HQ, steps) - shifts * move
        Z = solve(G)
        decrements = 0.5 * column_dots(G, Z)
        yield Iterate(W, G, decrements)
        errors = [
            system.members[k].estimate_error(W[:, k], G[:, k], preconditioner, decrements[k])
            for k in unfinished
        ]
        going = [error.bound > tol and not error.exhausted for error in errors]
        unfinished = unfinished[going] if any(going) else everyone


def count_directions(systems: Sequence[System], most: int) -> int:
    """How many independent directions a batch adds with each step, which is at least one."""
    if most == 1 or len({system.nu for system in systems}) > 1:
        return most
    B = side_by_side([system.b / norm(system.b) for system in systems[:_MOST_COUNTED]])
    return lapack.dpstrf(_inner(B, B), tol=_DEPENDENT)[2]  # spares `_whitener`'s eigenpairs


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
    """tall @ small without NumPy, whose BLAS threads would spin and slow the next pass."""
    return DenseMatrix(tall if tall.flags.forc else tall.copy()).times(small)


def _inner(left: Array, right: Array) -> Array:
    return _times(left.T, right)
