"""The blur's singular vectors as pictures, beside their singular values."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Chart, Gallery, Panel, Player, Series
from sketchviz.charts.palette import BLUE, INK, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.picture import LARGE, SMALL, leading, pattern, singular_pairs
from sketchviz.lessons.common.spectrum_panel import INDEX_AXIS, SIGMA_AXIS
from sketchviz.lessons.common.view import View

PLACES = np.array([3, 12, 30, 60, 100, 200, 300, 450, 600, 750, 900, 1200, 1500])  # j, from 1
SHOWN = 1500  # later singular values lie under every ν on offer


@dataclass(frozen=True)
class Settings:
    side: int = SMALL


@dataclass(frozen=True)
class Result:
    sigma: Array  # the first SHOWN
    vectors: Array  # [place, pixel]


def run(settings: Settings) -> Result:
    sigma, V = (leading if settings.side == LARGE else singular_pairs)(settings.side)
    return Result(sigma[:SHOWN].copy(), V[:, PLACES - 1].T)


def sigma_curve(name: str, sigma: Array, style: Style) -> Series:
    """Every tenth σⱼ and the last, which is all that a screen can show."""
    j = np.append(np.arange(1, sigma.size, 10), sigma.size)
    return Series(name, j, sigma[j - 1], style, "line")


def draw(result: Result) -> Chart:
    here = result.sigma[PLACES - 1]
    captions = [f"σ<sub>j</sub> = {number(value)}" for value in here]
    marker = Series(
        "This one", PLACES[:, None], here[:, None], Style(INK), "points", legend=False, handle=True
    )
    curve = sigma_curve(f"The largest {SHOWN:,}", result.sigma, Style(BLUE))
    panels = (
        Gallery("", [pattern("Singular vector v<sub>j</sub>", result.vectors, captions)]),
        Panel("", INDEX_AXIS, replace(SIGMA_AXIS, high=2), [curve, marker], width=1.5),
    )
    labels = [f"j = {j:,}" for j in PLACES]
    return Chart(panels, player=Player("Index j", PLACES.tolist(), labels, start=6))


def numbers(result: Result, frame: int) -> dict[str, Any]:
    j = int(PLACES[frame])
    return {"d": result.vectors.shape[1], "j": j, "sigma": number(result.sigma[j - 1])}


VIEW = View(Settings, run, draw, numbers=numbers)
