"""Lemmas 2.1 and 2.2 on the solver's estimate, and Theorem 4.1's limits on its doubling."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Rule, Series
from sketchviz.charts.palette import METHOD_STYLES, THEORY
from sketchviz.charts.text import counted, number
from sketchviz.lessons.adaptive_size import attempts, runs
from sketchviz.lessons.adaptive_size.attempts import Attempts
from sketchviz.lessons.common.doubling import STEP_AXIS
from sketchviz.lessons.common.embedding import SIZE_AXIS
from sketchviz.lessons.common.lesson import Tab
from sketchviz.lessons.common.problem import build
from sketchviz.lessons.common.progress import Progress, SettingsError
from sketchviz.lessons.common.view import View
from sketchviz.theory import embedding_sizes, rates

FAILURE = 0.01  # for each sketch


@dataclass(frozen=True)
class Settings(runs.Settings):
    n: int = 8192
    d: int = 64
    rho: float = 0.24
    sketch: str = "gaussian"


def run(settings: Settings) -> Iterator[Progress[Attempts]]:
    yield Progress(0.0)
    if build(settings).wide:
        raise SettingsError("These bounds are for data with at least as many rows as columns.")
    yield from attempts.run(settings)


def ratios(result: Attempts) -> Array:
    """δ/δ̃ at each kept step. Below 10⁻²⁰ both are mostly rounding."""
    errors = np.array(result.trace.errors)
    known = ~result.rejected & (errors > 1e-20) & (result.estimate > 0)
    return np.divide(errors, result.estimate, out=np.full(errors.size, np.nan), where=known)


def limits(outline: runs.Outline) -> embedding_sizes.DoublingLimits | None:
    """None where the paper gives no constants."""
    settings, distortion = outline.settings, math.sqrt(outline.settings.rho)
    if settings.rho >= 0.25 or settings.sketch not in ("gaussian", "srht"):
        return None
    sufficient = embedding_sizes.gaussian_size(distortion, outline.d_e, FAILURE)
    if settings.sketch == "srht":
        sufficient = embedding_sizes.srht_size(distortion, outline.d_e, outline.n, FAILURE)
    return embedding_sizes.doubling_limits(sufficient, settings.first_m)


def draw(result: Attempts) -> Chart:
    at, style, ratio = result.numbers, METHOD_STYLES[result.trace.method], ratios(result)
    least, most = rates.estimate_bounds(result.distortion)
    estimate = Panel(
        "How far off is the solver’s estimate?",
        STEP_AXIS,
        Axis("True error over the estimate", "log"),
        [
            Series("At most", at, most, THEORY, "theory", reveal=at),
            Series("At least", at, np.where(least > 0, least, np.nan), THEORY, "theory", reveal=at),
            Series("Measured", at, ratio, style, "points", reveal=at),
        ],
        [result.handle()],
    )
    doublings: Array = np.cumsum(result.rejected) - result.rejected
    series = [Series("This run", doublings, result.sizes, style, reveal=at)]
    rules, notes, promise = [], [*result.outline.notes, *result.trace.notes], ""
    if proven := limits(result.outline):
        x, y = [0, proven.doublings, proven.doublings], [proven.size, proven.size, 1]
        series.append(Series("Proven limits", x, y, THEORY, "theory"))
        promise = f"; the proof allows {proven.doublings}, and {proven.size:,.0f} rows"
        if proven.size > result.outline.n:
            rules.append(Rule("all rows", "y", result.outline.n, along=0.0))
    else:
        notes.append("Limits are drawn only for ρ < ¼, with a Gaussian sketch or an SRHT.")
    axes = Axis("Doublings", low=0), SIZE_AXIS
    sentences = [
        f"So far {counted(doublings[k], 'doubling')}, to {counted(m, 'row')}{promise}. "
        + (f"True error over the estimate: **{number(r, 3)}**." if np.isfinite(r) else "")
        for k, (m, r) in enumerate(zip(result.sizes, ratio, strict=True))
    ]
    panels = [estimate, Panel("How far can the doubling go?", *axes, series, rules)]
    return Chart(panels, player=result.player(sentences), notes=notes)


VIEW = View(Settings, run, draw)


TAB = Tab(
    "What is proven",
    "The Newton decrement is off by no more than the sketch’s distortion, and a good sketch passes "
    "every test. The proven limits are safe, and far above what a run needs.",
    main=["rho", "method", "sketch"],
    title="Can the test be trusted, and does the doubling stop?",
    from_paper=True,
)
