"""Any solvers against Direct and CG, on one generated problem and one sketch."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Series
from sketchviz.charts.palette import METHOD_STYLES
from sketchviz.charts.text import counted, duration, number
from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common import tracing
from sketchviz.lessons.common.controls import Choices, Ladder, Toggle, Values
from sketchviz.lessons.common.embedding import eigenvalues
from sketchviz.lessons.common.lesson import Challenge, Preset, Tab
from sketchviz.lessons.common.problem import ProblemSettings, build, trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.race import iteration_panel, iteration_player, race, time_panel
from sketchviz.lessons.common.standing import standing
from sketchviz.lessons.common.tracing import Trace, affordable, sharing_set_up
from sketchviz.lessons.common.view import View
from sketchviz.lessons.solver_race.bounds import Edges, divergence_notes, guarantees
from sketchviz.matrices import DenseMatrix
from sketchviz.problems.problem import Problem
from sketchviz.sketches import SKETCHES
from sketchviz.sketches.protocol import SketchOptions
from sketchviz.solvers.methods import METHODS
from sketchviz.theory import dimension, rates

RIVALS = ("direct", "cg")


@dataclass(frozen=True)
class Settings(ProblemSettings):
    n: int = 2048
    d: int = 768
    decay: float = 0.85
    nu: float = 1e-3
    methods: tuple[str, ...] = ("ihs", "pcg")
    sketch: str = "countsketch"
    m: int = 192
    nonzeros: int = 4
    iterations: int = 50
    rho: float = 0.5
    first_m: int = 128
    bounds: bool = False


@dataclass(frozen=True)
class Result:
    settings: Settings
    shape: tuple[int, ...]
    effective_dimension: float
    traces: tuple[Trace, ...] = ()
    bounds: tuple[tuple[str, rates.Guarantee], ...] = ()
    notes: tuple[str, ...] = ()
    over: bool = False

    def __getitem__(self, method: str) -> Trace:
        return next(trace for trace in self.traces if trace.method == method)

    @property
    def seconds(self) -> dict[str, float | None]:
        return {trace.label: trace.seconds for trace in self.traces}

    def megabytes(self, trace: Trace) -> list[float]:
        """Of the sketch and its factor after each step, or of Direct's factor."""
        n, d = max(self.shape), min(self.shape)
        sizes = [step.sketch_size or n for step in trace.steps]
        return [8e-6 * (m * d + min(m, d) ** 2 if m < n else d * d) for m in sizes]


def options(problem: Problem, s: Settings, method: str) -> dict[str, Any]:
    """For `follow`. The stream is the same for all methods, so that they share one S."""
    return {
        "method": method,
        "rng": trial_rng(s.seed),
        "sketch": s.sketch,
        "sketch_size": s.first_m if METHODS[method].sketching == "adaptive" else s.m,
        "nonzeros": s.nonzeros,
        "aspect": rates.padded_aspect(problem.effective_dimension, s.m),
        "deviation": s.rho,
    }


def run(settings: Settings) -> Iterator[Progress[Result]]:
    yield Progress(0.0)
    problem = build(settings)
    sketch, notes = affordable(settings.sketch, problem)
    settings = replace(settings, sketch=sketch)
    result = Result(settings, problem.A.shape, problem.effective_dimension, notes=notes)
    entrants = {m: options(problem, settings, m) for m in settings.methods if m not in RIVALS}
    for fraction, traces in race(problem, entrants, max_iter=settings.iterations, timed=True):
        result = replace(result, traces=tuple((traces or {}).values()))
        yield Progress(fraction, result)
    result = replace(result, traces=sharing_set_up(result.traces), over=True)
    yield Progress(1.0, _explained(result, problem))


def _edges(problem: Problem, s: Settings) -> Edges | None:
    if all(METHODS[method].sketching != "fixed" for method in s.methods) or s.m >= len(problem.A):
        return None
    options = SketchOptions(problem.nu, s.nonzeros)
    draw = SKETCHES[s.sketch].prepare(DenseMatrix(problem.A), options, trial_rng(s.seed))
    lower, upper = eigenvalues(draw(s.m).apply(problem.U), problem.weights)[[0, -1]]
    return lower, upper


def _explained(result: Result, problem: Problem) -> Result:
    s, notes = result.settings, list(result.notes)
    aspect = rates.padded_aspect(problem.effective_dimension, s.m)
    wanted = s.bounds or any(trace.diverged for trace in result.traces)
    edges = _edges(problem, s) if wanted and not problem.wide else None
    notes += divergence_notes(result.traces, edges, aspect)
    fixed_step = {"ihs", "polyak_ihs"} & set(s.methods)
    if fixed_step and aspect == rates.padded_aspect(s.m, s.m) and s.m < max(result.shape):
        notes.append(
            "The rule for IHS’s step needs m well above d<sub>e</sub>. Here it does not apply, "
            f"so d<sub>e</sub>/m is capped at {aspect} and the steps are very short."
        )
    bounds = {}
    if s.bounds and problem.wide:
        notes.append("No bounds are drawn: for a wide matrix they hold for the dual’s error.")
    elif s.bounds:
        bounds = guarantees(dimension.condition_number(problem.sigma, problem.nu), edges, aspect)
        if fixed_step - bounds.keys():
            notes.append("IHS has no bound: this sketch is not the kind that its step assumes.")
        elif "polyak_ihs" in s.methods:
            notes.append("Polyak-IHS’s dashed line is a long-run rate; early steps may exceed it.")
    return replace(result, bounds=tuple(bounds.items()), notes=tuple(notes))


def _sentence(result: Result, t: int) -> str:
    def state(trace: Trace) -> str:
        if (step := trace.reached()) and step.iteration <= t:
            return f"{trace.label} was done in {step.iteration:,}"
        if trace.diverged and trace.steps and trace.steps[-1].iteration <= t:
            return f"{trace.label} has **diverged**"
        if trace.steps and (last := trace.steps[-1].iteration) < t:
            return f"{trace.label} stopped after {last:,} at {number(trace.error_at(t))}"
        return f"{trace.label} is at {number(trace.error_at(t))}"

    stepping = [trace for trace in result.traces if trace.method != "direct"]
    shown = [*stepping[:-1][-2:], *stepping[-1:]]
    words = f"After {counted(t, 'step')}: {', '.join(map(state, shown))}."
    return f"{words} {standing(result.seconds)}" if result.over else words


def _costs(result: Result) -> str:
    def cost(trace: Trace) -> str:
        if not (step := trace.reached() or (trace.steps[-1] if trace.steps else None)):
            return f"{trace.label}: no steps"
        words = f"{counted(step.iteration, 'step')}, {duration(step.seconds)}"
        if step.sketch_size or trace.method == "direct":
            words += f", {number(result.megabytes(trace)[-1])} MB"
        return f"{trace.label}: {'' if trace.reached() else 'stopped after '}{words}"

    costs = "; ".join(map(cost, result.traces))
    return f"Here d<sub>e</sub> = {number(result.effective_dimension)}. {costs}."


def _memory_panel(result: Result) -> Panel:
    series = []
    for trace in result.traces:
        if trace.steps and (trace.steps[0].sketch_size or trace.method == "direct"):
            steps, style = [step.iteration for step in trace.steps], METHOD_STYLES[trace.method]
            series.append(Series(trace.label, steps, result.megabytes(trace), style))
    return Panel("Memory", Axis("Iteration", low=0), Axis("MB", low=0), series, width=0.7)


def draw(result: Result) -> Chart:
    traces, bounds = result.traces, dict(result.bounds)
    player = iteration_player(traces, lambda t: _sentence(result, t))
    steps, t = iteration_panel(traces, player), np.array(player.values)
    dashed = [
        Series(f"{trace.label} bound", t, bound.constant * bound.rate**t, style, "theory")
        for trace in traces
        if (bound := bounds.get(trace.method)) and (style := METHOD_STYLES[trace.method])
    ]
    panels = [replace(steps, series=[*steps.series, *dashed]), time_panel(traces)]
    if any(METHODS[trace.method].sketching == "adaptive" for trace in traces):
        panels.append(_memory_panel(result))
    own = dict.fromkeys(note for trace in traces for note in trace.notes)
    return Chart(panels, player=player, notes=[*result.notes, *own, _costs(result)])


VIEW = View(Settings, run, draw, timed=True)

SIZES = (16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024, 1536, 2048, 3072, 4096)
STEP_LIMIT = 22


def steps_to_target(trace: Trace) -> float:
    return step.iteration if (step := trace.reached()) else float("inf")


@lru_cache(maxsize=64)
def _pcg_steps(settings: Settings) -> float:
    problem = build(settings)
    pcg = options(problem, settings, "pcg")
    return steps_to_target(tracing.trace(problem, max_iter=settings.iterations, **pcg))


def judge_size(result: Result, _frame: int) -> tuple[bool, str]:
    """Runs the next smaller sketch too, rather than trust a fixed answer."""
    s, steps = result.settings, steps_to_target(result["pcg"])
    if steps > STEP_LIMIT:
        return False, f"With m = {s.m:,}, {STEP_LIMIT} steps were not enough."
    words = f"m = {s.m:,} took {counted(int(steps), 'step')}"
    smaller = [m for m in SIZES if m < s.m][-1:]
    if any(_pcg_steps(replace(s, m=m)) <= STEP_LIMIT for m in smaller):
        return False, f"{words}, but a smaller sketch can do it too."
    return True, f"{words}, and the next size down is too slow."


DOUBLING = {"n": 4096, "d": 1024, "decay": 0.93, "nu": 1e-2, "m": 2048}


def doubles(values: Values) -> bool:
    return any(METHODS[method].sketching == "adaptive" for method in values["methods"])


METHODS_CONTROL = Choices(
    "methods",
    "Against Direct and CG",
    {name: method.label for name, method in METHODS.items()},
)
RHO_CONTROL = Ladder(
    "rho",
    "Tolerance ρ of the doubling test",
    [0.05, 0.125, 0.2, 0.3, 0.5, 0.7, 0.8, 0.9],
    when=doubles,
    help="A larger ρ puts up with slower progress. The paper’s proofs need ρ below ¼.",
)
FIRST_M_CONTROL = Ladder(
    "first_m", "First m of the doubling", shared.doublings(1, 2048), when=doubles
)
ITERATIONS_CONTROL = Ladder("iterations", "Most steps", [10, 20, 50, 100, 200, 500, 1000])
BOUNDS_CONTROL = Toggle("bounds", "Show the proven bounds")

TAB = Tab(
    "Your own race",
    "A sketch pays when plain steps are slow and d<sub>e</sub> is small, so that few rows will do. "
    "Raise ν or cut the columns d, and watch the win go away.",
    ["methods", "m", "nu", "d"],
    title="When does the sketch stop winning?",
    presets=[
        Preset(
            "An easy problem",
            "With all singular values equal, κ = 1. CG needs no preconditioner, and wins.",
            {"data": "flat"},
        ),
        Preset(
            "Few unknowns",
            "With 64 columns, Direct’s one calculation is small, and it beats PCG.",
            {"d": 64},
        ),
        Preset(
            "Too small a sketch",
            "With m below d<sub>e</sub>, C<sub>S</sub> has eigenvalues near 0. IHS has a fixed "
            "step size, so it crawls or diverges. PCG picks its own, and only slows down.",
            {"m": 32, "iterations": 100},
        ),
        Preset(
            "Doubling against m = 2d",
            "The headline of the paper on adaptive sketch sizes, with d cut from 7,000 to 1,024, "
            "ρ = 0.5 and a first m of 128. Doubling takes more steps than PCG with m = 2d, but "
            "less time and under a third of the memory.",
            {**DOUBLING, "methods": ("pcg", "adaptive_pcg"), "rho": 0.5, "first_m": 128},
        ),
        Preset(
            "Wide",
            "With more columns than rows, the solvers sketch the columns instead, and PCG still "
            "needs fewer steps than CG.",
            {"n": 128, "d": 1024, "m": 512},
        ),
    ],
    challenge=Challenge(
        f"Make PCG reach the target in {STEP_LIMIT} steps, with the smallest m that can.",
        {"methods": ("pcg",), "d": 128, "m": 32, "iterations": 100},
        ["m"],
        judge_size,
    ),
)
