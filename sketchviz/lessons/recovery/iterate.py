"""Algorithm 2: round after round in one adaptive subspace."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.subspace_trials import Readings, Sweep, repeat
from sketchviz.lessons.recovery.smooth import SmoothSettings, solved
from sketchviz.subspace import draw_subspace, refinement_steps, residual_norm
from sketchviz.theory import recovery as theory

ROUNDS = range(1, 11)


@dataclass(frozen=True)
class Settings(SmoothSettings):
    m: int = 64
    q: int = 0


def measure(settings: Settings) -> Iterator[Progress[Sweep]]:
    s = settings
    problem = solved(s)
    program, mu = problem.program, problem.program.loss.smoothness
    m = min(s.m, s.n, s.d)

    def trial(rng: np.random.Generator) -> Iterator[Readings]:
        subspace = draw_subspace("adaptive", program.A, m, rng, power=s.q)
        residual = residual_norm(program.A, subspace)
        iterates = refinement_steps(program, subspace)
        for rounds in ROUNDS:
            x = next(iterates, None)
            yield {
                "adaptive first": None if x is None else problem.error(x),
                "bound": theory.refinement_bound(residual, mu, s.lam, rounds),
            }

    notes = (f"m is cut to {m}, the shorter side of A.",) if m < s.m else ()
    blank = Sweep(list(ROUNDS), facts={"m": m, "rounding": problem.rounding}, notes=notes)
    yield from repeat(trial, blank, s.trials, s.seed)
