"""Adaptive IHS, whose test is the simplest: its sizes, its tests and what it throws away."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series
from sketchviz.charts.palette import GREY, SIZE, THEORY, Style
from sketchviz.lessons.adaptive_size import attempts, runs
from sketchviz.lessons.adaptive_size.attempts import Attempts
from sketchviz.lessons.adaptive_size.decrement import DECREMENT, LIMIT, RHO, STYLE
from sketchviz.lessons.common.doubling import STEP_AXIS, doubling_panel, rejections, staircase
from sketchviz.lessons.common.embedding import SIZE_AXIS, size_player
from sketchviz.lessons.common.race import by_frame
from sketchviz.lessons.common.view import View
from sketchviz.theory import rates

RHOS = (0.05, 0.125, RHO, 0.5, 0.65)


@dataclass(frozen=True)
class Settings(runs.Settings):
    method: str = "adaptive_ihs"
    rho: float = RHO


def run_rhos(settings: Settings) -> list[Attempts]:
    return [SIZES.result(vars(settings) | {"rho": rho}) for rho in RHOS]


def _sizes_panel(result: Attempts, series: list[Series]) -> Panel:
    d, d_e = result.outline.d, result.outline.d_e
    levels = [Rule(f"d = {d}", "y", d, 0.0), Rule(f"d<sub>e</sub> = {d_e:.0f}", "y", d_e)]
    return doubling_panel(series, levels)


def draw_tests(result: Attempts) -> Chart:
    """Up to a few steps past the last doubling. Each sketch has its own curves, from its δ̃₀ on."""
    rho, shown = result.outline.settings.rho, np.argmax(result.sizes) + 4
    slack, first = (rates.progress_threshold(rates.ihs_guarantee(rho), rho, t) for t in (0, 1))
    points, draws = [], []
    for m in np.unique(result.sizes):
        own = np.flatnonzero(result.sizes[:shown] == m)
        start = result.threshold[own[0]] / first
        points.append((own[0], start, slack * start))
        points += [(k + 1, result.estimate[k], result.threshold[k]) for k in own]
        points.append((own[-1] + 1, np.nan, np.nan))
        draws.append(Rule(f"m = {m}", "x", own[0], 0.04, SIZE))
    at, decrements, limits = np.transpose(points)
    series = [
        Series(LIMIT, at, limits, THEORY, "theory"),
        Series(DECREMENT, at, decrements, STYLE),
        replace(rejections(result.trace, result.estimate), reveal=None, size=14),
    ]
    return Chart([Panel("", STEP_AXIS, Axis(DECREMENT, "log"), series, draws)])


def draw_sizes(result: Attempts) -> Chart:
    sizes = _sizes_panel(result, staircase(result.trace, result.outline.n, "Sketch size m"))
    return Chart([sizes], player=result.player([""] * len(result.sizes)))


def draw_discarded(result: Attempts) -> Chart:
    sizes = np.unique(result.sizes)
    edges, rows = np.append(sizes, 2 * sizes[-1]) / np.sqrt(2), Axis("Rows", low=0)
    series = [
        Series("Each sketch", edges, sizes, SIZE, "histogram"),
        Series("All earlier ones", sizes, np.cumsum(sizes) - sizes, Style(GREY), reveal=sizes),
    ]
    player = size_player(sizes.tolist(), [""] * sizes.size)
    return Chart([Panel("", SIZE_AXIS, rows, series)], player=player)


def draw_rhos(results: list[Attempts]) -> Chart:
    each = [staircase(result.trace, result.outline.n, "Sketch size m") for result in results]
    series = [by_frame(frames) for frames in zip(*each, strict=True)]
    panel = _sizes_panel(results[0], series)
    top = 2 * max(result.sizes[-1] for result in results)
    player = Player("ρ", RHOS, [f"ρ = {rho}" for rho in RHOS], RHOS.index(RHO))
    return Chart([replace(panel, y=replace(panel.y, high=top))], player=player)


def numbers(result: Attempts, _frame: int) -> dict[str, Any]:
    return {
        "d_e": round(result.outline.d_e),
        "m": int(result.sizes[-1]),
        "multiple": round(result.sizes[-1] / result.outline.d_e),
        "tried": result.sizes.size,
    }


def discarded_numbers(result: Attempts, frame: int) -> dict[str, Any]:
    sizes = np.unique(result.sizes).tolist()
    terms = " + ".join(map(str, sizes[:frame])) or "0"
    return {"m": sizes[frame], "terms": terms, "earlier": sum(sizes[:frame])}


def rho_numbers(results: list[Attempts], frame: int) -> dict[str, Any]:
    return numbers(results[frame], 0) | {"rho": RHOS[frame]}


SIZES = View(Settings, attempts.run, draw_sizes, numbers=numbers)
TESTS = View(Settings, attempts.run, draw_tests)
DISCARDED = View(Settings, attempts.run, draw_discarded, numbers=discarded_numbers)
BY_RHO = View(Settings, run_rhos, draw_rhos, numbers=rho_numbers)
