"""Newton, SGD and SVRG behind one call, for the full problem or a restricted one.

Lacotte and Pilanci, "Adaptive and Oblivious Randomized Subspace Methods for High-Dimensional
Optimization" (§VII), use mini-batches and the best step size of a grid. Here a stochastic step
reads one row, and its size follows from the largest row, so neither side of a race is tuned.
"""

from collections.abc import Callable, Iterator

import numpy as np
from scipy import optimize

from sketchviz.arrays import Array, Seed
from sketchviz.checks import choice
from sketchviz.subspace.newton import newton_steps
from sketchviz.subspace.program import Program

OPTIMIZERS = ("newton", "sgd", "svrg")
# Step sizes, as shares of 1/L for the least smooth row. SGD's noise floor grows with its step.
STEP_SHARES = {"sgd": 0.1, "svrg": 0.5}


def optimizer_steps(method: str, program: Program, rng: Seed = None) -> Iterator[Array]:
    """Yield zero, then a new array for each Newton step or each pass over the rows.

    Newton ends at rounding level; SGD and SVRG go on until the caller stops. Compiling happens
    before the first item, so start a clock after taking it.
    """
    choice("method", method, OPTIMIZERS)
    if method == "newton":
        return newton_steps(program)
    return _stochastic_steps(method, program, np.random.default_rng(rng))


def lbfgs(program: Program, stop: Callable[[Array], bool]) -> None:
    """SciPy's L-BFGS from zero, the usual solver of a full problem. `stop` sees every iterate."""

    def value_and_gradient(x: Array) -> tuple[float, Array]:
        w, loss, lam = program.predictions(x), program.loss, program.lam
        return loss.value(w) + lam * float(x @ x) / 2, loss.gradient(w) @ program.A + lam * x

    def callback(x: Array) -> None:
        if stop(x):
            raise StopIteration

    start, options = np.zeros(program.A.shape[1]), {"ftol": 0, "gtol": 0}
    optimize.minimize(
        value_and_gradient, start, method="L-BFGS-B", jac=True, callback=callback, options=options
    )


def _stochastic_steps(method: str, program: Program, rng: np.random.Generator) -> Iterator[Array]:
    # Imported here so that importing the package does not load numba.
    from sketchviz.kernels.stochastic import LOSS_CODES, stochastic_pass

    A, loss, lam = np.ascontiguousarray(program.A), program.loss, program.lam
    n, d = A.shape
    data = (A, np.zeros(n) + program.offset, loss.labels, LOSS_CODES[loss.name], lam)
    x, anchor_slopes, anchor_gradient = np.zeros(d), np.zeros(n), np.zeros(d)
    no_rows = np.empty(0, dtype=np.intp)
    stochastic_pass(*data, 0.0, no_rows, anchor_slopes, anchor_gradient, x)
    yield x.copy()

    row_smoothness = loss.peak_curvature * float(np.einsum("ij,ij->i", A, A).max()) + lam
    step = STEP_SHARES[method] / row_smoothness
    while True:
        if method == "svrg":
            dual = loss.gradient(program.predictions(x))
            anchor_slopes, anchor_gradient = n * dual, A.T @ dual
        stochastic_pass(*data, step, rng.permutation(n), anchor_slopes, anchor_gradient, x)
        yield x.copy()
