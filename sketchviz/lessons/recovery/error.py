"""Recovery error against m, in adaptive and oblivious subspaces."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from sketchviz.charts import Chart
from sketchviz.charts.text import number
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.subspace_curves import (
    against_size,
    dashed,
    reading,
    size_player,
    trials_note,
)
from sketchviz.lessons.common.subspace_trials import (
    Readings,
    Sweep,
    sizes_up_to,
    sweep_trials,
)
from sketchviz.lessons.common.view import View
from sketchviz.lessons.recovery.curves import (
    ADAPTIVE,
    ERROR_AXIS,
    OBLIVIOUS,
    SUBSPACES,
    bound_notes,
    curves,
)
from sketchviz.lessons.recovery.smooth import SmoothSettings, solved
from sketchviz.subspace import (
    draw_subspace,
    recover_nested,
    residual_norm,
)
from sketchviz.theory import recovery as theory

KINDS = ("adaptive", "oblivious", "unbiased")


@dataclass(frozen=True)
class Settings(SmoothSettings):
    sketch: str = "gaussian"
    labels: str = "random"
    dashed: str = "bounds"


def run(s: Settings) -> Iterator[Progress[Sweep]]:
    aligned = s.labels == "aligned" and s.loss == "squared"
    problem = solved(s, aligned=aligned)
    program, sigma, mu = problem.program, problem.sigma, problem.program.loss.smoothness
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
            if sigma[m] <= theory.critical_residual(mu, s.lam):
                residual = residual_norm(program.A, bases[0].leading(m))
                bound = theory.first_order_bound(residual, mu, s.lam, errors["adaptive zero"])
            yield {**errors, "bound": bound}

    # Both floors are on the mean squared error.
    lines = {"zero": np.sqrt([theory.oblivious_zero_order_floor(m, s.d) for m in sizes])}
    if aligned and s.sketch == "gaussian":
        floors = [theory.oblivious_first_order_floor(m, s.d, sigma[0], mu, s.lam) for m in sizes]
        lines["first"] = np.sqrt(floors)
    if s.dashed == "rates":
        rates = [theory.typical_errors(sigma, m, mu, s.lam) or (np.nan, np.nan) for m in sizes]
        lines["adaptive"], lines["unbiased"] = np.array(rates).T
    needed = theory.unbiased_size(sigma, s.d, mu, s.lam)
    promise = theory.unbiased_bound(sigma, needed, s.d, mu, s.lam, 1) or np.nan
    unproven = (
        f"The bound for unbiased oblivious directions starts at m = {needed:,}, where it promises "
        f"an error of {number(promise)} at best."
    )
    blank = Sweep(sizes, lines, {"rounding": problem.rounding}, (*s.notes, unproven))
    return sweep_trials(trial, blank, s.trials, s.seed)


def draw(sweep: Sweep) -> Chart:
    lines, rounding, notes = sweep.theory, sweep.facts["rounding"], [trials_note(sweep)]
    zero, first = curves(sweep, "zero"), curves(sweep, "first")
    zero += dashed(sweep, "Oblivious at least", lines["zero"], OBLIVIOUS)
    if "first" in lines:
        first += dashed(sweep, "Oblivious at least", lines["first"], OBLIVIOUS)
    if "adaptive" in lines:
        for kind in ("adaptive", "unbiased"):
            first += dashed(sweep, f"Rate, {kind}", lines[kind], SUBSPACES[kind][1], rounding)
        notes.append(
            "Rates omit constants, and start once m is twice the strong directions’ count."
        )
    else:
        first += dashed(sweep, "Adaptive at most", sweep.typical("bound"), ADAPTIVE, rounding)
        notes += bound_notes(sweep, sweep.typical("bound"))
    if any(np.any(sweep.typical(f"oblivious {k}") < lines.get(k, 0)) for k in ("zero", "first")):
        notes.append("A floor holds for the mean over all draws; these few dip below it.")
    drawn = np.concatenate([y for s in zero + first for y in (s.y, s.upper) if y is not None])
    axis = replace(ERROR_AXIS, low=drawn[drawn > 0].min() / 3, high=3 * np.nanmax(drawn))
    panels = [
        against_size("The best mix of the m directions", axis, sweep.steps, zero),
        against_size("After one gradient step", axis, sweep.steps, first),
    ]

    def sentence(k: int) -> str:
        adaptive, oblivious = (
            f"from {reading(sweep, f'{kind} zero', k)} to {reading(sweep, f'{kind} first', k)}"
            for kind in KINDS[:2]
        )
        return f"the step takes the adaptive error {adaptive}, and the oblivious one {oblivious}."

    return Chart(panels, player=size_player(sweep.steps, sentence), notes=[*notes, *sweep.notes])


VIEW = View(Settings, run, draw)
