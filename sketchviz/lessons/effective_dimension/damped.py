"""The singular values of SA against those of A, and how much of the difference ν hides."""

from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Rule, Series
from sketchviz.charts.palette import GREY, INK, PENALTY, SIZE, SKETCH_STYLES, Style
from sketchviz.charts.parts import Kind
from sketchviz.charts.text import counted, number
from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Ladder
from sketchviz.lessons.common.embedding import sketched_basis
from sketchviz.lessons.common.lesson import Challenge, Preset, Tab
from sketchviz.lessons.common.problem import build, trial_rng
from sketchviz.lessons.common.spectrum_panel import INDEX_AXIS, all_damped, spectrum_panel
from sketchviz.lessons.common.view import View
from sketchviz.lessons.effective_dimension import sweep
from sketchviz.theory import dimension

_MOST_DRAWN = 512
_ROUNDING = 1e-13
_LOST = 0.1  # of its singular value


@dataclass(frozen=True)
class Settings(sweep.Settings):
    decay: float = 0.95
    nu: float = 0.1
    sketch: str = "gaussian"
    m: int = 96


@dataclass(frozen=True)
class Result:
    sweep: sweep.Sweep
    sketch: str
    m: int
    sketched: Array  # the singular values of SA, filled up with zeros

    @property
    def ratios(self) -> Array:
        """The square roots of H_S's eigenvalues over H's, rank by rank [ν, j]."""
        nus = self.sweep.nus[:, None]
        return np.hypot(self.sketched, nus) / np.hypot(self.sweep.sigma, nus)

    @property
    def worst(self) -> Array:
        """The largest factor by which a ratio is off, for each ν."""
        return np.exp(np.abs(np.log(self.ratios)).max(axis=1))


def run(settings: Settings) -> Result:
    problem = build(settings)
    U, sigma = problem.long_basis, problem.sigma
    m = min(settings.m, len(U))
    # One sketch serves every ν, so ridge leverage is that of ν = 0.
    rng, weights = trial_rng(settings.seed, m), dimension.weights(sigma, 0.0)
    SU = sketched_basis(settings.sketch, U, m, rng, weights=weights)
    sketched = np.pad(np.linalg.svd(SU * sigma, compute_uv=False), (0, sigma.size))[: sigma.size]
    sketched[sigma == 0] = 0.0
    return Result(sweep.sweep_of(settings, sigma, per_decade=6), settings.sketch, m, sketched)


def _sentence(result: Result, nu: float, worst: float) -> str:
    sigma = result.sweep.sigma
    above, lost = sigma >= nu, result.sketched < _LOST * sigma
    if harmful := int(np.sum(above & lost)):
        fate = f"loses **{harmful:,}** of them"
    else:
        fate = "loses only ones below ν" if lost.any() else "loses none"
    return (
        f"Singular values above ν: **{above.sum():,}** of {sigma.size:,}."
        f"{all_damped(sigma, nu)} "
        f"A sketch of {counted(result.m, 'row')} {fate}, and its "
        f"worst ratio is off by a factor of **{number(worst)}**."
    )


def draw(result: Result) -> Chart:
    swept, style = result.sweep, SKETCH_STYLES[result.sketch]
    d, nus = swept.sigma.size, swept.nus
    shown = np.arange(0, d, -(-d // _MOST_DRAWN))
    j, sigma, sketched = shown + 1, swept.sigma[shown], result.sketched[shown]
    kept = np.where(sketched > 0, sketched, np.nan)
    kind: Kind = "line" if d > 16 else "measured"
    both = [
        Series("A", j, sigma, Style(INK), kind),
        Series("SA", j, kept, style, "points", size=6 if d > 16 else 10),
    ]
    ends = [Rule(f"m = {result.m:,}", "x", result.m, 0.0, SIZE, "before")] if result.m < d else []
    left = spectrum_panel(
        swept.sigma, nus, title="The singular values", series=both, rules=ends, low=sweep.FLOOR
    )
    alone = np.divide(
        sketched, sigma, out=np.full(j.size, np.nan), where=sigma > _ROUNDING * sigma[0]
    )
    top = 1.25 * max(1, np.nanmax(alone))
    damped = [[np.sum(swept.sigma >= nu) + 0.5, d + 0.5] for nu in nus]
    right = Panel(
        "How right is the sketch?",
        INDEX_AXIS,
        Axis("Ratio", low=-0.04, high=top),
        [
            Series("Damped by ν", damped, [0, 0], PENALTY, "band", upper=[top, top], legend=False),
            Series("Without ν", j, alone, Style(GREY), kind),
            Series("Ratio", j, result.ratios[:, shown], style, kind),
        ],
        [Rule("damped", "x", np.transpose(damped)[0], 0.97)],
    )
    sentences = [_sentence(result, *frame) for frame in zip(nus, result.worst, strict=True)]
    note = "The ratio is √(σⱼ² + ν²) for SA, divided by the same for A."
    return Chart([left, right], player=swept.player(sentences), notes=[note, *swept.notes])


def numbers(result: Result, _: int) -> dict[str, int]:
    return {"lost": int(np.sum(result.sketched == 0))}


VIEW = View(Settings, run, draw, swept="nu", numbers=numbers)


def judge_ratios(result: Result, frame: int) -> tuple[bool, str]:
    nu, off = result.sweep.nus[frame], result.worst[frame]
    feedback = f"At ν = {number(nu)}, m = {result.m} is off by a factor of {number(off, 3)}."
    return bool(nu <= 0.01 and off <= 1.5 and result.m <= 192), feedback


M_CONTROL = Ladder("m", "Sketch size m", shared.half_doublings(2, 1024), help="At most n.")

TAB = Tab(
    "Why so few",
    "SA has at most m singular values above zero, so the smallest of A’s are lost. While they lie "
    "far **below the ν line**, losing those does no harm.",
    ["m", "data", "power", "rank", "typed"],
    presets=[
        Preset(
            "Too small a penalty",
            "At ν = 0.0001, far more singular values are above ν than the sketch has rows. Some "
            "ratios fall below a tenth.",
            {"nu": 1e-4},
        ),
        Preset(
            "The photograph",
            "Most of the blur’s 1,024 singular values are small. At ν = 0.1, 384 rows keep every "
            "ratio within a factor of 1.6.",
            {"data": "picture", "m": 384},
        ),
    ],
    challenge=Challenge(
        "With ν at most 0.01, keep every ratio within a factor of 1.5 of 1, using fewer rows than "
        "the 256 columns.",
        {"nu": 0.01, "m": 32},
        ["m", "nu"],
        judge_ratios,
    ),
)
