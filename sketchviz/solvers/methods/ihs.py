"""The iterative Hessian sketch with a fixed sketch, with and without momentum.

Step sizes follow Theorem 3.2 of Lacotte and Pilanci, "Faster Least Squares Optimization".
"""

from collections.abc import Iterator

from sketchviz.solvers.methods.protocol import Iterate
from sketchviz.solvers.preconditioner import Preconditioner
from sketchviz.solvers.system import State
from sketchviz.solvers.workspace import Workspace
from sketchviz.theory import rates


def heavy_ball(
    start: State, preconditioner: Preconditioner, step: float, momentum: float = 0.0
) -> Iterator[Iterate]:
    """w ← w − step·H_S⁻¹∇f + momentum·(w − previous w)."""
    system, w, gradient = start
    previous, direction = w, preconditioner.solve(gradient)
    while True:
        previous, w = w, w - step * direction + momentum * (w - previous)
        gradient = system.gradient(w)
        direction = preconditioner.solve(gradient)
        yield Iterate(w, gradient, 0.5 * float(gradient @ direction), fresh=True)


def _aspect(work: Workspace) -> float:
    """d/m, with d read off the sketch."""
    preconditioner = work.fixed()
    if preconditioner.exact:
        return 0.0
    if work.options.aspect is not None:
        return work.options.aspect
    return rates.padded_aspect(preconditioner.degrees_of_freedom, preconditioner.size)


def ihs(start: State, work: Workspace) -> Iterator[Iterate]:
    return heavy_ball(start, work.fixed(), work.options.step or rates.ihs_step(_aspect(work)))


def polyak_ihs(start: State, work: Workspace) -> Iterator[Iterate]:
    step, momentum = rates.polyak_parameters(_aspect(work))
    if work.options.momentum is not None:
        momentum = work.options.momentum
    return heavy_ball(start, work.fixed(), work.options.step or step, momentum)
