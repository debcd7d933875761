"""Risk as bias plus variance, against the best rate possible."""

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Rule
from sketchviz.charts.palette import GREEN, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.subspace_curves import (
    SIZE_AXIS,
    dashed,
    measured,
    player,
    trials_note,
)
from sketchviz.lessons.common.subspace_trials import Sweep
from sketchviz.lessons.common.view import View
from sketchviz.lessons.recovery.common_chart import SUBSPACES
from sketchviz.lessons.recovery.risk import NOISE_DRAWS, Settings, measure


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
