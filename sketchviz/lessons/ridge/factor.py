"""The filter factor σ²/(σ² + ν²) against σ, as ν is dragged."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Gallery, Panel, Series
from sketchviz.charts.palette import ORANGE, THEORY, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.picture import SMALL, pattern, singular_pairs
from sketchviz.lessons.common.spectrum_panel import nu_rule
from sketchviz.lessons.common.view import View
from sketchviz.lessons.ridge.sweep import NUS, filter_factors, nu_player

_SIGMAS = np.geomspace(1e-5, 1, 101)


@dataclass(frozen=True)
class Settings:
    sigma: float = 0.03  # the one that is marked


@dataclass(frozen=True)
class Result:
    sigma: float
    marked: Array  # its factor for each of NUS


def run(settings: Settings) -> Result:
    return Result(settings.sigma, filter_factors(np.array([settings.sigma]), NUS)[:, 0])


def draw(result: Result) -> Chart:
    player, name = nu_player(NUS), f"σ = {number(result.sigma)}"
    panel = Panel(
        "",
        Axis("Singular value σ", "log", _SIGMAS[0], 1.2),
        Axis("Filter factor w", low=-0.02, high=1.08),
        [
            Series("σ² / (σ² + ν²)", _SIGMAS, filter_factors(_SIGMAS, NUS), THEORY, "theory"),
            Series(name, [result.sigma], result.marked[:, None], Style(ORANGE), "points", size=14),
        ],
        [replace(nu_rule(NUS), labels=player.captions, side="before")],
    )
    return Chart([panel], player=player)


def draw_vector(result: Result) -> Chart:
    sigma, V = singular_pairs(SMALL)
    j = int(np.abs(sigma - result.sigma).argmin())
    vector = pattern(f"Singular vector {j + 1}", V[:, j], f"σ = {number(sigma[j])}")
    return Chart([Gallery("", [vector])])


def numbers(result: Result, frame: int) -> dict[str, Any]:
    return {"w": result.marked[frame]}


BY_PENALTY = View(Settings, run, draw, swept="nu", numbers=numbers)
VECTOR = View(Settings, run, draw_vector)
