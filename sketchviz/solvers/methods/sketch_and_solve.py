"""Solve the sketched problem once."""

from collections.abc import Iterator

from sketchviz.solvers.methods.protocol import Iterate, Method
from sketchviz.solvers.system import State
from sketchviz.solvers.workspace import Workspace


def sketch_and_solve(start: State, work: Workspace) -> Iterator[Iterate]:
    """Minimise ½‖SAx − Sy‖² + ½ν²‖x‖². In the dual, only AAᵀ can be sketched, not y."""
    system, w, gradient = start
    preconditioner = work.fixed(solve=True)
    if work.targets is None:
        w = w - preconditioner.solve(gradient)
    else:
        w = work.sketched_solution(preconditioner)
    yield Iterate(w, system.gradient(w))


def sketched_start(start: State, work: Workspace) -> State:
    """The sketch-and-solve answer, if the current sketch has one and it beats `start`."""
    if not work.preconditioner or work.preconditioner.factor.solutions is None:
        return start
    guess = start.system.recomputed(work.sketched_solution(work.preconditioner))
    return min(start, guess, key=lambda state: state.system.objective(state.w, state.gradient))


SKETCH_AND_SOLVE = Method("Sketch and solve", sketch_and_solve, "once")
