"""The structural conditions of the very sketches a run used, and the bounds they give."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series
from sketchviz.charts.palette import BLUE, BROWN, SKETCH_STYLES, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.embedding import SIZE_AXIS, size_handle
from sketchviz.lessons.common.lesson import Preset, Tab
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.lessons.wide_ridge.algorithm import ROUNDING, Path, sketched_bases, solve
from sketchviz.lessons.wide_ridge.errors import ERROR, short_label
from sketchviz.lessons.wide_ridge.setting import PLAIN, Iterated, problem_for, sketch_sizes
from sketchviz.theory import wide_ridge as theory

_FAILURE = 0.1
_TESTS = {"strict": Style(BLUE, "square"), "lenient": Style(BROWN, "diamond")}


@dataclass(frozen=True)
class Settings(Iterated):
    sketch: str = "ridge_leverage"
    d: int = 8192


@dataclass(frozen=True)
class Frame:
    m: int
    conditions: theory.Conditions  # the worst over the run's sketches
    path: Path
    bounds: tuple[Array | None, Array | None]  # Theorems 1 and 2, from step 1 on


@dataclass(frozen=True)
class Result:
    settings: Settings
    frames: list[Frame]
    notes: list[str]


def run(settings: Settings) -> Iterator[Progress[Result]]:
    s, (problem, notes) = settings, problem_for(settings, (settings.sketch,))
    steps, sizes, frames = np.arange(1.0, s.steps + 1), sketch_sizes(problem), []
    for k, m in enumerate(sizes):
        yield Progress(k / len(sizes))
        bases = sketched_bases(problem, s.sketch, m, s)
        w = problem.weights[: bases[0].shape[1]]
        worst = theory.Conditions(*np.max([theory.conditions(SV, w) for SV in bases], axis=0))
        ridge = theory.ridge_bound(worst, steps, problem.sigma, s.nu, problem.y, problem.U)
        bounds = theory.plain_bound(worst, steps), ridge
        frames.append(Frame(m, worst, solve(problem, s.sketch, m, s), bounds))
    if s.sketch.endswith("leverage") and s.scores == "exact":
        k = int(s.sketch == "ridge_leverage")
        proven = theory.sample_size((w.size, w.sum())[k], theory.LIMITS[k], _FAILURE)
        notes.append(f"To be 90% sure of the {[*_TESTS][k]} test, the paper draws {proven:,.0f}.")
    yield Progress(1.0, Result(s, frames, notes))


def _padded(values: Array | None, count: int) -> Array:
    return np.append([] if values is None else values, np.full(count, np.nan))[:count]


def _sentence(frame: Frame, step: int) -> str:
    met = [name for k, name in enumerate(_TESTS) if frame.conditions[k] < theory.LIMITS[k]]
    passed = ("neither test", f"only the {''.join(met)} test", "both tests")[len(met)]
    promised = [bound[-1] for bound in frame.bounds if bound is not None]
    promise = f"at most {number(min(promised))} is promised" if promised else "nothing is promised"
    if promised and min(promised) < ROUNDING:
        promise += ", rounding aside"
    return (
        f"With m = {frame.m:,} the sketch passes **{passed}**. At step {step} the error "
        f"{frame.path.verdict(step)}; {promise}."
    )


def draw(result: Result) -> Chart:
    s, frames = result.settings, result.frames
    sizes, steps = [frame.m for frame in frames], np.arange(s.steps + 1)
    paths = [_padded(frame.path.solution, steps.size) for frame in frames]
    errors = [Series(short_label(s.sketch), steps, paths, SKETCH_STYLES[s.sketch])]
    sides, rules = [], [size_handle(sizes)]
    for k, (name, style) in enumerate(_TESTS.items()):
        sides.append(Series(f"The {name} test", sizes, [f.conditions[k] for f in frames], style))
        rules.append(Rule(f"{name} limit", "y", theory.LIMITS[k], 0.0, style, "before"))
        if any(frame.bounds[k] is not None for frame in frames):
            curves = [_padded(frame.bounds[k], s.steps) for frame in frames]
            errors.append(Series(f"Promise of the {name} test", steps[1:], curves, style, "theory"))
    axes = SIZE_AXIS, Axis("Worst distortion", "log")
    panels = [
        Panel("A test is passed below its limit", *axes, sides, rules),
        Panel("The error at that size", Axis("Step"), ERROR, errors),
    ]
    note = "The lenient test promises nothing if ν damps every singular vector."
    player = Player("m", sizes, sentences=[_sentence(frame, s.steps) for frame in frames])
    return Chart(panels, "", player, [*result.notes, note])


VIEW = View(Settings, run, draw)


TAB = Tab(
    "The guarantees",
    "The paper’s strict test limits a sketch’s distortion along every singular vector, and its "
    "lenient one forgives those that ν damps. Passing either promises that the error shrinks by a "
    "fixed factor each step.",
    ["sketch", "nu", "rows", "redrawn"],
    title="When is the error sure to fall?",
    presets=[
        Preset(
            "Both promises",
            "Leverage is made for the strict test, and at the largest m passes both.",
            {"sketch": PLAIN, "n": 16},
        )
    ],
    from_paper=True,
)
