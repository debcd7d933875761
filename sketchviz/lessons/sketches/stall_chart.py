"""Why one sketched solve stalls, and iterating does not."""

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series, over_trials
from sketchviz.charts.palette import INK, METHOD_STYLES, SKETCH_STYLES, THEORY, Style
from sketchviz.charts.text import counted, number
from sketchviz.lessons.sketches.stall import Result
from sketchviz.theory.embedding_sizes import sketch_and_solve_excess

_EXCESS = "Excess f(x)/f(x*) − 1"
_FLOOR = 1e-12


def draw_stall(result: Result) -> Chart:
    d, sizes, notes = result.settings.d, result.sizes, list(result.notes)
    style = SKETCH_STYLES[result.sketch]
    measured = over_trials("Mean of draws", sizes, result.excesses, style, centre="mean")
    expected = ""
    if result.sketch == "gaussian":
        means = [sketch_and_solve_excess(d, m) for m in sizes]
        measured.append(Series("d/(m − d − 1)", sizes, means, THEORY, "theory"))
        if result.m < result.settings.n:
            expected = f" ({number(sketch_and_solve_excess(d, result.m))} on average)"
    else:
        notes.append("No curve is drawn: d/(m − d − 1) is exact only for a Gaussian sketch.")
    once = Panel(
        "Solving once: more rows help slowly",
        Axis("Sketch size m", "sizes"),
        Axis(_EXCESS, "log"),
        measured,
        [Rule("m", "x", result.m, style=Style(INK))],
    )
    steps = np.arange(result.iterated.size)
    stalled = np.full(steps.size, max(result.once, _FLOOR))
    iterated = np.maximum(result.iterated, _FLOOR)
    iterating = Panel(
        f"One sketch of {result.m:,} rows, used two ways",
        Axis("Iteration"),
        Axis(_EXCESS, "log"),
        [
            Series("Solve once", steps, stalled, METHOD_STYLES["sketch_and_solve"], "line"),
            Series("Iterate (PCG)", steps, iterated, METHOD_STYLES["pcg"], reveal=steps),
        ],
    )
    sentence = (
        f"Solving once leaves an excess of **{number(result.once)}**{expected}; iterating with the "
        f"same sketch reaches **{number(result.iterated[-1])}** in {counted(steps[-1], 'step')}."
    )
    return Chart([once, iterating], sentence, Player("Iteration", steps.tolist()), notes)
