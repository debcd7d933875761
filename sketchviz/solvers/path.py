"""Many values of ν for one matrix. One eigendecomposition, of a sketch or of AᵀA, serves all."""

from collections.abc import Sequence
from dataclasses import replace
from time import perf_counter
from typing import Any

import numpy as np

from sketchviz import checks
from sketchviz.arrays import Array, Seed
from sketchviz.matrices import as_matrix, checked_problem
from sketchviz.solvers.driver import Run, sketch_size
from sketchviz.solvers.factor import SAFE_CONDITION
from sketchviz.solvers.options import Options
from sketchviz.solvers.planner import Planner
from sketchviz.solvers.prepare import Prepared
from sketchviz.solvers.result import Answer, Result, Step, joined, summed_up
from sketchviz.solvers.together import Together

Task = tuple[int, float]  # a column of y, and the ν to solve it with

_DIRECTIONS = 10  # a step, for each right-hand side; more ν than this share theirs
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
    options, rng = Options.checked(tol=tol), checks.generator(rng)
    found: dict[Task, Result] = {}
    if method == "auto" and len({nu for _, nu in tasks}) >= _LEAST_SHARED:
        with np.errstate(all="ignore"):
            found = _shared(Prepared(matrix, Y, 0.0, None, rng), set(tasks), options)
    left = set(tasks) - found.keys()
    for nu in sorted({nu for _, nu in left}):
        columns = sorted(column for column, own in left if own == nu)
        result = Run(matrix, Y[:, columns], nu, method=method, tol=tol, rng=rng).finish()
        found |= {(k, nu): replace(result, x=x) for k, x in zip(columns, result.x.T, strict=True)}
    return found


def _shared(given: Prepared, wanted: set[Task], options: Options) -> dict[Task, Result]:
    """Those tasks that could be finished together. A Gram matrix cannot resolve a tiny ν."""
    began, size, unit = perf_counter(), given.frobenius_norm, given.A_unit
    nus = sorted(
        {nu for _, nu in wanted if 1 / SAFE_CONDITION < nu / unit / size < _LARGEST_SHARED}
        if size
        else ()
    )
    origins = {
        (origin.system.column, nu): origin
        for nu in nus
        for origin in given.origins(nu / unit)
        if (origin.system.column, nu) in wanted and origin.gradient.any()
    }
    if not origins:
        return {}
    tasks, starts = list(origins), list(origins.values())
    work = replace(given.workspace(starts[0].system.nu, options, dual=given.wide), any_nu=True)
    if given.wide:
        starts = [given.dual_start(start, work) for start in starts]
    planner = Planner(work, min(len(tasks), _DIRECTIONS * len({column for column, _ in tasks})))
    together, steps = Together(starts, planner), []
    for iteration, _ in together.solve():
        m = sketch_size(work, planner.running)
        steps.append(Step(iteration, m, True, perf_counter() - began))
    found = {}
    for place, (status, ((system, w, _), gauge)) in together.outcomes.items():
        answer = Answer(given.restored(system.solution(w), system.column), status, gauge.bound)
        found[tasks[place]] = summed_up([answer], (-1,), planner.running, steps, [])
    return found
