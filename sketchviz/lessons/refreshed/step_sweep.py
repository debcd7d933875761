"""IHS over a range of step sizes, for the views with new sketches and with one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Panel, Player, Rule, Series
from sketchviz.charts.palette import METHOD_STYLES, THEORY
from sketchviz.charts.text import number
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.refreshed import words
from sketchviz.lessons.refreshed.trials import Runs, SteppedSettings, repeat


@dataclass(frozen=True)
class Sweep:
    """`runs[k]` took `steps[k]`, ascending; `steps[best]` is the one that theory prescribes."""

    settings: SteppedSettings
    method: str
    steps: Array
    best: int
    runs: tuple[Runs, ...]
    notes: tuple[str, ...]

    def error_panel(self, formulas: Sequence[Series]) -> Panel:
        t, style = np.arange(self.settings.iterations + 1), METHOD_STYLES[self.method]
        means = np.array([runs.mean for runs in self.runs])
        low, high = np.quantile([runs.errors for runs in self.runs], [0.1, 0.9], axis=1)
        band = Series("10–90%", t, low, style, "band", upper=high, legend=False)
        series = [band, Series("Measured", t, means, style), *formulas]
        error = words.error_axis(min(np.min(each.y) for each in series[1:]))
        return Panel("At this step size", words.STEP_AXIS, error, series)

    def rules(self) -> list[Rule]:
        return [
            Rule("theory’s best", "x", self.steps[self.best], style=THEORY, side="before"),
            Rule("μ", "x", self.steps, along=0.0, handle=True),
        ]

    def player(self, sentences: Sequence[str]) -> Player:
        captions = [f"μ = {number(step)}" for step in self.steps]
        best = "theory’s best", self.steps[self.best]
        return Player(
            words.STEP_SIZE,
            self.steps.tolist(),
            captions,
            self.best,
            sentences=sentences,
            best=best,
        )


def sweep(
    s: SteppedSettings, method: str, best: float, multiples: Sequence[float], notes: tuple[str, ...]
) -> Iterator[Progress[Sweep]]:
    """Try these ascending `multiples` of the `best` step."""
    steps, notes = best * np.array(multiples), (*notes, *words.law_notes(s))
    solvers = [{"method": method, "step": step} for step in steps]
    return repeat(
        s,
        solvers,
        s.iterations,
        lambda runs: Sweep(s, method, steps, multiples.index(1), runs, notes),
    )
