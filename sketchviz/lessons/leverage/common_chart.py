"""Styles and words that several of these charts share."""

from sketchviz.charts.palette import BLUE, METHOD_STYLES, Style
from sketchviz.charts.text import counted, number
from sketchviz.solvers.leverage.constants import Constants

SAMPLED = METHOD_STYLES["leverage_acd"]
SOLVE_ALONE = Style(SAMPLED.colour, "circle-open")
UNSAMPLED = Style(BLUE, "square")


def millions(touched: float) -> str:
    return f"{number(touched / 1e6)} million"


def constants_note(c: Constants) -> str:
    return (
        f"Constants: k′ = {c.oversampling:g}; {counted(c.probes, 'regression')} a stage; estimates "
        f"× {c.safety:g}; η × {c.shrink:g} a stage; {counted(c.proximal_steps, 'proximal step')}. "
        "The least eigenvalue of AᵀA is given, free, from the known spectrum."
    )
