"""PCG that reads a 16-bit copy of A, and A itself only to correct the gradient now and then."""

from collections.abc import Generator
from dataclasses import replace

from sketchviz.arrays import Array, norm
from sketchviz.matrices import Matrix
from sketchviz.solvers.methods.conjugate import conjugate_gradients
from sketchviz.solvers.methods.protocol import Iterate
from sketchviz.solvers.preconditioner import Preconditioner
from sketchviz.solvers.system import State

ROUND_REDUCTION = 1e-6  # of δ̃; much further, and the copy's own error would dominate
LEAST_TRUE_REDUCTION = 1e-3
_ENTRY_ERROR = 4e-5  # of a row's root mean square, if its largest entry is 4.5 times that


def suits_rounding(row_norms: Array, d: int, nu: float) -> bool:
    """Whether the copy's error, taken for a random matrix, is below a hundredth of ν."""
    return bool(_ENTRY_ERROR * (row_norms.max() + norm(row_norms) / d**0.5) < nu / 100)


def rounded_pcg(
    start: State, preconditioner: Preconditioner, copy: Matrix
) -> Generator[Iterate, None, State]:
    """Returns the point reached, once a round shows the copy to be of no more use."""
    system, w, gradient = start
    stand_in = replace(system, matrix=copy)
    before = float(gradient @ preconditioner.solve(gradient))
    while before > 0:
        for step in conjugate_gradients(State(stand_in, w, gradient), preconditioner):
            yield step
            w = step.w
            if step.decrement is not None and 2 * step.decrement < ROUND_REDUCTION * before:
                break
        gradient = system.gradient(w)
        after = float(gradient @ preconditioner.solve(gradient))
        if not after < LEAST_TRUE_REDUCTION * before:
            break
        before = after
    return State(system, w, gradient)
