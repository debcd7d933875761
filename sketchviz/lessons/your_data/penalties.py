"""The values of ν to show, and the effective dimension of the data against them."""

from collections.abc import Sequence

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Panel, Rule, Series
from sketchviz.charts.palette import ORANGE, Style
from sketchviz.lessons.common.spectrum_panel import NU_AXIS
from sketchviz.theory.dimension import effective_dimension


def span(sigma: Array) -> Array:
    """From a ν that damps no singular value to one that damps all."""
    return np.geomspace(sigma[sigma > 0][-1] / 30, 10 * sigma[0], 40)


def frames(grid: Array, chosen: float) -> Array:
    """The player's values of ν, rising: 0, the grid and the chosen one."""
    return np.unique([0.0, *grid, chosen])


def count_panel(sigma: Array, rules: Sequence[Rule]) -> Panel:
    nus = span(sigma)
    counts = [effective_dimension(sigma, nu) for nu in nus]
    return Panel(
        "What a sketch must cover",
        NU_AXIS,
        Axis("Effective dimension d<sub>e</sub>", low=0, high=1.15 * sigma.size),
        [Series("d<sub>e</sub>", nus, counts, Style(ORANGE), "line")],
        [Rule(f"all {sigma.size:,}", "y", sigma.size, along=0.5), *rules],
    )
