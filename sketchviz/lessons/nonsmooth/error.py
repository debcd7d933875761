"""Recovery for losses with kinks: two sketched duals beside an arbitrary subgradient."""

import math
from collections.abc import Iterator

import numpy as np

from sketchviz.arrays import EPSILON, norm
from sketchviz.charts import Axis, Chart, Panel, Rule, Series
from sketchviz.charts.palette import GREEN, GREY, PURPLE, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.subspace_curves import (
    SIZE_AXIS,
    dashed,
    measured,
    player,
    trials_note,
)
from sketchviz.lessons.common.subspace_trials import (
    Readings,
    Sweep,
    repeat,
)
from sketchviz.lessons.common.view import View
from sketchviz.lessons.nonsmooth.problem import (
    ARBITRARY,
    RESTRICTED,
    Settings,
    pose,
    refusal,
    sizes_for,
    uncertified,
)
from sketchviz.subspace import (
    GAP_LIMIT,
    DualityGapError,
    draw_subspace,
    recover_nonsmooth,
    residual_norm,
    solve_nonsmooth,
)
from sketchviz.theory.recovery import nonsmooth_bound

ROUTES = ("plain", "restricted", "arbitrary")
_ROUTES = {
    "arbitrary": ("Arbitrary subgradient", ARBITRARY),
    "plain": ("Plain dual", Style(GREEN, "square-open")),
    "restricted": ("Restricted dual", RESTRICTED),
}


def measure(settings: Settings) -> Iterator[Progress[Sweep]]:
    program, sizes = pose(settings), sizes_for(settings)
    try:
        full = solve_nonsmooth(program)
    except DualityGapError as error:
        raise refusal(error) from None

    def trial(rng: np.random.Generator) -> Iterator[Readings]:
        whole = draw_subspace("adaptive", program.A, sizes[-1], rng)
        for m in sizes:
            subspace = whole.leading(m)
            residual = residual_norm(program.A, subspace)
            bound = nonsmooth_bound(residual, program.loss.lipschitz, program.lam)
            try:
                found = recover_nonsmooth(program, subspace)
            except DualityGapError as error:
                yield {**dict.fromkeys(ROUTES), "bound": bound, "gap": error.gap}
                continue
            yield {
                "plain": norm(found.plain_dual - full.x),
                "restricted": norm(found.restricted_dual - full.x),
                "arbitrary": norm(found.arbitrary_subgradient - full.x),
                "bound": bound,
                "gap": found.gap,
            }

    facts = {
        "length": norm(full.x),
        "gap": max(full.gap, EPSILON),
        # By strong convexity, a solve is within √gap times this of its optimum.
        "reach": math.sqrt(2 * program.value(np.zeros(settings.d)) / program.lam),
    }
    yield from repeat(trial, Sweep(sizes, facts=facts), settings.trials, settings.seed)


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
        *uncertified([m for m, good in zip(sweep.steps, certified, strict=True) if not good]),
        trials_note(sweep),
        f"The gaps vouch for each solve to within {number(resolution)}. Below that, errors may "
        "be the solver’s own, and the bound is left out.",
    ]
    return Chart([errors, gaps], sentence, player(sweep, {key: key for key in _ROUTES}), notes)


VIEW = View(Settings, measure, draw_error)
