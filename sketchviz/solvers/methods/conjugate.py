"""Conjugate gradients, plain and preconditioned by a fixed sketch."""

from collections.abc import Iterator

from sketchviz.arrays import dot
from sketchviz.solvers.inverses import Factor
from sketchviz.solvers.methods.protocol import Iterate
from sketchviz.solvers.preconditioner import Preconditioner
from sketchviz.solvers.system import State
from sketchviz.solvers.workspace import Workspace


def conjugate_gradients(
    start: State, preconditioner: Preconditioner | Factor | None
) -> Iterator[Iterate]:
    system, w, gradient = start
    direction = preconditioner.solve(gradient) if preconditioner else gradient
    alignment = dot(gradient, direction)
    while alignment > 0:
        image = system.hessian_product(direction)
        curvature = dot(direction, image)
        if not curvature > 0:
            return
        w = w - alignment / curvature * direction
        gradient = gradient - alignment / curvature * image
        scaled = preconditioner.solve(gradient) if preconditioner else gradient
        previous, alignment = alignment, dot(gradient, scaled)
        yield Iterate(w, gradient, alignment / 2 if preconditioner else None)
        direction = scaled + alignment / previous * direction


def cg(start: State, work: Workspace) -> Iterator[Iterate]:
    return conjugate_gradients(start, None)


def pcg(start: State, work: Workspace) -> Iterator[Iterate]:
    return conjugate_gradients(start, work.fixed())
