"""The error of Algorithm 1 against iterations, sketch size and degrees of freedom."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Panel, Series
from sketchviz.charts.palette import SKETCH_STYLES
from sketchviz.charts.text import listed, number
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.wide_ridge.algorithm import Path, solve
from sketchviz.lessons.wide_ridge.setting import Compared
from sketchviz.problems.problem import Problem
from sketchviz.sketches import SKETCHES


@dataclass(frozen=True)
class AtSize(Compared):
    m: int = 512


@dataclass(frozen=True)
class Case:
    m: int
    nu: float
    freedom: float  # d_λ


@dataclass(frozen=True)
class Result:
    settings: Compared
    columns: int
    cases: list[Case]
    paths: dict[str, list[Path]]  # for each sketch begun, one for each case done
    notes: list[str]


def sweep(
    settings: Compared, runs: Sequence[tuple[Problem, int]], notes: list[str]
) -> Iterator[Progress[Result]]:
    cases = [Case(m, problem.nu, float(problem.weights.sum())) for problem, m in runs]
    columns, kinds = runs[0][0].A.shape[1], settings.sketches
    paths: dict[str, list[Path]] = {}
    for problem, m in runs:
        for kind in kinds:
            paths = paths | {kind: [*paths.get(kind, []), solve(problem, kind, m, settings)]}
            done = sum(map(len, paths.values())) / (len(runs) * len(kinds))
            yield Progress(done, Result(settings, columns, cases, paths, notes))


SOLUTION_ERROR = "‖x − x*‖/‖x*‖"


MEASURES = {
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


def spoken(kind: str) -> str:
    label = short_label(kind)
    return label.lower() if SKETCHES[kind].samples_rows else label


def outcomes(paths: dict[str, Path]) -> str:
    """The best and worst few, so that the sentence stays short."""
    if all(path.diverged for path in paths.values()):
        return "every run **diverges**"
    ranked = sorted(paths, key=lambda kind: paths[kind].solution[-1])
    named = ranked if len(ranked) <= 3 else [*ranked[:2], ranked[-1]]
    outcomes = listed(
        [
            f"{spoken(kind)} **diverges**"
            if paths[kind].diverged
            else f"{spoken(kind)} reaches **{number(paths[kind].solution[-1])}**"
            for kind in named
        ]
    )
    return f"{outcomes} (solution error)"


def remarks_on(result: Result) -> list[str]:
    paths = [path for done in result.paths.values() for path in done]
    cut = any(max(path.solution.max(), path.objective.max()) > _CEILING for path in paths)
    remarks = [_CLIPPED] * cut + [_MEND] * any(path.diverged for path in paths)
    return [*result.notes, " ".join(remarks)] if remarks else result.notes


def error_panels(
    x: Axis, places: Sequence[float], curves: dict[str, dict[str, Array]]
) -> list[Panel]:
    """`curves[measure][sketch]` holds errors at the first of `places`."""
    panels = []
    for measure, (title, y) in MEASURES.items():
        series = []
        for kind, errors in curves[measure].items():
            at, style = places[: errors.size], SKETCH_STYLES[kind]
            series.append(Series(short_label(kind), at, clipped(errors), style, reveal=at))
        panels.append(Panel(title, x, Axis(y, "log"), series))
    return panels


def sweep_panels(result: Result, x: Axis, places: Sequence[float]) -> list[Panel]:
    curves = {
        by: {
            kind: np.array([getattr(path, by)[-1] for path in paths])
            for kind, paths in result.paths.items()
        }
        for by in MEASURES
    }
    return error_panels(x, places, curves)


def latest(result: Result) -> tuple[int, dict[str, Path]]:
    """The last case that every sketch begun has finished."""
    k = min(map(len, result.paths.values())) - 1
    return k, {kind: paths[k] for kind, paths in result.paths.items()}
