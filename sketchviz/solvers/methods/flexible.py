"""Conjugate directions under a new sketch at every step: FCG, and GCC which forgets nothing.

(1.7) and (1.9) of Lacotte and Pilanci, "Faster Least Squares Optimization". The line search uses
the current residual: with b in its place, as printed, the truncated method does not converge.
"""

from collections import deque
from collections.abc import Iterator

from sketchviz.arrays import Array
from sketchviz.solvers.methods.protocol import Iterate
from sketchviz.solvers.methods.refreshed import fresh_preconditioner
from sketchviz.solvers.system import State
from sketchviz.solvers.workspace import Workspace


def _flexible(start: State, work: Workspace, memory: int) -> Iterator[Iterate]:
    system, w, gradient = start
    # With all d directions kept, the next would be rounding noise.
    kept: deque[tuple[Array, Array]] = deque(maxlen=min(memory, w.size - 1))
    while True:
        direction = fresh_preconditioner(work).solve(gradient)
        for earlier, scaled_image in kept:
            direction = direction - (direction @ scaled_image) * earlier
        image = system.hessian_product(direction)
        curvature = float(direction @ image)
        if not curvature > 0:
            return
        step = float(direction @ gradient) / curvature
        w, gradient = w - step * direction, gradient - step * image
        kept.append((direction, image / curvature))
        yield Iterate(w, gradient)


def fcg(start: State, work: Workspace) -> Iterator[Iterate]:
    return _flexible(start, work, work.options.directions)


def gcc(start: State, work: Workspace) -> Iterator[Iterate]:
    return _flexible(start, work, start.w.size)
