"""With one sketch, its eigenvalues give the mean error of IHS for every step size."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Series
from sketchviz.charts.palette import METHOD_STYLES, RED, THEORY, Style
from sketchviz.charts.text import counted, number
from sketchviz.lessons.common.lesson import Tab
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.lessons.refreshed import words
from sketchviz.lessons.refreshed.step_sweep import Sweep, sweep
from sketchviz.lessons.refreshed.trials import SteppedSettings, first_spectrum, runnable
from sketchviz.theory import fixed_sketch

_MULTIPLES = (0.4, 0.55, 0.7, 0.8, 0.9, 1, 1.1, 1.2)


class Result(NamedTuple):
    sweep: Sweep
    from_spectra: Array  # Γ_t on the sketches drawn, one row a step size


def run(settings: SteppedSettings) -> Iterator[Progress[Result]]:
    s, notes = runnable(settings, 3 * len(_MULTIPLES))
    best = fixed_sketch.best_step(fixed_sketch.limit_edges(s.law, s.n, s.d, s.m))
    by_trial: list[list[Array]] = []
    for fraction, swept in sweep(s, "ihs", best, _MULTIPLES, notes):
        if swept:
            spectrum = first_spectrum(s, len(by_trial))
            by_trial.append(
                [fixed_sketch.expected_error(spectrum, mu, s.iterations) for mu in swept.steps]
            )
        yield Progress(fraction, Result(swept, np.mean(by_trial, axis=0)) if swept else None)


def _formulas(x: Array, drawn: Array, endless: Array) -> list[Series]:
    return [
        Series("Theory, these sketches", x, drawn, THEORY, "theory"),
        Series("Theory, huge d", x, endless, Style(RED), "theory"),
    ]


def draw(result: Result) -> Chart:
    swept, spectra = result
    s, steps, best = swept.settings, swept.steps, swept.best
    limit = np.array(
        [fixed_sketch.limit_error(s.law, s.n, s.d, s.m, mu, s.iterations) for mu in steps]
    )
    left = swept.error_panel(_formulas(np.arange(s.iterations + 1.0), spectra, limit))
    last, after = [runs.mean[-1] for runs in swept.runs], f"After {counted(s.iterations, 'step')}"
    at_end = [Series("Measured", steps, last, METHOD_STYLES["ihs"], "points", size=11)]
    at_end += _formulas(steps, spectra[:, -1], limit[:, -1])
    sentences = [
        f"{after} of size {number(steps[k])} the mean error is **{words.error_text(last[k])}**. "
        f"These sketches’ eigenvalues predict **{words.error_text(spectra[k, -1])}**, and the "
        f"theory for huge d {words.error_text(limit[k, -1])}."
        + (" The error grew: shorten the step, or raise m." if last[k] > 1 else "")
        for k in range(steps.size)
    ]
    notes = [*swept.notes]
    if spectra[best, -1] > 3 * limit[best, -1]:
        notes.append(
            f"At d = {s.d} some sketches have an eigenvalue below the edge for huge d. They "
            "dominate the mean, so a step shorter than theory’s best is safer."
        )
    right = Panel(after, Axis(words.STEP_SIZE), left.y, at_end, swept.rules())
    return Chart([left, right], player=swept.player(sentences), notes=notes)


VIEW = View(SteppedSettings, run, draw)


TAB = Tab(
    "Step size, fixed sketch",
    "With a fixed sketch, each part of the error shrinks by its own factor (1 − μ/λ)² at every "
    "step. The eigenvalues λ of C<sub>S</sub> set these factors, and so predict the mean error.",
    ["sketch", "m", "d"],
    "Which step size suits a fixed sketch?",
    from_paper=True,
)
