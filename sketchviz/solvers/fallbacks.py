"""A plan for solving, and the ordered list of what to try when one fails."""

from typing import NamedTuple

import numpy as np

from sketchviz.solvers.inverses import Diagonal
from sketchviz.solvers.preconditioner import Preconditioner
from sketchviz.solvers.prepare import Prepared
from sketchviz.solvers.workspace import Workspace

_MOST_PRIMAL_COLUMNS = 4096  # a d×d factor of 134 MB


class Plan(NamedTuple):
    method: str  # "auto", or a key of METHODS
    work: Workspace  # of the problem as it stands, or of its dual
    from_zero: bool = False  # x0 is ignored, as only this start leads to the shortest solution


class Failure(NamedTuple):
    """`plan` stalled, or found that A lacks rank."""

    problem: Prepared
    first: Plan  # the one that the caller asked for
    plan: Plan
    running: str  # the method that it came to, which differs from its own under "auto"
    lacks_rank: bool


def cg_if_rank_is_lacking(failure: Failure) -> Plan | None:
    """Where no factor was needed to find that out, none is needed for the shortest solution."""
    found = failure.plan.work.preconditioner
    factored = found is not None and not found.only_scales
    return _cg_from_zero(failure) if failure.lacks_rank and not factored else None


def direct_solve(failure: Failure) -> Plan | None:
    """A method that the caller named is replaced only for lack of rank."""
    first, plan = failure.first, failure.plan
    ours_to_change = first.method == "auto" or plan.from_zero
    if failure.lacks_rank or (ours_to_change and plan.method != "direct" and first.work.can_factor):
        return Plan("direct", first.work)
    return None


def direct_solve_without_the_dual(failure: Failure) -> Plan | None:
    """The dual adds up A's columns, so one of enormous size drowns the others there."""
    fits = failure.problem.A.shape[1] <= _MOST_PRIMAL_COLUMNS
    if failure.plan.work.dual and failure.running == "direct" and fits:
        return Plan("direct", _primal(failure))
    return None


def cg_without_the_dual(failure: Failure) -> Plan | None:
    if failure.plan.work.dual and failure.running != "direct" and failure.first.method == "auto":
        return _cg_from_zero(failure)
    return None


FALLBACKS = (
    cg_if_rank_is_lacking,
    direct_solve,
    direct_solve_without_the_dual,
    cg_without_the_dual,
)


def next_plan(failure: Failure) -> Plan | None:
    """From the first fallback that applies."""
    return next(filter(None, (fallback(failure) for fallback in FALLBACKS)), None)


def _cg_from_zero(failure: Failure) -> Plan:
    """From zero, plain CG on the problem as it stands never leaves the row space of A."""
    old = failure.plan.work
    if not old.dual:
        return Plan("cg", old, from_zero=True)
    work = _primal(failure)
    work.certified, longest = True, work.scales.max()
    if old.preconditioner:  # AᵀA has the same non-zero eigenvalues as AAᵀ
        overestimate = old.preconditioner.overestimate * (longest / old.scales.min()) ** 2
        level = Diagonal(np.full(work.scales.size, longest))
        work.preconditioner = Preconditioner(level, 0, overestimate, work.scales, lacks_rank=True)
    return Plan("cg", work, from_zero=True)


def _primal(failure: Failure) -> Workspace:
    dual = failure.plan.work
    work = failure.problem.workspace(dual.nu, dual.options, dual=False)
    work.notes = dual.notes
    return work
