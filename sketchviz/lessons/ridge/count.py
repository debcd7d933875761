"""Add up the filter factors: the effective dimension."""

from dataclasses import dataclass, replace

import numpy as np

from sketchviz.charts import Axis, Chart, Gallery, Panel, Rule, Series
from sketchviz.charts.palette import BLUE, INK, Style
from sketchviz.charts.text import number, percent
from sketchviz.lessons.common.lesson import Tab
from sketchviz.lessons.common.picture import SHARP_NU, SMALL, credit, in_channels, singular_pairs
from sketchviz.lessons.common.spectrum_panel import INDEX_AXIS
from sketchviz.lessons.common.view import View
from sketchviz.lessons.ridge import sweep as shared
from sketchviz.lessons.ridge.sweep import Sweep


@dataclass(frozen=True)
class Settings(shared.Settings):
    nu: float = SHARP_NU


def draw(sweep: Sweep) -> Chart:
    if sweep.restored is None:
        return shared.while_waiting(sweep.settings)
    sigma = singular_pairs(SMALL)[0]
    places, counts = np.arange(0, sigma.size, 12), [shared.kept(nu) for nu in sweep.nus]
    shares = shared.filter_factors(sigma[places], sweep.nus)
    style = Style(BLUE)
    weights = Panel(
        "",
        replace(INDEX_AXIS, high=sigma.size),
        Axis("Filter factor w<sub>j</sub>", low=0, high=1.05),
        [
            Series("Area", places + 1, 0 * shares, style, "band", upper=shares, legend=False),
            Series("Filter factor", places + 1, shares, style, "line", legend=False),
        ],
        [Rule("d<sub>e</sub>", "x", counts, style=Style(INK), handle=True)],
        width=2.2,
    )
    captions = [f"error {percent(sweep.error(nu))}" for nu in sweep.nus]
    sentences = [
        f"With ν = {number(nu)}, **d<sub>e</sub> = {count:,.0f}** of the {sigma.size:,} singular "
        f"vectors count. The rest, {percent(1 - count / sigma.size)}, are damped."
        for nu, count in zip(sweep.nus, counts, strict=True)
    ]
    restored = Gallery("", [in_channels("Result", sweep.restored, captions)], width=1.1)
    return Chart(
        [restored, weights],
        player=shared.nu_player(sweep.nus, sentences, sweep.best),
        notes=[credit(sweep.settings.photo)],
    )


VIEW = View(Settings, shared.run, draw, swept="nu")


TAB = Tab(
    "What is left",
    "Adding up the filter factors σ²/(σ² + ν²) counts the singular vectors that ν leaves: the "
    "**effective dimension d<sub>e</sub>**.",
    ["noise", "colour"],
    title="How many unknowns really matter?",
)
