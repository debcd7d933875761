"""Algorithm 2: round after round in one adaptive subspace."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Player, Rule
from sketchviz.charts.text import number
from sketchviz.lessons.common.lesson import Tab
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.recovery import (
    ADAPTIVE,
    ERROR_AXIS,
    dashed,
    trials_note,
)
from sketchviz.lessons.common.subspace_controls import SPECTRUM_KEYS
from sketchviz.lessons.common.subspace_trials import Readings, Sweep, sweep_trials
from sketchviz.lessons.common.view import View
from sketchviz.lessons.recovery.curves import bound_notes, curves
from sketchviz.lessons.recovery.smooth import SmoothSettings, solved
from sketchviz.subspace import draw_subspace, refinement_steps, residual_norm
from sketchviz.theory import recovery as theory

ROUNDS = range(1, 11)


@dataclass(frozen=True)
class Settings(SmoothSettings):
    m: int = 32
    q: int = 0


def run(s: Settings) -> Iterator[Progress[Sweep]]:
    problem = solved(s)
    program, mu = problem.program, problem.program.loss.smoothness
    m = min(s.m, s.n, s.d)

    def trial(rng: np.random.Generator) -> Iterator[Readings]:
        subspace = draw_subspace("adaptive", program.A, m, rng, power=s.q)
        residual = residual_norm(program.A, subspace)
        iterates = refinement_steps(program, subspace)
        for rounds in ROUNDS:
            found = next(iterates, None)
            yield {
                "adaptive first": problem.error(found.first_order) if found else None,
                "bound": theory.refinement_bound(residual, mu, s.lam, rounds),
            }

    notes = (f"m is cut to {m}, the shorter side of A.",) if m < s.m else ()
    blank = Sweep(list(ROUNDS), facts={"m": m, "rounding": problem.rounding}, notes=s.notes + notes)
    return sweep_trials(trial, blank, s.trials, s.seed)


def draw(sweep: Sweep) -> Chart:
    errors, bound, rounds = sweep.typical("adaptive first"), sweep.typical("bound"), sweep.steps
    series = curves(sweep, "first")
    series += dashed(sweep, "At most", bound, ADAPTIVE, sweep.facts["rounding"])
    handle = Rule("", "x", rounds, handle=True)
    panel = Panel("One subspace, used again and again", Axis("Round"), ERROR_AXIS, series, [handle])

    def sentence(k: int) -> str:
        lead = f"With m = {sweep.facts['m']:.0f}, round {rounds[k]}"
        if np.isnan(errors[k]):
            return f"{lead} is never reached: a draw **diverged** and was stopped. Raise m or ν."
        advice = ", worse than guessing zero. Raise m or ν" if errors[k] > 1 else ""
        return f"{lead} leaves an error of **{number(errors[k])}**{advice}."

    captions = [f"round {t}" for t in rounds]
    player = Player("Round", rounds, captions, sentences=[*map(sentence, range(len(rounds)))])
    notes = [*sweep.notes, trials_note(sweep), *bound_notes(sweep, bound)]
    return Chart([panel], player=player, notes=notes)


VIEW = View(Settings, run, draw)


TAB = Tab(
    "More rounds",
    "Each round adds the best Sα to the last estimate, with the same adaptive S, and then takes a "
    "gradient step. If the first round helps enough, each further one shrinks the error again.",
    ["m", "lam", *SPECTRUM_KEYS],
    title="Can the same sketch be used again?",
    from_paper=True,
)
