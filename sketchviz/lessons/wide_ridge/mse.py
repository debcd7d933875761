"""What one sketched step costs in mean squared error, when y = Ax₀ + noise."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array, norm
from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series, over_trials
from sketchviz.charts.palette import SKETCH_STYLES, THEORY
from sketchviz.charts.text import number
from sketchviz.lessons.common.embedding import SIZE_AXIS, size_handle
from sketchviz.lessons.common.lesson import Preset, Tab
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.lessons.wide_ridge.algorithm import row_space, sketches_drawn
from sketchviz.lessons.wide_ridge.errors import short_label
from sketchviz.lessons.wide_ridge.setting import Sketched, problem_for, sketch_sizes
from sketchviz.theory import wide_ridge as theory

_TRIALS = 12


@dataclass(frozen=True)
class Settings(Sketched):
    """ν damps nothing here. Damping would add the same large bias to every estimate."""

    sketch: str = "ridge_leverage"
    n: int = 16
    decay: float = 0.95


@dataclass(frozen=True)
class Result:
    settings: Settings
    sizes: list[int]
    ratios: Array  # to the MSE of x* [trial, size]
    bounds: Array  # Theorem 4 for the worst draw; NaN where a draw meets neither condition
    at_zero: float  # the ratio of x = 0
    notes: list[str]


def run(settings: Settings) -> Iterator[Progress[Result]]:
    s, (problem, notes) = settings, problem_for(settings, (settings.sketch,))
    (V, sigma), sizes = row_space(problem), sketch_sizes(problem)
    # x₀ lies in the row space: any other part would add the same large amount to both errors.
    truth = trial_rng(s.seed, 1).standard_normal(sigma.size)
    noise = s.noise * norm(sigma * truth) / math.sqrt(s.n)
    exact = theory.exact_mse(sigma, s.nu, truth, noise) or np.finfo(float).eps ** 2
    draw, w, trials = sketches_drawn(problem, s.sketch, s), problem.weights[: sigma.size], []

    def measure(m: int) -> tuple[float, float]:
        SV = draw(m).apply(V)
        bound = theory.mse_ratio_bound(theory.conditions(SV, w), sigma, s.nu)
        return theory.one_step_mse(SV, sigma, s.nu, truth, noise) / exact, bound or math.nan

    for trial in range(_TRIALS):
        yield Progress(trial / _TRIALS)
        trials.append([measure(m) for m in sizes])
    ratios, bounds = np.moveaxis(np.array(trials), -1, 0)
    yield Progress(
        1.0, Result(s, sizes, ratios, bounds.max(axis=0), norm(truth) ** 2 / exact, notes)
    )


def draw(result: Result) -> Chart:
    kind, sizes = result.settings.sketch, result.sizes
    x, y = SIZE_AXIS, Axis("Mean squared error (exact ridge = 1)", "log")
    measured = over_trials(short_label(kind), sizes, result.ratios, SKETCH_STYLES[kind])
    rules = [Rule("exact ridge", "y", 1.0, 0.0), size_handle(sizes)]
    guess = Rule("guessing x = 0", "y", result.at_zero, 0.0)
    panels = [Panel("How far one step misses the truth", x, y, measured, [*rules, guess])]
    if np.isfinite(result.bounds).any():
        # As a stroke at each size, since the conditions may hold at one size only.
        strokes = np.outer(sizes, [0.8, 1.25, np.nan]).ravel()
        bound = Series("The bound", strokes, np.repeat(result.bounds, 3), THEORY, "theory")
        panels.append(Panel("Zoomed out to the paper’s bound", x, y, [*measured, bound], rules))
    sentences = [
        f"With m = {m:,}, one step’s MSE is typically **{number(ratio, 3)} times** exact "
        f"ridge’s, and that of x = 0 is {number(result.at_zero, 3)} times. The paper’s bound "
        + ("does not cover every draw." if np.isnan(most) else f"allows {number(most)} times.")
        for m, ratio, most in zip(sizes, np.median(result.ratios, 0), result.bounds, strict=True)
    ]
    note = (
        f"The bound is drawn only where all {_TRIALS} sketches pass one of the paper’s two tests."
    )
    return Chart(panels, "", Player("m", sizes, sentences=sentences), [*result.notes, note])


VIEW = View(Settings, run, draw)


TAB = Tab(
    "Noisy data",
    "If y comes from a true x plus noise, even exact ridge has a mean squared error (MSE). A "
    "single sketched step adds an error of its own, which fades as the sketch grows.",
    ["sketch", "nu", "noise", "rows"],
    title="If the data are noisy anyway, is one step enough?",
    presets=[
        Preset(
            "Mostly damped",
            "Here ν damps most singular vectors, and what they held is lost to every method. The "
            "sketch hardly matters, and even x = 0 has under twice the MSE.",
            {"n": 48, "decay": 0.8},
        )
    ],
    from_paper=True,
)
