"""Families of singular values, largest first and at most 1."""

import numpy as np

from sketchviz import checks
from sketchviz.arrays import Array

SPECTRA = {
    "exponential": "Exponential",
    "polynomial": "Polynomial",
    "flat": "Flat",
    "step": "Step",
    "low_rank": "Low rank plus noise",
}
_TAIL = 1e-3


def singular_values(
    spectrum: str, count: int, *, decay: float = 0.95, power: float = 1.0, rank: int = 20
) -> Array:
    """σ_j for j = 1 … count.

    Exponential is decayʲ and polynomial j^(−power). A step is `rank` ones and then 10⁻³. Low
    rank plus noise falls from 1 to ½ over `rank` values, above a bed that spreads around 10⁻³.
    """
    j = np.arange(1.0, count + 1)
    match checks.choice("spectrum", spectrum, SPECTRA):
        case "exponential":
            return decay**j
        case "polynomial":
            return j**-power
        case "step":
            return np.where(j <= rank, 1.0, _TAIL)
        case "low_rank":
            return np.where(j <= rank, 1 - (j - 1) / (2 * rank), _TAIL * (1.5 - j / count))
    return np.ones(count)
