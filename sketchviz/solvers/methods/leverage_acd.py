"""Leverage score sampling with accelerated coordinate descent, as a method of `solve`."""

from collections import deque
from collections.abc import Iterator

from sketchviz.solvers.leverage.constants import PRACTICAL
from sketchviz.solvers.leverage.inner import InnerSolver
from sketchviz.solvers.leverage.outer import outer_steps
from sketchviz.solvers.leverage.rows import Rows, sample
from sketchviz.solvers.leverage.scores import shrinking_stages
from sketchviz.solvers.methods.protocol import Iterate
from sketchviz.solvers.system import State
from sketchviz.solvers.workspace import Workspace

# The theory's round of coordinate steps grows with √κ without end, so it is held to these.
_ROUND_PASSES = 32
_ROUND_ENTRIES = 1 << 22
_MEMORY = 64


def leverage_acd(start: State, work: Workspace) -> Iterator[Iterate]:
    """Algorithm 3, on columns scaled to unit length and with λ_min estimated on the way."""
    system, w, gradient = start
    if work.nu == 0 and work.preconditioner is None:
        work.certificate()  # only to refuse a rank-deficient A and to bound the error
    scales, rng = system.scales, work.rng
    rows, ridge = Rows(system.matrix, scales), (system.nu / scales) ** 2
    row_entries = max(system.matrix.entries / rows.n, 16)
    limit = min(_ROUND_PASSES * rows.n, max(_ROUND_ENTRIES / row_entries, rows.n))
    stage = deque(shrinking_stages(rows, rng, ridge=ridge, step_limit=limit), maxlen=1)[0]
    B = sample(rows, stage.overestimates, PRACTICAL.oversampling, rng)
    inner = InnerSolver(B, ridge, stage.curvature, rows.tally, step_limit=limit)
    steps = outer_steps(rows, ridge, inner, gradient / scales, rng, _MEMORY)
    for move, slope in filter(None, steps):
        yield Iterate(w + move / scales, slope * scales)
