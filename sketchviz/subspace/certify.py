"""Estimates with a bound on ‖x − x*‖ that holds for every subspace, as it rests on duality alone.

For any point w and feasible slopes y, with x = −Aᵀy/λ, strong convexity gives
‖w − x*‖² + ‖x − x*‖² ≤ 2·gap/λ. If y = ∇f(Aw), the right side is ‖w − x‖², so x* lies in the ball
that has w and x as its diameter. `size` is ‖A‖_F, by which rounding is allowed for.
"""

import math
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from sketchviz.arrays import EPSILON, Array, norm
from sketchviz.subspace.bases import Subspace
from sketchviz.subspace.estimators import Estimates, refinement_steps
from sketchviz.subspace.nonsmooth import NonsmoothProgram, solve_dual
from sketchviz.subspace.program import Program

_ROUNDING = 8 * EPSILON


class Certified(NamedTuple):
    x: Array
    zero_order: Array
    bound: float
    diverged: bool = False


class _Ball(NamedTuple):
    centre: Array
    radius: float

    def farthest_from(self, x: Array) -> float:
        return norm(x - self.centre) + self.radius


def certified_rounds(program: Program, subspace: Subspace, size: float, rounds: int) -> Certified:
    """The best of `rounds` rounds. One more is run, as its ball is far smaller than the last."""
    steps = refinement_steps(program, subspace)
    last = next(steps)
    ball = _ball(program, subspace, size, last)
    best = Certified(last.first_order, last.zero_order, ball.farthest_from(last.first_order))
    first_radius = ball.radius
    for following in islice(steps, rounds):
        x, closer = last.first_order, _ball(program, subspace, size, following)
        bound = min(ball.farthest_from(x), closer.farthest_from(x))
        if bound < best.bound:
            best = best._replace(x=x, bound=bound)
        last, ball = following, closer
    return best._replace(diverged=rounds > 1 and ball.radius > 2 * first_radius)


def _ball(program: Program, subspace: Subspace, size: float, found: Estimates) -> _Ball:
    w, x, loss, lam = found.zero_order, found.first_order, program.loss, program.lam
    # The slopes of the round differ from these by at most μ times what w predicts from outside.
    outside = size * norm(w - subspace.basis @ found.coefficients)
    slopes = norm(loss.gradient(subspace.image @ found.coefficients)) + loss.smoothness * outside
    # An error e in the predictions moves x* by at most e·√(μ/λ).
    predictions = (size * norm(w) + norm(loss.labels)) * math.sqrt(loss.smoothness / lam)
    rounding = _ROUNDING * (size * slopes / lam + predictions + norm(x))
    return _Ball((w + x) / 2, norm(w - x) / 2 + rounding)


def certified_dual(program: NonsmoothProgram, subspace: Subspace, size: float) -> Certified:
    """The plain dual's estimate, bounded by its gap in the full problem."""
    small = solve_dual(replace(program, A=subspace.image))
    w, x, loss = subspace.basis @ small.x, program.dual_map(small.dual), program.loss
    lower = program.dual_value(small.dual)
    bounds = []
    for point, share in ((w, 2.0), (x, 1.0)):
        value = program.value(point)
        rounding = loss.lipschitz * (size * (norm(point) + norm(x)) + norm(loss.labels)) + value
        bounds.append(share * (max(value - lower, 0.0) + _ROUNDING * rounding) / program.lam)
    mapping = _ROUNDING * size * norm(small.dual) / program.lam
    return Certified(x, w, math.sqrt(min(bounds)) + 2 * mapping)
