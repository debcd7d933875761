"""Sketch-and-solve, against PCG with the same sketch."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy import linalg

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Series, over_trials
from sketchviz.charts.palette import METHOD_STYLES, THEORY
from sketchviz.charts.text import counted, number
from sketchviz.lessons.common import embedding
from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Ladder
from sketchviz.lessons.common.lesson import Challenge, Tab
from sketchviz.lessons.common.problem import ProblemSettings, build, trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.tracing import affordable, trace
from sketchviz.lessons.common.view import View
from sketchviz.lessons.sketches.draws import LARGEST_SIZE, repeated
from sketchviz.sketches import SKETCHES
from sketchviz.theory.embedding_sizes import sketch_and_solve_excess

_TRIALS = 30
_ITERATIONS = 30


@dataclass(frozen=True)
class Settings:
    sketch: str = "gaussian"
    m: int = 128
    nonzeros: int = 4
    rows: str = "even"
    n: int = 4096
    d: int = 16
    seed: int = 0


class Frame(NamedTuple):
    m: int
    once: float
    iterated: Array  # from x = 0


@dataclass(frozen=True)
class Result:
    """Every error is the excess f(x)/f(x*) − 1."""

    d: int
    sketch: str
    sizes: list[int]
    excesses: Array  # of sketch-and-solve [trial, size]
    frames: list[Frame]
    notes: tuple[str, ...]


def run(settings: Settings) -> Iterator[Progress[Result]]:
    s = settings
    problem = build(ProblemSettings(n=s.n, d=s.d, rows=s.rows, nu=0.0, seed=s.seed))
    kind, notes = affordable(s.sketch, problem)
    residual = problem.y - problem.A @ problem.solution
    misfit = float(np.linalg.norm(residual))
    unit = 2 * problem.initial_error / misfit**2

    # A and y lie in the span of U and the residual, so sketching that basis sketches both.
    basis = np.column_stack([problem.U, residual / misfit])
    of_A = np.append(np.ones(s.d), 0.0)  # leverage is that of A alone
    fit, sizes = problem.y @ problem.U, embedding.size_ladder(2 * s.d, LARGEST_SIZE, 6)

    def excess(m: int, rng: np.random.Generator) -> float:
        sketched = embedding.sketched_basis(kind, basis, m, rng, weights=of_A, nonzeros=s.nonzeros)
        SA, Sy = sketched[:, :-1] * problem.sigma, sketched @ np.append(fit, misfit)
        x = linalg.lstsq(SA, Sy, lapack_driver="gelsy", check_finite=False)[0]
        return float(np.sum((problem.sigma * x - fit) ** 2)) / misfit**2

    for done, excesses in repeated(lambda rng: [excess(m, rng) for m in sizes], _TRIALS, s.seed):  # noqa: B007
        yield Progress(done / 2)
    frames: list[Frame] = []
    stops = sorted({*sizes, max(s.m, 2 * s.d)})
    for m in stops:
        options: dict[str, Any] = {"sketch": kind, "sketch_size": m, "nonzeros": s.nonzeros}
        once, iterated = (
            trace(problem, method, max_iter=_ITERATIONS, rng=trial_rng(s.seed, m), **options)
            for method in ("sketch_and_solve", "pcg")
        )
        frames.append(Frame(m, unit * once.errors[-1], unit * iterated.accepted()[2]))
        notes += tuple(note for note in once.notes if note not in notes)
        yield Progress(0.5 + 0.5 * len(frames) / len(stops))
    yield Progress(1.0, Result(s.d, kind, sizes, excesses, frames, notes))


def draw(result: Result) -> Chart:
    sizes, frames, notes = result.sizes, result.frames, list(result.notes)
    stops, style = [frame.m for frame in frames], METHOD_STYLES["sketch_and_solve"]
    means = over_trials("Mean of draws", sizes, result.excesses, style, centre="mean")
    if result.sketch == "gaussian":
        expected = [sketch_and_solve_excess(result.d, m) for m in sizes]
        means.append(Series("Theory", sizes, expected, THEORY, "theory"))
    else:
        notes.append("No theory is drawn: its formula is exact only for a Gaussian sketch.")
    steps = np.arange(max(frame.iterated.size for frame in frames))
    iterated = [np.append(f.iterated, np.nan * steps[f.iterated.size :]) for f in frames]
    stalled = [[frame.once] * 2 for frame in frames]
    highest = max(result.excesses.max(), np.nanmax(iterated), np.max(stalled))
    y = Axis("Excess f(x)/f(x*) − 1", "log", 1e-9, 2 * highest)
    ways = [
        Series("Sketch-and-solve", steps[[0, -1]], stalled, style, "line"),
        Series("PCG", steps, iterated, METHOD_STYLES["pcg"]),
    ]
    panels = [
        Panel("Sketch-and-solve", embedding.SIZE_AXIS, y, means, [embedding.size_handle(stops)]),
        Panel("One sketch, used two ways", Axis("Step"), y, ways),
    ]
    sentences = [
        f"With {m:,} rows, sketch-and-solve leaves an excess of **{number(once)}**. PCG with the "
        f"same sketch is at **{number(path[-1])}** after {counted(path.size - 1, 'step')}."
        for m, once, path in frames
    ]
    return Chart(panels, player=embedding.size_player(stops, sentences), notes=notes)


VIEW = View(Settings, run, draw, swept="m")


def judge_stall(result: Result, frame: int) -> tuple[bool, str]:
    (m, once, _), samples = result.frames[frame], SKETCHES[result.sketch].samples_rows
    feedback = f"With {m:,} rows, sketch-and-solve leaves an excess of {number(once)}."
    if not samples:
        feedback += " But this sketch mixes rows instead of picking them."
    return samples and m <= 512 and once <= 0.1, feedback


M_CONTROL = Ladder("m", "Sketch size m", shared.half_doublings(8, LARGEST_SIZE))

TAB = Tab(
    "Solve or precondition",
    "With Gaussian sketch-and-solve, four times the rows leave about a quarter of the **excess** "
    "over the best squared misfit. PCG uses the sketch only as a preconditioner, and goes on to "
    "the exact answer.",
    ["sketch", "nonzeros", "d", "rows"],
    title="Is sketch-and-solve enough?",
    challenge=Challenge(
        "On very uneven rows, pick at most 512 rows, without mixing them, so that sketch-and-solve "
        "leaves an excess of at most 0.1.",
        {"rows": "uneven", "sketch": "uniform"},
        ["sketch", "m"],
        judge_stall,
    ),
    from_paper=True,
)
