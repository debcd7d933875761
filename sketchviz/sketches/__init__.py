"""Random matrices S that shrink the n rows of A to the m rows of SA."""

import reprlib
from typing import Any

import numpy as np

from sketchviz import checks
from sketchviz.arrays import Array, Seed
from sketchviz.matrices import DenseMatrix, as_matrix
from sketchviz.sketches import hashing, independent, orthogonal, sampling
from sketchviz.sketches.function import SketchFunction, function_family
from sketchviz.sketches.protocol import Family, SketchOptions
from sketchviz.sketches.scores import SCORE_METHODS

SKETCHES: dict[str, Family] = {
    "gaussian": independent.GAUSSIAN,
    "rademacher": independent.RADEMACHER,
    "haar": orthogonal.HAAR,
    "srht": orthogonal.SRHT,
    "countsketch": hashing.COUNTSKETCH,
    "sjlt": hashing.SJLT,
    "uniform": sampling.UNIFORM,
    "leverage": sampling.LEVERAGE,
    "ridge_leverage": sampling.RIDGE_LEVERAGE,
}


def family_of(sketch: str | SketchFunction | Family, argument: str = "sketch") -> Family:
    """The family that a key of `SKETCHES` or a function `my_sketch(m, n, rng)` stands for.

    `argument` is the name that an error gives it.
    """
    if isinstance(sketch, Family):
        return sketch
    if callable(sketch):
        return function_family(sketch)
    if isinstance(sketch, str) and sketch in SKETCHES:
        return SKETCHES[sketch]
    raise ValueError(
        f"{argument} must be one of {', '.join(SKETCHES)}, or a function (m, n, rng) that returns "
        f"S; got {reprlib.repr(sketch)}."
    )


def checked_options(nu: Any, nonzeros: Any, scores: Any) -> SketchOptions:
    return SketchOptions(
        checks.number("nu", nu),
        checks.count("nonzeros", nonzeros),
        checks.choice("scores", scores, SCORE_METHODS),
    )


def apply_sketch(
    kind: str | SketchFunction | Family,
    A: Any,
    m: int,
    rng: Seed = None,
    *,
    nu: float = 0.0,
    nonzeros: int = SketchOptions.nonzeros,
    scores: str = SketchOptions.scores,
) -> Array:
    """Return the dense m×d product SA for one random S with E[SᵀS] = I.

    A is n×d, dense or sparse. `kind` is a key of `SKETCHES`, or a function `my_sketch(m, n, rng)`
    whose S is used as it is. `nonzeros` is the entries a column of an "sjlt", `nu` the
    regularisation of "ridge_leverage", and `scores` whether leverage is "exact" or "fast".
    """
    family = family_of(kind, "kind")
    m = checks.count("m", m)
    options = checked_options(nu, nonzeros, scores)
    matrix = as_matrix("A", A)
    # Sampling can miss a bad entry. The other built-in sketches carry it into the smaller SA.
    if family.samples_rows or callable(kind):
        checks.require_finite("A", matrix.array)
    with np.errstate(invalid="ignore", over="ignore"):
        product = matrix.sketched(family.prepare(matrix, options, checks.generator(rng))(m))
        if not np.isfinite(DenseMatrix(product).transposed_times(np.ones(m))).all():
            checks.require_finite("A", matrix.array)
    return product
