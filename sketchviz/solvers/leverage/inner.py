"""The inner solver of Theorems 8 and 15: proximal steps, each solved through its dual."""

import math
from collections.abc import Generator
from typing import NamedTuple

import numpy as np
from scipy import sparse

from sketchviz.arrays import Array
from sketchviz.solvers.leverage.constants import PRACTICAL, Constants
from sketchviz.solvers.leverage.rows import Tally

_MOST_ROUNDS = 16  # of T coordinate steps in one proximal step


class Losses(NamedTuple):
    """The φ_i, each 1-smooth with φ_i′(0) = 0. With δ = 0 they are all ½t².

    Otherwise φ_i′(t) = s_i·(ψ′(m_i + t/s_i) − ψ′(m_i))/(¼ + δ), for the δ-regularised logistic
    loss ψ, `scales` s and `margins` m.
    """

    scales: Array = np.empty(0)
    margins: Array = np.empty(0)
    delta: float = 0.0

    @property
    def conjugate_smoothness(self) -> float:
        return 1 + 0.25 / self.delta if self.delta else 1.0


SQUARES = Losses()


class InnerSolver:
    """Roughly minimises Σ φ_i(b_iᵀz) + ½Σ ridge_j·z_j² + gᵀz, for any g.

    A proximal term tops the ridge up to `curvature`, which should be near the Hessian's least
    eigenvalue. A round takes T = Σ√L_i coordinate steps. If Σ‖b_i‖/√curvature would pass
    `step_limit`, the curvature is raised: the answer is then rougher, but its cost is bounded.
    """

    def __init__(
        self,
        B: sparse.csr_array,
        ridge: Array | float,
        curvature: float,
        tally: Tally,
        *,
        losses: Losses = SQUARES,
        step_limit: float = math.inf,
        constants: Constants = PRACTICAL,
    ) -> None:
        self._tally, self._losses, self._constants = tally, losses, constants
        self.size, d = B.shape
        squares = B.power(2)
        affordable = (np.sqrt(squares @ np.ones(d)).sum() / step_limit) ** 2
        self.limited = bool(affordable > max(curvature, np.min(ridge)))
        diagonal = np.maximum(ridge, np.full(d, max(curvature, affordable)))
        if not diagonal.min() > 0:
            raise ValueError("curvature must be above 0 unless every column has a ridge.")
        self._root, self._proximal = np.sqrt(diagonal), diagonal - ridge
        values = B.data / self._root[B.indices]
        self._layout = (B.indptr.astype(np.intp), B.indices.astype(np.intp), values)
        self._C = sparse.csr_array((values, B.indices, B.indptr), shape=B.shape)
        self._smoothness = losses.conjugate_smoothness + squares @ (1 / diagonal)
        roots = np.sqrt(self._smoothness)
        self.round_steps = math.ceil(roots.sum())
        self._probabilities = roots / roots.sum()

    def solve(self, g: Array, rng: np.random.Generator) -> Generator[None, None, Array]:
        """Returns a rough minimiser z (d,). Yields after each round, so that it can be stopped."""
        z, u, image = np.zeros(g.size), np.zeros(self.size), np.zeros(g.size)
        for _ in range(self._constants.proximal_steps if self._proximal.any() else 1):
            target = (self._proximal * z - g) / self._root
            u, miss = yield from self._minimise_dual(u, image - target, rng)
            z, image = -miss / self._root, miss + target
        return z

    def finished(self, g: Array, rng: np.random.Generator) -> Array:
        """`solve`, without its pauses."""
        rounds = self.solve(g, rng)
        while True:
            try:
                next(rounds)
            except StopIteration as end:
                return end.value

    def _minimise_dual(
        self, u: Array, miss: Array, rng: np.random.Generator
    ) -> Generator[None, None, tuple[Array, Array]]:
        """Σ φ_i*(u_i) + ½‖miss‖², where miss = Cᵀu − target and C is B with scaled columns."""
        from sketchviz.kernels.coordinate import conjugate_slopes, coordinate_steps

        dual, images = np.array([u, u]), np.array([miss, miss])
        u, miss = dual[0], images[0]
        for _ in range(_MOST_ROUNDS if self.size else 0):
            # Shuffled counts are independent draws, at a fraction of the cost of `rng.choice`.
            counts = rng.multinomial(self.round_steps, self._probabilities)
            picks = np.repeat(np.arange(self.size), counts)
            rng.shuffle(picks)
            coordinate_steps(*self._layout, *self._losses, self._smoothness, picks, dual, images)
            # Half the squared gradient bounds the duality gap, since each φ_i is 1-smooth.
            gradient = conjugate_slopes(u, *self._losses) + self._C @ miss
            self._tally.in_inner_solver += self.round_steps + self.size
            if not gradient @ gradient > self._constants.inner_accuracy * (u @ u + miss @ miss):
                break
            yield
        return u, miss
