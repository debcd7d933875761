"""The long-run rate of Polyak-IHS over step size and momentum, computed and measured."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Heatmap, Panel, Player, Rule, Series
from sketchviz.charts.palette import METHOD_STYLES, ORANGE, RED, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.refreshed import words
from sketchviz.lessons.refreshed.trials import (
    RESOLVED,
    Runs,
    TrialSettings,
    first_spectrum,
    repeat,
    runnable,
)
from sketchviz.theory import fixed_sketch
from sketchviz.theory.laws import Edges
from sketchviz.theory.refreshed import Moments

GRID_MOMENTA = np.linspace(0, 0.975, 40)
FIXED_ITERATIONS, REFRESHED_ITERATIONS = 80, 16
_TRIED = np.array([0.0, 0.15, 0.3, 0.45, 0.6])
_GRID_MULTIPLES = np.linspace(0.05, 2.4, 48)  # of the best step without momentum


@dataclass(frozen=True)
class Landscape:
    """`rates[row of GRID_MOMENTA, column of steps]`, and runs at each momentum's best step."""

    method: str
    steps: Array
    rates: Array
    momenta: Array
    tried_steps: Array
    predicted: Array
    measured: Array

    @property
    def best(self) -> int:
        return int(self.predicted.argmin())


@dataclass(frozen=True)
class Result:
    settings: TrialSettings
    fixed: Landscape
    refreshed: Landscape
    notes: tuple[str, ...]


def long_run_rate(runs: Runs) -> float:
    """The slope of the logarithm of the mean error, once its first quarter has passed."""
    errors = runs.mean[runs.mean > RESOLVED]
    settled = np.log(errors[errors.size // 4 :])
    if settled.size < 2:
        return np.nan
    return float(np.exp(np.polyfit(np.arange(settled.size), settled, 1)[0]))


def _landscape(
    method: str, rate: Callable[[ArrayLike, ArrayLike], Array], momenta: Array, tried: Array
) -> Landscape:
    steps = tried[0] * _GRID_MULTIPLES
    rates, unmeasured = rate(steps, GRID_MOMENTA[:, None]), np.full(momenta.size, np.nan)
    return Landscape(method, steps, rates, momenta, tried, rate(tried, momenta), unmeasured)


def _fixed(edges: Edges) -> Landscape:
    momenta = np.union1d(_TRIED, [fixed_sketch.best_momentum(edges)])
    tried = np.array([fixed_sketch.best_step(edges, beta) for beta in momenta])
    return _landscape(
        "polyak_ihs", lambda mu, beta: fixed_sketch.momentum_rate(edges, mu, beta), momenta, tried
    )


def _refreshed(moments: Moments) -> Landscape:
    candidates = moments.best_step * np.linspace(0.01, 2, 200)
    tried = candidates[moments.momentum_rate(candidates, _TRIED[:, None]).argmin(axis=1)]
    return _landscape("refreshed_polyak_ihs", moments.momentum_rate, _TRIED, tried)


def _measure(s: TrialSettings, ground: Landscape, iterations: int) -> Iterator[Progress[Landscape]]:
    solvers = [
        {"method": ground.method, "step": step, "momentum": beta}
        for step, beta in zip(ground.tried_steps, ground.momenta, strict=True)
    ]

    def outcome(runs: tuple[Runs, ...]) -> Landscape:
        return replace(ground, measured=np.array([long_run_rate(each) for each in runs]))

    return repeat(s, solvers, iterations, outcome)


def run(settings: TrialSettings) -> Iterator[Progress[Result]]:
    s, notes = runnable(settings, _TRIED.size * REFRESHED_ITERATIONS)
    edges = Edges(*first_spectrum(s, 0)[[0, -1]])
    result = Result(s, _fixed(edges), _refreshed(s.moments), notes)
    yield Progress(0.0, result)
    # The fixed landscape belongs to one sketch, and with that sketch nothing is left to chance.
    for fraction, fixed in _measure(replace(s, trials=1), result.fixed, FIXED_ITERATIONS):
        result = replace(result, fixed=fixed or result.fixed)
        yield Progress(0.1 * fraction, result if fixed else None)
    for fraction, refreshed in _measure(s, result.refreshed, REFRESHED_ITERATIONS):
        yield Progress(
            0.1 + 0.9 * fraction, replace(result, refreshed=refreshed) if refreshed else None
        )


def _sentence(ground: Landscape, k: int, sketches: str) -> str:
    def kept(k: int) -> str:
        measured = (
            f" (measured {ground.measured[k]:.0%})" if np.isfinite(ground.measured[k]) else ""
        )
        return f"**{ground.predicted[k]:.0%}**{measured}"

    other = -1 if k == ground.best == 0 else 0 if k == ground.best else ground.best
    return (
        f"With {sketches} and momentum {number(ground.momenta[k])}, a step keeps {kept(k)} of the "
        f"error, against {kept(other)} with momentum {number(ground.momenta[other])}."
    )


def chart(result: Result, shown: Landscape, sketches: str) -> Chart:
    steps, momenta = shown.tried_steps, shown.momenta
    converging = np.where(shown.rates < 1, shown.rates, np.nan).T
    heatmap = Heatmap(
        "Rate (dark is fast)", GRID_MOMENTA, shown.steps, converging, shown.predicted.min(), 1
    )
    runs = [
        Series("Best μ for each β", momenta, steps, Style(ORANGE), "points"),
        Series(
            "Shown",
            momenta[:, None],
            steps[:, None],
            Style(RED),
            "points",
            legend=False,
            handle=True,
        ),
    ]
    rates = []
    for name, ground in (("Fixed sketch", result.fixed), ("Refreshed", result.refreshed)):
        style = METHOD_STYLES[ground.method]
        rates += [
            Series(
                f"{name}, theory", ground.momenta, ground.predicted, style, "theory", legend=False
            ),
            Series(name, ground.momenta, ground.measured, style, "points", size=11),
        ]
    across, handle = Axis("Momentum β"), Rule("β", "x", momenta, along=0.0, handle=True)
    panels = [
        Panel(
            f"With {sketches} (blank: the error grows)",
            across,
            Axis(words.STEP_SIZE),
            runs,
            heatmap=heatmap,
        ),
        Panel("At the best step size μ (dashed: theory)", across, words.RATE_AXIS, rates, [handle]),
    ]
    notes = [*result.notes, *words.law_notes(result.settings)]
    if (result.refreshed.measured < 0.85 * result.refreshed.predicted).any():
        notes.append(
            "Some refreshed runs beat the theory, which is for the mean in the long run: a few "
            "short runs seldom meet the rare bad sketches that set it."
        )
    player = Player(
        across.title,
        momenta.tolist(),
        [f"β = {number(beta)}" for beta in momenta],
        shown.best,
        sentences=[_sentence(shown, k, sketches) for k in range(momenta.size)],
        best=("theory’s best", momenta[shown.best]),
    )
    return Chart(panels, player=player, notes=notes)
