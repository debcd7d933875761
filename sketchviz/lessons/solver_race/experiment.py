"""Several solvers on one problem and one sketch, with the bounds that apply to that sketch."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from sketchviz.lessons.common.embedding import eigenvalues
from sketchviz.lessons.common.problem import ProblemSettings, build, trial_rng
from sketchviz.lessons.common.progress import Progress, SettingsError
from sketchviz.lessons.common.tracing import Trace, affordable, follow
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
