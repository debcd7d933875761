"""What one sketched step costs in mean squared error, when y = Ax₀ + noise."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series, over_trials
from sketchviz.charts.palette import INK, SKETCH_STYLES, THEORY, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.lessons.wide_ridge.algorithm import row_space, sketches_drawn
from sketchviz.lessons.wide_ridge.errors import short_label
from sketchviz.lessons.wide_ridge.setting import Sketched, problem_for, sketch_sizes
from sketchviz.theory import wide_ridge as theory
from sketchviz.theory.dimension import weights

_TRIALS = 12


@dataclass(frozen=True)
class Settings(Sketched):
    sketch: str = "ridge_leverage"


@dataclass(frozen=True)
class Result:
    settings: Settings
    sizes: list[int]
    ratios: Array  # to the MSE of x* [trial, size]
    bounds: Array  # Theorem 4 for the worst draw; NaN where a draw meets neither condition
    notes: list[str]


def run(settings: Settings) -> Iterator[Progress[Result]]:
    s = settings
    problem, notes = problem_for(s, (s.sketch,))
    V, sigma = row_space(problem)
    # x₀ lies in the row space: any other part would add the same large amount to both errors.
    truth = trial_rng(s.seed, 1).standard_normal(sigma.size)
    noise = s.noise * float(np.linalg.norm(sigma * truth)) / math.sqrt(s.n)
    exact = theory.exact_mse(sigma, s.nu, truth, noise)
    draw, w, sizes = (
        sketches_drawn(problem, s.sketch, s),
        weights(sigma, s.nu),
        sketch_sizes(problem),
    )

    def measure(m: int) -> tuple[float, float]:
        SV = draw(m).apply(V)
        bound = theory.mse_ratio_bound(theory.conditions(SV, w), sigma, s.nu)
        return theory.one_step_mse(SV, sigma, s.nu, truth, noise) / exact, bound or math.nan

    trials = []
    for trial in range(1, _TRIALS + 1):
        trials.append([measure(m) for m in sizes])
        ratios, bounds = np.moveaxis(np.array(trials), -1, 0)
        yield Progress(trial / _TRIALS, Result(s, sizes, ratios, bounds.max(axis=0), notes))


def _times(ratio: float) -> str:
    return f"{ratio:.3f} times" if ratio < 10 else f"{number(ratio)} times"


def draw(result: Result) -> Chart:
    kind, sizes = result.settings.sketch, result.sizes
    x, y = Axis("Sketch size m", "sizes"), Axis("MSE after one step / MSE of x*", "log")
    measured = over_trials(short_label(kind), sizes, result.ratios, SKETCH_STYLES[kind])
    rules = [
        Rule("", "y", 1.0),
        Rule("", "x", sizes, style=Style(INK)),
    ]
    close_up = y if result.ratios.max() > 10 else Axis(y.title)
    panels = [Panel("What one step costs", x, close_up, measured, rules)]
    medians, notes = np.median(result.ratios, axis=0), list(result.notes)
    if np.isfinite(result.bounds).any():
        # As a stroke at each size, since the conditions may hold at one size only.
        strokes = np.outer(sizes, [0.8, 1.25, np.nan]).ravel()
        bound = Series("Theorem 4", strokes, np.repeat(result.bounds, 3), THEORY, "theory")
        panels.append(Panel("Beside the bound", x, y, [*measured, bound], rules))
    if np.isnan(result.bounds).any():
        notes.append("Theorem 4 is drawn only at sizes where every draw meets (6) or (8).")
    last = result.bounds[-1]
    allowed = "does not cover every draw" if np.isnan(last) else f"allows {number(last)} times"
    sentence = (
        f"At m = {sizes[-1]:,}, one step has a median of **{_times(medians[-1])}** the "
        f"MSE of exact ridge regression; Theorem 4 {allowed}."
    )
    captions = [f"m = {m:,}: {_times(v)}" for m, v in zip(sizes, medians, strict=True)]
    return Chart(panels, sentence, Player("Sketch size m", sizes, captions), notes)


VIEW = View(Settings, run, draw)
