"""How much of A each adaptive subspace misses, and what that costs in accuracy."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.subspace_trials import Readings, Sweep, curve, repeat, sizes_up_to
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
