"""Solving the sketched problem once, against iterating with the same sketch."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import linalg

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series, over_trials
from sketchviz.charts.palette import INK, METHOD_STYLES, SKETCH_STYLES, THEORY, Style
from sketchviz.charts.text import counted, number
from sketchviz.lessons.common.embedding import size_ladder, sketched_basis
from sketchviz.lessons.common.problem import ProblemSettings, build, trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.tracing import affordable, trace
from sketchviz.lessons.common.view import View
from sketchviz.lessons.sketches.distortion import LARGEST_SIZE
from sketchviz.lessons.sketches.draws import Tall, repeated
from sketchviz.theory.embedding_sizes import sketch_and_solve_excess

_TRIALS = 30
_ITERATIONS = 30


@dataclass(frozen=True)
class Settings(Tall):
    sketch: str = "gaussian"
    m: int = 128
    nonzeros: int = 4
    rows: str = "even"


@dataclass(frozen=True)
class Result:
    """Every error is the excess f(x)/f(x*) − 1."""

    settings: Settings
    sketch: str
    m: int
    once: float
    iterated: Array  # from x = 0
    sizes: list[int]
    excesses: Array  # of solving once [trial, size]
    notes: tuple[str, ...]


def run(settings: Settings) -> Iterator[Progress[Result]]:
    s = settings
    problem = build(ProblemSettings(n=s.n, d=s.d, rows=s.rows, nu=0.0, seed=s.seed))
    kind, notes = affordable(s.sketch, problem)
    m = max(s.m, 2 * s.d)
    if m > s.m:
        notes += (f"m was raised to 2d = {m}.",)
    residual = problem.y - problem.A @ problem.solution
    misfit = float(np.linalg.norm(residual))
    options: dict[str, Any] = {"sketch": kind, "sketch_size": m, "nonzeros": s.nonzeros}
    once, iterated = (
        trace(problem, method, max_iter=_ITERATIONS, rng=trial_rng(s.seed, m), **options)
        for method in ("sketch_and_solve", "pcg")
    )
    unit = 2 * problem.initial_error / misfit**2
    m, notes = once.steps[-1].sketch_size or m, notes + once.notes
    path = unit * iterated.accepted()[2]

    # A and y lie in the span of U and the residual, so sketching that basis sketches both.
    basis = np.column_stack([problem.U, residual / misfit])
    of_A = np.append(np.ones(s.d), 0.0)  # leverage is that of A alone
    fit, sizes = problem.y @ problem.U, size_ladder(2 * s.d, LARGEST_SIZE, 6)

    def excess(size: int, rng: np.random.Generator) -> float:
        sketched = sketched_basis(kind, basis, size, rng, weights=of_A, nonzeros=s.nonzeros)
        SA, Sy = sketched[:, :-1] * problem.sigma, sketched @ np.append(fit, misfit)
        x = linalg.lstsq(SA, Sy, lapack_driver="gelsy", check_finite=False)[0]
        return float(np.sum((problem.sigma * x - fit) ** 2)) / misfit**2

    for done, excesses in repeated(lambda rng: [excess(k, rng) for k in sizes], _TRIALS, s.seed):
        result = Result(s, kind, m, unit * once.errors[-1], path, sizes, excesses, notes)
        yield Progress(done, result)


_EXCESS = "Excess f(x)/f(x*) − 1"
_FLOOR = 1e-12


def draw(result: Result) -> Chart:
    d, sizes, notes = result.settings.d, result.sizes, list(result.notes)
    style = SKETCH_STYLES[result.sketch]
    measured = over_trials("Mean of draws", sizes, result.excesses, style, centre="mean")
    expected = ""
    if result.sketch == "gaussian":
        means = [sketch_and_solve_excess(d, m) for m in sizes]
        measured.append(Series("d/(m − d − 1)", sizes, means, THEORY, "theory"))
        if result.m < result.settings.n:
            expected = f" ({number(sketch_and_solve_excess(d, result.m))} on average)"
    else:
        notes.append("No curve is drawn: d/(m − d − 1) is exact only for a Gaussian sketch.")
    once = Panel(
        "Solving once: more rows help slowly",
        Axis("Sketch size m", "sizes"),
        Axis(_EXCESS, "log"),
        measured,
        [Rule("m", "x", result.m, style=Style(INK))],
    )
    steps = np.arange(result.iterated.size)
    stalled = np.full(steps.size, max(result.once, _FLOOR))
    iterated = np.maximum(result.iterated, _FLOOR)
    iterating = Panel(
        f"One sketch of {result.m:,} rows, used two ways",
        Axis("Iteration"),
        Axis(_EXCESS, "log"),
        [
            Series("Solve once", steps, stalled, METHOD_STYLES["sketch_and_solve"], "line"),
            Series("Iterate (PCG)", steps, iterated, METHOD_STYLES["pcg"], reveal=steps),
        ],
    )
    sentence = (
        f"Solving once leaves an excess of **{number(result.once)}**{expected}; iterating with the "
        f"same sketch reaches **{number(result.iterated[-1])}** in {counted(steps[-1], 'step')}."
    )
    return Chart([once, iterating], sentence, Player("Iteration", steps.tolist()), notes)


VIEW = View(Settings, run, draw)
