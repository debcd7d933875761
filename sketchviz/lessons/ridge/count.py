"""Add up how much of each direction ν keeps: the effective dimension."""

from dataclasses import dataclass

import numpy as np

from sketchviz.charts import Axis, Chart, Gallery, Panel, Rule, Series
from sketchviz.charts.palette import BLUE, INK, Style
from sketchviz.charts.text import number, percent
from sketchviz.lessons.common.lesson import Tab
from sketchviz.lessons.common.picture import SHARP_NU, SMALL, directions, picture
from sketchviz.lessons.common.view import View
from sketchviz.lessons.ridge import sweep as shared
from sketchviz.lessons.ridge.sweep import Sweep
from sketchviz.problems.picture import CREDIT
from sketchviz.theory import dimension


@dataclass(frozen=True)
class Settings(shared.Settings):
    nu: float = SHARP_NU


def draw(sweep: Sweep) -> Chart:
    if sweep.restored is None:
        return shared.while_waiting()
    sigma = directions(SMALL)[0]
    places, counts = np.arange(0, sigma.size, 12), [shared.kept(nu) for nu in sweep.nus]
    shares = np.array([dimension.weights(sigma, nu)[places] for nu in sweep.nus])
    style = Style(BLUE)
    weights = Panel(
        "",
        Axis(shared.DIRECTION_AXIS, low=0, high=sigma.size),
        Axis("Share that ν keeps", low=0, high=1.05),
        [
            Series("Area", places + 1, 0 * shares, style, "band", upper=shares, legend=False),
            Series("Share kept", places + 1, shares, style, "line", legend=False),
        ],
        [Rule("d<sub>e</sub>", "x", counts, style=Style(INK), handle=True)],
        width=2.2,
    )
    captions = [f"{sweep.distance(nu):.0%} off the photo" for nu in sweep.nus]
    sentences = [
        f"With ν = {number(nu)}, **d<sub>e</sub> = {count:,.0f}** of the {sigma.size:,} directions "
        f"count. The rest, {percent(1 - count / sigma.size)}, are muted."
        for nu, count in zip(sweep.nus, counts, strict=True)
    ]
    restored = Gallery("", [picture("Restored picture", sweep.restored, captions)], width=1.1)
    return Chart([restored, weights], player=shared.nu_player(sweep, sentences), notes=[CREDIT])


VIEW = View(Settings, shared.run, draw, swept="nu")


TAB = Tab(
    "What is left",
    "The penalty ν keeps nearly all of a direction that is stronger than ν, and nearly "
    "none of a weaker one. Adding up these shares counts the directions left: the "
    "**effective dimension d<sub>e</sub>**. Only that many unknowns really matter.",
    ["noise"],
    title="How many unknowns really matter?",
)
