"""The test, and the sizes it leads to."""

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series
from sketchviz.charts.palette import BLUE, GREY, INK, METHOD_STYLES, THEORY, Style
from sketchviz.charts.text import counted, number
from sketchviz.lessons.adaptive_size.runs import Result, Settings, remarks, run
from sketchviz.lessons.common.tracing import TARGET
from sketchviz.lessons.common.view import View
from sketchviz.solvers.result import Step


def _caption(step: Step) -> str:
    if step.threshold is None:
        return f"Iteration {step.iteration}: A itself is used, so there is no test"
    outcome = "under the threshold: accept" if step.accepted else "over the threshold: double m"
    return f"Iteration {step.iteration}, m = {step.sketch_size}. δ̃ is {outcome}"


def draw(result: Result) -> Chart:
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
    return Chart([test, staircase], sentence, player, remarks(result))


VIEW = View(Settings, run, draw)
