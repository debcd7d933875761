"""The error against m: two sketched duals beside the easiest subgradient."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from sketchviz import subspace
from sketchviz.arrays import EPSILON, Array, norm
from sketchviz.charts import Axis, Chart, Rule, Series
from sketchviz.charts.palette import BROWN, Style
from sketchviz.charts.text import number, percent
from sketchviz.lessons.common import recovery as curves
from sketchviz.lessons.common.lesson import Preset, Tab
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.subspace_controls import SPECTRUM_KEYS
from sketchviz.lessons.common.subspace_trials import Readings, Sweep, curve, sweep_trials
from sketchviz.lessons.common.view import View
from sketchviz.lessons.nonsmooth.problem import DUAL, EASY, CornerSettings, pose, refusing
from sketchviz.theory import recovery as theory

_ROUTES = {
    "arbitrary": ("Easiest slopes", EASY),
    "plain": ("Plain dual", Style(BROWN, "square-open")),
    "restricted": ("Restricted dual", DUAL),
}


def run(s: CornerSettings) -> Iterator[Progress[Sweep]]:
    program, sigma = pose(s)
    loss, troubles = program.loss, {}
    with refusing():
        full = subspace.solve_nonsmooth(program)

    def trial(rng: np.random.Generator) -> Iterator[Readings]:
        whole = subspace.draw_subspace("adaptive", program.A, s.sizes[-1], rng)
        for m in s.sizes:
            given = subspace.residual_norm(program.A, whole.leading(m)), loss.lipschitz, s.lam
            row: Readings = dict.fromkeys([*_ROUTES, "any bound", "gap"])
            row["bound"] = theory.nonsmooth_bound(*given)
            try:
                found = subspace.recover_nonsmooth(program, whole.leading(m))
            except subspace.DualityGapError as error:
                troubles["plain"] = f"Where all curves break off, {error}."
                yield row
                continue
            if found.restricted_dual is None:
                troubles["restricted"] = f"Where the restricted dual is missing, {found.trouble}."
            else:
                row["restricted"] = norm(found.restricted_dual - full.x)
            yield row | {
                "plain": norm(found.plain_dual - full.x),
                "arbitrary": norm(found.arbitrary_subgradient - full.x),
                "any bound": theory.nonsmooth_bound(*given, found.subgradients.spread(program.A)),
                "gap": found.gap,
            }

    kinks = loss.subgradients(program.A @ full.x, 1e-5 * np.abs(loss.labels).max()).free.sum()
    width = theory.cone_width(s.n, kinks, unit_l1=loss.domain.unit_l1)
    scales = {
        "cone": curve([theory.cone_residual(sigma, m, s.n, width) for m in s.sizes]),
        "whole": curve([theory.cone_residual(sigma, m, s.n, math.sqrt(s.n)) for m in s.sizes]),
    }
    facts = {
        "length": norm(full.x),
        "gap": max(full.gap, EPSILON),
        # By strong convexity, a solve is within √gap times this of its optimum.
        "reach": math.sqrt(2 * program.value(np.zeros(s.d)) / s.lam),
    }
    for fraction, sweep in sweep_trials(trial, Sweep(s.sizes, scales, facts), s.trials, s.seed):
        yield Progress(fraction, sweep and replace(sweep, notes=(*s.notes, *troubles.values())))


def draw(sweep: Sweep) -> Chart:
    facts = sweep.facts
    gap = np.nanmax(sweep.readings["gap"], initial=facts["gap"])
    resolution = facts["reach"] * math.sqrt(gap)
    series = [s for key, look in _ROUTES.items() for s in curves.measured(sweep, key, *look)]
    series += curves.dashed(sweep, "Any slopes at most", sweep.typical("any bound"), EASY)
    series += curves.dashed(sweep, "Duals at most", sweep.typical("bound"), DUAL, resolution)
    axis = Axis("Distance ‖x − x*‖", "log")
    zero = Rule("guessing zero", "y", facts["length"], along=0.8)
    panel = curves.against_size("Three ways to pick the slopes", axis, sweep.steps, series, zero)

    def sentence(k: int) -> str:
        easy, plain, restricted = (curves.reading(sweep, key, k) for key in _ROUTES)
        return (
            f"the distance is {easy} for the easiest slopes, {plain} for the plain dual and "
            f"{restricted} for the restricted one."
        )

    checked = (
        f"Every solve shown is checked by its duality gap, at worst {number(gap)} of f(0). "
        f"That vouches for distances down to {number(resolution)}, where the bound stops."
    )
    notes = [*sweep.notes, curves.trials_note(sweep), checked]
    if (cone := sweep.theory["cone"][0]) < 0.95 * (whole := sweep.theory["whole"][0]):
        notes.append(
            f"The bound ignores that slopes cannot move every way. At m = {sweep.steps[0]}, that "
            f"would cut its typical size to {percent(cone / whole)}."
        )
    return Chart([panel], player=curves.size_player(sweep.steps, sentence), notes=notes)


def _relative(sweep: Sweep, route: str) -> Array:
    return sweep.typical(route) / sweep.facts["length"]


def draw_relative(sweep: Sweep) -> Chart:
    """Only the plain dual and the easiest slopes, relative to ‖x*‖."""
    looks = {"arbitrary": ("Slope 0 on the corner", EASY), "plain": ("The dual’s slopes", DUAL)}
    series = [
        Series(name, sweep.steps, _relative(sweep, route), style)
        for route, (name, style) in looks.items()
    ]
    panel = curves.against_size("", curves.ERROR_AXIS, sweep.steps, series)
    return Chart([panel], player=curves.size_player(sweep.steps, lambda _: ""))


def numbers(sweep: Sweep, frame: int) -> dict[str, Any]:
    return {"m": sweep.steps[frame]} | {key: _relative(sweep, key)[frame] for key in _ROUTES}


VIEW = View(CornerSettings, run, draw)
RELATIVE = View(CornerSettings, run, draw_relative, numbers=numbers)


TAB = Tab(
    "A larger sketch",
    "A larger sketch makes the small problem more like the full one. That mends the slopes which "
    "the loss fixes, but not a careless choice on the corners.",
    ["loss", "lam", *SPECTRUM_KEYS],
    title="Does a larger sketch settle the slopes?",
    presets=[
        Preset(
            "The paper’s Figure 3",
            "A quarter of its size, 256 × 512, with the decay four times as fast (0.93ʲ for "
            "0.98ʲ) and two draws for twenty. The duals end over 100 times closer than the easiest "
            "slopes. Change the loss for its other two panels.",
            {"n": 256, "d": 512, "decay": 0.93},
        ),
        Preset(
            "Too small a penalty",
            "The sum of rows is divided by ν². With a slow decay and ν² = 10⁻⁵, even the dual’s "
            "slopes do worse than guessing zero.",
            {"data": "polynomial", "lam": 1e-5},
        ),
    ],
)
