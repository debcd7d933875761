"""method="auto": whichever of CG, sketched PCG and a direct solve proves cheapest.

Nothing is known about the spectrum beforehand, so it is found out in the cheapest order. CG runs
while its own progress says it will finish first. Then one sketch is drawn, at a size whose
factorisation costs a few passes over A. That sketch reveals the effective dimension, and with it
whether to go on, to sketch again at the right size, or to factor A itself. Where it pays,
the iterations read a 16-bit copy of A.
"""

import math
from collections.abc import Generator, Iterator

import numpy as np

from sketchviz.arrays import norm
from sketchviz.matrices import DenseMatrix
from sketchviz.sketches.hashing import dealt_countsketch
from sketchviz.sketches.protocol import random_signs
from sketchviz.solvers.factor import suits_single_precision
from sketchviz.solvers.methods.adaptive import doubling
from sketchviz.solvers.methods.conjugate import conjugate_gradients
from sketchviz.solvers.methods.direct import direct
from sketchviz.solvers.methods.protocol import Iterate, Method
from sketchviz.solvers.methods.sketch_and_solve import sketched_start
from sketchviz.solvers.planning import CostModel
from sketchviz.solvers.rounded import rounded_pcg, suits_rounding
from sketchviz.solvers.system import State
from sketchviz.solvers.workspace import Preconditioner, Workspace
from sketchviz.theory import rates

_SMALL_ENTRIES = 1 << 17  # below this, the interpreter's overhead outweighs any saving
_FINEST_REDUCTION = 1e-28
_GUESSED_SHARE = 1 / 8  # d_e/d, before anything is known
_WORTH_TRYING = 0.8  # of the direct method's cost
_WORTH_PROBING = 30  # passes


def _steps(start: State, work: Workspace) -> Iterator[Iterate]:
    if work.preconditioner is None:
        start = yield from _plan(start, work)
    preconditioner = work.preconditioner
    if preconditioner is None:
        return
    if preconditioner.exact:
        work.running = "direct"
        yield from direct(start, work)
        return
    # A sketch can be worse than its size suggests. Then it is doubled, as an SJLT.
    work.running, deviation = "adaptive_pcg", _tolerated_deviation(work, preconditioner)
    del preconditioner
    guarantee = rates.Guarantee(100.0, rates.pcg_guarantee(deviation).rate)
    yield from doubling(start, work, rounded_pcg, guarantee, deviation)


def _plan(start: State, work: Workspace) -> Generator[Iterate, None, State]:
    """Leaves a preconditioner in the workspace, unless CG is to finish alone."""
    options, d = work.options, work.matrix.shape[1]
    if options.sketch or options.sketch_size:
        work.fixed()
        return start
    if work.matrix.entries < _SMALL_ENTRIES and d < 300:
        work.exact()
        return start

    reduction = min(max(options.tol, _FINEST_REDUCTION), 0.1)
    single = isinstance(work.matrix, DenseMatrix) and suits_single_precision(
        norm(work.row_norms) ** 2, work.nu
    )
    model = CostModel(
        work.matrix, reduction, single, single and suits_rounding(work.row_norms, d, work.nu)
    )
    cost, m = model.best_sketch(d * _GUESSED_SHARE if work.nu > 0 else d)
    budget = min(cost, model.direct) if work.can_factor else math.inf
    # With ν = 0, certifying CG's answer would take the very factorisation that CG avoids.
    if budget == math.inf or (work.nu > 0 and (budget > _WORTH_PROBING or _looks_flat(start))):
        work.running = "cg"
        start, finished = yield from _while_promising(start, reduction, budget)
        if finished:
            return start

    while cost < _WORTH_TRYING * model.direct:
        sketch = dealt_countsketch(work.row_norms, m, work.rng)
        preconditioner = work.adopt(sketch, m, solve=not start.w.any(), single=single)
        if preconditioner is None:  # it lost rank
            work.fixed()
            return start
        seen = _seen_dimension(work, preconditioner)
        # A sketch sees A as if ν² were larger by 1/(1 − seen/m); this undoes it for σ_j ∝ 1/j.
        dimension = min(d, seen / math.sqrt(max(1 - seen / m, 1e-4)))
        remaining, (cost, larger) = model.iterations(m, seen), model.best_sketch(dimension)
        if remaining <= min(cost, model.direct):
            if model.rounding_pays(m, seen):
                from sketchviz.kernels.rounded import rounded

                preconditioner.rounded = rounded(work.matrix.array)
            return sketched_start(start, work)
        if larger <= m:
            break
        m, preconditioner = larger, None
    work.exact()
    return start


def _looks_flat(start: State) -> bool:
    """‖b‖/‖y‖ is a lower bound on σ₁. Far above the typical σ, it betrays a steep spectrum."""
    system = start.system
    return norm(system.b) * math.sqrt(system.b.size) < 1.5 * system.y_norm * norm(system.units)


def _while_promising(
    start: State, reduction: float, budget: float
) -> Generator[Iterate, None, tuple[State, bool]]:
    """CG, for as long as its recent rate would finish within `budget` more passes."""
    system, w, gradient = start
    sizes = [norm(gradient) ** 2]
    for step in conjugate_gradients(start, None):
        yield step
        w, gradient = step.w, step.gradient
        sizes.append(norm(gradient) ** 2)
        # The stopping rule needs ‖∇f‖²/(2ν²) to fall below this share of the decrease in f.
        goal = 2 * system.nu**2 * reduction * abs(system.objective(w, gradient))
        span = len(sizes) // 2
        rate = (sizes[-1] / sizes[-1 - span]) ** (1 / span)
        too_slow = rate >= 1 or sizes[-1] * rate**budget > goal
        if len(sizes) > 2 and budget < math.inf and (too_slow or len(sizes) > 2 * budget):
            return State(system, w, gradient), False
    return State(system, w, gradient), True


def _seen_dimension(work: Workspace, preconditioner: Preconditioner) -> float:
    """The sketch's degrees of freedom d − ν²·tr(H_S⁻¹), from two random probes."""
    d = work.matrix.shape[1]
    if work.nu == 0:
        return d
    if preconditioner.seen_dimension is None:
        trace = np.mean([z @ preconditioner.solve(z) for z in random_signs(work.rng, (2, d))])
        preconditioner.seen_dimension = d - work.nu**2 * float(trace)
    return preconditioner.seen_dimension


def _tolerated_deviation(work: Workspace, preconditioner: Preconditioner) -> float:
    """The deviation at which PCG would take about twice the iterations expected of this sketch."""
    seen = _seen_dimension(work, preconditioner)
    rate = math.sqrt(min(max(seen / preconditioner.size, 0.1), 0.7))
    return 4 * rate / (1 + rate) ** 2


AUTO = Method("Automatic", _steps, "adaptive", max_iter=10_000)
