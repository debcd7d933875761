"""Which rows of a two-column matrix are kept, and how well they stand in for all of them."""

import math
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.leverage.data import RowSettings, uneven_basis
from sketchviz.solvers.leverage.rows import keep_probabilities

OVERSAMPLINGS = (0.25, 0.5, 1.0, 2.0, 4.0, 8.0)
ROW_COUNT = 1000
TRIALS = 60
_SLANT = np.array([[1.0, 1.0], [-0.35, 0.35]]) * math.sqrt(ROW_COUNT / 2)


@dataclass(frozen=True)
class Result:
    settings: RowSettings
    points: Array
    scores: Array
    oversamplings: list[float]
    kept: Array  # [oversampling, row], in the first trial
    expected: Array  # rows kept on average
    distortions: dict[str, Array]  # [trial, oversampling], by leverage and uniformly


def _distortions(U: Array, probabilities: Array, draws: Array) -> Array:
    """The least ε with (1 − ε)AᵀA ⪯ BᵀB ⪯ (1 + ε)AᵀA, for each row of `draws`."""
    outer = (U[:, :, None] * U[:, None, :]).reshape(len(U), -1)
    grams = ((draws < probabilities) / probabilities) @ outer
    return np.abs(np.linalg.eigvalsh(grams.reshape(-1, 2, 2)) - 1).max(axis=1)


def run(settings: RowSettings) -> Result:
    U = uneven_basis(ROW_COUNT, 2, settings.tails, settings.seed)
    scores = np.square(U).sum(axis=1)
    oversamplings = sorted({*OVERSAMPLINGS, settings.oversampling})
    by_leverage = np.array([keep_probabilities(scores, k) for k in oversamplings])
    # One draw a row serves every k′, so that raising k′ only ever adds rows.
    draws = trial_rng(settings.seed).random((TRIALS, ROW_COUNT))
    chances = {"leverage": by_leverage, "uniform": by_leverage.mean(axis=1)}
    distortions = {
        name: np.transpose([_distortions(U, p, draws) for p in probabilities])
        for name, probabilities in chances.items()
    }
    kept, expected = draws[0] < by_leverage, by_leverage.sum(axis=1)
    return Result(settings, U @ _SLANT, scores, oversamplings, kept, expected, distortions)
