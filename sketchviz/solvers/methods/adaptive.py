"""Double the sketch whenever a step falls short of the rate a good sketch guarantees.

Algorithms 4.1 and 4.2 of Lacotte and Pilanci, "Fast Convex Quadratic Optimization Solvers with
Adaptive Sketching-based Preconditioners". Beyond the paper: once m reaches n, A itself is used
and the test is dropped; with ν = 0, m starts at d or more.
"""

from collections.abc import Callable, Iterator

from sketchviz.solvers.methods.conjugate import conjugate_gradients
from sketchviz.solvers.methods.ihs import heavy_ball
from sketchviz.solvers.methods.protocol import Iterate, Method
from sketchviz.solvers.system import State
from sketchviz.solvers.workspace import Preconditioner, Workspace
from sketchviz.theory import rates


def doubling(
    start: State,
    work: Workspace,
    inner: Callable[[State, Preconditioner], Iterator[Iterate]],
    guarantee: rates.Guarantee,
    deviation: float,
) -> Iterator[Iterate]:
    """Wrap any preconditioned method that meets `guarantee` when ‖C_S − I‖ ≤ √deviation."""
    system, w, gradient = start
    current = work.preconditioner or work.redraw(work.options.sketch_size or 1)
    while not current.exact:
        reference = 0.5 * float(gradient @ current.solve(gradient))
        for taken, proposal in enumerate(inner(State(system, w, gradient), current), start=1):
            threshold = reference * rates.progress_threshold(guarantee, deviation, taken)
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


ADAPTIVE_IHS = Method("Adaptive IHS", adaptive_ihs, "adaptive")
ADAPTIVE_PCG = Method("Adaptive PCG", adaptive_pcg, "adaptive")
