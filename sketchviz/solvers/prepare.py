"""From a caller's arguments to a workspace and a starting point for each right-hand side."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from sketchviz import checks
from sketchviz.arrays import Array, Indices, Seed, norm
from sketchviz.labels import labels_of, paired
from sketchviz.matrices import checked_problem
from sketchviz.matrices.trimming import trimmed
from sketchviz.solvers.options import Options
from sketchviz.solvers.system import Dual, Primal, State, System
from sketchviz.solvers.workspace import Workspace

_SAFE_SIZES = (1e-40, 1e40)  # norms whose fourth powers neither overflow nor vanish


class Prepared:
    """Checked input, in safe units. Nothing here writes to an array of the caller's."""

    def __init__(self, A: Any, y: Any, nu: Any, x0: Any, rng: Seed) -> None:
        self.A, y, self.notes = checked_problem(A, y)
        self.nu, (n, d) = checks.number("nu", nu), self.A.shape
        x0, note = paired("x0", x0, labels_of(A, 1))
        self.notes += [note] if note else []
        self.x_shape = (d, *y.shape[1:])
        self.Y = np.asfortranarray(y.reshape(n, -1))
        self.X0 = None if x0 is None else self._checked_start(x0)
        # Seeding can wait until it is needed.
        self._rng = rng if rng is None or (type(rng) is int and rng >= 0) else checks.generator(rng)

        self.A_unit, self._x_units = 1.0, np.ones(self.Y.shape[1])
        self._kept: Indices | None = None
        self._products: Array  # AᵀY, or as yet only its first column
        self._survey()
        if not self._in_safe_range():
            self._rescale()
        if self.A.has_rows and not self.A.dense:
            self._trim()
        self.wide = self.A.shape[0] < self.A.shape[1]

    @property
    def frobenius_norm(self) -> float:
        return norm(self._columns)

    def workspace(self, nu: float, options: Options, dual: bool) -> Workspace:
        A, rows, columns = self.A, self._rows, self._columns
        if dual:
            A, rows, columns = A.transposed(), columns, rows
        return Workspace(A, rows, _scales(columns, nu), nu, self.Y, dual, options, self._rng)

    def origins(self, nu: float) -> list[State]:
        """x = 0 for each right-hand side of the problem as it stands."""
        if self._products.shape[1] < self.Y.shape[1]:
            self._products = np.asfortranarray(self.A.transposed_times(self.Y))
        scales, zero = _scales(self._columns, nu), np.zeros(self.A.shape[1])
        return [
            State(Primal(self.A, scales, nu, y, norm(y), b, column=column), zero, -b)
            for column, (y, b) in enumerate(zip(self.Y.T, self._products.T, strict=True))
        ]

    def dual_start(self, primal: State, work: Workspace) -> State:
        """The better of w = 0 and w = (y − Ax)/ν², which holds at the optimum, for the dual."""
        given, (n, d) = primal.system, self.A.shape
        y, nu = given.y, given.nu
        common = work.matrix, _scales(self._rows, nu), nu, y, given.y_norm, y
        dual = Dual(*common, self._columns, np.zeros(n), np.zeros(d), column=given.column)
        if nu > 0 and primal.w.any():
            w = (y - self.A.times(primal.w)) / nu**2
            gradient = dual.gradient(w)
            if dual.objective(w, gradient) < 0:
                return State(dual, w, gradient)
        return State(dual, np.zeros(n), -y)

    def solution(self, system: System, w: Array) -> Array:
        """x in the caller's units, with every column of A."""
        x = system.solution(w) * self._x_units[system.column]
        if self._kept is None:
            return x
        full = np.zeros(self.x_shape[0])
        full[self._kept] = x
        return full

    def _checked_start(self, x0: Any) -> Array:
        start = checks.real_array("x0", x0, [1, 2])
        if start.shape != self.x_shape:
            raise ValueError(f"x0 must have shape {self.x_shape}; got {start.shape}.")
        checks.require_finite("x0", start)
        return np.array(start.reshape(len(start), -1), order="F")

    def _survey(self) -> None:
        rows, columns, product = self.A.survey(self.Y[:, 0])
        self._rows, self._columns = np.sqrt(rows), np.sqrt(columns)
        self._products = product[:, None]

    def _in_safe_range(self) -> bool:
        """False too if A holds NaN or infinity, so no pass over A is spent looking for those."""
        low, high = _SAFE_SIZES
        sizes = (
            self._columns.max() + self.nu,
            *(size or 1.0 for size in np.abs(self.Y).max(axis=0)),
        )
        return all(low < size < high for size in sizes)

    def _rescale(self) -> None:
        largest = self.A.largest_entry()
        checks.require_finite("A", largest)
        self.A_unit = unit = _power_of_two(max(largest, self.nu))
        y_unit = np.array([_power_of_two(size) for size in np.abs(self.Y).max(axis=0)])
        self.A, self.nu, self.Y = self.A.divided(unit), self.nu / unit, self.Y / y_unit
        self._x_units = y_unit / unit
        if self.X0 is not None:
            self.X0 /= self._x_units
        self._survey()

    def _trim(self) -> None:
        """Empty rows and columns go if they are most of A, or with ν = 0 would cost it its rank."""
        (n, d), starts = self.A.shape, self.A.array.indptr
        empty = 1 - min(np.count_nonzero(np.diff(starts)) / n, np.count_nonzero(self._columns) / d)
        if not self.A.entries or empty <= (0.5 if self.nu > 0 else 0.0):
            return
        self.A, self.Y, self._kept = trimmed(self.A, self.Y)
        if self.X0 is not None:
            self.X0 = self.X0[self._kept]
        if self.nu == 0 and self._kept.size < d:
            self.notes.append(
                f"A has no entry in {d - self._kept.size:,} of its {d:,} columns, so x is the "
                "minimum-norm solution, with 0 for those."
            )
        self._survey()


def _scales(norms: Array, nu: float) -> Array:
    return np.hypot(norms, nu) if nu > 0 else np.where(norms > 0, norms, 1.0)


def _power_of_two(size: float) -> float:
    return math.ldexp(0.5, math.frexp(size)[1])
