"""A least-squares problem in two unknowns, its sketches, and the library's solvers run on them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np

from sketchviz.arrays import Array, norm
from sketchviz.matrices import DenseMatrix
from sketchviz.solvers.factor import factorize
from sketchviz.solvers.methods.conjugate import conjugate_gradients
from sketchviz.solvers.methods.ihs import heavy_ball
from sketchviz.solvers.system import Primal
from sketchviz.solvers.workspace import Preconditioner

ROWS = 500
SIZES = (2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128)
_TILT = math.radians(25)
_RESIDUAL = 2.5


@dataclass(frozen=True)
class ObjectiveSettings:
    condition: float = 25.0
    seed: int = 0


@dataclass(frozen=True)
class StartSettings(ObjectiveSettings):
    start_x: float = -2.4
    start_y: float = -0.4

    @property
    def start(self) -> Array:
        return np.array([self.start_x, self.start_y])


def root(matrix: Array) -> Array:
    """The symmetric square root."""
    values, vectors = np.linalg.eigh(matrix)
    return vectors * np.sqrt(values) @ vectors.T


class Objective:
    """½‖Ax − y‖², with x* = 0 and a Hessian whose eigenvalues are 1 and the condition number."""

    def __init__(self, settings: ObjectiveSettings) -> None:
        rng, cos, sin = np.random.default_rng([settings.seed, 0]), math.cos(_TILT), math.sin(_TILT)
        self._frame = np.linalg.qr(rng.standard_normal((ROWS, 3)))[0]  # along, across, residual
        turn = np.array([[cos, sin], [-sin, cos]])
        self.A = self._frame[:, :2] * [1, math.sqrt(settings.condition)] @ turn
        self.y = _RESIDUAL * self._frame[:, 2]
        self.root = root(self.A.T @ self.A)
        units = np.linalg.norm(self.A, axis=0)
        self.system = Primal(DenseMatrix(self.A), units, 0.0, self.y, norm(self.y), self.y @ self.A)

    def distance(self, points: Array) -> Array:
        """‖x − x*‖_H of each point."""
        return np.linalg.norm(points @ self.root, axis=-1)

    def unsketched(self) -> "Sketched":
        """With the identity for H_S, IHS is plain gradient descent."""
        return Sketched(self, np.eye(2), np.zeros(2))

    def sketches(self, rng: np.random.Generator, first: Array | None = None) -> list["Sketched"]:
        """One for each of SIZES. Each Gaussian sketch adds rows to the one before.

        `first` fixes what the first rows see, along the ellipses and across them.
        """
        rows = rng.standard_normal((SIZES[-1], ROWS))
        if first is not None:
            rows[: len(first)] = first @ self._frame[:, :2].T
        SA, Sy = rows @ self.A, rows @ self.y
        return [Sketched(self, SA[:m] / math.sqrt(m), Sy[:m] / math.sqrt(m)) for m in SIZES]


class Sketched:
    """One sketch of the objective, and the solvers that it preconditions."""

    def __init__(self, objective: Objective, SA: Array, Sy: Array) -> None:
        self.objective, self.root = objective, root(SA.T @ SA)
        factor = factorize(DenseMatrix(SA), 0.0, Sy[:, None])
        assert factor.solutions is not None
        self.minimum = factor.solutions[:, 0]
        self._preconditioner = Preconditioner(factor, len(SA), math.inf, objective.system.scales)
        # In z = H_S^½·x the Hessian has an eigenvalue 1/λ for each eigenvalue λ of C_S.
        self.rescaled = objective.root @ np.linalg.inv(self.root)
        _, steepness, self.axes = np.linalg.svd(self.rescaled)
        self.eigenvalues = steepness**-2.0
        self.best_step = 2 / float(np.sum(steepness**2))

    def walk(self, start: Array, step: float | None) -> Iterator[Array]:
        """The start and then IHS's iterates, or PCG's if there is no `step`."""
        state = self.objective.system.recomputed(start)
        if step is None:
            iterates = conjugate_gradients(state, self._preconditioner)
        else:
            iterates = heavy_ball(state, self._preconditioner, step)
        return chain([start], (iterate.w for iterate in iterates))

    def path(self, start: Array, step: float | None, steps: int) -> Array:
        """[point, coordinate]. A solver that has finished stays where it is."""
        points = np.array(list(islice(self.walk(start, step), steps + 1)))
        return np.pad(points, [(0, steps + 1 - len(points)), (0, 0)], "edge")

    def paths(self, starts: Array, step: float | None, steps: int) -> Array:
        """[start, point, coordinate]. IHS is linear in its start, so two runs give all paths."""
        if step is None:
            return np.array([self.path(start, step, steps) for start in starts])
        return np.tensordot(starts, [self.path(unit, step, steps) for unit in np.eye(2)], 1)
