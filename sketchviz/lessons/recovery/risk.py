"""The risk of least squares in an oblivious subspace, against the statistical dimension."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from sketchviz.charts import Axis, Chart, Rule
from sketchviz.charts.palette import BROWN, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Ladder
from sketchviz.lessons.common.lesson import Tab
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.recovery import (
    OBLIVIOUS,
    against_size,
    dashed,
    measured,
    reading,
    size_player,
    trials_note,
)
from sketchviz.lessons.common.subspace_controls import SPECTRUM_KEYS
from sketchviz.lessons.common.subspace_trials import (
    MatrixSettings,
    Readings,
    Sweep,
    matrix,
    sizes_up_to,
    sweep_trials,
)
from sketchviz.lessons.common.view import View
from sketchviz.subspace import draw_subspace, least_squares_estimate, worst_case_risk
from sketchviz.theory import recovery as theory

NOISE_DRAWS = 50


@dataclass(frozen=True)
class Settings(MatrixSettings):
    sigma: float = 0.3
    trials: int = 2


def run(s: Settings) -> Iterator[Progress[Sweep]]:
    A, values, _ = matrix(s)
    sizes = sizes_up_to(min(s.n, s.d, 256) * 3 // 4, smallest=4)

    def trial(rng: np.random.Generator) -> Iterator[Readings]:
        whole = draw_subspace("oblivious", A, sizes[-1], rng)
        for m in sizes:
            subspace = whole.leading(m)
            exact = worst_case_risk(A, subspace, s.sigma)
            signal = (A @ exact.hardest)[:, None]
            noise = s.sigma / np.sqrt(s.n) * rng.standard_normal((s.n, NOISE_DRAWS))
            misses = A @ least_squares_estimate(subspace, signal + noise) - signal
            yield {
                "risk": float(np.sum(misses**2)) / NOISE_DRAWS,
                "bias": exact.squared_bias,
                "variance": exact.variance,
                "floor": theory.minimax_floor(values, s.sigma, s.n, exact.squared_bias),
            }

    facts = {
        "dimension": theory.statistical_dimension(values, s.sigma, s.n),
        "rate": theory.minimax_rate(values, s.sigma, s.n),
    }
    return sweep_trials(trial, Sweep(sizes, facts=facts, notes=s.notes), s.trials, s.seed)


def draw(sweep: Sweep) -> Chart:
    dimension, rate, floors = sweep.facts["dimension"], sweep.facts["rate"], sweep.readings["floor"]
    risk, variance = sweep.typical("risk"), sweep.typical("variance")
    series = [
        *measured(sweep, "bias", "Signal missed (squared bias)", Style(BROWN, "triangle-up")),
        *measured(sweep, "risk", "Both together (risk)", OBLIVIOUS),
        *dashed(sweep, "Noise fitted (variance)", variance),
    ]
    axis = Axis("Squared prediction error, worst case", "log", low=min(variance[0], rate) / 3)
    above_noise = Rule("d<sub>s</sub>", "x", dimension, along=0.0)
    panel = against_size("Too small, then too large", axis, sweep.steps, series, above_noise)

    least = int(risk.argmin())

    def sentence(k: int) -> str:
        return (
            f"the error is {reading(sweep, 'risk', k)}. The best size tried is "
            f"**m = {sweep.steps[least]}**, and d<sub>s</sub> is {dimension:.0f}."
        )

    notes = [
        *sweep.notes,
        f"The error is simulated at the hardest x, with {NOISE_DRAWS} draws of the noise.",
        trials_note(sweep),
        f"The best that any method can do is of the order of {number(rate)}.",
    ]
    if not np.isnan(floors).all():
        notes.append(f"Once little signal is missed, none gets below {number(np.nanmax(floors))}.")
    player = replace(size_player(sweep.steps, sentence), start=least)
    return Chart([panel], player=player, notes=notes)


VIEW = View(Settings, run, draw)

SIGMA_CONTROL = Ladder("sigma", "Noise", shared.decades(-2, 1))

TAB = Tab(
    "Noisy targets",
    "Now the targets are noisy, and the sketch oblivious. Each further column of S catches more "
    "of the signal, but also fits more of the noise.",
    ["sigma", *SPECTRUM_KEYS],
    title="Can the sketch be too large?",
    from_paper=True,
)
