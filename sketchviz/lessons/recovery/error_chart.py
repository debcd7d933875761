"""Both estimates against m, oblivious beside adaptive."""

import numpy as np

from sketchviz.charts import Chart, Panel
from sketchviz.charts.palette import ORANGE, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.subspace_curves import SIZE_AXIS, dashed, player, trials_note
from sketchviz.lessons.common.subspace_trials import Sweep
from sketchviz.lessons.common.view import View
from sketchviz.lessons.recovery.common_chart import ERROR_AXIS, bound_notes, by_subspace
from sketchviz.lessons.recovery.error import Settings, measure

_QUOTED = {f"{kind} first": kind for kind in ("adaptive", "oblivious", "unbiased")}


def draw(sweep: Sweep) -> Chart:
    bound, floor_style = sweep.typical("bound"), Style(ORANGE)
    zero = by_subspace(sweep, "zero")
    zero += dashed(sweep, "Oblivious floor (Thm 4)", sweep.theory["zero"], floor_style)
    first = by_subspace(sweep, "first")
    first += dashed(sweep, "Adaptive bound (Thm 1)", bound, above=sweep.facts["rounding"])
    if "first" in sweep.theory:
        first += dashed(sweep, "Oblivious floor (Thm 5)", sweep.theory["first"], floor_style)
    panels = [
        Panel("Zero order: the subspace’s own answer", SIZE_AXIS, ERROR_AXIS, zero),
        Panel("First order: after one gradient step", SIZE_AXIS, ERROR_AXIS, first),
    ]
    adaptive, oblivious, unbiased = (sweep.typical(key)[-1] for key in _QUOTED)
    advice = " (worse than guessing zero: raise λ)" if adaptive > 1 else ""
    sentence = (
        f"With m = {sweep.steps[-1]} of {sweep.facts['d']:,.0f} directions, the first-order error "
        f"is **{number(adaptive)}** adaptive{advice}, **{number(oblivious)}** oblivious and "
        f"**{number(unbiased)}** unbiased oblivious."
    )
    notes = [trials_note(sweep), *bound_notes(sweep, "Theorem 1", bound)]
    if any(np.any(sweep.typical(f"oblivious {k}") < floor) for k, floor in sweep.theory.items()):
        notes.append("A floor holds for the mean over all draws; these few dip below it.")
    return Chart(panels, sentence, player(sweep, _QUOTED), notes)


VIEW = View(Settings, measure, draw)
