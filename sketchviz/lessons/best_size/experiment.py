"""The cost of sketched PCG against the sketch size: modelled, and timed on the real solver."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from time import thread_time
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sketchviz.arrays import Array
from sketchviz.lessons.common.clock import BusyRun, busy_seconds
from sketchviz.lessons.common.embedding import size_ladder
from sketchviz.lessons.common.problem import ProblemSettings, build, trial_rng
from sketchviz.lessons.common.progress import Progress, SettingsError
from sketchviz.matrices import DenseMatrix
from sketchviz.problems.problem import Problem
from sketchviz.sketches import apply_sketch
from sketchviz.solvers.factor import factorize
from sketchviz.theory import best_size as theory

DIGITS = (2.0, 4.0, 6.0, 8.0, 10.0, 12.0, 14.0, 16.0)
_MOST_ENTRIES = 1 << 22  # of a timed A
_MOST_GAUSSIAN_ROWS = 8192
_MOST_ITERATIONS = 200
_REPEATS = 5
_PATIENCE_SECONDS = 6.0  # of computing, after which no further repeat begins
_BUSY_RATIO = 1.6  # of the time taken to the quickest times
_BUSY_NOTE = "The server was busy, so these times are rough. Iteration counts are unaffected."


@dataclass(frozen=True)
class Settings:
    sketch: str = "srht"
    n: int = 32768
    d: int = 32
    digits: float = 12.0

    @property
    def eps(self) -> float:
        return 10**-self.digits

    @property
    def precisions(self) -> list[float]:
        """The player's frames, loosest first."""
        return [10**-digits for digits in sorted({*DIGITS, self.digits})]

    @property
    def frame(self) -> int:
        return self.precisions.index(self.eps)

    @property
    def classical(self) -> int:
        return round(theory.classical_size(self.sketch, self.d))

    def prescribed(self, eps: float) -> float:
        """The paper's m*, at most n; NaN where its theorems do not apply."""
        size = theory.paper_size(self.sketch, self.n, self.d, eps)
        return math.nan if size is None else min(round(size), self.n)


@dataclass(frozen=True)
class TimedSettings(Settings):
    charge_sketch: bool = False  # for a Gaussian sketch, which the paper takes to be free
    seed: int = 0

    @property
    def large(self) -> bool:
        return self.n * self.d >= _MOST_ENTRIES


class Model(NamedTuple):
    """Costs are shares of the classical size's. Each field has one entry for each precision."""

    parts: Array  # [precision, size, part of a Cost]
    cheapest: Array
    at_cheapest: Array
    at_prescribed: Array


@dataclass(frozen=True)
class Modelled:
    settings: Settings
    sizes: Array
    paper: Model
    flops: Model
    notes: tuple[str, ...]


@dataclass(frozen=True)
class Timed:
    """NaN marks what has not been measured."""

    settings: TimedSettings
    sizes: Array
    seconds: Array  # [precision, size, part of a Cost]
    iterations: Array  # [precision, size]
    notes: tuple[str, ...]


def _tall_enough(settings: Settings) -> tuple[int, tuple[str, ...]]:
    """The n to use, which must leave room above the classical size."""
    if settings.n >= 4 * settings.classical:
        return settings.n, ()
    n = 1 << (4 * settings.classical - 1).bit_length()
    return n, (f"n was raised to {n:,}, to leave room above the classical size.",)


def _model(s: Settings, sizes: Array, cost_of: Callable[..., theory.Cost]) -> Model:
    rows = []
    for eps in s.precisions:
        cost = partial(cost_of, s.sketch, s.n, s.d, eps=eps)
        unit, prescribed = cost(s.classical).total, s.prescribed(eps)
        cheapest = theory.cheapest_size(cost, range(s.d, s.n + 1))
        at_prescribed = math.nan if math.isnan(prescribed) else cost(prescribed).total
        parts = np.array([cost(m) for m in sizes]) / unit
        rows.append((parts, cheapest, cost(cheapest).total / unit, at_prescribed / unit))
    return Model(*(np.array(column) for column in zip(*rows, strict=True)))


def run_model(settings: Settings) -> Modelled:
    n, notes = _tall_enough(settings)
    s = replace(settings, n=n)
    sizes = np.array(size_ladder(s.d + 1, n, 100), dtype=float)
    paper, flops = (_model(s, sizes, cost) for cost in (theory.paper_cost, theory.flop_cost))
    return Modelled(s, sizes, paper, flops, notes)


def _timeable(settings: TimedSettings) -> tuple[TimedSettings, tuple[str, ...]]:
    n, notes = _tall_enough(settings)
    most = _MOST_ENTRIES // settings.d
    if settings.sketch == "gaussian":
        most = min(most, _MOST_GAUSSIAN_ROWS)
    if n > most:
        n, notes = most, (f"Timed runs of this sketch and d are limited to n = {most:,}.",)
    return replace(settings, n=n), notes


def _timed_sizes(s: TimedSettings) -> list[int]:
    largest = s.n // 2
    marked = [int(m) for m in (s.classical, s.prescribed(s.eps)) if m <= largest]
    ladder = size_ladder(2 * s.d, largest, 12)
    return sorted({*marked, *(m for m in ladder if all(abs(m / k - 1) > 0.1 for k in marked))})


def _set_up_seconds(problem: Problem, s: TimedSettings, m: int) -> list[float]:
    """The solver's set-up, one half at a time."""
    start = busy_seconds()
    SA = apply_sketch(s.sketch, problem.A, m, trial_rng(s.seed, m))
    sketched = busy_seconds()
    factorize(DenseMatrix(SA), problem.nu)
    return [sketched - start, busy_seconds() - sketched]


def _iterate(problem: Problem, s: TimedSettings, m: int) -> tuple[Array, NDArray[np.intp]]:
    """The seconds that each iteration takes, and how many are needed for each precision."""
    run = BusyRun(
        problem.A,
        problem.y,
        method="pcg",
        x0=np.zeros(s.d),
        rng=trial_rng(s.seed, m),
        sketch=s.sketch,
        sketch_size=m,
        tol=0,
        max_iter=_MOST_ITERATIONS,
    )
    run.work.fixed()  # off the run's clock
    clock, errors = [run.seconds], []
    for step in run:
        clock.append(step.seconds)
        errors.append(problem.relative_error(run.x))
        if errors[-1] <= s.precisions[-1]:
            return np.diff(clock), 1 + np.less_equal.outer(errors, s.precisions).argmax(axis=0)
    raise SettingsError(f"PCG stalled with the sketch of {m:,} rows. Try another seed.")


def run_timed(settings: TimedSettings) -> Iterator[Progress[Timed]]:
    """Each repeat does the same arithmetic, so each part keeps its least disturbed time."""
    from sketchviz.kernels.warm import warm_kernels

    yield Progress(0.0)
    warm_kernels()
    s, notes = _timeable(settings)
    problem = build(ProblemSettings("polynomial", n=s.n, d=s.d, nu=0.0, seed=s.seed))
    sizes = _timed_sizes(s)
    seconds = np.full((len(s.precisions), len(sizes), 3), np.nan)
    iterations = np.full(seconds.shape[:2], np.nan)
    quickest: dict[int, Array] = {}  # sketching, factoring, then each iteration
    total, deadline = _REPEATS * len(sizes), thread_time() + _PATIENCE_SECONDS
    taken = undisturbed = 0.0
    for done in range(total):
        k = done % len(sizes)
        if done and k == 0 and thread_time() > deadline:
            break
        set_up = _set_up_seconds(problem, s, sizes[k])
        yield Progress(done / total)
        steps, needed = _iterate(problem, s, sizes[k])
        quickest[k] = np.minimum(quickest.get(k, np.inf), [*set_up, *steps])
        seconds[:, k, :2] = quickest[k][:2]
        seconds[:, k, 2], iterations[:, k] = np.cumsum(quickest[k][2:])[needed - 1], needed
        taken, undisturbed = taken + sum(set_up) + steps.sum(), undisturbed + quickest[k].sum()
        remarks = (*notes, _BUSY_NOTE) if taken > _BUSY_RATIO * undisturbed else notes
        result = Timed(s, np.array(sizes), seconds.copy(), iterations.copy(), remarks)
        yield Progress((done + 1) / total, result)
