"""Which directions the drawn columns carry, and the error that follows, as ν moves."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series
from sketchviz.charts.palette import PENALTY, SKETCH_STYLES
from sketchviz.charts.text import counted, number, percent
from sketchviz.lessons.common.lesson import Challenge, Preset, Question, Tab
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.spectrum_panel import SIGMA_AXIS
from sketchviz.lessons.common.view import View
from sketchviz.lessons.wide_ridge.algorithm import Path, replayed, row_space
from sketchviz.lessons.wide_ridge.errors import ERROR, short_label
from sketchviz.lessons.wide_ridge.setting import RIDGE, Wide, clamped_size, wide_problem
from sketchviz.sketches.sampling import sampler
from sketchviz.theory.dimension import weights
from sketchviz.theory.wide_ridge import stretch

NUS = (0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0)
TRIALS, STEPS = 15, 10


@dataclass(frozen=True)
class Settings(Wide):
    m: int = 512


class Trials(NamedTuple):
    draws: Array  # for each direction, on average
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
        """The share of the draws that goes to muted directions."""
        draws = self.frames[nu][kind].draws
        return float(draws[self.sigma < nu].sum() / draws.sum())


def _sampled(V: Array, scores: Array, m: int, seed: int) -> tuple[Array, Array]:
    """Draws a direction, and each trial's VᵀSᵀSV. A draw is shared as its column's leverage is."""
    draw, draws, grams = sampler(scores, trial_rng(seed)), np.zeros(V.shape[1]), []
    for _ in range(TRIALS):
        SV = draw(m).apply(V)
        squares = SV**2
        draws += (1 / squares.sum(axis=1)) @ squares / TRIALS
        grams.append(SV.T @ SV)
    return draws, np.array(grams)


def run(settings: Settings) -> Iterator[Progress[Result]]:
    problem, nus = wide_problem(settings), sorted({*NUS, settings.nu})
    (V, sigma), (m, notes) = row_space(problem), clamped_size(settings.m, problem)
    squares, frames = V**2, {}
    plain = _sampled(V, squares.sum(axis=1), m, settings.seed)
    for nu in sorted(nus, key=lambda nu: nu != settings.nu):  # the frame on show comes first
        w, posed = weights(sigma, nu), replace(problem, nu=nu)
        both = {"leverage": plain, "ridge_leverage": _sampled(V, squares @ w, m, settings.seed)}
        frames[nu] = {
            kind: Trials(draws, replayed(posed, [stretch(grams, w)], STEPS).solution)
            for kind, (draws, grams) in both.items()
        }
        so_far = dict(sorted(frames.items()))
        yield Progress(len(frames) / len(nus), Result(settings, sigma, so_far, notes))


def _sentence(result: Result, nu: float) -> str:
    plain, ridge = (
        (f"**{percent(result.wasted(kind, nu))}**", trials.typical.verdict(STEPS))
        for kind, trials in result.frames[nu].items()
    )
    return (
        f"ν = {number(nu)} mutes {np.sum(result.sigma < nu)} of "
        f"{counted(result.sigma.size, 'direction')}. "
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
    line = Rule("← muted by ν", "x", nus, style=PENALTY, side="before", handle=True)
    axes = SIGMA_AXIS, Axis("Columns drawn for it", low=0)
    panels = [
        Panel("Each marker is one direction of the data", *axes, spent, [line], width=1.3),
        Panel(
            "The error (band: 8 runs in 10)",
            Axis("Step of the descent"),
            replace(ERROR, low=1e-14),
            errors,
        ),
    ]
    note = (
        f"Curves are the median of {TRIALS} runs, and bands span 10–90% of them. A column may be "
        "drawn more than once; its draw is shared among the directions that it carries."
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
    "With few rows and thousands of columns, rows and columns swap roles: descent takes its map "
    "from a few columns drawn at random. Each column is a mix of the data’s directions, and the "
    "penalty ν mutes the weak ones, so only columns rich in strong ones matter. **Leverage** "
    "spreads its draws over all directions, muted or not; **ridge leverage** favours the strong "
    "ones.",
    ["m", "data"],
    presets=[
        Preset(
            "Too few draws",
            "With ν = 0.001, 64 draws cannot cover the 30 directions that count. Both diverge.",
            {"m": 64, "nu": 0.001},
        ),
        Preset(
            "Nothing is muted",
            "Every direction is stronger than ν, so no draw is wasted and the two are the same.",
            {"data": "flat", "m": 2048},
        ),
    ],
    questions=[
        Question(
            "ν falls from 0.1 to 0.002, with the same number of draws. Ridge leverage’s error…",
            ["gets smaller", "stays the same", "gets larger"],
            "gets larger",
            "More directions count, so each of them gets fewer draws.",
            {"nu": 0.002},
        )
    ],
    challenge=Challenge(
        "With at most 64 draws, bring ridge leverage’s typical error below 10⁻⁴.",
        {"m": 64, "nu": 0.01},
        ["m", "nu"],
        judge,
    ),
)
