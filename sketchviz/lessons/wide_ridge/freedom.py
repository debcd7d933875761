"""The error of Algorithm 1, against the degrees of freedom."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sketchviz.charts import Axis, Chart, Player
from sketchviz.charts.text import counted, number
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.lessons.wide_ridge.errors import (
    AtSize,
    Result,
    clipped,
    latest,
    remarks_on,
    spoken,
    sweep,
    sweep_panels,
)
from sketchviz.lessons.wide_ridge.setting import clamped_size, problem_for

NUS = (1.0, 0.3, 0.1, 0.03, 0.01, 0.003)


def run(settings: AtSize) -> Iterator[Progress[Result]]:
    """Sweeps ν, whatever the settings say it is."""
    problem, notes = problem_for(settings, settings.sketches)
    m, clamp = clamped_size(settings.m, problem)
    yield from sweep(settings, [(replace(problem, nu=nu), m) for nu in NUS], notes + clamp)


def draw(result: Result) -> Chart:
    freedoms, (k, paths) = [case.freedom for case in result.cases], latest(result)
    x = Axis("Degrees of freedom d<sub>λ</sub>", low=0, high=1.05 * freedoms[-1])
    best = min(
        paths, key=lambda kind: np.log(clipped([p.solution[-1] for p in result.paths[kind]])).mean()
    )
    first, last = result.paths[best][0], paths[best]
    before, after = (
        "divergence" if path.diverged else number(path.solution[-1]) for path in (first, last)
    )
    sentence = (
        f"As $d_\\lambda$ grows from {number(freedoms[0])} to {number(freedoms[k])}, the solution "
        f"error after {counted(result.settings.steps, 'step')} goes from **{before}** to "
        f"**{after}** ({spoken(best)})."
    )
    captions = [f"ν = {number(c.nu)}: {number(c.freedom)} degrees of freedom" for c in result.cases]
    player = Player("Degrees of freedom", freedoms, captions)
    return Chart(sweep_panels(result, x, freedoms), sentence, player, remarks_on(result))


VIEW = View(AtSize, run, draw)
