"""The chart of error against rows touched, which both races draw."""

from dataclasses import replace

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series
from sketchviz.charts.palette import BLUE, METHOD_STYLES, NAVY, ORANGE, Style
from sketchviz.charts.text import counted, listed, number, percent
from sketchviz.lessons.common.standing import standing
from sketchviz.lessons.leverage.runs import Curve
from sketchviz.solvers.leverage.constants import Constants

LINES = {
    "sampled": ("Sampled", METHOD_STYLES["leverage_acd"]),
    "unsampled": ("All rows", Style(BLUE, "square")),
    "direct": ("Direct", METHOD_STYLES["direct"]),
    "newton": ("Newton’s method", METHOD_STYLES["direct"]),
    "cg": ("CG", METHOD_STYLES["cg"]),
    "gd": ("Gradient descent", METHOD_STYLES["gd"]),
    "agd": ("Accelerated gradient", Style(ORANGE, "triangle-up")),
    "svrg": ("SVRG", Style(NAVY, "diamond")),
}
_FRAMES = 41


def millions(touched: float) -> str:
    return f"{number(touched / 1e6)} million" if touched >= 1e6 else f"{touched:,.0f}"


def winner(curves: dict[str, Curve], target: float) -> str:
    costs = {LINES[key][0]: curve.cost(target) for key, curve in curves.items()}
    return standing(costs, lambda touched: f"{millions(touched)} rows")


def constants_note(c: Constants) -> str:
    return (
        f"Constants: k′ = {c.oversampling:g}; {counted(c.probes, 'trial fit')} a stage; estimates "
        f"× {c.safety:g}; η × {c.shrink:g} a stage; {counted(c.proximal_steps, 'proximal step')}. "
        "The least eigenvalue of AᵀA is given, free, from the known spectrum."
    )


def _series(key: str, curve: Curve, first: float) -> Series:
    """From `first`, where the logarithmic axis begins. Nothing moves until the first step ends."""
    ends = np.add(curve.touched[1:], curve.for_scores)
    touched = np.array([first, *ends[:1], *ends])
    errors = np.abs([1.0, *curve.errors])[: touched.size]  # risks can round to below the lowest
    name, style = LINES[key]
    return Series(name, touched / 1e6, errors, style, reveal=touched)


def _so_far(curves: dict[str, Curve], target: float, spent: float) -> str:
    sampled = curves["sampled"]
    done = [LINES[key][0] for key, c in curves.items() if (c.cost(target) or np.inf) <= spent]
    steps = np.searchsorted(sampled.touched, spent - sampled.for_scores, "right")
    state = f"is at an error of {number(abs(sampled.errors[steps - 1]))}"
    return (
        f"Finished within {millions(spent)} rows: **{listed(done) or 'none'}**. "
        f"The sampled method {state if steps else 'is still finding its scores'}."
    )


def _verdict(curves: dict[str, Curve], target: float, advice: str) -> str:
    sampled, unsampled = curves["sampled"], curves["unsampled"].cost(target)
    if (total := sampled.cost(target)) is None:
        steps, error = counted(len(sampled.errors) - 1, "step"), number(sampled.errors[-1])
        outcome = f"The sampled method is **still at {error}** after {steps}: {advice}"
    else:
        share = sampled.for_scores / total
        outcome = f"Sampled needs **{millions(total)}**, {percent(share)} of it for the scores"
        outcome += f", against {millions(unsampled)} on all rows" if unsampled else ""
    return f"{winner(curves, target)} {outcome}."


def effort_chart(curves: dict[str, Curve], n: int, target: float, advice: str) -> Chart:
    """`advice` is what to change if the sampled method misses the target."""
    last = max(curve.for_scores + curve.touched[-1] for curve in curves.values())
    frames = np.geomspace(n / 2, 1.5 * last, _FRAMES).round()
    x, y = Axis("Rows touched (millions)", "log"), Axis("Error", "log", target / 100, 30)
    rules = [
        Rule("target", "y", target, along=0.0, side="before"),
        Rule("", "x", frames / 1e6, handle=True),
    ]
    free = {"sampled": replace(curves["sampled"], for_scores=0), "unsampled": curves["unsampled"]}
    panels = [
        Panel(title, x, y, [_series(key, curve, n / 2) for key, curve in shown.items()], rules)
        for title, shown in (("If the scores were free", free), ("Everything counted", curves))
    ]
    sentences = [_so_far(curves, target, spent) for spent in frames[:-1]]
    sentences.append(_verdict(curves, target, advice))
    captions = [f"{millions(spent)} rows" for spent in frames]
    return Chart(panels, player=Player("Rows touched", list(frames), captions, sentences=sentences))
