"""What doubling costs."""

from sketchviz.charts import Axis, Chart, Panel
from sketchviz.charts.text import duration, number
from sketchviz.lessons.adaptive_size.runs import Result, Settings, remarks, run
from sketchviz.lessons.common.convergence import (
    ERROR_AXIS,
    TARGET_RULE,
    curve,
    iteration_player,
    time_panel,
)
from sketchviz.lessons.common.tracing import TARGET
from sketchviz.lessons.common.view import View


def saving(result: Result) -> float | None:
    """PCG's arithmetic over the adaptive solver's, if both reached the target."""
    if not (result.baseline and result.baseline.reached() and result.adaptive.reached()):
        return None
    return float(result.flops(result.baseline)[-1] / result.flops(result.adaptive)[-1])


def draw(result: Result) -> Chart:
    traces = [trace for trace in (result.adaptive, result.baseline) if trace]
    names = [result.adaptive.label, "PCG with m = 2d"][: len(traces)]
    series = [curve(t, result.flops(t) / 1e6, name) for t, name in zip(traces, names, strict=True)]
    x = Axis("Millions of operations, counted", low=0)
    arithmetic = Panel("Against arithmetic", x, ERROR_AXIS, series, [TARGET_RULE])
    notes = remarks(result)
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


VIEW = View(Settings, run, draw)
