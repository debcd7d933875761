"""Gradient descent."""

from collections.abc import Iterator

from sketchviz.solvers.methods.protocol import Iterate
from sketchviz.solvers.system import State
from sketchviz.solvers.workspace import Workspace


def gradient_descent(start: State, work: Workspace) -> Iterator[Iterate]:
    """With an exact line search, which on a quadratic costs no extra product."""
    system, w, gradient = start
    while True:
        image = system.hessian_product(gradient)
        curvature = float(gradient @ image)
        if not curvature > 0:
            return
        step = float(gradient @ gradient) / curvature
        w, gradient = w - step * gradient, gradient - step * image
        yield Iterate(w, gradient)
