"""The mean error of IHS beside its exact formulas, played over the step size."""

from collections.abc import Sequence

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series
from sketchviz.charts.palette import METHOD_STYLES, RED, THEORY, Style
from sketchviz.charts.text import counted, number
from sketchviz.lessons.refreshed import common_chart as common
from sketchviz.lessons.refreshed.step_size import Result, one_step_rate
from sketchviz.theory import fixed_sketch

_STEP_AXIS = Axis("Step size μ", low=0)
_LIMIT = Style(RED, "x-open")


def _error_panel(result: Result, method: str, formulas: Sequence[Series]) -> Panel:
    t, style = np.arange(result.settings.iterations + 1), METHOD_STYLES[method]
    means = np.array([runs.mean for runs in result.runs])
    spreads = np.full((len(means), 2 * t.size), np.nan)
    for spread, runs in zip(spreads, result.runs, strict=True):
        if len(runs.errors):
            spread[:] = np.quantile(runs.errors, [0.1, 0.9], axis=0).ravel()
    series = [
        Series(
            "10% and 90%", np.tile(t, 2), spreads, Style(style.colour, "line-ew-open"), "points"
        ),
        Series("Measured mean", t, means, style),
        *formulas,
    ]
    lowest = min(np.nanmin(np.asarray(each.y, dtype=float)) for each in series[1:])
    return Panel(
        "Error at this step size", common.ITERATION_AXIS, common.error_axis(lowest), series
    )


def _step_rules(result: Result, name: str) -> list[Rule]:
    return [
        Rule(name, "x", result.steps[result.best], style=THEORY, side="before"),
        Rule("shown", "x", result.steps, along=0.0),
    ]


def _player(result: Result) -> Player:
    return Player("Step size μ", list(result.steps), start=result.best)


def draw_refreshed_steps(result: Result) -> Chart:
    s, moments = result.settings, result.settings.moments
    t, steps = np.arange(s.iterations + 1), np.linspace(0, result.steps[-1], 60)
    exact = moments.rate(result.steps)[:, None] ** t
    measured = [one_step_rate(runs) for runs in result.runs]
    rates = [
        Series(
            "Measured", result.steps, measured, METHOD_STYLES["refreshed_ihs"], "points", size=11
        ),
        Series("1 − 2μθ₁ + μ²θ₂", steps, moments.rate(steps), THEORY, "theory"),
    ]
    rules = [*_step_rules(result, "θ₁/θ₂"), Rule("diverges above", "y", 1.0, along=0.0)]
    panels = [
        _error_panel(result, "refreshed_ihs", [Series("Exact mean", t, exact, THEORY, "theory")]),
        Panel("Rate against step size", _STEP_AXIS, Axis(common.RATE_TITLE, low=0), rates, rules),
    ]
    sentence = (
        f"At the best step size, θ₁/θ₂ = {number(moments.best_step)}, a step kept on average "
        f"**{number(measured[result.best], 3)}** of the error; the formula 1 − θ₁²/θ₂ gives "
        f"**{number(moments.best_rate, 3)}**."
    )
    tails = common.tail_notes(result.runs[result.best].mean[-1], exact[result.best, -1])
    return Chart(panels, sentence, _player(result), [*result.notes, *common.law_notes(s), *tails])


def draw_fixed_steps(result: Result) -> Chart:
    s, best, spectra = result.settings, result.best, result.from_spectra
    assert spectra is not None
    t = np.arange(s.iterations + 1)
    limit = np.array(
        [fixed_sketch.limit_error(s.law, s.n, s.d, s.m, mu, s.iterations) for mu in result.steps]
    )

    def formulas(x: np.ndarray, drawn: np.ndarray, endless: np.ndarray) -> list[Series]:
        return [
            Series("Γ<sub>t</sub> of these sketches", x, drawn, THEORY, "theory"),
            Series("Γ<sub>t</sub> as d → ∞", x, endless, _LIMIT, "theory", legend=False),
            Series("Γ<sub>t</sub> as d → ∞", x, endless, _LIMIT, "points", size=6),
        ]

    left = _error_panel(result, "ihs", formulas(t, spectra, limit))
    last = [runs.mean[-1] for runs in result.runs]
    at_end = [
        Series("Measured mean", result.steps, last, METHOD_STYLES["ihs"], "points", size=11),
        *formulas(result.steps, spectra[:, -1], limit[:, -1]),
    ]
    after = f"After {counted(s.iterations, 'step')}"
    right = Panel(after, Axis(_STEP_AXIS.title), left.y, at_end, _step_rules(result, "μ*"))
    sentence = (
        f"{after} of size μ\\* = {number(result.steps[best])} the mean error is "
        f"**{common.error_text(last[best])}**; the eigenvalues of these sketches predict "
        f"**{common.error_text(spectra[best, -1])}**, and the large-d limit is "
        f"{common.error_text(limit[best, -1])}."
    )
    notes = [*result.notes, *common.law_notes(s)]
    if last[best] > 1:
        notes.append("A sketch with a very small eigenvalue made IHS diverge: lower μ or raise m.")
    elif spectra[best, -1] > 3 * limit[best, -1]:
        notes.append(
            f"At d = {s.d} some sketches have an eigenvalue below the limit law’s edge. They "
            "dominate the mean, so a step shorter than μ\\* is safer."
        )
    return Chart([left, right], sentence, _player(result), notes)
