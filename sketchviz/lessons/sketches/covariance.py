"""How well m Gaussian samples estimate their covariance Σ."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.sketches.common import FAILURE, repeated
from sketchviz.problems.spectra import singular_values
from sketchviz.theory.embedding_sizes import covariance_bound

SIZES = (16, 32, 64, 128, 256, 512, 1024, 2048)
_TRIALS = 20


@dataclass(frozen=True)
class Settings:
    variables: int = 96
    decay: float = 0.8
    seed: int = 0


@dataclass(frozen=True)
class Result:
    settings: Settings
    dimensions: list[float]  # tr Σ/‖Σ‖, for equal and for decaying variances
    errors: Array  # ‖Σ̃ − Σ‖/‖Σ‖ [trial, size, equal or decaying]
    bounds: Array  # [size, equal or decaying]


def run(settings: Settings) -> Iterator[Progress[Result]]:
    count = settings.variables
    decaying = singular_values("exponential", count, decay=settings.decay)
    spreads = [np.ones(count), decaying / decaying[0]]
    dimensions = [float(spread @ spread) for spread in spreads]
    bounds = np.array([[covariance_bound(k, m, FAILURE) for k in dimensions] for m in SIZES])

    def errors_of(samples: Array) -> list[float]:
        gap = samples.T @ samples / len(samples) - np.eye(count)
        return [np.abs(np.linalg.eigvalsh(s[:, None] * gap * s)).max() for s in spreads]

    def measure(rng: np.random.Generator) -> list[list[float]]:
        samples = rng.standard_normal((SIZES[-1], count))
        return [errors_of(samples[:m]) for m in SIZES]

    for done, errors in repeated(measure, _TRIALS, settings.seed):
        yield Progress(done, Result(settings, dimensions, errors, bounds))
