"""method="auto": whichever of CG, sketched PCG and a direct solve proves cheapest.

Nothing is known about the spectrum beforehand, so it is found out in the cheapest order. CG runs
while its own progress says it will finish first. A few rows then give a guess at the effective
dimension, and with it the size of a sketch. That sketch reveals whether to go on, to sketch again
at the right size, or to factor A itself.
"""

from collections.abc import Callable, Generator, Iterator
from dataclasses import replace

from sketchviz.arrays import norm
from sketchviz.solvers.inverses import Diagonal
from sketchviz.solvers.methods.adaptive import doubling
from sketchviz.solvers.methods.conjugate import conjugate_gradients
from sketchviz.solvers.methods.direct import direct
from sketchviz.solvers.methods.protocol import Iterate, Method
from sketchviz.solvers.methods.sketch_and_solve import sketched_start
from sketchviz.solvers.pace import Pace
from sketchviz.solvers.planner import Planner
from sketchviz.solvers.preconditioner import Preconditioner
from sketchviz.solvers.rounded import rounded_pcg
from sketchviz.solvers.system import State
from sketchviz.solvers.workspace import RankDeficientError
from sketchviz.theory import rates


def planned_steps(start: State, planner: Planner) -> Iterator[Iterate]:
    """Carries out the planner's choices for one right-hand side."""
    work = planner.work
    if work.preconditioner is None:
        if budget := planner.cg_budget(start):
            reached = yield from _while_promising(start, planner.goal, Pace(budget))
            if reached is None:
                return
            start = reached
        planner.precondition(solve=not start.w.any())
        if planner.running == "adaptive_pcg":
            # The copy's gradient is good enough to start from, since no claim will rest on it.
            system = replace(start.system, matrix=planner.rounded or work.matrix)
            start = sketched_start(start._replace(system=system), work)._replace(
                system=start.system
            )
    if planner.running == "direct":
        yield from direct(start, work)
    elif planner.running == "adaptive_pcg":
        yield from _sketched(start, planner)
    elif work.minimiser_is_unique:
        yield from conjugate_gradients(start, work.preconditioner)
    else:
        raise RankDeficientError


def _while_promising(
    start: State, goal: Callable[[State], float], pace: Pace
) -> Generator[Iterate, None, State | None]:
    """CG on scaled columns. Returns the point reached if it proves too slow."""
    pace.promising(norm(start.gradient) ** 2, 0.0)
    for step in conjugate_gradients(start, Diagonal(start.system.scales)):
        yield Iterate(step.w, step.gradient)
        reached = State(start.system, step.w, step.gradient)
        if not pace.promising(norm(step.gradient) ** 2, goal(reached)):
            return reached
    return None


def _sketched(start: State, planner: Planner) -> Iterator[Iterate]:
    """A sketch can be worse than its size suggests. Then it is doubled, as an SJLT."""

    def inner(state: State, preconditioner: Preconditioner) -> Iterator[Iterate]:
        if planner.rounded:
            state = yield from rounded_pcg(state, preconditioner, planner.rounded)
            planner.rounded = None
        yield from conjugate_gradients(state, preconditioner)

    deviation = planner.tolerated_deviation()
    guarantee = rates.Guarantee(100.0, rates.pcg_guarantee(deviation).rate)
    for step in doubling(start, planner.work, inner, guarantee, deviation):
        if not step.accepted:
            planner.rounded = None  # makes room for the larger sketch
        yield step


def automatic(planner: Planner) -> Method:
    """The method with a planner that outlasts restarts and right-hand sides."""
    return Method(
        AUTO.label, lambda start, _: planned_steps(start, planner), AUTO.sketching, AUTO.max_iter
    )


AUTO = Method(
    "Automatic", lambda start, work: planned_steps(start, Planner(work)), "adaptive", 10_000
)
