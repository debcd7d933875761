"""The singular values of A, and the line that ν draws through them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Panel, Rule, Series
from sketchviz.charts.palette import BLUE, NEUTRAL, PENALTY, Style
from sketchviz.charts.text import number
from sketchviz.theory.dimension import effective_dimension

INDEX_AXIS = Axis("Index j, largest first", low=0)
SIGMA_AXIS = Axis("Singular value σⱼ", "log")
NU_AXIS = Axis("Penalty ν", "log")


def nu_rule(nu: ArrayLike, axis: Literal["x", "y"] = "x", along: float = 1.0) -> Rule:
    """With a ν for each frame, the line can be dragged."""
    return Rule("ν", axis, nu, along, PENALTY, handle=np.ndim(nu) > 0)


def spectrum_panel(
    sigma: Array,
    nu: ArrayLike,
    *,
    title: str = "The spectrum of A",
    series: Sequence[Series] | None = None,
    rules: Sequence[Rule] = (),
    low: float | None = None,
) -> Panel:
    """σⱼ against j, shaded below ν, which is one number or one a frame.

    `series` replace the usual points. The axis starts at `low`, or under every σⱼ and ν above 0.
    It has no 0, so ν = 0 lies on its floor.
    """
    nus, j = np.asarray(nu, dtype=float), np.arange(1, sigma.size + 1)
    values = np.append(sigma, nus)
    low = low or values[values > 0].min() / 2
    if series is None:
        shown = np.where(sigma > 0, sigma, np.nan)
        above = np.where(shown >= nus[..., None], shown, np.nan)
        series = [
            Series("σ<sub>j</sub>", j, shown, NEUTRAL, "points", size=5),
            Series("Above ν", j, above, Style(BLUE), "points", size=7),
        ]
    line = np.where(nus > 0, nus, low)
    top = np.multiply.outer(np.maximum(line, low), [1, 1])
    shade = Series(
        "Damped by ν", [0, sigma.size + 1], [low] * 2, PENALTY, "band", top, legend=False
    )
    y = replace(SIGMA_AXIS, low=low, high=3 * values.max())
    return Panel(title, INDEX_AXIS, y, [shade, *series], [nu_rule(line, "y"), *rules])


def all_damped(sigma: Array, nu: float) -> str:
    """A sentence to append where d_e is no count of the singular values above ν."""
    if sigma[0] >= nu:
        return ""
    d_e = number(effective_dimension(sigma, nu), 3)
    return (
        f" Every σⱼ lies below ν, yet d<sub>e</sub> = {d_e}: it measures each weight "
        "σ²/(σ² + ν²) against the largest."
    )
