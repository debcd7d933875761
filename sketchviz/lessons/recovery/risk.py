"""The risk of least squares in an oblivious subspace, against the statistical dimension."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.subspace_trials import (
    MatrixSettings,
    Readings,
    Sweep,
    matrix,
    repeat,
    sizes_up_to,
)
from sketchviz.subspace import draw_subspace, least_squares_estimate, worst_case_risk
from sketchviz.theory import recovery as theory

NOISE_DRAWS = 50


@dataclass(frozen=True)
class Settings(MatrixSettings):
    sigma: float = 0.3


def measure(settings: Settings) -> Iterator[Progress[Sweep]]:
    s = settings
    A, values, _ = matrix(s)
    sizes = sizes_up_to(min(s.n, s.d, 256) * 3 // 4, smallest=4)

    def trial(rng: np.random.Generator) -> Iterator[Readings]:
        whole = draw_subspace("oblivious", A, sizes[-1], rng)
        for m in sizes:
            subspace = whole.leading(m)
            exact = worst_case_risk(A, subspace, s.sigma)
            signal = (A @ exact.hardest)[:, None]
            noise = s.sigma / np.sqrt(s.n) * rng.standard_normal((s.n, NOISE_DRAWS))
            misses = A @ least_squares_estimate(subspace, signal + noise) - signal
            yield {
                "risk": float(np.sum(misses**2)) / NOISE_DRAWS,
                "bias": exact.squared_bias,
                "variance": exact.variance,
                "floor": theory.minimax_floor(values, s.sigma, s.n, exact.squared_bias),
            }

    facts = {
        "dimension": theory.statistical_dimension(values, s.sigma, s.n),
        "rate": theory.minimax_rate(values, s.sigma, s.n),
    }
    yield from repeat(trial, Sweep(sizes, facts=facts), s.trials, s.seed)
