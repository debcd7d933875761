"""The steps' figures of the restored photograph: with almost no penalty, and as ν is dragged."""

from dataclasses import replace
from typing import Any

import numpy as np

from sketchviz.charts import Axis, Chart, Gallery, Panel, Rule, Series
from sketchviz.charts.palette import BLUE, PENALTY, Style
from sketchviz.charts.text import number, percent
from sketchviz.lessons.common.picture import SMALL, credit, in_channels, singular_pairs
from sketchviz.lessons.common.spectrum_panel import NU_AXIS
from sketchviz.lessons.common.view import View
from sketchviz.lessons.ridge import static
from sketchviz.lessons.ridge.sweep import NoiseSettings, Settings, Sweep, nu_player, run


def draw_pictures(sweep: Sweep) -> Chart:
    assert sweep.restored is not None
    data = sweep.settings.data
    pictures = [
        in_channels("Original", data.truth, f"{data.shape[1]:,} pixels"),
        in_channels("The data y", data.blurred, f"{data.shape[0]:,} measurements"),
        in_channels("Result", sweep.restored, [f"with ν = {number(nu)}" for nu in sweep.nus]),
    ]
    player = nu_player(sweep.nus)
    return Chart(
        [Gallery("", pictures, columns=3)], player=player, notes=[credit(sweep.settings.photo)]
    )


def picture_numbers(sweep: Sweep, frame: int) -> dict[str, Any]:
    assert sweep.restored is not None
    data = sweep.settings.data
    fit, true_fit = (
        float(np.linalg.norm(data.times(x) - data.y)) for x in (sweep.restored[frame], data.truth)
    )
    return {"fit": fit, "true_fit": true_fit}


def draw_division(result: static.Result) -> Chart:
    """Explore's chart without the error, which comes later."""
    chart = static.draw(result)
    gallery, sizes, _ = chart.panels
    assert chart.player and isinstance(gallery, Gallery)
    used = [f"from {count:,} singular vectors" for count in static.COUNTS]
    gallery = replace(gallery, pictures=[replace(gallery.pictures[0], caption=used)])
    return replace(chart, panels=[gallery, sizes], player=replace(chart.player, best=None))


def division_numbers(_: static.Result, frame: int) -> dict[str, Any]:
    j = int(static.COUNTS[frame])
    return {"j": j, "gain": number(1 / singular_pairs(SMALL)[0][j - 1])}


def draw_best(sweep: Sweep) -> Chart:
    assert sweep.restored is not None and sweep.errors is not None
    best = sweep.best
    result = in_channels(
        "At the best ν",
        sweep.restored[sweep.nus.index(best)],
        f"error {percent(sweep.error(best))}",
    )
    errors = Panel(
        "",
        NU_AXIS,
        Axis("Error of the picture, %", low=0, high=60),
        [Series("Error", sweep.nus, 100 * sweep.errors, Style(BLUE), "line")],
        [Rule("Best ν", "x", best, style=PENALTY)],
        width=2.2,
    )
    return Chart([errors, Gallery("", [result], columns=1)], notes=[credit(sweep.settings.photo)])


def best_numbers(sweep: Sweep, _: int) -> dict[str, Any]:
    return {"best": sweep.best}


PICTURES = View(Settings, run, draw_pictures, swept="nu", numbers=picture_numbers)
DIVISION = View(NoiseSettings, static.run, draw_division, numbers=division_numbers)
BEST = View(Settings, run, draw_best, numbers=best_numbers)
