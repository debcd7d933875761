"""What the views share: a least-squares problem, and repeated runs of the real solvers on it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeVar

import numpy as np

from sketchviz import checks
from sketchviz.arrays import Array
from sketchviz.lessons.common.embedding import eigenvalues
from sketchviz.lessons.common.problem import singular_vectors, trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.spectrum import SpectrumSettings
from sketchviz.lessons.common.tracing import Trace, follow
from sketchviz.problems.generate import assemble
from sketchviz.problems.problem import Problem
from sketchviz.sketches import SKETCHES, apply_sketch
from sketchviz.sketches.orthogonal import padded_rows
from sketchviz.theory.refreshed import SPARE_ROWS, Moments, exact_moments

KINDS = ("gaussian", "haar", "srht")
RESOLVED = 1e-20  # errors above this are untouched by rounding and by where runs stop
_STOP = 1e-26
_BUDGET = 1.2e9  # in the units of `_draw_cost`: about a quarter of a minute
_STEP_OVERHEAD = 3e4
_WEAKEST = 1e-7


@dataclass(frozen=True)
class TrialSettings(SpectrumSettings):
    data: str = "polynomial"
    sketch: str = "gaussian"
    m: int = 128
    n: int = 256
    d: int = 32
    rows: str = "even"
    trials: int = 10
    seed: int = 0

    @property
    def spectrum_size(self) -> int:
        return self.d

    @property
    def law(self) -> str | None:
        return SKETCHES[self.sketch].law

    @property
    def moments(self) -> Moments:
        return exact_moments(self.law, self.n, self.d, self.m)


@dataclass(frozen=True)
class SteppedSettings(TrialSettings):
    iterations: int = 10


class Runs(NamedTuple):
    """One row for each finished trial, and one column for each iteration from 0."""

    errors: Array
    seconds: Array

    @property
    def mean(self) -> Array:
        return self.errors.mean(axis=0)

    @property
    def typical_seconds(self) -> Array:
        """Summed from each step's median, which a busy server disturbs less than a whole run's."""
        return np.median(np.diff(self.seconds, prepend=0), axis=0).cumsum()


Settings = TypeVar("Settings", bound=TrialSettings)
Outcome = TypeVar("Outcome")


def runnable(settings: Settings, draws: int) -> tuple[Settings, tuple[str, ...]]:
    """Settings within the theorems' reach, for trials of `draws` sketches each; and what moved."""
    checks.choice("sketch", settings.sketch, KINDS)
    m = max(settings.m, settings.d + SPARE_ROWS)
    fitted = replace(settings, m=m, n=padded_rows(max(settings.n, 2 * m)))
    affordable = max(2, int(_BUDGET / (draws * _draw_cost(fitted))))
    fitted = replace(fitted, trials=min(settings.trials, affordable))
    reasons = {
        "n": "a power of 2 that is at least 2m",
        "m": "since the mean error is infinite below d + 4",
        "trials": "to keep the run short",
    }
    notes = [
        f"This ran with {key} = {getattr(fitted, key):,}, {reason}."
        for key, reason in reasons.items()
        if getattr(fitted, key) != getattr(settings, key)
    ]
    if (sigma := settings.spectrum())[-1] < _WEAKEST * sigma[0]:
        notes.append(
            "With no penalty every singular value counts, so the least were raised to 10⁻⁷σ₁."
        )
    return fitted, tuple(notes)


def _draw_cost(s: TrialSettings) -> float:
    """Roughly, in the time it takes to draw one Gaussian number."""
    if s.sketch == "srht":
        return _STEP_OVERHEAD + s.n * s.d
    width = s.d + (2 * s.m if s.sketch == "haar" else 0)
    return _STEP_OVERHEAD + s.n * s.m * (1 + width / 256)


def problem_of(s: TrialSettings) -> Problem:
    """Noise is left out: it changes no rate, and would make rounding set in sooner."""
    sigma, (U, V) = s.spectrum(), singular_vectors(s.n, s.d, s.rows, s.seed)
    return assemble(U, np.maximum(sigma, _WEAKEST * sigma[0]), V, nu=0.0, noise=0.0, seed=s.seed)


def first_spectrum(s: TrialSettings, trial: int) -> Array:
    """The eigenvalues of C_S for the first sketch of a trial, which a fixed method keeps."""
    return eigenvalues(apply_sketch(s.sketch, problem_of(s).U, s.m, trial_rng(s.seed, trial)))


def repeat(
    settings: TrialSettings,
    solvers: Sequence[Mapping[str, Any]],
    iterations: int,
    outcome: Callable[[tuple[Runs, ...]], Outcome],
) -> Iterator[Progress[Outcome]]:
    """Run each of `solvers` once a trial. All see the same sketches, for a fair comparison."""
    problem, nothing = problem_of(settings), np.empty((0, iterations + 1))
    runs = [Runs(nothing, nothing)] * len(solvers)
    common: dict[str, Any] = {
        "sketch": settings.sketch,
        "sketch_size": settings.m,
        "max_iter": iterations,
    }
    total = settings.trials * len(solvers)
    for done in range(total):
        trial, k = divmod(done, len(solvers))
        rng = trial_rng(settings.seed, trial)
        for trace in follow(problem, target=_STOP, rng=rng, **common, **solvers[k]):
            yield Progress((done + len(trace.steps) / iterations) / total)
        runs[k] = _with_trial(runs[k], trace)
        yield Progress((done + 1) / total, outcome(tuple(runs)) if k == len(solvers) - 1 else None)


def _with_trial(runs: Runs, trace: Trace) -> Runs:
    """A run that ended early, solved or blown up, keeps its last error."""
    _, seconds, errors = trace.accepted()
    missing = (0, runs.errors.shape[1] - errors.size)
    return Runs(
        np.vstack([runs.errors, np.pad(errors, missing, "edge")]),
        np.vstack([runs.seconds, np.pad(seconds, missing, "edge")]),
    )
