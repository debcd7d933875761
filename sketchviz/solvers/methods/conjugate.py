"""Conjugate gradients, plain and preconditioned by a fixed sketch."""

from collections.abc import Callable, Iterator

from sketchviz.arrays import Array
from sketchviz.solvers.methods.protocol import Iterate, Method
from sketchviz.solvers.system import State
from sketchviz.solvers.workspace import Preconditioner, Workspace


def conjugate_gradients(
    start: State,
    preconditioner: Preconditioner | None,
    product: Callable[[Array], Array] | None = None,
) -> Iterator[Iterate]:
    """`product` may stand in for the product with H."""
    system, w, gradient = start
    product = product or system.hessian_product
    direction = preconditioner.solve(gradient) if preconditioner else gradient
    alignment = float(gradient @ direction)
    while alignment > 0:
        image = product(direction)
        curvature = float(direction @ image)
        if not curvature > 0:
            return
        w = w - alignment / curvature * direction
        gradient = gradient - alignment / curvature * image
        scaled = preconditioner.solve(gradient) if preconditioner else gradient
        previous, alignment = alignment, float(gradient @ scaled)
        yield Iterate(w, gradient, alignment / 2 if preconditioner else None)
        direction = scaled + alignment / previous * direction


def cg(start: State, work: Workspace) -> Iterator[Iterate]:
    return conjugate_gradients(start, None)


def pcg(start: State, work: Workspace) -> Iterator[Iterate]:
    return conjugate_gradients(start, work.fixed())


CG = Method("CG", cg, "none", max_iter=10_000)
PCG = Method("PCG", pcg, "fixed")
