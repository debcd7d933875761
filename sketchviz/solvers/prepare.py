"""From a caller's arguments to a workspace and a starting point for each right-hand side."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np

from sketchviz import checks
from sketchviz.arrays import Array, Seed, norm
from sketchviz.matrices import as_matrix
from sketchviz.solvers.options import Options
from sketchviz.solvers.system import Dual, Primal, State
from sketchviz.solvers.workspace import Workspace

_MOST_PRIMAL_COLUMNS = 4096
_SAFE_SIZES = (1e-40, 1e40)  # norms whose fourth powers neither overflow nor vanish


class Prepared:
    """Checked input. Nothing here writes to an array of the caller's."""

    def __init__(self, A: Any, y: Any, nu: Any, x0: Any, options: Options, rng: Seed) -> None:
        self.A, self.nu = as_matrix("A", A), checks.number("nu", nu)
        n, d = self.A.shape
        y = checks.real_array("y", y, [1, 2])
        if len(y) != n:
            raise ValueError(f"y must have one entry for each of A's {n} rows; got {len(y)}.")
        checks.require_finite("y", y)
        self.x_shape = (d, *y.shape[1:])
        self.Y = np.asfortranarray(y.reshape(n, -1))
        self.X0 = None if x0 is None else self._checked_start(x0)
        self.x_units = np.ones(self.Y.shape[1])
        self._survey()
        if not self._in_safe_range():
            self._rescale()

        self.wide = n < d
        if not (rng is None or (type(rng) is int and rng >= 0)):  # seeding can wait until needed
            rng = checks.generator(rng)
        if self.wide:
            self.work = Workspace(self.A.transposed(), self._columns, self.nu, None, options, rng)
        else:
            self.work = Workspace(self.A, self._rows, self.nu, self.Y, options, rng)

    def leave_dual(self) -> bool:
        """Treat a wide problem as it stands, if a d×d factor is affordable.

        The dual adds up A's columns, so one of enormous size drowns the others there.
        """
        if not self.wide or self.A.shape[1] > _MOST_PRIMAL_COLUMNS:
            return False
        self.wide = False
        self.work = replace(
            self.work, matrix=self.A, row_norms=self._rows, targets=self.Y, preconditioner=None
        )
        return True

    def origin(self, column: int) -> State:
        """x = 0 for the problem as it stands."""
        y = self.Y[:, column]
        b = self._first_product if column == 0 else self.A.transposed_times(y)
        return State(
            Primal(self.A, self._units(self._columns), self.nu, y, norm(y), b), np.zeros(b.size), -b
        )

    def dual_start(self, primal: State) -> State:
        """w = (y − Ax)/ν² holds at the optimum. Away from it, w = 0 is usually better."""
        y, (n, d) = primal.system.y, self.A.shape
        units = self._units(self._rows)
        dual = Dual(
            self.work.matrix, units, self.nu, y, norm(y), y, self._columns, np.zeros(n), np.zeros(d)
        )
        if self.nu > 0 and primal.w.any():
            w = (y - self.A.times(primal.w)) / self.nu**2
            gradient = dual.gradient(w)
            if dual.objective(w, gradient) < 0:
                return State(dual, w, gradient)
        return State(dual, np.zeros(n), -y)

    def _checked_start(self, x0: Any) -> Array:
        start = checks.real_array("x0", x0, [1, 2])
        if start.shape != self.x_shape:
            raise ValueError(f"x0 must have shape {self.x_shape}; got {start.shape}.")
        checks.require_finite("x0", start)
        return np.array(start.reshape(len(start), -1), order="F")

    def _units(self, norms: Array) -> Array:
        return np.hypot(norms, self.nu) if self.nu > 0 else np.where(norms > 0, norms, 1.0)

    def _survey(self) -> None:
        rows, columns, self._first_product = self.A.survey(self.Y[:, 0])
        self._rows, self._columns = np.sqrt(rows), np.sqrt(columns)

    def _in_safe_range(self) -> bool:
        """False too if A holds NaN or infinity, so no pass over A is spent looking for those."""
        low, high = _SAFE_SIZES
        sizes = (
            self._columns.max() + self.nu,
            *(size or 1.0 for size in np.abs(self.Y).max(axis=0)),
        )
        return all(low < size < high for size in sizes)

    def _rescale(self) -> None:
        checks.require_finite("A", self.A.array)
        A_unit = _power_of_two(max(abs(self.A.array).max(), self.nu))
        y_unit = np.array([_power_of_two(size) for size in np.abs(self.Y).max(axis=0)])
        self.A, self.nu, self.Y = self.A.divided(A_unit), self.nu / A_unit, self.Y / y_unit
        self.x_units = y_unit / A_unit
        if self.X0 is not None:
            self.X0 /= self.x_units
        self._survey()


def _power_of_two(size: float) -> float:
    return math.ldexp(0.5, math.frexp(size)[1])
