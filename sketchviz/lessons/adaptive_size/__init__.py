"""Charts for the doubling rule."""

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series
from sketchviz.charts.palette import BLUE, GREY, INK, METHOD_STYLES, THEORY, Style
from sketchviz.charts.text import counted, duration, number
from sketchviz.lessons.adaptive_size import experiment as adaptive_size
from sketchviz.lessons.adaptive_size.experiment import Result
from sketchviz.lessons.common.convergence import (
    ERROR_AXIS,
    TARGET_RULE,
    curve,
    iteration_player,
    time_panel,
)
from sketchviz.lessons.common.tracing import TARGET
from sketchviz.lessons.common.view import View, Views
from sketchviz.solvers.result import Step


def _notes(result: Result) -> list[str]:
    notes = [*result.notes, *result.adaptive.notes]
    if result.settings.rho >= 0.25:
        notes.append("The paper’s theorem covers only ρ < ¼.")
    if result.wide:
        notes.append("A is wide, so the test watches the dual’s error, and d is the shorter side.")
    return notes


def _caption(step: Step) -> str:
    if step.threshold is None:
        return f"Iteration {step.iteration}: A itself is used, so there is no test"
    outcome = "under the threshold: accept" if step.accepted else "over the threshold: double m"
    return f"Iteration {step.iteration}, m = {step.sketch_size}. δ̃ is {outcome}"


def saving(result: Result) -> float | None:
    """PCG's arithmetic over the adaptive solver's, if both reached the target."""
    if not (result.baseline and result.baseline.reached() and result.adaptive.reached()):
        return None
    return float(result.flops(result.baseline)[-1] / result.flops(result.adaptive)[-1])


def draw_doubling(result: Result) -> Chart:
    trace, d = result.adaptive, result.d
    steps, style = trace.steps, METHOD_STYLES[trace.method]
    attempts = np.arange(1, len(steps) + 1)
    estimate, threshold = (
        np.array([(step.decrement, step.threshold) for step in steps], dtype=float).T
        / result.initial_error
    )
    sizes = np.array([step.sketch_size for step in steps], dtype=float)
    rejected = np.array([not step.accepted for step in steps])

    def crosses(values: np.ndarray) -> Series:
        at = attempts[rejected]
        return Series(
            "Rejected", at, values[rejected], Style(INK, "x"), "points", reveal=at, size=11
        )

    x = Axis("Attempt", low=0)
    test = Panel(
        "The test: is δ̃ under its threshold?",
        x,
        Axis("Relative to δ(0)", "log", TARGET / 100),
        [
            Series("True error δ", attempts, trace.errors, Style(GREY), "line", reveal=attempts),
            Series("Threshold", attempts, threshold, THEORY, "theory", reveal=attempts),
            Series("Estimate δ̃", attempts, estimate, style, reveal=attempts, size=6),
            crosses(estimate),
        ],
    )
    d_e = result.effective_dimension
    staircase = Panel(
        "Each rejection doubles m",
        x,
        Axis("Sketch size m", "sizes", high=2.2 * max(2 * d, sizes.max())),
        [
            Series("Sketch size m", attempts, sizes, style, "stairs", reveal=attempts),
            crosses(sizes),
        ],
        [
            Rule(f"d<sub>e</sub> = {number(d_e)}", "y", d_e, side="before"),
            Rule(f"d = {d}", "y", d, along=0.0, side="before"),
            Rule("2d, the usual choice", "y", 2 * d, along=0.0, style=Style(BLUE)),
        ],
    )
    sentence = (
        f"After {counted(int(rejected.sum()), 'rejection')} the sketch ended at **m = "
        f"{sizes[-1]:,.0f}**, which is {number(sizes[-1] / d_e)} × $d_e$ and "
        f"{number(sizes[-1] / d)} × d, and the error was {number(trace.errors[-1])} after "
        f"{counted(steps[-1].iteration, 'iteration')}."
    )
    player = Player("Attempt", list(attempts), [_caption(step) for step in steps])
    return Chart([test, staircase], sentence, player, _notes(result))


def draw_work(result: Result) -> Chart:
    traces = [trace for trace in (result.adaptive, result.baseline) if trace]
    names = [result.adaptive.label, "PCG with m = 2d"][: len(traces)]
    series = [curve(t, result.flops(t) / 1e6, name) for t, name in zip(traces, names, strict=True)]
    x = Axis("Millions of operations, counted", low=0)
    arithmetic = Panel("Against arithmetic", x, ERROR_AXIS, series, [TARGET_RULE])
    notes = _notes(result)
    if ratio := saving(result):
        ours, theirs = (trace.steps[-1].seconds for trace in traces)
        if ratio > 1 and ours > theirs:
            notes.append(
                "Less arithmetic took longer: each doubling reads A again and waits on memory, "
                "while one large factorisation runs at full speed."
            )
        amount = f"{number(ratio)}× less" if ratio >= 1 else f"{number(1 / ratio)}× more"
        sentence = (
            f"To reach {number(TARGET)}, doubling took **{amount} arithmetic** than PCG with "
            f"m = 2d, and {duration(ours)} against {duration(theirs)}."
        )
    else:
        ends = [
            f"{name} ended at {number(t.errors[-1])}" for t, name in zip(traces, names, strict=True)
        ]
        sentence = f"Not both reached {number(TARGET)}: {', and '.join(ends)}."
    player = iteration_player(traces)
    return Chart([arithmetic, time_panel(traces, names)], sentence, player, notes)


VIEWS: Views = {
    "doubling": View(adaptive_size.Settings, adaptive_size.run, draw_doubling),
    "work": View(adaptive_size.Settings, adaptive_size.run, draw_work),
}
