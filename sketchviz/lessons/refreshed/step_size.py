"""IHS over a range of step sizes, with refreshed sketches and with a fixed one."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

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

# Multiples of the best step. That comes first, since the chart opens on it.
_REFRESHED_MULTIPLES = np.array([1.0, 0.25, 0.5, 0.75, 1.25, 1.5, 1.75, 2.1])
_FIXED_MULTIPLES = np.array([1.0, 0.4, 0.55, 0.7, 0.8, 0.9, 1.1, 1.2])


@dataclass(frozen=True)
class Settings(TrialSettings):
    iterations: int = 10


@dataclass(frozen=True)
class Result:
    """`runs[k]` took `steps[k]`, ascending; `steps[best]` is the one that theory prescribes."""

    settings: Settings
    steps: Array
    best: int
    runs: tuple[Runs, ...]
    notes: tuple[str, ...]
    from_spectra: Array | None = None  # Γ_t on the fixed sketches drawn, one row a step size


def one_step_rate(runs: Runs) -> float:
    """The mean of δ_(t+1)/δ_t. With refreshed sketches each such ratio is an independent draw."""
    before, after = runs.errors[:, :-1], runs.errors[:, 1:]
    taken = (before > RESOLVED) & (after != before)
    return float(np.mean(after[taken] / before[taken])) if taken.any() else np.nan


def _sweep(
    s: Settings, method: str, steps: Array, notes: tuple[str, ...]
) -> Iterator[Progress[Result]]:
    order = np.argsort(steps)

    def outcome(runs: tuple[Runs, ...]) -> Result:
        return Result(s, steps[order], int(order.argmin()), tuple(runs[k] for k in order), notes)

    return repeat(s, [{"method": method, "step": step} for step in steps], s.iterations, outcome)


def run_refreshed(settings: Settings) -> Iterator[Progress[Result]]:
    s, notes = runnable(settings, _REFRESHED_MULTIPLES.size * settings.iterations)
    return _sweep(s, "refreshed_ihs", s.moments.best_step * _REFRESHED_MULTIPLES, notes)


def run_fixed(settings: Settings) -> Iterator[Progress[Result]]:
    s, notes = runnable(settings, 3 * _FIXED_MULTIPLES.size)
    steps = (
        fixed_sketch.best_step(fixed_sketch.limit_edges(s.law, s.n, s.d, s.m)) * _FIXED_MULTIPLES
    )
    by_trial: list[list[Array]] = []
    for fraction, result in _sweep(s, "ihs", steps, notes):
        if result is not None:
            if len(by_trial) < len(result.runs[result.best].errors):
                spectrum = first_spectrum(s, len(by_trial))
                by_trial.append(
                    [fixed_sketch.expected_error(spectrum, mu, s.iterations) for mu in result.steps]
                )
            result = replace(result, from_spectra=np.mean(by_trial, axis=0))
        yield Progress(fraction, result)
