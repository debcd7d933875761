"""The filter factors and d_e of a spectrum that is short enough to work by hand."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Rule, Series
from sketchviz.charts.palette import BLUE, ORANGE, Style
from sketchviz.lessons.common.view import View
from sketchviz.lessons.effective_dimension.sweep import Sweep

PENALTIES = (0.001, 0.01, 0.03, 0.1, 0.2, 0.3, 0.6, 0.9)
_GAP = 0.015  # between bars, so that equal ones can be told apart


@dataclass(frozen=True)
class Settings:
    sigma: tuple[float, ...] = (0.9, 0.6, 0.3, 0.1, 0.03)


def run(settings: Settings) -> Sweep:
    return Sweep.of(np.array(settings.sigma), np.array(PENALTIES))


def draw(sweep: Sweep) -> Chart:
    """Bars of width 1, and the box of the same area that is as tall as the first."""
    d, d_e, largest = sweep.sigma.size, sweep.effective, sweep.weights[:, 0]
    edges = np.add.outer(np.arange(d), [_GAP, 1 - _GAP]).ravel()
    heights = np.kron(sweep.weights, [1, 0])[:, :-1]
    x, y = np.outer(d_e, [0, 0, 1, 1]), np.outer(largest, [0, 1, 1, 0])
    labels = [f"d<sub>e</sub> = {value:.2f}" for value in d_e]
    panel = Panel(
        "",
        Axis("One bar of width 1 for each singular value", low=0, high=d + 0.05),
        Axis("Filter factor w<sub>j</sub>", low=0, high=1.15),
        [
            Series("Filter factors", edges, heights, Style(BLUE), "histogram", legend=False),
            Series("Box", x, y, Style(ORANGE), "line", legend=False, width=4),
        ],
        [Rule("d<sub>e</sub>", "x", d_e, style=Style(ORANGE), labels=labels)],
    )
    return Chart([panel], player=sweep.player())


def numbers(sweep: Sweep, frame: int) -> dict[str, Any]:
    w = sweep.weights[frame]
    return {
        "sigmas": r", \; ".join(f"{value:g}" for value in sweep.sigma),
        "terms": " + ".join(f"{value:.2f}" for value in w),
        "total": w.sum(),
        "largest": w.max(),
        "dimension": sweep.effective[frame],
    }


VIEW = View(Settings, run, draw, swept="nu", numbers=numbers)
