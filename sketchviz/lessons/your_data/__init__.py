"""Charts of a visitor's data."""

from dataclasses import replace

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series
from sketchviz.charts.palette import BLUE, INK, ORANGE, Style
from sketchviz.charts.text import counted, duration, number
from sketchviz.lessons.common.convergence import iteration_player, time_panel
from sketchviz.lessons.common.tracing import TARGET, Trace
from sketchviz.lessons.common.view import View, Views
from sketchviz.lessons.your_data import experiment as your_data
from sketchviz.lessons.your_data.experiment import Result

_CLEAR_WIN = 1.25  # smaller differences are within the noise of one timing
_MOST_POINTS = 300


def _fastest(traces: list[Trace]) -> tuple[float, Trace] | None:
    times = [(step.seconds, trace) for trace in traces if (step := trace.reached())]
    return min(times, key=lambda pair: pair[0], default=None)


def verdict(result: Result) -> str:
    (short, long), d_e = sorted(result.shape), result.effective_dimension
    if result.lacks_rank:
        return (
            "**Sketching does not pay here.** The data lack full rank, so with this ν only the "
            "direct method finds the shortest solution; try a larger ν."
        )
    # A run that ended up factoring all of A did not sketch, whatever its name.
    sketching = [t for t in result.traces if t.steps and 0 < (t.steps[-1].sketch_size or 0) < long]
    sketched = _fastest(sketching)
    plain = _fastest([trace for trace in result.traces if trace.method in ("direct", "cg")])
    if not plain:
        return (
            f"**No verdict:** these data are too ill-conditioned to measure an error of "
            f"{number(TARGET)}. Standardise them, or raise ν."
        )
    rival = f"{plain[1].label} took {duration(plain[0])}"
    if not sketched:
        return f"**Sketching does not pay here.** {rival}, and no true sketch got there."
    times = f"{sketched[1].label} took {duration(sketched[0])}, and {rival}."
    if plain[0] > _CLEAR_WIN * sketched[0]:
        return f"**Sketching pays here**, {number(plain[0] / sketched[0])}-fold: {times}"
    if plain[1].method == "cg":
        reason = "The problem is well conditioned, so CG needs no help."
    elif short < 200:
        reason = f"A matrix only {short} across is cheap to factor."
    elif d_e > short / 4:
        reason = f"$d_e$ = {number(d_e)} is not far below {short:,}."
    else:
        reason = "The saving is too small to cover the set-up."
    return f"**Sketching does not pay here.** {times} {reason}"


def _dimension_panel(result: Result) -> Panel:
    d, inside = result.sigma.size, result.nus[0] <= result.nu <= result.nus[-1]
    return Panel(
        "Effective dimension",
        Axis("Regularisation ν", "log"),
        Axis("Directions that count", low=0, high=1.15 * d),
        [Series("d<sub>e</sub>", result.nus, result.effective_dimensions, Style(ORANGE), "line")],
        [
            Rule(f"all {d:,}", "y", d),
            *([Rule("your ν", "x", result.nu, 0.6, Style(INK))] * bool(inside)),
        ],
    )


def draw_race(result: Result) -> Chart:
    n, d = result.shape
    size = f"{counted(n, 'row')} and {counted(d, 'column')}, timed on this server."
    panels = [time_panel(result.traces), _dimension_panel(result)]
    return Chart(panels, verdict(result), iteration_player(result.traces), [size])


def draw_spectrum(result: Result) -> Chart:
    sigma, dimensions = result.sigma[result.sigma > 0], result.effective_dimensions
    values = Panel(
        "Singular values",
        Axis("Direction j", low=0),
        Axis("Singular value σ<sub>j</sub>", "log"),
        [Series("σ<sub>j</sub>", np.arange(1, sigma.size + 1), sigma, Style(BLUE))],
        [Rule("ν", "y", result.nus, style=Style(INK))],
    )
    counts = _dimension_panel(result)
    counts = replace(counts, rules=[counts.rules[0], Rule("ν", "x", result.nus, 0.0, Style(INK))])
    sentence = (
        f"The rank is {sigma.size:,} of {result.sigma.size:,}, the singular values span a factor "
        f"of **{number(sigma[0] / sigma[-1])}**, and at ν = {number(result.nu)} the effective "
        f"dimension is **{number(result.effective_dimension)}**."
    )
    captions = [
        f"ν = {number(nu)}: dₑ = {number(d_e, 3)}"
        for nu, d_e in zip(result.nus, dimensions, strict=True)
    ]
    start = int(np.abs(np.log(result.nus / max(result.nu, result.nus[0]))).argmin())
    return Chart(
        [values, counts], sentence, Player("Regularisation ν", list(result.nus), captions, start)
    )


def draw_leverage(result: Result) -> Chart:
    scores, (n, d) = result.leverage, result.shape
    noun = "row" if n >= d else "column"
    ranks = np.unique(np.geomspace(1, scores.size, _MOST_POINTS).round().astype(int))
    panel = Panel(
        f"Leverage of the {noun}s, largest first",
        Axis(f"Rank of the {noun}", "log"),
        Axis("Leverage", low=0),
        [Series("Leverage", ranks, scores[ranks - 1], Style(BLUE))],
        [Rule("mean", "y", scores.mean(), along=0.0)],
    )
    ratio = scores[0] / scores.mean()
    advice = "would miss what matters" if ratio > 20 else "is workable"
    sentence = (
        f"The most influential {noun}, number {result.most_leverage + 1:,} of those used, has "
        f"**{number(ratio)}×** the mean leverage, so sampling {noun}s uniformly {advice}."
    )
    return Chart([panel], sentence)


VIEWS: Views = {
    "race": View(your_data.Settings, your_data.race, draw_race),
    "spectrum": View(your_data.Settings, your_data.describe, draw_spectrum),
    "leverage": View(your_data.Settings, your_data.describe, draw_leverage),
}
