"""The structural conditions of the very sketches a run used, and the bounds they give."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series
from sketchviz.charts.palette import BLUE, GREEN, INK, SKETCH_STYLES, Style
from sketchviz.charts.text import listed, number
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.lessons.wide_ridge.algorithm import Path, row_space, sketches_drawn, solve
from sketchviz.lessons.wide_ridge.errors import SOLUTION_ERROR, clipped, short_label
from sketchviz.lessons.wide_ridge.setting import Iterated, problem_for, sketch_sizes
from sketchviz.theory import wide_ridge as theory
from sketchviz.theory.dimension import weights
from sketchviz.theory.wide_ridge import LIMITS

_FAILURE = 0.1


@dataclass(frozen=True)
class Settings(Iterated):
    sketch: str = "ridge_leverage"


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
    proven_size: float | None  # Theorem 3's, for the condition that these scores are made for
    notes: list[str]


def run(settings: Settings) -> Iterator[Progress[Result]]:
    s = settings
    problem, notes = problem_for(s, (s.sketch,))
    V, sigma = row_space(problem)
    w, steps, sizes = weights(sigma, s.nu), np.arange(1.0, s.steps + 1), sketch_sizes(problem)
    proven = {
        "leverage": theory.sample_size(w.size, theory.LIMITS.plain, _FAILURE),
        "ridge_leverage": theory.sample_size(w.sum(), theory.LIMITS.ridge, _FAILURE),
    }.get(s.sketch if s.scores == "exact" else "")
    frames: list[Frame] = []
    for m in reversed(sizes):
        draw = sketches_drawn(problem, s.sketch, s)
        each = [theory.conditions(draw(m).apply(V), w) for _ in range(s.steps if s.redrawn else 1)]
        worst = theory.Conditions(*np.max(each, axis=0))
        bounds = (
            theory.plain_bound(worst, steps),
            theory.ridge_bound(worst, steps, problem.sigma, s.nu, problem.y, problem.U),
        )
        frames = [Frame(m, worst, solve(problem, s.sketch, m, s), bounds), *frames]
        yield Progress(len(frames) / len(sizes), Result(s, frames, proven, notes))


_CONDITIONS = ("(6)", "(8)")


_ROUNDING = 1e-13


_STYLES = (Style(BLUE, "square"), Style(GREEN, "diamond"))


def _met(frame: Frame) -> str:
    sides = zip(_CONDITIONS, frame.conditions, LIMITS, strict=True)
    met = [name for name, side, limit in sides if side < limit]
    return ("neither condition holds", f"{listed(met)} holds", "(6) and (8) hold")[len(met)]


def _padded(values: Array | None, count: int) -> Array:
    known = clipped([] if values is None else values)
    return np.append(known, np.full(count - known.size, np.nan))


def _bounds_sentence(frame: Frame) -> str:
    path, opening = frame.path, f"At m = {frame.m:,}, **{_met(frame)}**"
    if path.diverged:
        return f"{opening} and the run diverges: raise m or ν, or sample by ridge leverage."
    step, error = path.solution.size - 1, f"**{number(path.solution[-1])}**"
    promised = [bound[step - 1] for bound in frame.bounds if bound is not None]
    promise = f"the bound is {number(min(promised))}" if promised else "no bound applies"
    if promised and min(promised) < _ROUNDING:
        promise += ", which ignores rounding"
    return f"{opening}: after step {step} the error is {error}, and {promise}."


def draw(result: Result) -> Chart:
    s, frames = result.settings, result.frames
    sizes, steps = [frame.m for frame in frames], np.arange(s.steps + 1)
    paths = [_padded(frame.path.solution, steps.size) for frame in frames]
    errors = [Series(short_label(s.sketch), steps, paths, SKETCH_STYLES[s.sketch])]
    sides, rules = [], [Rule("", "x", sizes, style=Style(INK))]
    for k, (name, style) in enumerate(zip(_CONDITIONS, _STYLES, strict=True)):
        sides.append(Series(f"Condition {name}", sizes, [f.conditions[k] for f in frames], style))
        rules.append(Rule(f"limit of {name}", "y", LIMITS[k], along=0.92, style=style))
        if any(frame.bounds[k] is not None for frame in frames):
            curves = [_padded(frame.bounds[k], s.steps) for frame in frames]
            errors.append(
                Series(f"Theorem {k + 1}, from {name}", steps[1:], curves, style, "theory")
            )
    panels = [
        Panel(
            "The conditions",
            Axis("Sketch size m", "sizes"),
            Axis("Distortion", "log"),
            sides,
            rules,
        ),
        Panel("The error at that m", Axis("Iteration"), Axis(SOLUTION_ERROR, "log"), errors),
    ]
    note = "A bound is drawn only where its condition holds; Theorem 2 also needs ν ≤ σ₁."
    if result.proven_size:
        condition = _CONDITIONS[s.sketch == "ridge_leverage"]
        note += f" To be 90% sure of {condition}, Theorem 3 asks for m = {result.proven_size:,.0f}."
    player = Player("Sketch size m", sizes, [f"m = {f.m:,}: {_met(f)}" for f in frames])
    return Chart(panels, _bounds_sentence(frames[-1]), player, [*result.notes, note])


VIEW = View(Settings, run, draw)
