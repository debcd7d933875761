"""With a new sketch each step, the mean error of IHS is known exactly for every step size."""

from collections.abc import Iterator

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Rule, Series
from sketchviz.charts.palette import METHOD_STYLES, THEORY
from sketchviz.charts.text import number
from sketchviz.lessons.common.lesson import Tab
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.lessons.refreshed import words
from sketchviz.lessons.refreshed.step_sweep import Sweep, sweep
from sketchviz.lessons.refreshed.trials import RESOLVED, Runs, SteppedSettings, runnable

_MULTIPLES = (0.25, 0.5, 0.75, 1, 1.25, 1.5, 1.75, 2.1)


def one_step_rate(runs: Runs) -> float:
    """The mean of δ_(t+1)/δ_t. With refreshed sketches each such ratio is an independent draw."""
    before, after = runs.errors[:, :-1], runs.errors[:, 1:]
    taken = (before > RESOLVED) & (after != before)
    return float(np.mean(after[taken] / before[taken])) if taken.any() else 1.0


def run(settings: SteppedSettings) -> Iterator[Progress[Sweep]]:
    s, notes = runnable(settings, len(_MULTIPLES) * settings.iterations)
    return sweep(s, "refreshed_ihs", s.moments.best_step, _MULTIPLES, notes)


def draw(result: Sweep) -> Chart:
    s, steps, rate = result.settings, result.steps, result.settings.moments.rate
    t, grid = np.arange(s.iterations + 1), np.linspace(0, steps[-1], 60)
    exact, measured = rate(steps)[:, None] ** t, [one_step_rate(runs) for runs in result.runs]
    rates = [
        Series("Measured", steps, measured, METHOD_STYLES[result.method], "points", size=11),
        Series("Theory", grid, rate(grid), THEORY, "theory"),
    ]
    rules = [*result.rules(), Rule("grows above", "y", 1.0, along=0.15)]
    panels = [
        result.error_panel([Series("Theory", t, exact, THEORY, "theory")]),
        Panel("At every step size", Axis(words.STEP_SIZE, low=0), words.RATE_AXIS, rates, rules),
    ]
    sentences = [
        f"A step of size {number(step)} keeps on average **{kept:.0%}** of the error; theory "
        f"says **{rate(step):.0%}**."
        + (" The error grows, so shorten the step." if kept > 1 else "")
        for step, kept in zip(steps, measured, strict=True)
    ]
    tails = words.tail_notes(result.runs[result.best].mean[-1], exact[result.best, -1])
    return Chart(panels, player=result.player(sentences), notes=[*result.notes, *tails])


VIEW = View(SteppedSettings, run, draw)


TAB = Tab(
    "Step size, refreshed",
    "Short steps get nowhere, and long ones overshoot at the small eigenvalues of C<sub>S</sub>. "
    "With refreshed sketches, theory gives the mean error exactly, for every step size.",
    ["sketch", "m", "d"],
    "Which step size suits refreshed sketches?",
    from_paper=True,
)
