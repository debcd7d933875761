"""The playground's plots for a user's own problem, sketches and solvers."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from sketchviz import checks
from sketchviz.arrays import Array, Seed
from sketchviz.charts import Chart
from sketchviz.lessons.common.progress import final
from sketchviz.lessons.playground.experiment import Experiment
from sketchviz.lessons.playground.functions import name_of, time_limit
from sketchviz.lessons.playground.plots import compute_all, draw_all
from sketchviz.matrices import checked_problem
from sketchviz.problems import generate
from sketchviz.problems.problem import Problem
from sketchviz.sketches import family_of
from sketchviz.sketches.protocol import Draw, Family, Sketch
from sketchviz.solvers.methods import METHODS

_OVERSAMPLING = 4


def make_problem(
    singular_values: Any, n: int, *, rows: str = "even", noise: float = 0.1, rng: Seed = None
) -> tuple[Array, Array]:
    """A random n×d matrix A with these d singular values, and y = Ax + noise for a Gaussian x.

    Args:
        singular_values: d values, at least 0, in any order.
        n: The rows of A, at least d.
        rows: "even", or "uneven" so that a few rows hold nearly all the leverage.
        noise: The length of the noise, relative to that of Ax.
        rng: A seed or a NumPy generator. A seed gives the playground's problem of that seed.
    """
    sigma = np.sort(checks.numbers("singular_values", singular_values))[::-1]
    if not sigma[0]:
        raise ValueError("singular_values must hold at least one value above 0.")
    if checks.count("n", n) < sigma.size:
        raise ValueError(f"n must be at least the {sigma.size} singular values' count; got {n}.")
    noise = checks.number("noise", noise)
    problem = generate.generate(int(n), sigma.size, sigma, rows=rows, noise=noise, seed=_seed(rng))
    return problem.A, problem.y


def compare(
    A: Any,
    y: Any,
    nu: float,
    *,
    m: int | None = None,
    sketches: Any = ("gaussian",),
    solvers: Any = ("pcg", "ihs", "cg"),
    rng: Seed = None,
) -> Chart:
    """The playground's four plots for ½‖Ax − y‖² + ½ν²‖x‖², with a player over the sketch size.

    It takes the SVD of A, to know the true errors. All solvers get the same draw of each sketch.

    Args:
        A: n×d, dense or sparse.
        y: n values.
        nu: The regularisation ν ≥ 0.
        m: The sketch size that the chart opens on; four times d_e by default.
        sketches: Names of sketches, and functions `my_sketch(m, n, rng)` that return S, m×n.
        solvers: Names of methods, and generators `my_solver(A, y, nu, precondition)` that yield
            x after each step from x = 0. `precondition(g)` is H_S⁻¹g.
        rng: A seed or a NumPy generator.
    """
    families = [_sketch(sketch) for sketch in _several("sketches", sketches)]
    methods = [
        solver if callable(solver) else checks.choice("solvers", solver, ["auto", *METHODS])
        for solver in _several("solvers", solvers)
    ]
    problem = _problem(A, y, checks.number("nu", nu))
    most = max(problem.A.shape) - 1
    m = min(round(_OVERSAMPLING * problem.effective_dimension), most) if m is None else m
    if checks.count("m", m) > most:
        raise ValueError(f"m must be under {most + 1}, or the sketch shrinks nothing; got {m}.")
    experiment = Experiment.of(problem, families, methods, int(m), _seed(rng))
    return draw_all(final(compute_all(experiment)))


def _seed(rng: Seed) -> int:
    generator = checks.generator(rng)
    return int(rng) if isinstance(rng, int | np.integer) else int(generator.integers(2**63))


def _several(name: str, given: Any) -> list[Any]:
    """One name or function may stand by itself."""
    items = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if not items:
        raise ValueError(f"{name} is empty; give at least one name or function.")
    items = [item for k, item in enumerate(items) if item not in items[:k]]
    names = [name_of(item) if callable(item) else "" for item in items]
    for k, label in enumerate(names):
        if label and label in names[:k]:  # as with lambdas; a curve is known by its name
            items[k] = partial(items[k])
            items[k].__name__ = f"{label} {names[: k + 1].count(label)}"
    return items


def _sketch(sketch: Any) -> str | Family:
    family = family_of(sketch, "sketches")
    if not callable(sketch):
        return sketch

    def prepare(*arguments: Any) -> Draw:
        def draw(m: int) -> Sketch:
            with time_limit(f"sketch {family.label}"):
                return family.prepare(*arguments)(m)

        return draw

    return replace(family, label=name_of(sketch), prepare=prepare)


def _problem(A: Any, y: Any, nu: float) -> Problem:
    matrix, y, _ = checked_problem(A, y)
    if not matrix.has_rows:
        raise TypeError("A is a LinearOperator, but compare needs its entries; pass an array.")
    A = np.asarray(matrix.rows(slice(None)), dtype=float)
    checks.require_finite("A", A)
    if y.size != len(A):
        raise ValueError(f"y must be one right-hand side of {len(A)} values; got {y.shape}.")
    if max(A.shape) < 2:
        raise ValueError("A has a single entry, so there is nothing to sketch.")
    sizes = {"A": np.abs(A).max(), "y": np.abs(y).max(), "nu": max(nu, 1.0)}
    for name, size in sizes.items():
        if not 1e-50 < size < 1e50:
            raise ValueError(f"{name} is 0, or of a size beyond 10^±50; rescale it.")
    problem = Problem.from_data(A, y.ravel(), nu)
    if not problem.initial_error > 0:
        raise ValueError("y is orthogonal to every column of A, so x = 0 is exact.")
    return problem
