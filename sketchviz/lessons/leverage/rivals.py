"""The plain solvers, counted in rows touched."""

import math
from collections.abc import Iterator
from itertools import islice

import numpy as np

from sketchviz.arrays import Array
from sketchviz.lessons.common.tracing import MOST_STEPS, TARGET
from sketchviz.lessons.leverage.runs import Curve
from sketchviz.matrices import DenseMatrix
from sketchviz.problems.problem import Problem
from sketchviz.solvers.driver import Run
from sketchviz.subspace.losses import SquaredLoss
from sketchviz.subspace.optimizers import optimizer_steps
from sketchviz.subspace.program import Program
from sketchviz.theory.costs import factor_flops, product_flops

_POINTS = 100  # recorded on a curve


def factoring_touches(n: int, d: int) -> int:
    """A pass for the gradient, and forming and factoring AᵀA at a pass's arithmetic a row."""
    return n + math.ceil(factor_flops(d, n) / product_flops(1, d))


def plain_solvers(problem: Problem, target: float) -> dict[str, Curve]:
    n, d = problem.A.shape
    exact, cost = Run(problem.A, problem.y, method="direct").finish().x, factoring_touches(n, d)
    cg, run = Curve(), Run(problem.A, problem.y, method="cg", tol=0, max_iter=MOST_STEPS)
    for step in run:
        cg = cg.extended((1 + step.iteration) * n, problem.relative_error(run.x))
        if cg.errors[-1] <= target:
            break
    return {"direct": Curve().extended(cost, problem.relative_error(exact)), "cg": cg}


def _descent(problem: Problem, rng: np.random.Generator) -> Iterator[Array]:
    run = Run(problem.A, problem.y, method="gd", tol=0, rng=rng)
    return (run.x for _ in run)


def _accelerated(problem: Problem, rng: np.random.Generator) -> Iterator[Array]:
    """Nesterov's method, told both ends of the spectrum."""
    matrix, (top, bottom) = DenseMatrix(problem.A), problem.sigma[[0, -1]]
    momentum = (top - bottom) / (top + bottom)
    x = ahead = np.zeros(problem.sigma.size)
    while True:
        previous, x = x, ahead - matrix.normal_product(ahead, problem.y) / top**2
        ahead = x + momentum * (x - previous)
        yield x


def _svrg(problem: Problem, rng: np.random.Generator) -> Iterator[Array]:
    program = Program(problem.A, SquaredLoss(problem.y), 0.0)
    return islice(optimizer_steps("svrg", program, rng), 1, None)


# Each with the passes over the rows that one of its steps takes.
CLASSICAL = {"gd": (_descent, 1), "agd": (_accelerated, 1), "svrg": (_svrg, 2)}


def rival(name: str, problem: Problem, passes: int, rng: np.random.Generator) -> Iterator[Curve]:
    points, cost = CLASSICAL[name]
    steps, curve = math.ceil(passes / cost), Curve()
    stride = math.ceil(steps / _POINTS)
    for step, x in enumerate(islice(points(problem, rng), steps), start=1):
        error = problem.relative_error(x)
        if step % stride == 0 or step == steps or error <= TARGET:
            curve = curve.extended(step * cost * len(problem.A), error)
        yield curve
        if error <= TARGET:
            return
