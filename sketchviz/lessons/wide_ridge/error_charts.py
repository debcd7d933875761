"""Solution and objective error, against iterations, sketch size or degrees of freedom."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player, Series
from sketchviz.charts.palette import SKETCH_STYLES
from sketchviz.charts.text import counted, listed, number
from sketchviz.lessons.wide_ridge.algorithm import Path
from sketchviz.lessons.wide_ridge.errors import Result
from sketchviz.sketches import SKETCHES

SOLUTION_ERROR = "‖x − x*‖/‖x*‖"
_MEASURES = {
    "solution": ("Solution error", SOLUTION_ERROR),
    "objective": ("Objective error", "f(x)/f(x*) − 1"),
}
_CEILING, _FLOOR = 1e4, 1e-32
_CLIPPED = "Errors above 10⁴ are drawn at 10⁴."
_MEND = "Against divergence, raise m or ν, or choose a sketch that suits the columns."


def clipped(errors: ArrayLike) -> Array:
    return np.clip(np.asarray(errors, dtype=float), _FLOOR, _CEILING)


def short_label(kind: str) -> str:
    return SKETCHES[kind].label.removesuffix(" sampling").replace("-", " ")


def _spoken(kind: str) -> str:
    label = short_label(kind)
    return label.lower() if SKETCHES[kind].samples_rows else label


def _outcomes(paths: dict[str, Path]) -> str:
    """The best and worst few, so that the sentence stays short."""
    if all(path.diverged for path in paths.values()):
        return "every run **diverges**"
    ranked = sorted(paths, key=lambda kind: paths[kind].solution[-1])
    named = ranked if len(ranked) <= 3 else [*ranked[:2], ranked[-1]]
    outcomes = listed(
        [
            f"{_spoken(kind)} **diverges**"
            if paths[kind].diverged
            else f"{_spoken(kind)} reaches **{number(paths[kind].solution[-1])}**"
            for kind in named
        ]
    )
    return f"{outcomes} (solution error)"


def _notes(result: Result) -> list[str]:
    paths = [path for done in result.paths.values() for path in done]
    cut = any(max(path.solution.max(), path.objective.max()) > _CEILING for path in paths)
    remarks = [_CLIPPED] * cut + [_MEND] * any(path.diverged for path in paths)
    return [*result.notes, " ".join(remarks)] if remarks else result.notes


def _panels(x: Axis, places: Sequence[float], curves: dict[str, dict[str, Array]]) -> list[Panel]:
    """`curves[measure][sketch]` holds errors at the first of `places`."""
    panels = []
    for measure, (title, y) in _MEASURES.items():
        series = []
        for kind, errors in curves[measure].items():
            at, style = places[: errors.size], SKETCH_STYLES[kind]
            series.append(Series(short_label(kind), at, clipped(errors), style, reveal=at))
        panels.append(Panel(title, x, Axis(y, "log"), series))
    return panels


def draw_iterations(result: Result) -> Chart:
    case, steps = result.cases[0], list(range(result.settings.steps + 1))
    paths = {kind: done[0] for kind, done in result.paths.items()}
    curves = {by: {kind: getattr(path, by) for kind, path in paths.items()} for by in _MEASURES}
    sentence = f"With m = {case.m:,} for {result.columns:,} columns, {_outcomes(paths)}."
    panels = _panels(Axis("Iteration", low=0, high=1.03 * steps[-1]), steps, curves)
    return Chart(panels, sentence, Player("Iteration", steps), _notes(result))


def _sweep_panels(result: Result, x: Axis, places: Sequence[float]) -> list[Panel]:
    curves = {
        by: {
            kind: np.array([getattr(path, by)[-1] for path in paths])
            for kind, paths in result.paths.items()
        }
        for by in _MEASURES
    }
    return _panels(x, places, curves)


def _latest(result: Result) -> tuple[int, dict[str, Path]]:
    """The last case that every sketch begun has finished."""
    k = min(map(len, result.paths.values())) - 1
    return k, {kind: paths[k] for kind, paths in result.paths.items()}


def draw_size(result: Result) -> Chart:
    sizes, (k, paths) = [case.m for case in result.cases], _latest(result)
    x = Axis("Sketch size m", "sizes", 0.85 * sizes[0], 1.2 * sizes[-1])
    sentence = (
        f"In {counted(result.settings.steps, 'step')} at m = {sizes[k]:,}, {_outcomes(paths)}."
    )
    player = Player("Sketch size m", sizes)
    return Chart(_sweep_panels(result, x, sizes), sentence, player, _notes(result))


def draw_freedom(result: Result) -> Chart:
    freedoms, (k, paths) = [case.freedom for case in result.cases], _latest(result)
    x = Axis("Degrees of freedom d<sub>λ</sub>", low=0, high=1.05 * freedoms[-1])
    best = min(
        paths, key=lambda kind: np.log(clipped([p.solution[-1] for p in result.paths[kind]])).mean()
    )
    first, last = result.paths[best][0], paths[best]
    before, after = (
        "divergence" if path.diverged else number(path.solution[-1]) for path in (first, last)
    )
    sentence = (
        f"As $d_\\lambda$ grows from {number(freedoms[0])} to {number(freedoms[k])}, the solution "
        f"error after {counted(result.settings.steps, 'step')} goes from **{before}** to "
        f"**{after}** ({_spoken(best)})."
    )
    captions = [f"ν = {number(c.nu)}: {number(c.freedom)} degrees of freedom" for c in result.cases]
    player = Player("Degrees of freedom", freedoms, captions)
    return Chart(_sweep_panels(result, x, freedoms), sentence, player, _notes(result))
