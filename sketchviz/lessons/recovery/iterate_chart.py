"""The error of Algorithm 2, round by round."""

import numpy as np

from sketchviz.charts import Axis, Chart, Panel
from sketchviz.charts.text import number
from sketchviz.lessons.common.subspace_curves import dashed, player, trials_note
from sketchviz.lessons.common.subspace_trials import Sweep
from sketchviz.lessons.common.view import View
from sketchviz.lessons.recovery.common_chart import ERROR_AXIS, bound_notes, by_subspace
from sketchviz.lessons.recovery.iterate import Settings, measure


def draw(sweep: Sweep) -> Chart:
    errors, bound = sweep.typical("adaptive first"), sweep.typical("bound")
    series = by_subspace(sweep, "first", "Algorithm 2")
    series += dashed(sweep, "Bound (Thm 7)", bound, above=sweep.facts["rounding"])
    panel = Panel("One subspace, used again and again", Axis("Round T"), ERROR_AXIS, series)
    last = np.flatnonzero(np.isfinite(errors))[-1]
    sentence = (
        f"With m = {sweep.facts['m']:.0f}, the error goes from **{number(errors[0])}** after round "
        f"1 to **{number(errors[last])}** after round {sweep.steps[last]}"
    )
    if errors[last] > 1:
        sentence += ": each step overshoots, so raise m or λ"
    notes = [*sweep.notes, trials_note(sweep), *bound_notes(sweep, "Theorem 7", bound)]
    if last + 1 < len(errors):
        notes.append("The curve ends where a draw diverged and was stopped.")
    return Chart(
        [panel], f"{sentence}.", player(sweep, {"adaptive first": "error"}, "Round T"), notes
    )


VIEW = View(Settings, measure, draw)
