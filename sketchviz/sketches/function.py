"""A sketch that the user writes: `my_sketch(m, n, rng)` returns S, m×n, dense or sparse."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse

from sketchviz import checks
from sketchviz.arrays import Array
from sketchviz.sketches.protocol import Family, oblivious

SketchFunction = Callable[[int, int, np.random.Generator], Any]


class ExplicitSketch:
    """S held as a matrix, at whatever scale it was given."""

    def __init__(self, S: Array | sparse.csr_array) -> None:
        self.S, sizes = S, abs(S)
        with np.errstate(over="ignore"):
            squares = float((sizes * sizes).sum())
            # ‖S‖₂² is at most both ‖S‖_F² and ‖S‖₁‖S‖∞.
            self.squared_norm_bound = min(
                squares, float(sizes.sum(axis=0).max() * sizes.sum(axis=1).max())
            )
        self.scale = math.sqrt(squares / S.shape[1])  # about 1 if E[SᵀS] = I
        self.can_be_squared = 1e-100 < self.squared_norm_bound < 1e100  # else H_S may overflow

    @property
    def flaw(self) -> str:
        """What a solver should tell the author of S about its scale, if anything."""
        if not self.can_be_squared:
            return "too small or large to square, so A itself was used"
        if 0.5 < self.scale < 2:
            return ""
        return (
            f"whose columns have length {self.scale:.3g}; step sizes and the adaptive test "
            "assume 1, as in E[SᵀS] = I"
        )

    def apply(self, A: Array | sparse.sparray) -> Array:
        product: Any = self.S @ A
        return product.toarray() if sparse.issparse(product) else product


def function_family(function: SketchFunction) -> Family:
    """Labelled by the function's name. Its cost is unknown, and taken to be that of a dense S."""
    name = getattr(getattr(function, "func", function), "__name__", type(function).__name__)

    def draw(n: int, m: int, rng: np.random.Generator) -> ExplicitSketch:
        call = f"sketch {name}(m={m}, n={n}, rng)"
        try:
            returned = function(m, n, rng)
        except Exception as error:
            raise ValueError(f"{call} raised {type(error).__name__}: {error}") from error
        if returned is None:
            raise TypeError(f"{call} returned None; it must return the m×n matrix S.")
        S = checks.real_matrix(f"{call} returned an S that", returned)
        if S.shape != (m, n):
            raise ValueError(f"{call} must return an S of shape ({m}, {n}); got {S.shape}.")
        checks.require_finite(f"{call} returned an S that", S)
        return ExplicitSketch(S.copy())  # the function may write to its array again

    return Family(
        name,
        oblivious(draw),
        description=f"S is whatever {name}(m, n, rng) returns.",
        flops=lambda n, d, m, nonzeros: 2.0 * m * n * d,
    )
