"""Run a method and record its true error against the rows it has touched."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from sketchviz.arrays import Array
from sketchviz.lessons.leverage.data import least_eigenvalue
from sketchviz.matrices import DenseMatrix
from sketchviz.problems.problem import Problem
from sketchviz.solvers.leverage.constants import PRACTICAL, Constants
from sketchviz.solvers.leverage.inner import InnerSolver
from sketchviz.solvers.leverage.outer import outer_steps
from sketchviz.solvers.leverage.rows import Rows, sample
from sketchviz.solvers.leverage.scores import shrinking_stages

MOST_STEPS = 50


@dataclass(frozen=True)
class Curve:
    touched: tuple[int, ...] = (0,)  # by the solve itself
    errors: tuple[float, ...] = (1.0,)
    for_scores: int = 0  # touched before the solve began
    in_inner_solver: int = 0  # of the last of `touched`
    rounds: int = 0  # that the inner solver ran

    def extended(self, touched: int, error: float) -> "Curve":
        return replace(self, touched=(*self.touched, touched), errors=(*self.errors, error))

    def reached(self, target: float) -> int | None:
        pairs = zip(self.touched, self.errors, strict=True)
        return next((touched for touched, error in pairs if error <= target), None)

    def cost(self, target: float) -> int | None:
        """With the search for scores."""
        alone = self.reached(target)
        return None if alone is None else alone + self.for_scores


def recorded(
    points: Iterator[Array | None],
    rows: Rows,
    error: Callable[[Array], float],
    target: float,
    curve: Curve,
) -> Iterator[Curve]:
    for x in points:
        if x is not None:
            curve = curve.extended(rows.tally.total, error(x))
            curve = replace(curve, in_inner_solver=rows.tally.in_inner_solver)
        yield curve
        if curve.errors[-1] <= target or len(curve.errors) > MOST_STEPS:
            return


def find_scores(
    problem: Problem, constants: Constants, rng: np.random.Generator
) -> Iterator[tuple[Array, Curve]]:
    """Algorithm 3's overestimates at each stage, with a curve that holds only what they cost."""
    rows, least = Rows(DenseMatrix(problem.A)), least_eigenvalue(problem)
    for stage in shrinking_stages(rows, rng, least_eigenvalue=least, constants=constants):
        yield stage.overestimates, Curve(for_scores=rows.tally.total)


def coordinate_descent(
    problem: Problem, constants: Constants | None, target: float, rng: np.random.Generator
) -> Iterator[Curve]:
    """Algorithm 3, or with no `constants` the same solver on every row. Both are told λ_min."""
    rows, curve = Rows(DenseMatrix(problem.A)), Curve()
    if constants:
        for found in find_scores(problem, constants, rng):
            scores, curve = found
            yield curve
        B = sample(rows, scores, constants.oversampling, rng)
    else:
        B = rows.taken(np.arange(rows.n), np.ones(rows.n))
    least = least_eigenvalue(problem)
    inner = InnerSolver(B, 0.0, least, rows.tally, constants=constants or PRACTICAL)
    steps = outer_steps(rows, 0.0, inner, -rows.transposed_times(problem.y), rng)
    points = (step[0] if step else None for step in steps)
    for so_far in recorded(points, rows, problem.relative_error, target, curve):
        yield replace(
            so_far, rounds=so_far.in_inner_solver // (inner.round_steps + inner.size or 1)
        )
