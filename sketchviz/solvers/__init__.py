"""Solvers for ridge regression and least squares. Start reading at `driver.Run`."""

from typing import Any

from sketchviz.arrays import Seed
from sketchviz.sketches.function import SketchFunction
from sketchviz.solvers.driver import Run
from sketchviz.solvers.result import Result


def solve(
    A: Any,
    y: Any,
    nu: float = 0.0,
    *,
    method: str = "auto",
    sketch: str | SketchFunction | None = None,
    sketch_size: int | None = None,
    tol: float = 1e-12,
    max_iter: int | None = None,
    x0: Any = None,
    rng: Seed = None,
    **options: Any,
) -> Result:
    """Minimise ½‖Ax − y‖² + ½ν²‖x‖². If the minimiser is not unique, return the shortest.

    The error is δ(x) = ½‖x − x*‖²_H with H = AᵀA + ν²I. No argument is changed.

    Args:
        A: n×d, tall or wide: an array, nested lists, a data frame, a SciPy sparse matrix or a
            `LinearOperator`.
        y: n values, or n×k for k right-hand sides. pandas rows are paired with A's by label.
        nu: The regularisation ν ≥ 0. scikit-learn's `alpha` is ν².
        method: "auto", or a key of `sketchviz.solvers.methods.METHODS`.
        sketch: A key of `sketchviz.sketches.SKETCHES`, or a function `my_sketch(m, n, rng)` that
            returns an m×n S. By default "auto" draws a CountSketch, and other methods an "sjlt".
        sketch_size: The rows m of the sketch, or the first m of an adaptive method.
        tol: The bound on δ(x)/δ(0) to reach, whatever `x0` is. 0 runs to rounding level.
        max_iter: The most accepted steps, for each right-hand side.
        x0: The starting point. Without one, fixed-sketch methods start from sketch-and-solve.
        rng: A seed or a NumPy generator.
        **options: `step` and `momentum` of the IHS family, or the `aspect` d/m they are derived
            from; the `deviation` ρ of the adaptive test; the `directions` that FCG keeps; the
            `nonzeros` a column of an SJLT; "exact" or "fast" leverage `scores`.
    """
    options |= {"sketch": sketch, "sketch_size": sketch_size, "tol": tol, "max_iter": max_iter}
    return Run(A, y, nu, method=method, x0=x0, rng=rng, **options).finish()
