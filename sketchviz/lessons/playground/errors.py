"""Error against steps or work, for each solver with each sketch and size."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Series
from sketchviz.charts.palette import GREY, INK, METHOD_STYLES, Style
from sketchviz.charts.parts import Kind
from sketchviz.charts.text import counted, number
from sketchviz.lessons.common import race
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.tracing import MOST_STEPS, TARGET, Trace
from sketchviz.lessons.playground import runs
from sketchviz.lessons.playground.experiment import Experiment, Outline, Sketcher
from sketchviz.lessons.playground.functions import SolverFunction, name_of
from sketchviz.solvers.methods import METHODS
from sketchviz.theory import costs

QUESTION = "How fast does the error fall?"
STEPS = {"steps": 40, "work": 100}  # that a solver with a sketch is given
# Colour tells the sketch, so the marker must tell the solver.
MARKERS = {name: style.marker for name, style in METHOD_STYLES.items()} | {
    "pcg": "circle",
    "ihs": "circle-open",
    "polyak_ihs": "square-open",
    "sketch_and_solve": "diamond",
}
_FUNCTION_MARKERS = ("star", "triangle-up", "cross", "triangle-down")
_FLAT = 2.0  # a condition number of H that leaves a preconditioner nothing to do


class Run(NamedTuple):
    solver: str  # its label
    sketch: str  # likewise, and empty for a plain method
    style: Style
    trace: Trace  # without steps if H_S has no inverse
    work: Array  # millions of operations, by the start and by each accepted step

    @property
    def name(self) -> str:
        return f"{self.solver} with {self.sketch}" if self.sketch else self.solver


@dataclass(frozen=True)
class Result:
    outline: Outline
    against: str
    flat: bool
    sketched: dict[int, list[Run]]  # by m
    plain: list[Run]


def _is_plain(solver: str | SolverFunction) -> bool:
    return isinstance(solver, str) and (solver == "auto" or METHODS[solver].sketching == "none")


def _marker(solver: str | SolverFunction, place: int) -> str:
    return MARKERS[solver] if isinstance(solver, str) else _FUNCTION_MARKERS[place % 4]


def compute(experiment: Experiment) -> Iterator[Progress[Result]]:
    space, against = experiment.space, experiment.against
    n, d, limit = space.n, space.d, STEPS[against]
    unsketched: dict[int, Run] = {}  # functions that never call `precondition`, by their place

    def with_sketch(sketch: Sketcher, m: int) -> Iterator[Run | None]:
        family, shared = sketch.family, runs.with_sketch(space, sketch.family, m)
        for place, solver in enumerate(experiment.solvers):
            if _is_plain(solver) or place in unsketched:
                continue
            style = Style(sketch.style.colour, _marker(solver, place))
            if isinstance(solver, str):
                if runs.keeps_its_sketch(solver):
                    trace = runs.sketched(space, solver, shared, limit)
                else:  # each step may cost a new sketch, so the job can pause after each
                    steps, taken = space.steps(solver, space.workspace(family, m)), []
                    for step in runs.until_ended(steps, limit):
                        taken.append(step)
                        yield None
                    trace = runs.traced(solver, taken, limit)
                yield Run(
                    trace.label, family.label, style, trace, race.flops(trace, n, d, family) / 1e6
                )
                continue
            trace, used = runs.of_function(space, solver, shared, limit)
            run = Run(name_of(solver), family.label, style, trace, np.empty(0))
            if used:
                yield run
            else:
                unsketched[place] = run._replace(sketch="", style=style._replace(colour=INK))

    def plain(method: str, steps: int) -> Run:
        trace = runs.plain(space, method, steps)
        style = Style(GREY if method == "cg" else INK, MARKERS[method])
        return Run(trace.label, "", style, trace, race.flops(trace, n, d) / 1e6)

    names = [solver for solver in experiment.solvers if isinstance(solver, str)]
    if against == "work":
        names += ["cg", "direct"]  # either might win
    rivals = [
        plain(method, MOST_STEPS if method == "cg" else limit)
        for method in dict.fromkeys(names)
        if _is_plain(method)
    ]
    flat = math.hypot(space.sigma[0], space.nu) ** 2 < _FLAT * (space.sigma[-1] ** 2 + space.nu**2)
    sketched: dict[int, list[Run]] = {}
    for m in experiment.nearest_first:
        found = []
        for sketch in experiment.sketches:
            for run in with_sketch(sketch, m):
                found += [run] if run else []
                yield Progress(len(sketched) / len(experiment.sizes))
        sketched = dict(sorted({**sketched, m: found}.items()))
        # A function may find out only at some size that it needs no sketch.
        late = {run.solver for run in unsketched.values()}
        kept = {size: [r for r in row if r.solver not in late] for size, row in sketched.items()}
        result = Result(experiment.outline, against, flat, kept, [*rivals, *unsketched.values()])
        yield Progress(len(sketched) / len(experiment.sizes), result)


def _cost(run: Run, against: str) -> float:
    """To reach the target."""
    step = run.trace.reached()
    if step is None:
        return math.inf
    return float(run.work[-1]) if against == "work" else step.iteration


def _standing(everyone: Sequence[Run], against: str) -> str:
    """Who reaches the target first, beside the best of the other kind: sketched or plain."""
    if against == "steps":  # which are no measure of Direct
        everyone = [run for run in everyone if run.trace.method != "direct"] or everyone
    best = min(everyone, key=lambda run: (_cost(run, against), run.trace.errors[-1]))
    cost, last = _cost(best, against), best.trace.steps[-1].iteration
    if cost == math.inf:
        error = number(best.trace.errors[-1])
        return f"{best.name} does best, with an error of **{error}** after {counted(last, 'step')}."
    spent = f"{number(cost)} million operations" if against == "work" else counted(last, "step")
    words = f"{best.name} reaches {number(TARGET)} in **{spent}**"
    others = [run for run in everyone if bool(run.sketch) != bool(best.sketch)]
    rival = min(others, key=lambda run: _cost(run, against), default=None)
    if rival is None:
        return f"{words}."
    if (needed := _cost(rival, against)) == math.inf:
        return f"{words}; {rival.solver} is short of it after {rival.trace.steps[-1].iteration:,}."
    return f"{words}; {rival.name} needs {number(needed) if against == 'work' else f'{needed:,}'}."


def _sentence(result: Result, m: int) -> str:
    outline, sketched = result.outline, result.sketched[m]
    ran = [run for run in (*sketched, *result.plain) if run.trace.steps]
    lost = [run for run in sketched if not run.trace.steps]
    if lost and outline.nu == 0 and m < outline.d:
        return (
            "With ν = 0 and m < d, **H<sub>S</sub> has no inverse**, so the sketch cannot "
            f"precondition. Raise m to {outline.d:,} or more, or ν above 0."
        )
    words = [_standing(ran, result.against)] if ran else []
    if lost:
        words.append(f"{lost[0].sketch} **lost rank**: raise m or ν.")
    elif diverged := [run for run in ran if run.trace.diverged]:
        advice = ": raise m" if diverged[0].sketch else ""
        words.append(f"{diverged[0].name} **diverges**{advice}.")
    elif result.flat:
        words.append("H is nearly a multiple of I, so a sketch cannot help.")
    elif sketched and m < 1.5 * outline.effective_dimension:
        words.append("Raise m well above d<sub>e</sub>.")
    return " ".join(words)


def _curve(run: Run, result: Result, start: float) -> Series:
    """`start` stands for no work at all, which a log scale does not have."""
    if result.against == "work":
        series = race.curve(run.trace, np.maximum(run.work, start), run.name, run.style)
    else:
        series = race.curve(run.trace, run.trace.accepted()[0], run.name, run.style)
        x, y = (np.asarray(values)[: STEPS["steps"] + 1] for values in (series.x, series.y))
        if run.trace.method == "sketch_and_solve":  # it stays where its one step took it
            x, y = np.append(x, STEPS["steps"]), np.append(y, y[-1])
        series = replace(series, x=x, y=y)
    y = np.asarray(series.y) * (1 if run.trace.steps else np.nan)
    kind: Kind = "line" if run.trace.method == "cg" else "measured"
    return replace(series, y=y, kind=kind, label=run.solver, reveal=None, size=7)


def draw(result: Result) -> Chart:
    outline, sizes = result.outline, list(result.sketched)
    start = costs.product_flops(outline.n, outline.d) / 2e6
    series = [_curve(run, result, start) for run in result.plain]
    for frames in zip(*result.sketched.values(), strict=True):
        series.append(race.by_frame([_curve(run, result, start) for run in frames]))
    across, notes = Axis("Step", low=0, high=STEPS["steps"]), []
    if result.against == "work":
        across = replace(race.WORK_AXIS, scale="log", low=start)
        notes.append(
            "Work is counted for a dense A, set-up included; finding leverage scores is not. "
            "Direct and CG always take part."
        )
    panel = Panel(QUESTION, across, replace(race.ERROR_AXIS, title="Relative error"), series)
    return outline.chart(panel, sizes, [_sentence(result, m) for m in sizes], *notes)
