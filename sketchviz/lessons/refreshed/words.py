"""Axes and remarks that the views share."""

import numpy as np
from numpy.typing import ArrayLike

from sketchviz.charts import Axis, Rule
from sketchviz.charts.text import number
from sketchviz.lessons.refreshed.trials import RESOLVED, TrialSettings

STEP_AXIS = Axis("Step t", low=0)
RATE_AXIS = Axis("Rate: share of the error that a step keeps", low=0)
STEP_SIZE = "Step size μ"


def step_handle(steps: ArrayLike) -> Rule:
    """With no label, which would seem to name the grey curve that it crosses."""
    return Rule("step", "x", steps, handle=True, labels=[""] * np.size(steps))


def error_axis(lowest: float) -> Axis:
    return Axis("Mean error (1 at the start)", "log", min(max(lowest / 10, RESOLVED), 0.01), 10)


def error_text(error: float) -> str:
    return number(error) if error >= RESOLVED else f"under {number(RESOLVED)}"


def law_notes(settings: TrialSettings) -> list[str]:
    if settings.sketch != "srht":
        return []
    return ["No theory is known for the SRHT. As in the paper, Haar’s formulas stand in."]


def tail_notes(measured: float, expected: float) -> list[str]:
    """Explains a mean over trials that is far from its expectation."""
    if not (expected > RESOLVED and measured < expected / 4):
        return []
    return [
        "The measured mean is below the formula: the expectation is carried by rare bad "
        "sketches, which so few trials seldom meet."
    ]
