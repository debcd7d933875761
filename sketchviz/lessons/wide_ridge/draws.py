"""Which singular vectors the drawn columns carry, and the error that follows, as ν moves."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series
from sketchviz.charts.palette import PENALTY, SKETCH_STYLES
from sketchviz.charts.text import counted, number, percent
from sketchviz.lessons.common.lesson import Challenge, Preset, Tab
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.spectrum_panel import SIGMA_AXIS
from sketchviz.lessons.common.view import View
from sketchviz.lessons.wide_ridge.algorithm import Path, replayed, row_space
from sketchviz.lessons.wide_ridge.errors import ERROR, short_label
from sketchviz.lessons.wide_ridge.setting import PLAIN, RIDGE, Wide, clamped_size, wide_problem
from sketchviz.problems.problem import Problem
from sketchviz.sketches.sampling import sampler
from sketchviz.theory.dimension import weights
from sketchviz.theory.wide_ridge import distortion_matrix

NUS = (0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0)
TRIALS, STEPS = 15, 10


@dataclass(frozen=True)
class Settings(Wide):
    m: int = 512


class Trials(NamedTuple):
    draws: Array  # for each singular vector, on average
    errors: Array  # [step, trial]

    @property
    def typical(self) -> Path:
        median = np.sort(self.errors, axis=1)[:, TRIALS // 2]
        return Path(median, median)


@dataclass(frozen=True)
class Result:
    settings: Settings
    sigma: Array
    frames: dict[float, dict[str, Trials]]  # by ν and sampling
    notes: list[str]

    def wasted(self, kind: str, nu: float) -> float:
        """The share of the draws that goes to singular vectors with σ below ν."""
        draws = self.frames[nu][kind].draws
        return float(draws[self.sigma < nu].sum() / draws.sum())


def _sampled(V: Array, scores: Array, m: int, seed: int) -> tuple[Array, Array]:
    """The draws for each singular vector, and each trial's VᵀSSᵀV.

    A draw is shared among the singular vectors as its column's leverage is.
    """
    draw, draws, grams = sampler(scores, trial_rng(seed)), np.zeros(V.shape[1]), []
    for _ in range(TRIALS):
        SV = draw(m).apply(V)
        squares = SV**2
        draws += (1 / squares.sum(axis=1)) @ squares / TRIALS
        grams.append(SV.T @ SV)
    return draws, np.array(grams)


def _trials(problem: Problem, draws: Array, grams: Array) -> Trials:
    w = problem.weights[: draws.size]
    return Trials(draws, replayed(problem, [distortion_matrix(grams, w)], STEPS).solution)


def sampled_trials(problem: Problem, scores: Array, m: int, seed: int) -> Trials:
    """Runs of Algorithm 1, each on m columns drawn in proportion to `scores`."""
    return _trials(problem, *_sampled(row_space(problem)[0], scores, m, seed))


def run(settings: Settings) -> Iterator[Progress[Result]]:
    problem, nus = wide_problem(settings), sorted({*NUS, settings.nu})
    (V, sigma), (m, notes) = row_space(problem), clamped_size(settings.m, problem)
    squares, frames = V**2, {}
    plain = _sampled(V, squares.sum(axis=1), m, settings.seed)
    for nu in sorted(nus, key=lambda nu: nu != settings.nu):  # the frame on show comes first
        posed = replace(problem, nu=nu)
        ridge = sampled_trials(posed, squares @ weights(sigma, nu), m, settings.seed)
        frames[nu] = {PLAIN: _trials(posed, *plain), RIDGE: ridge}
        so_far = dict(sorted(frames.items()))
        yield Progress(len(frames) / len(nus), Result(settings, sigma, so_far, notes))


def _sentence(result: Result, nu: float) -> str:
    plain, ridge = (
        (f"**{percent(result.wasted(kind, nu))}**", trials.typical.verdict(STEPS))
        for kind, trials in result.frames[nu].items()
    )
    return (
        f"ν = {number(nu)} damps {np.sum(result.sigma < nu)} of "
        f"{counted(result.sigma.size, 'singular vector')}. "
        f"Leverage spends {plain[0]} of its draws on those, and its typical error {plain[1]}. "
        f"Ridge leverage spends {ridge[0]}, and {ridge[1]}."
    )


def draw(result: Result) -> Chart:
    nus, steps, spent, errors = list(result.frames), np.arange(STEPS + 1), [], []
    for kind in result.frames[nus[0]]:
        name, style = short_label(kind), SKETCH_STYLES[kind]
        trials = [frame[kind] for frame in result.frames.values()]
        low, middle, high = np.quantile(
            [t.errors for t in trials], [0.1, 0.5, 0.9], axis=2, method="nearest"
        )
        spent.append(Series(name, result.sigma, [t.draws for t in trials], style, "points"))
        errors.append(Series(f"{name}, 10–90%", steps, low, style, "band", high, legend=False))
        errors.append(Series(name, steps, middle, style))
    line = Rule("← damped by ν", "x", nus, style=PENALTY, side="before", handle=True)
    axes = SIGMA_AXIS, Axis("Columns drawn for it", low=0)
    panels = [
        Panel("Each marker is one singular vector", *axes, spent, [line], width=1.3),
        Panel(
            "The error (band: 8 runs in 10)",
            Axis("Iteration"),
            replace(ERROR, low=1e-14),
            errors,
        ),
    ]
    note = (
        f"Curves are the median of {TRIALS} runs, and bands span 10–90% of them. A column may be "
        "drawn more than once; its draw is shared among the singular vectors that it carries."
    )
    sentences = [_sentence(result, nu) for nu in nus]
    player = Player("ν", nus, start=nus.index(result.settings.nu), sentences=sentences)
    return Chart(panels, "", player, [*result.notes, note])


VIEW = View(Settings, run, draw, swept="nu")


def judge(result: Result, frame: int) -> tuple[bool, str]:
    nu, trials = list(result.frames.items())[frame]
    error, m = trials[RIDGE].typical.at(STEPS), result.settings.m
    return m <= 64 and error < 1e-4, f"With m = {m:,} and ν = {nu:g} it is {number(error)}."


TAB = Tab(
    "The draws",
    "A few columns, drawn at random, make the preconditioner. **Leverage** spreads its draws over "
    "all singular vectors, while **ridge leverage** favours those that ν does not damp.",
    ["m", "data"],
    presets=[
        Preset(
            "Too few draws",
            "With ν = 0.001, 64 draws cannot cover the 30 singular values above ν. Both diverge.",
            {"m": 64, "nu": 0.001},
        ),
        Preset(
            "Nothing is damped",
            "Every singular value is above ν, so no draw is wasted and the two are the same.",
            {"data": "flat", "m": 2048},
        ),
    ],
    challenge=Challenge(
        "With at most 64 draws, bring ridge leverage’s typical error below 10⁻⁴.",
        {"m": 64, "nu": 0.01},
        ["m", "nu"],
        judge,
    ),
)
