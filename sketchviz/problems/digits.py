"""The 1797 handwritten digits that ship with scikit-learn (Alpaydin and Kaynak, UCI)."""

import math
from functools import cache

import numpy as np

from sketchviz.arrays import Array
from sketchviz.problems.shipped import shipped_file


@cache
def digits() -> tuple[Array, Array]:
    """Pixels in [0, 1] (1797×64) and labels: +1 for an even digit, −1 for an odd one."""
    table = np.loadtxt(shipped_file("data/digits.csv.gz"), delimiter=",")
    pixels, digit = table[:, :-1], table[:, -1]
    return np.ascontiguousarray(pixels / 16), 1.0 - 2.0 * (digit % 2)


def fourier_features(points: Array, count: int, gamma: float, seed: int) -> Array:
    """Random features whose inner products approximate exp(−gamma·‖a − b‖²)."""
    rng = np.random.default_rng([seed, 2])
    frequencies = math.sqrt(2 * gamma) * rng.standard_normal((points.shape[1], count))
    return math.sqrt(2 / count) * np.cos(points @ frequencies + rng.uniform(0, 2 * np.pi, count))
