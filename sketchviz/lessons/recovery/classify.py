"""Logistic regression on two classes: even and odd handwritten digits, or made-up data."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from sketchviz.arrays import Array
from sketchviz.lessons.common.problem import FOURIER_GAMMA
from sketchviz.problems.digits import digits, fourier_features
from sketchviz.subspace import Program, minimize, smooth_program

TRAINING = 1000
_FACTORS, _DECAY = 200, 0.85  # of the made-up data


@dataclass(frozen=True, eq=False)
class Examples:
    inputs: Array
    labels: Array

    def percent_wrong(self, weights: Array) -> float:
        return float(100 * np.mean(np.sign(self.inputs @ weights) != self.labels))


def split(inputs: Array, labels: Array, training: int, seed: int) -> tuple[Examples, Examples]:
    """For training and for testing."""
    first, rest = np.split(np.random.default_rng([seed, 1]).permutation(len(inputs)), [training])
    return Examples(inputs[first], labels[first]), Examples(inputs[rest], labels[rest])


def _steep(count: int, features: int, seed: int) -> tuple[Array, Array]:
    """Features and labels mix the same hidden factors, whose scales fall fast."""
    rng = np.random.default_rng([seed, 2])
    factors = rng.standard_normal((count, _FACTORS)) * _DECAY ** np.arange(_FACTORS)
    scores = factors @ rng.standard_normal(_FACTORS)
    labels = np.sign(scores + 0.3 * scores.std() * rng.standard_normal(count))
    return factors @ rng.standard_normal((_FACTORS, features)) / np.sqrt(features), labels


@lru_cache(2)
def feature_problem(
    task: str, features: int, lam: float, seed: int
) -> tuple[Program, Array, Examples]:
    """The program, its solution and the test set. Digits go through random Fourier features."""
    if task == "digits":
        pixels, labels = digits()
        inputs = fourier_features(pixels, features, FOURIER_GAMMA, seed)
    else:
        inputs, labels = _steep(2 * TRAINING, features, seed)
    training, test = split(inputs, labels, TRAINING, seed)
    program = smooth_program(training.inputs, training.labels, lam)
    return program, minimize(program), test
