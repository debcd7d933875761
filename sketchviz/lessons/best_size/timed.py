"""The real solver on the clock at each sketch size, beside Direct and CG."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from time import thread_time

import numpy as np
from numpy.typing import NDArray

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Rule, Series
from sketchviz.charts.palette import METHOD_STYLES, THEORY
from sketchviz.charts.text import duration
from sketchviz.lessons.best_size.sizing import PARTS, TOTAL, Shape, cheapest_marker
from sketchviz.lessons.common.clock import BusyRun, busy_seconds, on_the_clock
from sketchviz.lessons.common.controls import Toggle
from sketchviz.lessons.common.embedding import SIZE_AXIS, size_ladder
from sketchviz.lessons.common.lesson import Preset, Tab
from sketchviz.lessons.common.problem import ProblemSettings, build, trial_rng
from sketchviz.lessons.common.progress import Progress, SettingsError
from sketchviz.lessons.common.race import plain_rivals
from sketchviz.lessons.common.standing import standing
from sketchviz.lessons.common.tracing import Trace
from sketchviz.lessons.common.view import View
from sketchviz.matrices import DenseMatrix
from sketchviz.problems.problem import Problem
from sketchviz.sketches import apply_sketch
from sketchviz.solvers.factor import factorize
from sketchviz.theory import best_size as theory

_MOST_ENTRIES = 1 << 22
_MOST_GAUSSIAN_ROWS = 8192
_MOST_ITERATIONS = 200
_REPEATS = 3
_PATIENCE_SECONDS = 2.0  # of computing, after which no further repeat begins


@dataclass(frozen=True)
class Settings(Shape):
    charge_sketch: bool = False  # for a Gaussian sketch, which the paper takes to be free
    seed: int = 0

    @property
    def bulky(self) -> bool:
        return self.n * self.d >= _MOST_ENTRIES


@dataclass(frozen=True)
class Result:
    """NaN marks what has not been measured."""

    settings: Settings
    sizes: Array
    seconds: Array  # [precision, size, part of a Cost]
    iterations: Array  # [precision, size]
    rivals: tuple[Trace, ...]
    notes: tuple[str, ...]

    def standings(self, k: int) -> dict[str, float | None]:
        """A race charges the sketch in full."""
        steps = {rival.label: rival.reached(self.settings.precisions[k]) for rival in self.rivals}
        rivals = {name: step.seconds if step else None for name, step in steps.items()}
        return {"the best sketch": np.nanmin(self.seconds[k].sum(axis=1)), **rivals}


def _timeable(settings: Settings) -> tuple[Settings, tuple[str, ...]]:
    n, notes = settings.tall_enough()
    most = _MOST_ENTRIES // settings.d
    if settings.sketch == "gaussian":
        most = min(most, _MOST_GAUSSIAN_ROWS)
    if n > most:
        n, notes = most, (f"Timed runs of this sketch and d are limited to n = {most:,}.",)
    return replace(settings, n=n), notes


def _set_up_seconds(problem: Problem, s: Settings, m: int) -> list[float]:
    """The solver's set-up, one half at a time."""
    with on_the_clock():
        start = busy_seconds()
        SA = apply_sketch(s.sketch, problem.A, m, trial_rng(s.seed, m))
        sketched = busy_seconds()
        factorize(DenseMatrix(SA), problem.nu)
        return [sketched - start, busy_seconds() - sketched]


def _iterate(problem: Problem, s: Settings, m: int) -> tuple[Array, NDArray[np.intp]]:
    """The seconds that each iteration takes, and how many are needed for each precision."""
    options = {"sketch": s.sketch, "sketch_size": m, "max_iter": _MOST_ITERATIONS, "tol": 0}
    solver = BusyRun(
        problem.A, problem.y, method="pcg", x0=np.zeros(s.d), rng=trial_rng(s.seed, m), **options
    )
    solver.work.fixed()  # off the run's clock
    clock, errors = [solver.seconds], []
    for step in solver:
        clock.append(step.seconds)
        errors.append(problem.relative_error(solver.x))
        if errors[-1] <= s.precisions[-1]:
            return np.diff(clock), 1 + np.less_equal.outer(errors, s.precisions).argmax(axis=0)
    raise SettingsError(f"PCG stalled with the sketch of {m:,} rows. Try another seed.")


def run(settings: Settings) -> Iterator[Progress[Result]]:
    """Each repeat does the same arithmetic, so each part keeps its least disturbed time."""
    s, notes = _timeable(settings)
    problem = build(ProblemSettings("polynomial", n=s.n, d=s.d, nu=0.0, seed=s.seed))
    rivals = plain_rivals(problem, max_iter=_MOST_ITERATIONS, target=s.precisions[-1], timed=True)
    named = [int(m) for m in (s.classical, *map(s.prescribed, s.precisions)) if m <= s.n // 2]
    sizes = sorted({*named, *size_ladder(2 * s.d, s.n // 2, 12)})
    seconds = np.full((len(s.precisions), len(sizes), 3), np.nan)
    iterations = np.full(seconds.shape[:2], np.nan)
    quickest: dict[int, Array] = {}  # sketching, factoring, then each iteration
    total, deadline = _REPEATS * len(sizes), thread_time() + _PATIENCE_SECONDS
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
        result = Result(s, np.array(sizes), seconds.copy(), iterations.copy(), rivals, notes)
        yield Progress((done + 1) / total, result)


def _step_panel(result: Result) -> Panel:
    s, sizes = result.settings, result.sizes
    critical = theory.critical_size(s.sketch, s.d)
    bound = [[theory.iterations(critical, m, eps) for m in sizes] for eps in s.precisions]
    series = [
        Series("Measured", sizes, result.iterations, METHOD_STYLES["pcg"]),
        Series("The paper’s bound", sizes, np.ceil(bound), THEORY, "theory"),
    ]
    steps = Axis("Steps needed", low=0, high=1.3 * float(np.nanmax(result.iterations)))
    return Panel("Steps", SIZE_AXIS, steps, series, s.rules())


def draw(result: Result) -> Chart:
    s, sizes, frames = result.settings, result.sizes, range(len(result.settings.frames))
    parts = dict(zip(PARTS, np.moveaxis(1000 * result.seconds, 2, 0), strict=True))
    notes = [*result.notes, *s.theorem_notes()]
    if s.sketch == "gaussian" and not s.charge_sketch:
        omitted = duration(np.nanmax(parts.pop("Sketching")) / 1000)
        notes.append(
            f"As in the paper, the curves omit sketching, up to {omitted}. The race counts it."
        )
    totals = np.sum(list(parts.values()), axis=0)
    quickest = np.nanargmin(totals, axis=1)
    series = [Series(name, sizes, spent, PARTS[name], size=5) for name, spent in parts.items()]
    series += [
        Series("Total", sizes, totals, TOTAL, size=5),
        cheapest_marker(sizes[quickest], totals[frames, quickest]),
    ]
    rules = s.rules()
    for rival in result.rivals:
        taken = [1000 * (result.standings(k)[rival.label] or np.nan) for k in frames]
        rules.append(Rule(rival.label, "y", taken, style=METHOD_STYLES[rival.method]))
    time = Axis("Time (ms)", low=0, high=1.1 * float(np.nanmax(totals)))
    sentences = [
        f"Of the sizes tried, **m = {sizes[quickest[k]]:,}** was quickest. On the clock, "
        + standing(result.standings(k))
        for k in frames
    ]
    panels = [Panel("Measured time", SIZE_AXIS, time, series, rules), _step_panel(result)]
    return Chart(panels, player=s.player(sentences), notes=notes)


VIEW = View(Settings, run, draw, swept="digits", timed=True)

CHARGE_SKETCH_CONTROL = Toggle(
    "charge_sketch",
    "Draw the time for sketching",
    when=lambda values: values["sketch"] == "gaussian",
)

TAB = Tab(
    "On the clock",
    "At the default size no sketch clearly beats a direct solve. The balance between set-up and "
    "steps still shows, in the real solver’s time at each size.",
    ["sketch", "n", "d", "charge_sketch"],
    "Which size is quickest on this server?",
    presets=[
        Preset(
            "The paper’s timings",
            "Figure 4 of the paper, on a generated 32,768 × 64 problem. The paper’s size needs "
            "fewer steps than the classical one.",
            {"d": 64, "digits": 16.0},
        )
    ],
)
