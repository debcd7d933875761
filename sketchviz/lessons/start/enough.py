"""How many equations are enough: about as many as A has singular values above ν."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Chart, Gallery, Panel, Rule
from sketchviz.charts.palette import BLUE, NEUTRAL, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.picture import LARGE, SHARP_NU, credit, in_channels, leading
from sketchviz.lessons.common.singular_vectors import SHOWN, sigma_curve
from sketchviz.lessons.common.spectrum_panel import spectrum_panel
from sketchviz.lessons.common.view import View
from sketchviz.lessons.start import picture, story

LARGER_NU = 0.01
_GIVEN = 300  # singular values, before the question is answered


def above(nu: float) -> int:
    return int(np.count_nonzero(leading(LARGE)[0] > nu))


def _spectrum(nu: float, *, asked: bool = False) -> Panel:
    sigma, count = leading(LARGE)[0][:SHOWN], above(nu)
    if asked:
        curves, marks = [sigma_curve(f"The largest {_GIVEN}", sigma[:_GIVEN], Style(BLUE))], []
    else:
        parts = (
            sigma_curve("Below ν", sigma, NEUTRAL),
            sigma_curve("Above ν", sigma[:count], Style(BLUE)),
        )
        curves = [replace(part, legend=False) for part in parts]
        marks = [Rule(f"{count:,} above ν", "x", count, style=Style(BLUE), side="before")]
    panel = spectrum_panel(sigma, nu, title="", series=curves)
    return replace(panel, rules=[replace(panel.rules[0], name=f"ν = {number(nu)}"), *marks])


def draw_why(result: picture.Result) -> Chart:
    count = above(SHARP_NU)
    mark = Rule(f"m = {count:,}", "x", count, style=Style(BLUE), side="before")
    panels = _spectrum(SHARP_NU), picture.error_panel(picture.with_whole(result), mark)
    return Chart(panels, player=story.draw_result(result).player)


def why_numbers(result: picture.Result, frame: int) -> dict[str, Any]:
    return story.shape_numbers(result, frame) | {"above": above(SHARP_NU)}


@dataclass(frozen=True)
class Fewer:
    settings: picture.Settings
    restored: Array  # at LARGER_NU, from as many equations as there are singular values above it


def run_fewer(settings: picture.Settings) -> Fewer:
    SA, Sy = settings.blur(LARGE).sketched(above(LARGER_NU), np.random.default_rng(settings.seed))
    return Fewer(settings, picture.solve_sketched(SA, Sy, LARGER_NU))


def draw_asked(_: Fewer) -> Chart:
    return Chart([_spectrum(LARGER_NU, asked=True)])


def draw_fewer(fewer: Fewer) -> Chart:
    result = in_channels("Result", fewer.restored, f"from {above(LARGER_NU):,} equations")
    panels = replace(_spectrum(LARGER_NU), width=1.6), Gallery("", [result])
    return Chart(panels, notes=[credit(fewer.settings.photo)])


def fewer_numbers(*_: Any) -> dict[str, Any]:
    return {"above": above(LARGER_NU)}


WHY = View(picture.Settings, picture.run_sketches, draw_why, numbers=why_numbers)
ASKED = View(picture.Settings, run_fewer, draw_asked)
FEWER = View(picture.Settings, run_fewer, draw_fewer, numbers=fewer_numbers)
