"""Algorithm 1's outer loop: the gradient from all rows, and the step from the sampled ones."""

from collections import deque
from collections.abc import Iterator

import numpy as np

from sketchviz.arrays import Array
from sketchviz.solvers.leverage.inner import InnerSolver
from sketchviz.solvers.leverage.rows import Rows


def outer_steps(
    rows: Rows,
    ridge: Array | float,
    inner: InnerSolver,
    gradient: Array,
    rng: np.random.Generator,
    memory: int = 0,
) -> Iterator[tuple[Array, Array] | None]:
    """Yield the move so far and the gradient there, for the Hessian AᵀA + diag(ridge).

    The paper takes each step whole. An exact line search costs no extra pass, and keeps a poor
    sample from diverging. Each step is also made conjugate to the last `memory` ones, which makes
    up for an inner solver held back by its step limit. None is yielded where that solver pauses.
    """
    move = np.zeros(rows.d)
    earlier: deque[tuple[Array, Array, float]] = deque(maxlen=min(memory, rows.d - 1))
    while True:
        direction = yield from inner.solve(gradient, rng)
        for old, old_image, old_curvature in earlier:
            direction = direction - (direction @ old_image) / old_curvature * old
        image = rows.normal_product(direction) + ridge * direction
        curvature = float(direction @ image)
        if not 0 < curvature < np.inf:
            return
        length = -float(gradient @ direction) / curvature
        move, gradient = move + length * direction, gradient + length * image
        earlier.append((direction, image, curvature))
        yield move, gradient
