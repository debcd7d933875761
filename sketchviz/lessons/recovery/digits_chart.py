"""Test error and recovery error on the digits."""

from dataclasses import replace

from sketchviz.charts import Chart, Panel
from sketchviz.lessons.common.subspace_curves import SIZE_AXIS, dashed, player, trials_note
from sketchviz.lessons.common.subspace_trials import Sweep
from sketchviz.lessons.common.view import View
from sketchviz.lessons.recovery.common_chart import (
    ERROR_AXIS,
    TEST_AXIS,
    bound_notes,
    by_subspace,
    full_solution_rule,
)
from sketchviz.lessons.recovery.digits import Settings, measure

_CLOSE = 1.0  # percentage points


def draw(sweep: Sweep) -> Chart:
    facts, axis = sweep.facts, ERROR_AXIS
    errors, notes = by_subspace(sweep, "first"), [*sweep.notes, trials_note(sweep)]
    if "bound" in sweep.readings:
        axis, bound = replace(axis, title="Relative error, kernel norm"), sweep.typical("bound")
        errors += dashed(sweep, "Adaptive bound (Thm 3)", bound, above=facts["rounding"])
        notes += bound_notes(sweep, "Theorem 3", bound)
    rules = [full_solution_rule(facts["full"])]
    panels = [
        Panel("Even or odd?", SIZE_AXIS, TEST_AXIS, by_subspace(sweep, "test"), rules),
        Panel("First-order estimate", SIZE_AXIS, axis, errors),
    ]
    wrong = sweep.typical("adaptive test")
    close = [m for m, w in zip(sweep.steps, wrong, strict=True) if w <= facts["full"] + _CLOSE]
    found = (
        f"comes within a point of that at **m = {close[0]}**"
        if close
        else f"still gets **{wrong[-1]:.1f}%** wrong at m = {sweep.steps[-1]}"
    )
    sentence = (
        f"With all {facts['unknowns']:,.0f} unknowns, **{facts['full']:.1f}%** of test digits are "
        f"wrong; the adaptive subspace {found}."
    )
    quoted = {"adaptive test": "% wrong: adaptive", "nystrom test": "Nyström"}
    return Chart(panels, sentence, player(sweep, quoted), notes)


VIEW = View(Settings, measure, draw)
