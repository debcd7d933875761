"""Names, styles and notes that the views of this lesson share."""

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Rule, Series
from sketchviz.charts.palette import ORANGE, PURPLE, SKETCH_STYLES, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.subspace_curves import measured
from sketchviz.lessons.common.subspace_trials import Sweep

ERROR_AXIS = Axis("Error ‖x̂ − x*‖/‖x*‖", "log")
TEST_AXIS = Axis("Test digits wrong (%)", low=0)
SUBSPACES = {
    "adaptive": ("Adaptive", SKETCH_STYLES["gaussian"]),
    "adaptive_srht": ("SRHT", SKETCH_STYLES["srht"]),
    "nystrom": ("Nyström", SKETCH_STYLES["uniform"]),
    "oblivious": ("Oblivious", Style(ORANGE, "square")),
    "unbiased": ("Unbiased oblivious", Style(PURPLE, "diamond")),
}


def by_subspace(sweep: Sweep, reading: str, adaptive: str = "Adaptive") -> list[Series]:
    """One curve for each kind of subspace that has this reading."""
    return [
        series
        for kind, (name, style) in SUBSPACES.items()
        if (key := f"{kind} {reading}") in sweep.readings
        for series in measured(sweep, key, adaptive if kind == "adaptive" else name, style)
    ]


def bound_notes(sweep: Sweep, theorem: str, bound: Array) -> list[str]:
    """Why some or all of a bound is not drawn."""
    notes, rounding = [], sweep.facts["rounding"]
    if np.isnan(bound).all():
        notes.append(f"{theorem} is not drawn: its condition λ ≥ 2μZ² fails. Raise λ or m.")
    elif np.isnan(bound).any():
        notes.append(f"{theorem} is drawn only where λ ≥ 2μZ² in every draw.")
    if (bound <= rounding).any():
        notes.append(f"The bound is left out below {number(rounding)}, where rounding takes over.")
    return notes


def full_solution_rule(percent_wrong: float) -> Rule:
    return Rule("x*", "y", percent_wrong, along=0.0)
