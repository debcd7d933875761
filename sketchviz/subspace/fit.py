"""The public entry to the subspace methods."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from sketchviz import checks
from sketchviz.arrays import EPSILON, Array, Seed, norm
from sketchviz.matrices import Matrix, checked_problem
from sketchviz.sketches import SKETCHES, apply_sketch, family_of
from sketchviz.sketches.function import SketchFunction
from sketchviz.sketches.protocol import Family
from sketchviz.subspace.bases import span
from sketchviz.subspace.certify import Certified, certified_dual, certified_rounds
from sketchviz.subspace.checks import require_signs
from sketchviz.subspace.losses import SMOOTH_LOSSES
from sketchviz.subspace.nonsmooth import NonsmoothProgram
from sketchviz.subspace.nonsmooth_losses import NONSMOOTH_LOSSES
from sketchviz.subspace.program import Program

_LARGEST = 1e60  # of ‖A‖, ‖y‖ and 1/lam, so that products of them cannot overflow


@dataclass(frozen=True, eq=False, repr=False)
class SubspaceFit:
    x: Array  # the first-order estimate, or the dual one for a loss with corners
    zero_order: Array  # the best point inside the subspace
    error_bound: float  # on ‖x − x*‖
    message: str

    def __repr__(self) -> str:
        values = np.array2string(self.x, precision=4, threshold=6, max_line_width=200)
        return (
            f"SubspaceFit: {self.message}\n  x            {values}, shape {self.x.shape}\n"
            f"  error_bound  {self.error_bound:.2g}, beside ‖x‖ = {norm(self.x):.4g}"
        )


def solve_in_subspace(
    A: Any,
    y: Any,
    lam: float,
    m: int,
    *,
    loss: str = "squared",
    adaptive: bool = True,
    sketch: str | SketchFunction = "gaussian",
    power: int = 0,
    rounds: int = 1,
    rng: Seed = None,
) -> SubspaceFit:
    """Minimise (1/n) Σ loss(aᵢᵀx, yᵢ) + ½·lam·‖x‖² along m random directions, then map back.

    A is n×d: dense, sparse or a LinearOperator. `loss` is "squared", "logistic", "relu", "l1",
    "hinge", or "linf", which takes the largest residual in place of the mean. Logistic and hinge
    labels are ±1. `adaptive` directions are the rows of SA for a `sketch` S, multiplied `power`
    times by AᵀA; otherwise they are the rows of S. A smooth loss can be refined for more `rounds`.
    """
    checks.choice("loss", loss, [*SMOOTH_LOSSES, *NONSMOOTH_LOSSES])
    if not callable(sketch):
        checks.choice("sketch", sketch, [k for k in SKETCHES if not SKETCHES[k].reads_data])
    lam, m = checks.number("lam", lam, positive=True), checks.count("m", m)
    power, rounds = checks.count("power", power, 0), checks.count("rounds", rounds)
    adaptive = checks.flag("adaptive", adaptive)
    if power and not adaptive:
        raise ValueError("power must be 0 if adaptive is False: such directions never look at A.")
    if rounds > 1 and loss in NONSMOOTH_LOSSES:
        raise ValueError(f"rounds must be 1 for the {loss} loss, which has no gradient to repeat.")
    rng = checks.generator(rng)
    matrix, y, notes = checked_problem(A, y)
    (A, size), (n, d) = _array_and_norm(matrix), matrix.shape
    y = _one_target(y, loss)
    if max(size, np.abs(y).max(), 1 / lam) > _LARGEST:
        raise ValueError(f"A, y and 1/lam must stay below {_LARGEST:g} in size; rescale them.")

    size *= matrix.precision / EPSILON  # it serves only to allow for rounding
    used = min(m, d, n if adaptive else d)
    subspace = span(_directions(A, used, adaptive, family_of(sketch), rng).T, A, power)
    if loss in SMOOTH_LOSSES:
        found = certified_rounds(Program(A, SMOOTH_LOSSES[loss](y), lam), subspace, size, rounds)
    else:
        # These losses are sums over the rows, so lam carries the mean's factor n.
        weight = lam if loss == "linf" else n * lam
        program = NonsmoothProgram(A, NONSMOOTH_LOSSES[loss](y), weight)
        found = certified_dual(program, subspace, size)
    whole = used == (min(n, d) if adaptive else d)
    if used < m:
        notes.append(f"m was cut to {used}, which is all the directions there are.")
    message = " ".join([_message(found, adaptive, whole), *notes])
    return SubspaceFit(found.x, found.zero_order, found.bound, message)


def _array_and_norm(matrix: Matrix) -> tuple[Any, float]:
    """A in float64 for use with `@`, and its Frobenius norm, for an operator a generous guess."""
    with np.errstate(over="ignore", invalid="ignore"):
        if not matrix.has_rows:
            return matrix.array, 3 * math.sqrt(matrix.survey(np.zeros(matrix.shape[0]))[1].sum())
        A = matrix.array.astype(np.float64, copy=False)
        size = float(np.linalg.norm(A if matrix.dense else A.data))
    if not math.isfinite(size):
        checks.require_finite("A", A)
    return A, size


def _one_target(y: Array, loss: str) -> Array:
    if y.size > len(y):
        raise ValueError(f"y must be one target, not {y.shape[1]}; fit them one at a time.")
    if loss in ("logistic", "hinge"):
        require_signs(y, loss, "y")
    return y.ravel()


def _directions(A: Any, m: int, adaptive: bool, sketch: Family, rng: np.random.Generator) -> Array:
    """One a row: SA if adaptive, and S if not."""
    if adaptive and not checks.is_operator(A):
        return apply_sketch(sketch, A, m, rng)
    S = apply_sketch(sketch, sparse.eye_array(A.shape[0 if adaptive else 1]), m, rng)
    return A.rmatmat(S.T).T if adaptive else S


def _message(found: Certified, adaptive: bool, whole: bool) -> str:
    words = f"x is within {found.bound:.1e} of the exact solution"
    least_length = norm(found.x) - found.bound  # of x*
    if found.bound < least_length:
        words += f", a relative error of at most {found.bound / least_length:.1e}."
    elif norm(found.x) > 0:
        advice = "lam" if whole else "m or lam" if adaptive else "m, or use adaptive=True"
        words += f", which is too loose to trust it. Raise {advice}."
    else:
        words += "."
    if found.diverged:
        words += " Further rounds made it worse, so x is from the best one."
    return words
