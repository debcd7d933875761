"""The iterative Hessian sketch with a new sketch at every step.

Section 4 of Lacotte and Pilanci, "Faster Least Squares Optimization". The paper has ν = 0; for
ν > 0 the first sketch's degrees of freedom stand in for d. The SRHT takes Haar's step, and
every other sketch the Gaussian one.
"""

from collections.abc import Iterator

from sketchviz.sketches.orthogonal import SRHT, padded_rows
from sketchviz.solvers.methods.protocol import Iterate
from sketchviz.solvers.preconditioner import Preconditioner
from sketchviz.solvers.system import State
from sketchviz.solvers.workspace import Workspace
from sketchviz.theory.refreshed import SPARE_ROWS, exact_moments

_DEFAULT_MOMENTUM = 0.1


def fresh_preconditioner(work: Workspace) -> Preconditioner:
    """A new sketch, as large as the last one had to be."""
    last = work.preconditioner
    if last and last.exact:
        return last
    return work.redraw(last.size if last else work.sketch_size)


def _best_step(work: Workspace, first: Preconditioner) -> float:
    """θ₁/θ₂. θ₂ is infinite for m < d + 4, where the step for d = m − 4 is used."""
    if first.exact:
        return 1.0
    n = work.matrix.shape[0]
    if work.family is SRHT:
        n = padded_rows(n)
    m = max(first.size, SPARE_ROWS)
    d = max(0.0, min(first.degrees_of_freedom, m - SPARE_ROWS))
    return exact_moments(work.family.law, max(n, m), d, m).best_step


def _refreshed(start: State, work: Workspace, momentum: float) -> Iterator[Iterate]:
    system, w, gradient = start
    previous, preconditioner = w, fresh_preconditioner(work)
    step = work.options.step or _best_step(work, preconditioner)
    while True:
        previous, w = w, w - step * preconditioner.solve(gradient) + momentum * (w - previous)
        gradient = system.gradient(w)
        yield Iterate(w, gradient)
        preconditioner = fresh_preconditioner(work)


def refreshed_ihs(start: State, work: Workspace) -> Iterator[Iterate]:
    return _refreshed(start, work, 0.0)


def refreshed_polyak_ihs(start: State, work: Workspace) -> Iterator[Iterate]:
    momentum = work.options.momentum
    return _refreshed(start, work, _DEFAULT_MOMENTUM if momentum is None else momentum)
