"""Estimates of x* from the problem restricted to a subspace.

Algorithms 1 and 2 of Lacotte and Pilanci, "Adaptive and Oblivious Randomized Subspace Methods
for High-Dimensional Optimization".
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from sketchviz.arrays import Array, norm
from sketchviz.subspace.bases import Subspace
from sketchviz.subspace.checks import vector
from sketchviz.subspace.newton import minimize
from sketchviz.subspace.program import Program

# Algorithm 2 has diverged once an iterate is this many times longer than x* can be.
DIVERGED_LENGTH = 1e6


@dataclass(frozen=True, eq=False)
class Estimates:
    """The small solution α (m,), and Qα and −Aᵀ∇f(AQα)/λ, both (d,)."""

    coefficients: Array
    zero_order: Array
    first_order: Array


def restrict(program: Program, subspace: Subspace) -> Program:
    """The small problem, min f(AQα) + ½λ‖α‖² over α (m,)."""
    subspace.require_fit(program.A)
    return replace(program, A=subspace.image)


def lift(program: Program, subspace: Subspace, coefficients: Array) -> Estimates:
    """Both estimates from any α, such as an optimizer's iterate on the small problem."""
    coefficients = vector("coefficients", coefficients, subspace.size)
    predictions = restrict(program, subspace).predictions(coefficients)
    return Estimates(coefficients, subspace.basis @ coefficients, program.dual_map(predictions))


def recover(program: Program, subspace: Subspace, start: Array | None = None) -> Estimates:
    """Algorithm 1: solve the small problem to rounding level, from α = `start`, and lift it."""
    return lift(program, subspace, minimize(restrict(program, subspace), start))


def recover_nested(
    program: Program, subspace: Subspace, sizes: Iterable[int]
) -> Iterator[Estimates]:
    """Run Algorithm 1 in `subspace.leading(m)` for each m, warm-started from the size before.

    One draw thus serves a whole sweep. Each size has its proper law, but sizes are correlated.
    """
    last = np.empty(0)
    for m in sizes:
        part = subspace.leading(m)
        start = np.zeros(m)
        # Unwhitened columns are rescaled with m and overlap, so an old α is no help there.
        if subspace.whitened:
            start[: len(last)] = last[:m]
        estimates = recover(program, part, start)
        last = estimates.coefficients
        yield estimates


def refinement_steps(program: Program, subspace: Subspace) -> Iterator[Estimates]:
    """Algorithm 2: yield each round's point before and after its gradient step, from one subspace.

    The first round is Algorithm 1. The sequence ends only if it diverges, which it can when
    λ < 2μZ². Each round solves for β = α + Qᵀx in place of the paper's α, which turns (47) into
    the small problem plus an offset.
    """
    subspace.require_fit(program.A, whitened=True)
    small, Q = restrict(program, subspace), subspace.basis
    found = recover(program, subspace)
    # x* lies in the ball that has a round's two points as its diameter.
    longest = DIVERGED_LENGTH * (norm(found.zero_order) + norm(found.first_order))
    yield found
    while norm(found.first_order) <= longest:
        outside = found.first_order - Q @ (found.first_order @ Q)
        shifted = replace(small, offset=program.predictions(outside))
        beta = minimize(shifted, found.coefficients)
        found = Estimates(beta, outside + Q @ beta, program.dual_map(shifted.predictions(beta)))
        yield found


def relative_error(estimate: Array, solution: Array) -> float:
    """‖estimate − x*‖/‖x*‖."""
    length = float(np.linalg.norm(solution))
    if length == 0:
        raise ValueError("solution is zero, so an error relative to it is undefined")
    return float(np.linalg.norm(estimate - solution)) / length
