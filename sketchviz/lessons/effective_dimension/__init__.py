"""Charts for the effective dimension."""

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series
from sketchviz.charts.palette import GREEN, GREY, INK, ORANGE, SKETCH_STYLES, THEORY, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.view import View, Views
from sketchviz.lessons.effective_dimension import experiment
from sketchviz.lessons.effective_dimension.experiment import Growth, Sweep

_NU = Axis("Regularisation ν", "log")
_WORKS = "Smallest m that worked"
_MEANING = "A sketch “works” if, in the long run, PCG is sure to halve the error at each step."


def _player(sweep: Sweep) -> Player:
    captions = [
        f"ν = {number(nu)}: dₑ = {number(d_e, 3)}, Σw = {number(w.sum(), 3)}, "
        f"condition number {number(kappa)}"
        for nu, d_e, w, kappa in zip(
            sweep.nus, sweep.effective, sweep.weights, sweep.condition, strict=True
        )
    ]
    return Player("Regularisation ν", list(sweep.nus), captions, sweep.chosen)


def _singular_values(sweep: Sweep) -> Panel:
    sigma = sweep.sigma
    j = np.arange(1, sigma.size + 1)
    above = np.where(sigma >= sweep.nus[:, None], sigma, np.nan)
    return Panel(
        "Directions above ν count",
        Axis("Direction j", low=0),
        Axis("Singular value σ<sub>j</sub>", "log", 1e-7, 3 * max(sigma[0], 1)),
        [
            Series("Below ν", j, sigma, Style(GREY), "points", size=4),
            Series("Above ν", j, above, Style(ORANGE), "points", size=7),
        ],
        [Rule("ν", "y", sweep.nus, style=Style(INK))],
    )


def _failures(smallest: np.ndarray) -> list[str]:
    missing = ["Where a marker is missing, no sketch of up to n rows worked."]
    return [_MEANING, *(missing if np.isnan(smallest).any() else [])]


def draw_size(sweep: Sweep) -> Chart:
    d, k = sweep.sigma.size, sweep.chosen
    sizes = Panel(
        "The sketch size needed",
        _NU,
        Axis("Sketch size m", low=0),
        [
            Series(_WORKS, sweep.nus, sweep.smallest, SKETCH_STYLES[sweep.sketch]),
            Series(
                "Effective dimension d<sub>e</sub>", sweep.nus, sweep.effective, THEORY, "theory"
            ),
        ],
        [Rule(f"d = {d}", "y", d, side="before"), Rule("ν", "x", sweep.nus, 0.55, Style(INK))],
    )
    m, d_e = sweep.smallest[k], sweep.effective[k]
    found = (
        "no sketch of this kind worked"
        if np.isnan(m)
        else f"the smallest sketch that worked had **{m:,.0f}** rows: {number(m / d_e)} × $d_e$"
    )
    sentence = (
        f"At ν = {number(sweep.nus[k])}, $d_e$ is **{number(d_e)}** of {d} directions, and {found}."
    )
    return Chart(
        [_singular_values(sweep), sizes], sentence, _player(sweep), _failures(sweep.smallest)
    )


def draw_weights(sweep: Sweep) -> Chart:
    d, k = sweep.sigma.size, sweep.chosen
    freedom = sweep.weights.sum(axis=1)
    weights = Panel(
        "The area under the weights is d<sub>λ</sub>",
        Axis("Direction j", low=0),
        Axis("Weight w<sub>j</sub>", low=0, high=1.1),
        [
            Series(
                "w<sub>j</sub> = σ<sub>j</sub>²/(σ<sub>j</sub>² + ν²)",
                np.arange(d + 1) + 0.5,
                sweep.weights,
                Style(ORANGE),
                "histogram",
            )
        ],
        [Rule("d<sub>e</sub>", "x", sweep.effective, style=Style(INK))],
    )
    counts = Panel(
        "Two ways to count",
        _NU,
        Axis("Directions", "log"),
        [
            Series("d<sub>e</sub>", sweep.nus, sweep.effective, THEORY, "theory"),
            Series("d<sub>λ</sub>", sweep.nus, freedom, Style(GREEN), "line"),
        ],
        [Rule(f"d = {d}", "y", d, side="before"), Rule("ν", "x", sweep.nus, 0.0, Style(INK))],
    )
    sentence = (
        f"At ν = {number(sweep.nus[k])}, the {d} weights add up to **{number(freedom[k], 3)}**, "
        f"$d_e$ is **{number(sweep.effective[k], 3)}**, and $H$ has condition number "
        f"{number(sweep.condition[k])}."
    )
    return Chart([weights, counts], sentence, _player(sweep))


def draw_growth(growth: Growth) -> Chart:
    d, m = growth.columns, growth.smallest
    panel = Panel(
        "Adding weaker and weaker directions",
        Axis("Directions d", low=0),
        Axis("Sketch size m", low=0),
        [
            Series(_WORKS, d, m, SKETCH_STYLES[growth.sketch], reveal=d),
            Series("Effective dimension d<sub>e</sub>", d, growth.effective, THEORY, "theory"),
            Series("d", d, d, Style(GREY), "line"),
        ],
    )
    k = int(np.abs(np.array(d) - d[-1] / 4).argmin())
    sizes = ["more than n" if np.isnan(size) else f"{size:,.0f}" for size in (m[k], m[-1])]
    sentence = (
        f"The sketch needed **{sizes[0]}** rows at d = {d[k]}, where $d_e$ = "
        f"{number(growth.effective[k])}, and **{sizes[1]}** at d = {d[-1]}, where $d_e$ = "
        f"{number(growth.effective[-1])}."
    )
    return Chart([panel], sentence, Player("Directions d", d), _failures(m))


VIEWS: Views = {
    "size": View(experiment.Settings, experiment.measure, draw_size),
    "weights": View(experiment.SpectrumSettings, experiment.weigh, draw_weights),
    "columns": View(experiment.Settings, experiment.grow, draw_growth),
}
