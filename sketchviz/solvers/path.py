"""Many values of ν for one matrix. One eigendecomposition, of a sketch or of AᵀA, serves all."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from sketchviz import checks
from sketchviz.arrays import Array, Seed
from sketchviz.matrices import as_matrix, checked_problem
from sketchviz.solvers.driver import Run
from sketchviz.solvers.factor import SAFE_CONDITION
from sketchviz.solvers.methods.protocol import Iterate
from sketchviz.solvers.options import Options
from sketchviz.solvers.result import Result, joined
from sketchviz.solvers.system import State
from sketchviz.solvers.workspace import Workspace

Task = tuple[int, float]  # a column of y, and the ν to solve it with

_LARGEST_SHARED = 10.0  # times ‖A‖_F; beyond it, CG takes a step or two
_LEAST_SHARED = 3  # fewer ν than this are quicker one by one


def solve_path(A: Any, y: Any, nus: Any, *, tol: float = 1e-12, rng: Seed = None) -> list[Result]:
    """Minimise ½‖Ax − y‖² + ½ν²‖x‖² for each ν in `nus`: one `Result` a ν, in the order given.

    A, y, tol and rng are as for `solve`, and each result has its own error bound. All ν share one
    factorisation and each pass over A, so twenty of them cost a few solves.
    """
    nus = checks.numbers("nus", nus).tolist()
    A, y, notes = checked_problem(A, y)
    columns = range(y.size // len(y))
    found = solve_each(A, y, [(k, nu) for nu in nus for k in columns], tol=tol, rng=rng)
    results = [joined([found[k, nu] for k in columns], notes) for nu in nus]
    return [replace(result, x=result.x.reshape(-1, *y.shape[1:])) for result in results]


def solve_each(
    A: Any, y: Array, tasks: Sequence[Task], *, method: str = "auto", tol: float, rng: Seed
) -> dict[Task, Result]:
    """One result for each task."""
    matrix, Y = as_matrix("A", A, as_stored=True), y.reshape(len(y), -1)
    rng = checks.generator(rng)
    found: dict[Task, Result] = {}
    if method == "auto" and len({nu for _, nu in tasks}) >= _LEAST_SHARED:
        found = _PathRun(matrix, Y, set(tasks), tol=tol, rng=rng).results()
    left = set(tasks) - found.keys()
    for nu in sorted({nu for _, nu in left}):
        columns = sorted(column for column, own in left if own == nu)
        result = Run(matrix, Y[:, columns], nu, method=method, tol=tol, rng=rng).finish()
        found |= {(k, nu): replace(result, x=x) for k, x in zip(columns, result.x.T, strict=True)}
    return found


class _PathRun(Run):
    """Solves those tasks that can be finished as one batch, and leaves the others."""

    def __init__(self, A: Any, Y: Array, tasks: set[Task], **options: Any) -> None:
        self._wanted = tasks
        super().__init__(A, Y, **options)

    def _form_systems(self, options: Options) -> tuple[list[State], Workspace]:
        problem = self._problem
        unit, size = problem.A_unit, problem.frobenius_norm
        # A Gram matrix cannot resolve a tiny ν.
        low, high = size / SAFE_CONDITION, size * _LARGEST_SHARED
        nus = sorted({nu for _, nu in self._wanted if low < nu / unit < high})
        origins = {
            (origin.system.column, nu): origin
            for nu in nus
            for origin in problem.origins(nu / unit)
            if (origin.system.column, nu) in self._wanted and origin.gradient.any()
        }
        self._tasks = list(origins)
        work = problem.workspace(min(nus, default=0.0) / unit, options, problem.wide)
        return list(origins.values()), replace(work, any_nu=True)

    def _solve(self) -> Iterator[Iterate]:
        if self._origins:
            self._outcomes = yield from self._engine.solve_together(self._origins)

    def results(self) -> dict[Task, Result]:
        for _ in self:
            pass
        self.work.notes.clear()  # they are about sketches that the caller never chose
        return {self._tasks[k]: self._result([end], (-1,)) for k, end in self._outcomes.items()}
