"""Charts for recovery with a non-smooth loss."""

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series
from sketchviz.charts.palette import BLUE, GREEN, GREY, PURPLE, RED, Style
from sketchviz.charts.text import listed, number
from sketchviz.lessons.common.subspace_curves import (
    SIZE_AXIS,
    dashed,
    measured,
    player,
    trials_note,
)
from sketchviz.lessons.common.subspace_trials import Sweep
from sketchviz.lessons.common.view import View, Views
from sketchviz.lessons.nonsmooth import experiment
from sketchviz.lessons.nonsmooth.experiment import Kinks
from sketchviz.subspace import GAP_LIMIT

_RESTRICTED, _ARBITRARY = Style(BLUE), Style(RED, "x")
_ROUTES = {
    "arbitrary": ("Arbitrary subgradient", _ARBITRARY),
    "plain": ("Plain dual", Style(GREEN, "square-open")),
    "restricted": ("Restricted dual", _RESTRICTED),
}


def _uncertified(sizes: list[int]) -> list[str]:
    if not sizes:
        return []
    return [
        f"At m = {listed([str(m) for m in sizes])} a duality gap stayed above {number(GAP_LIMIT)}, "
        "so those results are left out. Raise λ."
    ]


def draw_error(sweep: Sweep) -> Chart:
    facts, bound = sweep.facts, sweep.typical("bound")
    all_gaps = sweep.readings["gap"]
    resolution = facts["reach"] * np.sqrt(all_gaps[all_gaps <= GAP_LIMIT].max(initial=facts["gap"]))
    series = [s for key, look in _ROUTES.items() for s in measured(sweep, key, *look)]
    series += dashed(sweep, "Duals’ bound (Thm 8)", bound, above=resolution)
    errors = Panel(
        "Three ways to map back",
        SIZE_AXIS,
        Axis("Absolute error ‖x̂ − x*‖", "log"),
        series,
        [Rule("‖x*‖", "y", facts["length"], side="before")],
    )
    worst = np.maximum(all_gaps.max(axis=0), 1e-16)
    full = np.full(len(worst), facts["gap"])
    gaps = Panel(
        "The check: every solve’s duality gap",
        SIZE_AXIS,
        Axis("Duality gap / F(0)", "log", 1e-17, max(1e-4, 10 * worst.max())),
        [
            Series("Full problem", sweep.steps, full, Style(GREY), "line"),
            Series("Worst sketched", sweep.steps, worst, Style(PURPLE, "diamond")),
        ],
        [Rule("limit", "y", GAP_LIMIT, along=0.0)],
    )
    certified = np.isfinite(sweep.typical("plain"))
    if certified.any():
        k = np.flatnonzero(certified)[-1]
        arbitrary, plain, restricted = (number(sweep.typical(key)[k]) for key in _ROUTES)
        sentence = (
            f"At m = {sweep.steps[k]}, an arbitrary subgradient misses x\\* by **{arbitrary}**, "
            f"the restricted dual by **{restricted}** and the plain dual by **{plain}**."
        )
    else:
        sentence = "No size closed its duality gap in every draw, so no error is shown: raise λ."
    notes = [
        *_uncertified([m for m, good in zip(sweep.steps, certified, strict=True) if not good]),
        trials_note(sweep),
        f"The gaps vouch for each solve to within {number(resolution)}. Below that, errors may "
        "be the solver’s own, and the bound is left out.",
    ]
    return Chart([errors, gaps], sentence, player(sweep, {key: key for key in _ROUTES}), notes)


def draw_kinks(kinks: Kinks) -> Chart:
    n, counts = kinks.residuals.shape[1], kinks.on_kink.sum(axis=1)

    def points(name: str, slopes: np.ndarray, rows: np.ndarray, style: Style, size: int) -> Series:
        y = np.where(rows, slopes, np.nan)
        return Series(name, kinks.residuals, y, style, "points", size=size)

    slopes = Panel(
        "Only rows on a kink leave a choice",
        Axis("Residual (AQα − b)<sub>i</sub>"),
        Axis("Slope y<sub>i</sub>"),
        [
            points("Fixed by the loss", kinks.optimal, ~kinks.on_kink, Style(GREY), 5),
            points("Dual’s choice", kinks.optimal, kinks.on_kink, _RESTRICTED, 9),
            points("Arbitrary choice", kinks.easiest, kinks.on_kink, _ARBITRARY, 11),
        ],
    )
    unknowns = Panel(
        "Unknowns in the dual",
        SIZE_AXIS,
        Axis("Unknowns", low=0, high=1.15 * n),
        [Series("Restricted dual", kinks.sizes, counts, _RESTRICTED, reveal=kinks.sizes)],
        [Rule(f"plain dual: n = {n}", "y", n, along=0.0)],
    )
    sentence = (
        f"At m = {kinks.sizes[-1]}, the restricted dual has to find **{counts[-1]}** of the {n} "
        "slopes: those of the rows on a kink."
    )
    captions = [f"m = {m}: {k} of {n} on a kink" for m, k in zip(kinks.sizes, counts, strict=True)]
    frames = Player("Subspace size m", kinks.sizes, captions)
    return Chart([slopes, unknowns], sentence, frames, _uncertified(kinks.skipped))


VIEWS: Views = {
    "error": View(experiment.Settings, experiment.measure, draw_error),
    "kinks": View(experiment.Settings, experiment.find_kinks, draw_kinks),
}
