"""Solvers' runs on the experiment's problem, each as a `Trace` of true errors."""

from collections.abc import Iterable, Iterator
from itertools import count

import numpy as np

from sketchviz.arrays import Array
from sketchviz.lessons.common import tracing
from sketchviz.lessons.common.tracing import TARGET, Trace
from sketchviz.lessons.playground.coordinates import Coordinates
from sketchviz.lessons.playground.functions import SolverFunction, errors_of, name_of
from sketchviz.sketches.protocol import Family
from sketchviz.solvers.methods import METHODS
from sketchviz.solvers.result import Step
from sketchviz.solvers.workspace import Workspace

ON_THE_MATRIX = ("auto", "leverage_acd")  # these read the rows of A, so they run on A itself
_HOPELESS = 1e20


def until_ended(steps: Iterable[tuple[Step, float]], limit: int) -> Iterator[tuple[Step, float]]:
    """Until the target, `limit` accepted steps, or an error that has grown past all hope."""
    for step, error in steps:
        yield step, error if error < _HOPELESS else _HOPELESS
        if not TARGET < error < _HOPELESS or (step.accepted and step.iteration >= limit):
            return


def traced(name: str, steps: Iterable[tuple[Step, float]], limit: int) -> Trace:
    pairs = list(until_ended(steps, limit))
    errors = tuple(error for _, error in pairs)
    grew = len(errors) > 1 and errors[-1] > 10 * max(1.0, min(errors))
    return Trace(name, tuple(step for step, _ in pairs), errors, grew or _HOPELESS in errors)


def with_sketch(space: Coordinates, family: Family, m: int) -> Workspace | None:
    """A workspace that holds the experiment's S of m rows, or None if H_S has no inverse.

    `solve` would draw a larger sketch. Here that failure is the result.
    """
    if space.nu == 0 and m < space.d:
        return None
    work = space.workspace(family, m)
    return work if work.adopt(space.draw(family, m), m, solve=True) else None


def plain(space: Coordinates, method: str, limit: int) -> Trace:
    if method in ON_THE_MATRIX:
        return tracing.trace(space.problem, method, max_iter=limit, rng=space.seed)
    return traced(method, space.steps(method, space.workspace()), limit)


def sketched(space: Coordinates, method: str, work: Workspace | None, limit: int) -> Trace:
    """A method that keeps its sketch uses that of `work`, which it leaves as it is."""
    return traced(method, space.steps(method, work), limit) if work else Trace(method)


def keeps_its_sketch(solver: str | SolverFunction) -> bool:
    return callable(solver) or METHODS[solver].sketching in ("once", "fixed")


class _SingularError(BaseException):
    """Ends a user's solver at its first call of a preconditioner that does not exist."""


def of_function(
    space: Coordinates, function: SolverFunction, work: Workspace | None, limit: int
) -> tuple[Trace, bool]:
    """On A itself. Also returns whether the function used the sketch."""
    V, name, used = space.problem.V[:, : space.d], name_of(function), False

    def precondition(g: Array) -> Array:
        nonlocal used
        used = True
        if space.problem.wide:
            raise ValueError("precondition needs an A with at least as many rows as columns")
        if np.shape(g) != (len(V),):
            raise ValueError(f"precondition takes {len(V)} values; got shape {np.shape(g)}")
        if not (work and work.preconditioner):
            raise _SingularError
        return V @ work.preconditioner.factor.solve(np.asarray(g, dtype=float) @ V)

    steps = (Step(t, None, True, 0.0) for t in count(1))
    errors = errors_of(function, space.problem, precondition)
    try:
        return traced(name, zip(steps, errors, strict=False), limit), used
    except _SingularError:
        return Trace(name), True
