"""The risk of least squares in an oblivious subspace, against the statistical dimension."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Rule
from sketchviz.charts.palette import GREEN, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.subspace_curves import (
    SIZE_AXIS,
    dashed,
    measured,
    player,
    trials_note,
)
from sketchviz.lessons.common.subspace_trials import (
    MatrixSettings,
    Readings,
    Sweep,
    matrix,
    repeat,
    sizes_up_to,
)
from sketchviz.lessons.common.view import View
from sketchviz.lessons.recovery.curves import SUBSPACES
from sketchviz.subspace import draw_subspace, least_squares_estimate, worst_case_risk
from sketchviz.theory import recovery as theory

NOISE_DRAWS = 50


@dataclass(frozen=True)
class Settings(MatrixSettings):
    sigma: float = 0.3


def measure(settings: Settings) -> Iterator[Progress[Sweep]]:
    s = settings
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
    yield from repeat(trial, Sweep(sizes, facts=facts), s.trials, s.seed)


def draw(sweep: Sweep) -> Chart:
    dimension, rate = sweep.facts["dimension"], sweep.facts["rate"]
    risk, variance = sweep.typical("risk"), sweep.typical("variance")
    series = [
        *measured(sweep, "bias", "Squared bias", Style(GREEN, "triangle-up")),
        *measured(sweep, "risk", "Risk", SUBSPACES["oblivious"][1]),
        *dashed(sweep, "Variance", variance),
    ]
    rules = [
        Rule("d<sub>s</sub>", "x", dimension),
        Rule("σ²d<sub>s</sub>/n", "y", rate, along=0.0, side="before"),
    ]
    axis = Axis("Worst-case E‖A(x̂ − x)‖²", "log", low=min(variance[0], rate) / 3)
    panel = Panel("Least squares in an oblivious subspace", SIZE_AXIS, axis, series, rules)
    best = int(risk.argmin())
    sentence = (
        f"The statistical dimension $d_s$ is **{dimension:.0f}**. Of the sizes tried, "
        f"**m = {sweep.steps[best]}** has the least risk: {number(risk[best] / rate)} × σ²$d_s$/n."
    )
    floors = sweep.readings["floor"]
    theorem = (
        "Theorem 9 gives no floor here: it needs $d_s$ ≥ 4 and a small bias."
        if np.isnan(floors).all()
        else f"Once the bias is small, Theorem 9’s floor is {number(np.nanmax(floors))}."
    )
    simulated = f"Risk is simulated at the hardest x, with {NOISE_DRAWS} draws of the noise."
    quoted = {"risk": "risk", "bias": "squared bias", "variance": "variance"}
    return Chart([panel], sentence, player(sweep, quoted), [simulated, trials_note(sweep), theorem])


VIEW = View(Settings, measure, draw)
