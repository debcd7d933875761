"""Styles and words that several of these charts share."""

from dataclasses import replace

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Player, Series
from sketchviz.charts.palette import BLUE, METHOD_STYLES, ORANGE, PURPLE, Style
from sketchviz.charts.text import counted, number
from sketchviz.lessons.common.convergence import TARGET_RULE
from sketchviz.lessons.leverage.rivals import RIVALS
from sketchviz.lessons.leverage.runs import Curve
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


_LINES = {
    "alone": ("Sampled, solve alone", SOLVE_ALONE),
    "sampled": ("Sampled, with scores", SAMPLED),
    "unsampled": ("Unsampled", UNSAMPLED),
    "gd": ("Gradient descent", METHOD_STYLES["gd"]),
    "agd": ("Accelerated gradient", Style(ORANGE, "triangle-up")),
    "svrg": ("SVRG", Style(PURPLE, "diamond")),
}


_FRAMES = 41


def _series(key: str, curve: Curve, floor: float) -> Series:
    touched, errors = np.add(curve.touched, curve.for_scores) / 1e6, np.maximum(curve.errors, floor)
    if curve.for_scores:  # nothing moves while the scores are found
        touched, errors = np.insert(touched, 0, 0.0), np.insert(errors, 0, 1.0)
    name, style = _LINES[key]
    return Series(name, touched, errors, style, reveal=touched)


def effort_chart(curves: dict[str, Curve], y: Axis, target: float, advice: str) -> Chart:
    shown = {"alone": replace(curves["sampled"], for_scores=0)} | curves
    series = [_series(key, curve, target / 50) for key, curve in shown.items()]
    x, rule = Axis("Rows touched (millions)", low=0), replace(TARGET_RULE, at=target)
    # A hair beyond the last point, so that rounding cannot hide it.
    frames = np.linspace(0, 1.001 * max(np.max(s.x) for s in series), _FRAMES)
    player = Player("Rows touched", list(frames), [f"{millions(1e6 * f)} rows" for f in frames])
    panel = Panel("Error against work", x, y, series, [rule])
    return Chart([panel], _sentence(curves, target, advice), player)


def _sentence(curves: dict[str, Curve], target: float, advice: str) -> str:
    sampled = curves["sampled"]
    if "unsampled" not in curves:
        return f"Finding the scores has touched {millions(sampled.for_scores)} rows."
    alone, unsampled = sampled.reached(target), curves["unsampled"].reached(target)
    if alone is None:
        steps = counted(len(sampled.errors) - 1, "step")
        return (
            f"The sampled method was **still at {number(sampled.errors[-1])}** after {steps}, as "
            f"its sample is too small to stand in for A: {advice}."
        )
    sentence = (
        f"To get below {number(target)}, the sampled solve touched **{millions(alone)}** rows, or "
        f"**{millions(alone + sampled.for_scores)}** counting the search for scores"
    )
    if unsampled is not None:
        sentence += f"; unsampled, it took **{millions(unsampled)}**"
    finishers = [(n, key) for key in RIVALS if key in curves and (n := curves[key].reached(target))]
    if finishers:
        touched, key = min(finishers)
        sentence += f"; the best classical method ({_LINES[key][0]}) took {millions(touched)}"
    return sentence + "."
