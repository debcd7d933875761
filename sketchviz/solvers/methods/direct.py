"""Factor H itself."""

from collections.abc import Iterator

from sketchviz.solvers.methods.protocol import Iterate
from sketchviz.solvers.system import State
from sketchviz.solvers.workspace import Workspace

_MOST_REFINEMENTS = 8  # a sound factor gains four digits with each


def direct(start: State, work: Workspace) -> Iterator[Iterate]:
    """Cholesky refined to the accuracy of QR, or QR where Cholesky is not safe."""
    system, w, gradient = start
    exact = work.exact()
    if exact.factor.solutions is not None:
        w = exact.factor.solutions[:, system.column].copy()
        gradient = system.gradient(w)
        yield Iterate(w, gradient, fresh=True)
        if system.estimate_error(w, gradient, exact).at_rounding_level:
            return  # it is from QR, and refining through RᵀR could only lose digits
    elif not work.dual:
        w = w - exact.solve(gradient)
        gradient = system.gradient(w)
    for _ in range(_MOST_REFINEMENTS):
        w = w - exact.solve(gradient)
        gradient = system.gradient(w)
        yield Iterate(w, gradient, fresh=True)
