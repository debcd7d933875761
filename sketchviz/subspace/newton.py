"""Newton's method with a line search, run until rounding stops it."""

from collections.abc import Callable, Iterator

import numpy as np
from scipy.linalg import cho_solve
from scipy.optimize import brentq

from sketchviz.arrays import EPSILON, Array
from sketchviz.subspace.checks import vector
from sketchviz.subspace.program import Program

MAX_STEPS = 2000
# A step that shrinks the gradient this much shows that the factored Hessian is still good.
REUSE_CONTRACTION = 0.02
STALLED_CONTRACTION = 0.25


def minimize(program: Program, start: Array | None = None) -> Array:
    """Return the minimiser, accurate to rounding level."""
    for count, x in enumerate(newton_steps(program, start)):  # noqa: B007
        if count > MAX_STEPS:
            raise ValueError(f"lam = {program.lam:g} is too small for Newton to settle: raise it")
    return x


def newton_steps(program: Program, start: Array | None = None) -> Iterator[Array]:
    """Yield the start (zero by default), then every iterate. A step costs O(nd·min(n, d)).

    Lacotte and Pilanci, "Adaptive and Oblivious Randomized Subspace Methods for High-Dimensional
    Optimization", subsample the Hessian and fix the step lengths. Here all rows are used and
    the length is searched for, so nothing needs tuning.
    """
    A, loss, lam = program.A, program.loss, program.lam
    n, d = A.shape
    x = np.zeros(d) if start is None else vector("start", start, d)
    yield x
    gram = A @ A.T if d > n else None
    norm_A = float(np.linalg.norm(A))
    last_size = np.inf
    inverse_hessian = None
    while True:
        w = program.predictions(x)
        dual = loss.gradient(w)
        gradient = A.T @ dual + lam * x
        size = float(np.linalg.norm(gradient))
        stalled = size >= STALLED_CONTRACTION * last_size
        if size == 0 or (stalled and size <= _gradient_noise(program, norm_A, x, dual)):
            return
        if inverse_hessian is None or size > REUSE_CONTRACTION * last_size:
            inverse_hessian = _factor_hessian(A, gram, loss.curvature(w), lam)
        direction = -inverse_hessian(gradient)
        x = x + _step_length(program, x, w, direction) * direction
        last_size = size
        yield x


def _gradient_noise(program: Program, norm_A: float, x: Array, dual: Array) -> float:
    """How much of a computed gradient may be rounding error."""
    norm_x = np.linalg.norm(x)
    prediction_scale = norm_A * norm_x + np.linalg.norm(program.offset)
    dual_scale = np.linalg.norm(dual) + program.loss.smoothness * prediction_scale
    return float(8 * EPSILON * (norm_A * dual_scale + program.lam * norm_x))


def _factor_hessian(
    A: Array, gram: Array | None, curvature: Array, lam: float
) -> Callable[[Array], Array]:
    """Return g ↦ (AᵀDA + λI)⁻¹g, through the n×n Woodbury system when AAᵀ is given."""
    root = np.sqrt(curvature)
    if gram is None:
        weighted = root[:, None] * A
        system = weighted.T @ weighted
    else:
        system = root[:, None] * gram * root
    # A shift below the rounding error of the product would let Cholesky fail.
    shift = max(lam, 16 * EPSILON * float(np.trace(system)))
    system.flat[:: len(system) + 1] += shift
    factor = np.linalg.cholesky(system).T  # by NumPy, whose BLAS threads are already awake

    def solve(right_side: Array) -> Array:
        return cho_solve((factor, False), right_side, check_finite=False)

    if gram is None:
        return solve
    return lambda g: (g - A.T @ (root * solve(root * (A @ g)))) / shift


def _step_length(program: Program, x: Array, w: Array, direction: Array) -> float:
    """The best length in [0, 1]. It uses slopes, as differences of F cancel near the optimum."""
    change = program.A @ direction
    along, square = float(x @ direction), float(direction @ direction)

    def slope(length: float) -> float:
        loss_slope = float(program.loss.gradient(w + length * change) @ change)
        return loss_slope + program.lam * (along + length * square)

    if slope(1.0) <= 0 or slope(0.0) >= 0:
        return 1.0
    return float(brentq(slope, 0.0, 1.0, xtol=EPSILON**2, rtol=1e-6, disp=False))
