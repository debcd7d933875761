"""How much of A each adaptive subspace misses, and what that costs in accuracy."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import EPSILON
from sketchviz.charts import Axis, Chart, Panel
from sketchviz.charts.palette import NEUTRAL
from sketchviz.charts.text import number
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.subspace_curves import SIZE_AXIS, dashed, player, trials_note
from sketchviz.lessons.common.subspace_trials import Readings, Sweep, curve, repeat, sizes_up_to
from sketchviz.lessons.common.view import View
from sketchviz.lessons.recovery.curves import ERROR_AXIS, by_subspace
from sketchviz.lessons.recovery.smooth import SmoothSettings, solved
from sketchviz.subspace import ADAPTIVE_SUBSPACES, draw_subspace, recover_nested, residual_norm
from sketchviz.theory import recovery as theory


@dataclass(frozen=True)
class Settings(SmoothSettings):
    q: int = 0
    rows: str = "even"


def measure(settings: Settings) -> Iterator[Progress[Sweep]]:
    s = settings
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
        sweeps = {kind: recover_nested(program, basis, sizes) for kind, basis in bases.items()}
        for m in sizes:
            readings: Readings = {}
            for kind, basis in bases.items():
                readings[f"{kind} residual"] = residual_norm(program.A, basis.leading(m))
                readings[f"{kind} first"] = problem.error(next(sweeps[kind]).first_order)
            yield readings

    curves = {"best": sigma[sizes]}
    if s.q:
        curves["scale"] = curve([theory.power_residual(sigma, m // 2, s.q) for m in sizes])
    else:
        curves["scale"] = curve([theory.spectral_residual(sigma, m // 2) for m in sizes])
        limits = [theory.gaussian_residual_bound(sigma, m) for m in sizes]
        curves["bound"] = curve(
            [None if z is None else theory.first_order_bound(z, mu, s.lam) for z in limits]
        )
    facts = {
        "q": s.q,
        "top": sigma[0],
        "rounding": problem.rounding,
        "srht size": theory.srht_size(2, s.n),
    }
    yield from repeat(trial, Sweep(sizes, curves, facts, notes), s.trials, s.seed)


_QUOTED = {
    "adaptive residual": "Gaussian Z",
    "adaptive_srht residual": "SRHT Z",
    "nystrom residual": "Nyström Z",
}


def draw(sweep: Sweep) -> Chart:
    facts, lowest = sweep.facts, 10 * EPSILON * sweep.facts["top"]
    scale = "Power-method scale" if facts["q"] else "R<sub>m/2</sub>(A)"
    residuals = by_subspace(sweep, "residual", "Gaussian")
    residuals += dashed(sweep, scale, sweep.theory["scale"], above=lowest)
    residuals += dashed(sweep, "Best: σ<sub>m+1</sub>", sweep.theory["best"], NEUTRAL, lowest)
    errors, notes = by_subspace(sweep, "first", "Gaussian"), [*sweep.notes, trials_note(sweep)]
    if facts["q"]:
        notes.append("The power-method scale omits a constant, and Theorem 2 covers only q = 0.")
    else:
        bound = dashed(
            sweep, "Gaussian bound (Thm 2)", sweep.theory["bound"], above=facts["rounding"]
        )
        errors += bound
        notes.append(
            f"Theorem 2 is {'drawn' if bound else 'missing: it shows'} only where λ ≥ 2μ(26R)², "
            f"above rounding. Its SRHT form needs m ≥ {facts['srht size']:,.0f}."
        )
    panels = [
        Panel("What the subspace misses", SIZE_AXIS, Axis("Z = ‖A − AQQᵀ‖", "log"), residuals),
        Panel("First-order estimate", SIZE_AXIS, ERROR_AXIS, errors),
    ]
    gaussian, srht, nystrom = (number(sweep.typical(key)[-1]) for key in _QUOTED)
    best = sweep.theory["best"][-1]
    limit = f"no subspace can beat {number(best)}" if best > lowest else "the best is at rounding"
    sentence = (
        f"At m = {sweep.steps[-1]}, Z is **{gaussian}** (Gaussian), **{srht}** (SRHT) and "
        f"**{nystrom}** (Nyström); {limit}."
    )
    return Chart(panels, sentence, player(sweep, _QUOTED), notes)


VIEW = View(Settings, measure, draw)
