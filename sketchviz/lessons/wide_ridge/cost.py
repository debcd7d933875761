"""The paper's cost, with the steps that the runs took, beside Direct and plain CG."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import norm
from sketchviz.charts import Axis, Chart, Panel, Player, Series
from sketchviz.charts.palette import METHOD_STYLES, SKETCH_STYLES
from sketchviz.charts.text import counted, number
from sketchviz.lessons.common import tracing
from sketchviz.lessons.common.embedding import SIZE_AXIS, size_handle
from sketchviz.lessons.common.lesson import Preset, Tab
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.standing import standing
from sketchviz.lessons.common.view import View
from sketchviz.lessons.wide_ridge.algorithm import start
from sketchviz.lessons.wide_ridge.errors import short_label
from sketchviz.lessons.wide_ridge.setting import (
    RIDGE,
    Iterated,
    Sketched,
    problem_for,
    sketch_sizes,
)
from sketchviz.solvers.driver import Run
from sketchviz.theory import costs, wide_ridge

TARGET, MOST_STEPS = 1e-6, 40


@dataclass(frozen=True)
class Settings(Sketched):
    sketch: str = "sjlt"
    n: int = 128
    d: int = 8192
    rows: str = "even"
    nu: float = 0.01


@dataclass(frozen=True)
class Result:
    settings: Settings
    sizes: list[int]
    steps: list[float]  # to the target; NaN where it was missed, as in the costs
    sketched: list[float]  # in passes over A
    plain: dict[str, float]
    notes: list[str]


def run(settings: Settings) -> Iterator[Progress[Result]]:
    s, (problem, notes) = settings, problem_for(settings, (settings.sketch,))
    (n, d), sizes, best = problem.A.shape, sketch_sizes(problem), problem.solution

    def steps_of(solver: Run) -> float:
        close = (t.iteration for t in solver if norm(solver.x - best) <= TARGET * norm(best))
        return next(close, np.nan)

    fixed, steps = Iterated(scores=s.scores, nonzeros=s.nonzeros, seed=s.seed, steps=MOST_STEPS), []
    for k, m in enumerate(sizes):
        yield Progress(k / len(sizes))
        steps.append(steps_of(start(problem, s.sketch, m, fixed)))
    one_pass = costs.product_flops(n, d)
    sketched = [
        wide_ridge.cost(s.sketch, n, d, m, t, s.nonzeros, s.scores) / one_pass
        for m, t in zip(sizes, steps, strict=True)
    ]
    cg = steps_of(Run(problem.A, problem.y, s.nu, method="cg", tol=0, max_iter=tracing.MOST_STEPS))
    plain = {"Direct": costs.factor_flops(n, d) / one_pass + 0.5, "CG": cg}
    yield Progress(1.0, Result(s, sizes, steps, sketched, plain, notes))


def _sentence(result: Result, k: int) -> str:
    name, steps = short_label(result.settings.sketch), result.steps[k]
    racers = {name: result.sketched[k]} | result.plain
    finished = {racer: cost for racer, cost in racers.items() if np.isfinite(cost)}
    fate = f"takes {counted(int(steps), 'step')}" if name in finished else "misses the target"
    winner = standing(finished, lambda passes: f"{number(passes)} passes")
    return f"With m = {result.sizes[k]:,}, {name} {fate}. {winner}"


def draw(result: Result) -> Chart:
    sizes, kind = result.sizes, result.settings.sketch
    x, handle = SIZE_AXIS, [size_handle(sizes)]
    steps, total = (
        [Series(short_label(kind), sizes, y, SKETCH_STYLES[kind])]
        for y in (result.steps, result.sketched)
    )
    for name, cost in result.plain.items():
        total.append(Series(name, sizes, [cost] * len(sizes), METHOD_STYLES[name.lower()], "line"))
    panels = [
        Panel(f"Steps to an error of {number(TARGET)}", x, Axis("Steps", low=0), steps, handle),
        Panel("All the arithmetic", x, Axis("Worth so many passes over A", low=0), total, handle),
    ]
    note = (
        f"The sketch has no point where it misses the target in {MOST_STEPS} steps, and CG none if "
        f"it does in {tracing.MOST_STEPS:,}. Arithmetic is not time: "
        "a processor gets through Direct’s faster than through a pass’s."
    )
    player = Player(
        "m", sizes, start=-2, sentences=[_sentence(result, k) for k in range(len(sizes))]
    )
    return Chart(panels, "", player, [*result.notes, note])


VIEW = View(Settings, run, draw)


TAB = Tab(
    "What it costs",
    "Sampling by scores cannot win at this size: finding the scores takes more arithmetic than "
    "Direct does. A sketch that combines the columns needs no scores, and can win. A larger one "
    "saves steps.",
    ["sketch", "nu", "n"],
    title="Is this cheaper than solving directly?",
    presets=[
        Preset(
            "Paying for scores",
            "Ridge leverage needs few steps, but its scores hand the win to Direct.",
            {"sketch": RIDGE},
        )
    ],
    from_paper=True,
)
