"""The rates that the edges promise."""

from sketchviz.charts import Axis, Chart, Panel, Rule, Series
from sketchviz.charts.palette import INK, METHOD_STYLES, Style
from sketchviz.lessons.common.view import View
from sketchviz.lessons.spectrum.sweep import (
    Result,
    Settings,
    law_name,
    player_of,
    rate_of,
    run,
    words,
)
from sketchviz.theory import rates


def draw(result: Result) -> Chart:
    sizes, series = [frame.m for frame in result.frames], []
    for method, name, of in (
        ("ihs", "IHS", rates.descent_rate),
        ("pcg", "PCG", rates.conjugate_rate),
    ):
        measured = [rate_of(f.eigenvalues[0], f.eigenvalues[-1], of) for f in result.frames]
        series.append(
            Series(
                f"{name}, from measured edges",
                sizes,
                measured,
                METHOD_STYLES[method],
                "points",
                size=10,
            )
        )
        if predicted := [rate_of(*f.prediction.edges, of) for f in result.frames if f.prediction]:
            series.append(
                Series(
                    f"{name}: {law_name(result)}",
                    sizes,
                    predicted,
                    METHOD_STYLES[method],
                    "theory",
                )
            )
    panel = Panel(
        "What the edges promise (lower is faster)",
        Axis("Sketch size m", low=0, high=1.04 * result.sizes[-1]),
        Axis("Error kept at each step", low=0, high=1.06),
        series,
        [Rule("m", "x", sizes, style=Style(INK))],
    )
    sentence, notes = words(result)
    return Chart([panel], sentence, player_of(result), notes)


VIEW = View(Settings, run, draw)
