"""The rows that a target distortion takes, measured and as the theorems ask."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.lessons.common.embedding import size_ladder
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.sketches.common import FAILURE, Regularised, distortion, repeated
from sketchviz.theory.embedding_sizes import gaussian_size, srht_size

KINDS = ("gaussian", "srht")
TARGETS = (0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)
_TRIALS = 40


@dataclass(frozen=True)
class Settings(Regularised):
    rows: str = "even"


@dataclass(frozen=True)
class Result:
    settings: Settings
    dimension: float
    measured: Array  # [kind, target]; NaN where n rows were not enough
    proven: Array


def size_needed(sizes: list[int], distortions: Array, target: float) -> float:
    """Where `distortions` last fall through `target`, read off logarithmic axes."""
    above = np.flatnonzero(distortions > target)
    if not above.size:
        return sizes[0]
    k = above[-1]
    if k == len(sizes) - 1:
        return math.nan
    share = math.log(distortions[k] / target) / math.log(distortions[k] / distortions[k + 1])
    return sizes[k] * (sizes[k + 1] / sizes[k]) ** share


def run(settings: Settings) -> Iterator[Progress[Result]]:
    s = settings
    problem, sizes = s.problem(s.rows), size_ladder(1, s.n - 1, 20)
    d_e = problem.effective_dimension
    proven = np.array(
        [
            [gaussian_size(target, d_e, FAILURE) for target in TARGETS],
            [srht_size(target, d_e, s.n, FAILURE) for target in TARGETS],
        ]
    )

    def measure(rng: np.random.Generator) -> list[list[float]]:
        return [[distortion(kind, problem, m, rng) for m in sizes] for kind in KINDS]

    for done, distortions in repeated(measure, _TRIALS, s.seed):
        curves = np.quantile(distortions, 1 - FAILURE, axis=0)
        measured = [[size_needed(sizes, curve, target) for target in TARGETS] for curve in curves]
        yield Progress(done, Result(s, d_e, np.array(measured), proven))
