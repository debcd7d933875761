"""Recovery error against m, in adaptive and oblivious subspaces."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.charts import Chart, Panel
from sketchviz.charts.palette import ORANGE, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.subspace_curves import SIZE_AXIS, dashed, player, trials_note
from sketchviz.lessons.common.subspace_trials import Readings, Sweep, repeat, sizes_up_to
from sketchviz.lessons.common.view import View
from sketchviz.lessons.recovery.curves import ERROR_AXIS, bound_notes, by_subspace
from sketchviz.lessons.recovery.smooth import SmoothSettings, solved
from sketchviz.subspace import draw_subspace, recover_nested, residual_norm
from sketchviz.theory import recovery as theory

KINDS = ("adaptive", "oblivious", "unbiased")


@dataclass(frozen=True)
class Settings(SmoothSettings):
    sketch: str = "gaussian"
    labels: str = "random"


def measure(settings: Settings) -> Iterator[Progress[Sweep]]:
    s = settings
    aligned = s.labels == "aligned" and s.loss == "squared"
    problem = solved(s, aligned=aligned)
    program, mu = problem.program, problem.program.loss.smoothness
    sizes = sizes_up_to(min(s.n, s.d) // 2)
    suffix = "_srht" if s.sketch == "srht" else ""
    drawn_as = (f"adaptive{suffix}", f"oblivious{suffix}", "unbiased")

    def trial(rng: np.random.Generator) -> Iterator[Readings]:
        bases = [draw_subspace(kind, program.A, sizes[-1], rng) for kind in drawn_as]
        sweeps = [recover_nested(program, basis, sizes) for basis in bases]
        for m in sizes:
            errors = {}
            for kind, sweep in zip(KINDS, sweeps, strict=True):
                estimates = next(sweep)
                errors[f"{kind} zero"] = problem.error(estimates.zero_order)
                errors[f"{kind} first"] = problem.error(estimates.first_order)
            bound = None
            # Z is costly and at least σ_(m+1), which often rules the theorem out already.
            if problem.sigma[m] <= theory.critical_residual(mu, s.lam):
                residual = residual_norm(program.A, bases[0].leading(m))
                bound = theory.first_order_bound(residual, mu, s.lam, errors["adaptive zero"])
            yield {**errors, "bound": bound}

    # Both floors are on the mean squared error.
    floors = {"zero": np.sqrt([theory.oblivious_zero_order_floor(m, s.d) for m in sizes])}
    if aligned and s.sketch == "gaussian":
        top = problem.sigma[0]
        floors["first"] = np.sqrt(
            [theory.oblivious_first_order_floor(m, s.d, top, mu, s.lam) for m in sizes]
        )
    blank = Sweep(sizes, floors, {"d": s.d, "rounding": problem.rounding})
    yield from repeat(trial, blank, s.trials, s.seed)


_QUOTED = {f"{kind} first": kind for kind in ("adaptive", "oblivious", "unbiased")}


def draw(sweep: Sweep) -> Chart:
    bound, floor_style = sweep.typical("bound"), Style(ORANGE)
    zero = by_subspace(sweep, "zero")
    zero += dashed(sweep, "Oblivious floor (Thm 4)", sweep.theory["zero"], floor_style)
    first = by_subspace(sweep, "first")
    first += dashed(sweep, "Adaptive bound (Thm 1)", bound, above=sweep.facts["rounding"])
    if "first" in sweep.theory:
        first += dashed(sweep, "Oblivious floor (Thm 5)", sweep.theory["first"], floor_style)
    panels = [
        Panel("Zero order: the subspace’s own answer", SIZE_AXIS, ERROR_AXIS, zero),
        Panel("First order: after one gradient step", SIZE_AXIS, ERROR_AXIS, first),
    ]
    adaptive, oblivious, unbiased = (sweep.typical(key)[-1] for key in _QUOTED)
    advice = " (worse than guessing zero: raise λ)" if adaptive > 1 else ""
    sentence = (
        f"With m = {sweep.steps[-1]} of {sweep.facts['d']:,.0f} directions, the first-order error "
        f"is **{number(adaptive)}** adaptive{advice}, **{number(oblivious)}** oblivious and "
        f"**{number(unbiased)}** unbiased oblivious."
    )
    notes = [trials_note(sweep), *bound_notes(sweep, "Theorem 1", bound)]
    if any(np.any(sweep.typical(f"oblivious {k}") < floor) for k, floor in sweep.theory.items()):
        notes.append("A floor holds for the mean over all draws; these few dip below it.")
    return Chart(panels, sentence, player(sweep, _QUOTED), notes)


VIEW = View(Settings, measure, draw)
