"""Several solvers on one problem and one sketch, with the bounds that apply to that sketch."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Series
from sketchviz.charts.palette import METHOD_STYLES, THEORY
from sketchviz.charts.text import counted, duration, listed, number
from sketchviz.lessons.common.convergence import (
    ERROR_AXIS,
    TARGET_RULE,
    curve,
    iteration_player,
    time_panel,
)
from sketchviz.lessons.common.embedding import eigenvalues
from sketchviz.lessons.common.problem import ProblemSettings, build, trial_rng
from sketchviz.lessons.common.progress import Progress, SettingsError
from sketchviz.lessons.common.tracing import TARGET, Trace, affordable, follow
from sketchviz.lessons.common.view import View
from sketchviz.matrices import DenseMatrix
from sketchviz.problems.problem import Problem
from sketchviz.sketches import SKETCHES
from sketchviz.sketches.protocol import SketchOptions
from sketchviz.solvers.methods import METHODS
from sketchviz.theory import dimension, rates
from sketchviz.theory.rates import Guarantee


@dataclass(frozen=True)
class Settings(ProblemSettings):
    n: int = 4096
    nu: float = 1e-3
    methods: tuple[str, ...] = ("cg", "ihs", "polyak_ihs", "pcg")
    sketch: str = "countsketch"
    m: int = 768
    nonzeros: int = 4
    iterations: int = 50


@dataclass(frozen=True)
class Result:
    settings: Settings
    effective_dimension: float
    traces: tuple[Trace, ...]
    bounds: dict[str, Guarantee]
    notes: tuple[str, ...]


def run(settings: Settings) -> Iterator[Progress[Result]]:
    if not settings.methods:
        raise SettingsError("Choose at least one solver.")
    yield Progress(0.0)
    problem = build(settings)
    sketch, notes = affordable(settings.sketch, problem)
    settings = replace(settings, sketch=sketch)
    result = Result(settings, problem.effective_dimension, (), {}, notes)
    aspect = rates.padded_aspect(problem.effective_dimension, settings.m)
    for done, method in enumerate(settings.methods):
        finished = result.traces
        options: dict[str, Any] = {
            "sketch": sketch,
            "nonzeros": settings.nonzeros,
            "aspect": aspect,
        }
        if METHODS[method].sketching != "adaptive":
            options["sketch_size"] = settings.m
        rng = trial_rng(settings.seed)  # the same for all, so that they share one S
        for trace in follow(
            problem, method, max_iter=settings.iterations, rng=rng, timed=True, **options
        ):
            result = replace(result, traces=(*finished, trace))
            share = min(1.0, len(trace.steps) / settings.iterations)
            yield Progress((done + share) / len(settings.methods), result)
    bounds, missing = _bounds(problem, settings, aspect)
    yield Progress(1.0, replace(result, bounds=bounds, notes=(*notes, *missing)))


def _bounds(
    problem: Problem, settings: Settings, aspect: float
) -> tuple[dict[str, Guarantee], list[str]]:
    if problem.wide:
        return {}, ["No bounds are drawn: for a wide matrix they hold for the dual’s error."]
    condition = dimension.condition_number(problem.sigma, problem.nu)
    bounds = {
        "gd": Guarantee(1.0, rates.descent_rate(condition)),
        "cg": Guarantee(4.0, rates.conjugate_rate(condition)),
    }
    fixed = {method for method in settings.methods if METHODS[method].sketching == "fixed"}
    if not fixed or settings.m >= len(problem.A):
        return bounds, []
    options = SketchOptions(problem.nu, settings.nonzeros)
    draw = SKETCHES[settings.sketch].prepare(
        DenseMatrix(problem.A), options, trial_rng(settings.seed)
    )
    lower, upper = eigenvalues(draw(settings.m).apply(problem.U), problem.weights)[[0, -1]]
    bounds["pcg"] = Guarantee(4.0, rates.conjugate_rate(upper / lower) if lower > 0 else 1.0)
    if max(1 - math.sqrt(lower), math.sqrt(upper) - 1) <= math.sqrt(aspect):
        bounds["ihs"] = Guarantee(1.0, rates.ihs_rate(aspect))
        bounds["polyak_ihs"] = Guarantee(1.0, aspect)
    elif fixed - {"pcg"}:
        return bounds, [
            f"IHS has no bound here: the eigenvalues of this sketch ({lower:.2g} to {upper:.2g}) "
            "lie outside the range that its step size assumes."
        ]
    return bounds, []


def _sentence(result: Result) -> str:
    finishers = [(step, trace) for trace in result.traces if (step := trace.reached())]
    parts = []
    if finishers:
        step, winner = min(finishers, key=lambda pair: pair[0].seconds)
        parts.append(
            f"**{winner.label}** reached {number(TARGET)} first, in "
            f"{counted(step.iteration, 'iteration')} and {duration(step.seconds)}"
        )
    behind = [t for t in result.traces if t.errors and not (t.reached() or t.diverged)]
    if behind:
        last = max(behind, key=lambda trace: trace.errors[-1])
        steps = counted(last.steps[-1].iteration, "iteration")
        parts.append(f"{last.label} was still at {number(last.errors[-1])} after {steps}")
    if diverged := [trace.label for trace in result.traces if trace.diverged]:
        parts.append(
            f"{listed(diverged)} **diverged**, as the sketch is too poor for a fixed step size: "
            f"raise m well above $d_e$ = {number(result.effective_dimension)}, or change the sketch"
        )
    return "; ".join(parts) + "." if parts else "There was nothing to solve: x = 0 is exact."


def draw(result: Result) -> Chart:
    traces = result.traces
    player = iteration_player(traces)
    iterations = np.array(player.values)
    series = [curve(trace, trace.accepted()[0]) for trace in traces]
    for trace in traces:
        if bound := result.bounds.get(trace.method):
            values = bound.constant * bound.rate**iterations
            style = METHOD_STYLES[trace.method]
            series.append(
                Series(f"{trace.label} bound", iterations, values, style, "theory", legend=False)
            )
    if len(series) > len(traces):
        series.append(Series("Bounds", [np.nan], [np.nan], THEORY, "theory"))
    by_iteration = Panel(
        "Against iterations", Axis("Iteration", low=0), ERROR_AXIS, series, [TARGET_RULE]
    )
    notes = [*result.notes, *dict.fromkeys(note for trace in traces for note in trace.notes)]
    if "polyak_ihs" in result.bounds and "polyak_ihs" in result.settings.methods:
        notes.append("Polyak-IHS’s dashed line is its long-run rate, which early steps may exceed.")
    return Chart([by_iteration, time_panel(traces)], _sentence(result), player, notes)


VIEW = View(Settings, run, draw)
