"""Solve the sketched problem once."""

from collections.abc import Iterator

from sketchviz.solvers.methods.protocol import Iterate, Method
from sketchviz.solvers.system import State
from sketchviz.solvers.workspace import Workspace


def sketch_and_solve(start: State, work: Workspace) -> Iterator[Iterate]:
    """Minimise ½‖SAx − Sy‖² + ½ν²‖x‖². In the dual, only AAᵀ can be sketched, not y."""
    system, w, gradient = start
    preconditioner = work.fixed()
    if work.targets is None:
        w = w - preconditioner.solve(gradient)
    else:
        w = work.sketched_solution(preconditioner)
    yield Iterate(w, system.gradient(w))


SKETCH_AND_SOLVE = Method("Sketch and solve", sketch_and_solve, "once")
