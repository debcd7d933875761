"""The long-run rate of Polyak-IHS over step size and momentum, computed and measured."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from sketchviz.arrays import Array
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.refreshed.trials import (
    RESOLVED,
    Runs,
    TrialSettings,
    first_spectrum,
    repeat,
    runnable,
)
from sketchviz.theory import fixed_sketch
from sketchviz.theory.laws import Edges
from sketchviz.theory.refreshed import Moments

MAP_MOMENTA = np.linspace(0, 0.975, 40)
FIXED_ITERATIONS, REFRESHED_ITERATIONS = 80, 16
_TRIED = np.array([0.0, 0.15, 0.3, 0.45, 0.6])
_MAP_MULTIPLES = np.linspace(0.05, 2.4, 48)  # of the best step without momentum


@dataclass(frozen=True)
class Landscape:
    """`rates[row of MAP_MOMENTA, column of steps]`, and runs at the best step for each momentum."""

    method: str
    steps: Array
    rates: Array
    momenta: Array
    tried_steps: Array
    predicted: Array
    measured: Array

    @property
    def best(self) -> int:
        return int(self.predicted.argmin())


@dataclass(frozen=True)
class Result:
    settings: TrialSettings
    fixed: Landscape
    refreshed: Landscape
    notes: tuple[str, ...]


def long_run_rate(runs: Runs) -> float:
    """The slope of the logarithm of the mean error, once its first quarter has passed."""
    errors = runs.mean[runs.mean > RESOLVED]
    settled = np.log(errors[errors.size // 4 :])
    if settled.size < 2:
        return np.nan
    return float(np.exp(np.polyfit(np.arange(settled.size), settled, 1)[0]))


def _landscape(
    method: str, rate: Callable[[ArrayLike, ArrayLike], Array], momenta: Array, tried: Array
) -> Landscape:
    steps = tried[0] * _MAP_MULTIPLES
    rates, unmeasured = rate(steps, MAP_MOMENTA[:, None]), np.full(momenta.size, np.nan)
    return Landscape(method, steps, rates, momenta, tried, rate(tried, momenta), unmeasured)


def _fixed(edges: Edges) -> Landscape:
    momenta = np.union1d(_TRIED, [fixed_sketch.best_momentum(edges)])
    tried = np.array([fixed_sketch.best_step(edges, beta) for beta in momenta])
    return _landscape(
        "polyak_ihs", lambda mu, beta: fixed_sketch.momentum_rate(edges, mu, beta), momenta, tried
    )


def _refreshed(moments: Moments) -> Landscape:
    candidates = moments.best_step * np.linspace(0.01, 2, 200)
    tried = candidates[moments.momentum_rate(candidates, _TRIED[:, None]).argmin(axis=1)]
    return _landscape("refreshed_polyak_ihs", moments.momentum_rate, _TRIED, tried)


def _measure(s: TrialSettings, ground: Landscape, iterations: int) -> Iterator[Progress[Landscape]]:
    solvers = [
        {"method": ground.method, "step": step, "momentum": beta}
        for step, beta in zip(ground.tried_steps, ground.momenta, strict=True)
    ]

    def outcome(runs: tuple[Runs, ...]) -> Landscape:
        return replace(ground, measured=np.array([long_run_rate(each) for each in runs]))

    return repeat(s, solvers, iterations, outcome)


def run(settings: TrialSettings) -> Iterator[Progress[Result]]:
    s, notes = runnable(settings, _TRIED.size * REFRESHED_ITERATIONS)
    edges = Edges(*first_spectrum(s, 0)[[0, -1]])
    result = Result(s, _fixed(edges), _refreshed(s.moments), notes)
    yield Progress(0.0, result)
    # The fixed map belongs to one sketch, and with that sketch nothing is left to chance.
    for fraction, fixed in _measure(replace(s, trials=1), result.fixed, FIXED_ITERATIONS):
        result = replace(result, fixed=fixed or result.fixed)
        yield Progress(0.1 * fraction, result if fixed else None)
    for fraction, refreshed in _measure(s, result.refreshed, REFRESHED_ITERATIONS):
        yield Progress(
            0.1 + 0.9 * fraction, replace(result, refreshed=refreshed) if refreshed else None
        )
