"""Double the sketch whenever a step falls short of the rate a good sketch guarantees.

Algorithms 4.1 and 4.2 of Lacotte and Pilanci, "Fast Convex Quadratic Optimization Solvers with
Adaptive Sketching-based Preconditioners". Beyond the paper: once m reaches n, A itself is used
and the test is dropped; with ν = 0, m starts at d or more.
"""

import math
from collections.abc import Callable, Iterator

from sketchviz.solvers.methods.conjugate import conjugate_gradients
from sketchviz.solvers.methods.ihs import heavy_ball
from sketchviz.solvers.methods.protocol import Iterate
from sketchviz.solvers.preconditioner import Preconditioner
from sketchviz.solvers.system import State
from sketchviz.solvers.workspace import Workspace
from sketchviz.theory import rates


def doubling(
    start: State,
    work: Workspace,
    inner: Callable[[State, Preconditioner], Iterator[Iterate]],
    guarantee: rates.Guarantee,
    deviation: float,
    overshoot: float = 0.0,
) -> Iterator[Iterate]:
    """Wrap any preconditioned method that meets `guarantee` when ‖C_S − I‖ ≤ √deviation.

    After t steps it may exceed that guarantee by a factor of (1 + overshoot·t)².
    """
    system, w, gradient = start
    current = work.preconditioner or work.redraw(work.options.sketch_size or 1)
    while not current.exact:
        reference = 0.5 * float(gradient @ current.solve(gradient))
        for taken, proposal in enumerate(inner(State(system, w, gradient), current), start=1):
            threshold = reference * rates.progress_threshold(guarantee, deviation, taken)
            threshold *= (1 + overshoot * taken) ** 2
            accepted = proposal.decrement is not None and proposal.decrement <= threshold
            yield proposal._replace(accepted=accepted, threshold=threshold)
            if not accepted:
                break
            w = proposal.w
        else:
            return
        size = 2 * current.size
        del current  # so that two sketches are never held at once
        current = work.redraw(size)
        gradient = system.gradient(w)
    yield from inner(State(system, w, gradient), current)


def adaptive_ihs(start: State, work: Workspace) -> Iterator[Iterate]:
    deviation = work.options.deviation

    def inner(state: State, preconditioner: Preconditioner) -> Iterator[Iterate]:
        return heavy_ball(state, preconditioner, 1.0 if preconditioner.exact else 1 - deviation)

    return doubling(start, work, inner, rates.ihs_guarantee(deviation), deviation)


def adaptive_pcg(start: State, work: Workspace) -> Iterator[Iterate]:
    deviation = work.options.deviation
    return doubling(start, work, conjugate_gradients, rates.pcg_guarantee(deviation), deviation)


def adaptive_polyak_ihs(start: State, work: Workspace) -> Iterator[Iterate]:
    """The step and momentum β of Corollary A.2, whose own bound is too loose to test against.

    Started at rest, the error along each eigenvector of C_S is √βᵗ·(U_t − √β·U_(t−1)) in
    Chebyshev polynomials with |U_t| ≤ t + 1. So δ_t ≤ (1 + (1 + √β)t)²·βᵗ·δ_0, the test used here.
    """
    deviation = work.options.deviation
    momentum = rates.pcg_guarantee(deviation).rate
    step = (1 - deviation) * (1 + momentum)

    def inner(state: State, preconditioner: Preconditioner) -> Iterator[Iterate]:
        if preconditioner.exact:
            return heavy_ball(state, preconditioner, 1.0)
        return heavy_ball(state, preconditioner, step, momentum)

    guarantee = rates.Guarantee(1.0, momentum)
    return doubling(start, work, inner, guarantee, deviation, 1 + math.sqrt(momentum))
