"""Fit a slope to a few random mixtures of many points. NumPy only, so it never waits for numba."""

from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.lessons.common.embedding import size_ladder

POINTS = 1000
_TRIALS = 200


@dataclass(frozen=True)
class Settings:
    scatter: float = 0.5
    seed: int = 0


@dataclass(frozen=True)
class Result:
    points: Array  # a row (a_i, y_i) for each
    slope: float
    mixtures: Array  # the rows of S·[a, y], rescaled to the size of the points
    sizes: list[int]
    slopes: Array  # [trial, size]; the first trial is the one in `mixtures`


def run(settings: Settings) -> Result:
    rng = np.random.default_rng(settings.seed)
    a = rng.standard_normal(POINTS)
    points = np.column_stack([a, a + settings.scatter * rng.standard_normal(POINTS)])
    sizes = size_ladder(2, 200, 30)
    # With [a, y] = QR and a Gaussian S, SQ is Gaussian too, so the trials need not touch n.
    triangle = np.linalg.qr(points, mode="r")
    mixtures = rng.standard_normal((_TRIALS, sizes[-1], 2)) @ triangle / np.sqrt(POINTS)
    sums = np.cumsum(mixtures * mixtures[:, :, :1], axis=1)[:, np.array(sizes) - 1]
    slope = float(a @ points[:, 1] / (a @ a))
    return Result(points, slope, mixtures[0], sizes, sums[:, :, 1] / sums[:, :, 0])
