"""Recovery error against m, in adaptive and oblivious subspaces."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.subspace_trials import Readings, Sweep, repeat, sizes_up_to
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
