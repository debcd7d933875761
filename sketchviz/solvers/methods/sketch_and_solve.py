"""Solve the sketched problem once."""

from collections.abc import Iterator

import numpy as np

from sketchviz.solvers.methods.protocol import Iterate
from sketchviz.solvers.system import State
from sketchviz.solvers.workspace import Workspace


def sketch_and_solve(start: State, work: Workspace) -> Iterator[Iterate]:
    """Minimise ½‖SAx − Sy‖² + ½ν²‖x‖². In the dual, only AAᵀ can be sketched, not y."""
    system, w, gradient = start
    preconditioner = work.fixed(solve=True)
    if preconditioner.factor.solutions is None:  # the dual, or A itself in place of a sketch
        w = w - preconditioner.solve(gradient)
    else:
        w = preconditioner.factor.solutions[:, system.column].copy()
    yield Iterate(w, system.gradient(w))


def sketched_start(start: State, work: Workspace) -> State:
    """The sketch-and-solve answer, if the current sketch has one and it beats `start`."""
    if not work.preconditioner or (solutions := work.preconditioner.factor.solutions) is None:
        return start
    guess = start.system.recomputed(solutions[:, start.system.column].copy())
    better = guess.objective() < start.objective()  # for a batch, column by column
    w, gradient = (np.where(better, *pair) for pair in zip(guess[1:], start[1:], strict=True))
    return State(start.system, w, gradient)
