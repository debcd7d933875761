"""Algorithm 2: round after round in one adaptive subspace."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.charts import Axis, Chart, Panel
from sketchviz.charts.text import number
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.subspace_curves import dashed, player, trials_note
from sketchviz.lessons.common.subspace_trials import Readings, Sweep, repeat
from sketchviz.lessons.common.view import View
from sketchviz.lessons.recovery.curves import ERROR_AXIS, bound_notes, by_subspace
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


def draw(sweep: Sweep) -> Chart:
    errors, bound = sweep.typical("adaptive first"), sweep.typical("bound")
    series = by_subspace(sweep, "first", "Algorithm 2")
    series += dashed(sweep, "Bound (Thm 7)", bound, above=sweep.facts["rounding"])
    panel = Panel("One subspace, used again and again", Axis("Round T"), ERROR_AXIS, series)
    last = np.flatnonzero(np.isfinite(errors))[-1]
    sentence = (
        f"With m = {sweep.facts['m']:.0f}, the error goes from **{number(errors[0])}** after round "
        f"1 to **{number(errors[last])}** after round {sweep.steps[last]}"
    )
    if errors[last] > 1:
        sentence += ": each step overshoots, so raise m or λ"
    notes = [*sweep.notes, trials_note(sweep), *bound_notes(sweep, "Theorem 7", bound)]
    if last + 1 < len(errors):
        notes.append("The curve ends where a draw diverged and was stopped.")
    return Chart(
        [panel], f"{sentence}.", player(sweep, {"adaptive first": "error"}, "Round T"), notes
    )


VIEW = View(Settings, measure, draw)
