"""How much of A each adaptive subspace misses, and what that costs in accuracy."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import EPSILON
from sketchviz.charts import Axis, Chart
from sketchviz.lessons.common.lesson import Preset, Tab
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.recovery import (
    ADAPTIVE,
    ERROR_AXIS,
    OBLIVIOUS,
    SUBSPACES,
    against_size,
    dashed,
    recovered,
    size_player,
    trials_note,
)
from sketchviz.lessons.common.subspace_controls import SPECTRUM_KEYS
from sketchviz.lessons.common.subspace_trials import (
    Readings,
    Sweep,
    curve,
    sizes_up_to,
    sweep_trials,
)
from sketchviz.lessons.common.view import View
from sketchviz.lessons.recovery.curves import bound_notes, curves, quoted
from sketchviz.lessons.recovery.smooth import SmoothSettings, solved
from sketchviz.subspace import ADAPTIVE_SUBSPACES, draw_subspace, residual_norm
from sketchviz.theory import recovery as theory

_LOOKS = {**SUBSPACES, "adaptive": ("Gaussian", ADAPTIVE)}


@dataclass(frozen=True)
class Settings(SmoothSettings):
    decay: float = 0.7
    trials: int = 2
    q: int = 0
    rows: str = "even"


def run(s: Settings) -> Iterator[Progress[Sweep]]:
    rows = s.rows if s.n >= s.d else "even"
    notes = () if rows == s.rows else ("Leverage stays even: uneven rows need n ≥ d.",)
    problem = solved(s, rows=rows)
    program, sigma, mu = problem.program, problem.sigma, problem.program.loss.smoothness
    sizes = sizes_up_to(min(s.n, s.d) // 2)

    def trial(rng: np.random.Generator) -> Iterator[Readings]:
        bases = {
            kind: draw_subspace(kind, program.A, sizes[-1], rng, power=s.q)
            for kind in ADAPTIVE_SUBSPACES
        }
        blind = {"oblivious": draw_subspace("oblivious", program.A, sizes[-1], rng)}
        for m, found in zip(sizes, recovered(program, bases, sizes), strict=True):
            missed: Readings = {
                f"{kind} residual": residual_norm(program.A, basis.leading(m))
                for kind, basis in (bases | blind).items()
            }
            yield missed | {key: problem.error(x) for key, x in found.items()}

    lines = {
        "best": sigma[sizes],
        "oblivious": curve([theory.oblivious_residual(sigma, m, s.d) for m in sizes]),
    }
    if s.q:
        lines["scale"] = curve([theory.power_residual(sigma, m // 2, s.q) for m in sizes])
    else:
        lines["scale"] = curve([theory.spectral_residual(sigma, m // 2) for m in sizes])
        limits = [theory.gaussian_residual_bound(sigma, m) for m in sizes]
        lines["bound"] = curve([z and theory.first_order_bound(z, mu, s.lam) for z in limits])
    facts = {"top": sigma[0], "rounding": problem.rounding, "srht": theory.srht_size(2, s.n)}
    return sweep_trials(trial, Sweep(sizes, lines, facts, s.notes + notes), s.trials, s.seed)


def draw(sweep: Sweep) -> Chart:
    facts, lines, lowest = sweep.facts, sweep.theory, 10 * EPSILON * sweep.facts["top"]
    missed, errors = curves(sweep, "residual", _LOOKS), curves(sweep, "first", _LOOKS)
    missed += dashed(sweep, "Oblivious scale", lines["oblivious"], OBLIVIOUS)
    missed += dashed(sweep, "Adaptive scale", lines["scale"], ADAPTIVE, lowest)
    missed += dashed(sweep, "Best possible, σ<sub>m+1</sub>", lines["best"], above=lowest)
    notes = [*sweep.notes, trials_note(sweep), "The two scales are bounds without their constants."]
    if "bound" in lines:
        errors += dashed(sweep, "Gaussian at most", lines["bound"], ADAPTIVE, facts["rounding"])
        notes += bound_notes(sweep, lines["bound"])
        notes.append(f"The bound for an SRHT would need m ≥ {facts['srht']:,.0f}.")
    panels = [
        against_size("What is missed", Axis("Missed part ‖A − AQQᵀ‖", "log"), sweep.steps, missed),
        against_size("The error that follows", ERROR_AXIS, sweep.steps, errors),
    ]
    player = size_player(
        sweep.steps, lambda k: f"the part of A missed is {quoted(sweep, 'residual', k, _LOOKS)}."
    )
    return Chart(panels, player=player, notes=notes)


VIEW = View(Settings, run, draw)


TAB = Tab(
    "Range finders",
    "An adaptive sketch can combine the rows of A (Gaussian, SRHT) or just sample m of them "
    "(Nyström). The less of A it misses, the smaller the error after the gradient step.",
    [*SPECTRUM_KEYS, "q"],
    title="How much of A does the sketch miss?",
    presets=[
        Preset(
            "Power iterations",
            "With σⱼ ∝ 1/j, two power iterations bring the missed part within 1.4 times the best "
            "possible. Set q to 0 to compare.",
            {"data": "polynomial", "q": 2},
        ),
        Preset(
            "Nyström misses",
            "A few rows carry nearly everything. Uniform sampling misses them, and leaves over "
            "ten times as much of A outside as the Gaussian sketch does.",
            {"n": 512, "d": 128, "rows": "uneven", "decay": 0.9},
        ),
    ],
    from_paper=True,
)
