"""Three adaptive subspaces against the spectral residual."""

from sketchviz.arrays import EPSILON
from sketchviz.charts import Axis, Chart, Panel
from sketchviz.charts.palette import NEUTRAL
from sketchviz.charts.text import number
from sketchviz.lessons.common.subspace_curves import SIZE_AXIS, dashed, player, trials_note
from sketchviz.lessons.common.subspace_trials import Sweep
from sketchviz.lessons.common.view import View
from sketchviz.lessons.recovery.bases import Settings, measure
from sketchviz.lessons.recovery.common_chart import ERROR_AXIS, by_subspace

_QUOTED = {
    "adaptive residual": "Gaussian Z",
    "adaptive_srht residual": "SRHT Z",
    "nystrom residual": "Nyström Z",
}


def draw(sweep: Sweep) -> Chart:
    facts, lowest = sweep.facts, 10 * EPSILON * sweep.facts["top"]
    scale = "Power-method scale" if facts["q"] else "R<sub>m/2</sub>(A)"
    residuals = by_subspace(sweep, "residual", "Gaussian")
    residuals += dashed(sweep, scale, sweep.theory["scale"], above=lowest)
    residuals += dashed(sweep, "Best: σ<sub>m+1</sub>", sweep.theory["best"], NEUTRAL, lowest)
    errors, notes = by_subspace(sweep, "first", "Gaussian"), [*sweep.notes, trials_note(sweep)]
    if facts["q"]:
        notes.append("The power-method scale omits a constant, and Theorem 2 covers only q = 0.")
    else:
        bound = dashed(
            sweep, "Gaussian bound (Thm 2)", sweep.theory["bound"], above=facts["rounding"]
        )
        errors += bound
        notes.append(
            f"Theorem 2 is {'drawn' if bound else 'missing: it shows'} only where λ ≥ 2μ(26R)², "
            f"above rounding. Its SRHT form needs m ≥ {facts['srht size']:,.0f}."
        )
    panels = [
        Panel("What the subspace misses", SIZE_AXIS, Axis("Z = ‖A − AQQᵀ‖", "log"), residuals),
        Panel("First-order estimate", SIZE_AXIS, ERROR_AXIS, errors),
    ]
    gaussian, srht, nystrom = (number(sweep.typical(key)[-1]) for key in _QUOTED)
    best = sweep.theory["best"][-1]
    limit = f"no subspace can beat {number(best)}" if best > lowest else "the best is at rounding"
    sentence = (
        f"At m = {sweep.steps[-1]}, Z is **{gaussian}** (Gaussian), **{srht}** (SRHT) and "
        f"**{nystrom}** (Nyström); {limit}."
    )
    return Chart(panels, sentence, player(sweep, _QUOTED), notes)


VIEW = View(Settings, measure, draw)
