"""One sketch's copy of the spectrum: what it gets wrong, and how much of that ν hides."""

from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Rule, Series
from sketchviz.charts.palette import GREY, INK, NEUTRAL, SIZE, SKETCH_STYLES, Style
from sketchviz.charts.parts import Kind
from sketchviz.charts.text import counted, number
from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Ladder
from sketchviz.lessons.common.embedding import sketched_basis
from sketchviz.lessons.common.lesson import Challenge, Preset, Question, Tab
from sketchviz.lessons.common.problem import build, trial_rng
from sketchviz.lessons.common.spectrum_panel import INDEX_AXIS, all_damped, spectrum_panel
from sketchviz.lessons.common.view import View
from sketchviz.lessons.effective_dimension import sweep
from sketchviz.theory import dimension

_MOST_DRAWN = 512
_ROUNDING = 1e-13
_LOST = 0.1  # of its strength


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
    copy: Array  # the singular values of SA, filled up with zeros

    @property
    def ratios(self) -> Array:
        """The square roots of H_S's eigenvalues over H's, rank by rank [ν, direction]."""
        nus = self.sweep.nus[:, None]
        return np.hypot(self.copy, nus) / np.hypot(self.sweep.sigma, nus)

    @property
    def worst(self) -> Array:
        """The largest factor by which a strength is off, for each ν."""
        return np.exp(np.abs(np.log(self.ratios)).max(axis=1))


def run(settings: Settings) -> Result:
    problem = build(settings)
    U, sigma = problem.long_basis, problem.sigma
    m = min(settings.m, len(U))
    # One sketch serves every ν, so ridge leverage is that of ν = 0.
    rng, weights = trial_rng(settings.seed, m), dimension.weights(sigma, 0.0)
    SU = sketched_basis(settings.sketch, U, m, rng, weights=weights)
    copy = np.pad(np.linalg.svd(SU * sigma, compute_uv=False), (0, sigma.size))[: sigma.size]
    copy[sigma == 0] = 0.0
    return Result(sweep.sweep_of(settings, sigma, per_decade=6), settings.sketch, m, copy)


def _sentence(result: Result, nu: float, worst: float) -> str:
    sigma = result.sweep.sigma
    unmuted, lost = sigma >= nu, result.copy < _LOST * sigma
    if harmful := int(np.sum(unmuted & lost)):
        fate = f"loses **{harmful:,}** of them"
    else:
        fate = "loses only muted ones" if lost.any() else "loses none"
    return (
        f"Singular values above ν: **{unmuted.sum():,}** of {sigma.size:,}."
        f"{all_damped(sigma, nu)} "
        f"A sketch of {counted(result.m, 'row')} {fate}, and its "
        f"worst strength is off by a factor of **{number(worst)}**."
    )


def draw(result: Result) -> Chart:
    swept, style = result.sweep, SKETCH_STYLES[result.sketch]
    d, nus = swept.sigma.size, swept.nus
    shown = np.arange(0, d, -(-d // _MOST_DRAWN))
    j, sigma, copy = shown + 1, swept.sigma[shown], result.copy[shown]
    kept = np.where(copy > 0, copy, np.nan)
    kind: Kind = "line" if d > 16 else "measured"
    both = [
        Series("The data", j, sigma, Style(INK), kind),
        Series(
            "Strengths of the sketched data", j, kept, style, "points", size=6 if d > 16 else 10
        ),
    ]
    ends = [Rule("the sketch ends", "x", result.m, 0.0, SIZE, "before")] * (result.m < d)
    left = spectrum_panel(swept.sigma, nus, series=both, rules=ends, low=sweep.WEAKEST)
    alone = np.divide(copy, sigma, out=np.full(j.size, np.nan), where=sigma > _ROUNDING * sigma[0])
    top = 1.25 * max(1, np.nanmax(alone))
    muted = [[np.sum(swept.sigma >= nu) + 0.5, d + 0.5] for nu in nus]
    right = Panel(
        "How right is the sketch?",
        INDEX_AXIS,
        Axis("Sketched ÷ true strength", low=-0.04, high=top),
        [
            Series("Muted", muted, [0, 0], NEUTRAL, "band", upper=[top, top], legend=False),
            Series("Sketch alone", j, alone, Style(GREY), kind),
            Series("With the penalty added to both", j, result.ratios[:, shown], style, kind),
        ],
        [Rule("muted", "x", np.transpose(muted)[0], 0.97)],
    )
    sentences = [_sentence(result, *frame) for frame in zip(nus, result.worst, strict=True)]
    note = "In a muted direction the penalty drowns out data and sketch alike, so the two agree."
    return Chart([left, right], player=swept.player(sentences), notes=[note, *swept.notes])


VIEW = View(Settings, run, draw, swept="nu")


def judge_copy(result: Result, frame: int) -> tuple[bool, str]:
    nu, off = result.sweep.nus[frame], result.worst[frame]
    feedback = f"At ν = {number(nu)}, m = {result.m} is off by a factor of {number(off, 3)}."
    return bool(nu <= 0.01 and off <= 1.5 and result.m <= 192), feedback


M_CONTROL = Ladder("m", "Rows in the sketch m", shared.half_doublings(2, 1024), help="At most n.")

TAB = Tab(
    "Why so few",
    "A sketch with m rows can copy at most m of the data’s directions: the strong ones stand out "
    "in any mixture, and the weak are lost. But the penalty ν mutes weak directions anyway, so "
    "losing those does no harm. The sketch need only be right **above the ν line**: drag it down "
    "to unmute more.",
    ["m", "data", "power", "rank", "typed"],
    presets=[
        Preset(
            "Too small a penalty",
            "At ν = 0.0001, far more directions are unmuted than the sketch has rows. Those that "
            "it loses come out over ten times too weak.",
            {"nu": 1e-4},
        ),
        Preset(
            "The photograph",
            "Blur leaves most of its 1,024 directions weak. At ν = 0.1, 384 rows copy every "
            "strength within a factor of 1.6.",
            {"data": "picture", "m": 384},
        ),
    ],
    questions=[
        Question(
            "You double the columns to 512, and all the new directions are far weaker than ν. To "
            "be as good as before, the sketch needs…",
            ["twice the rows", "no more rows"],
            "no more rows",
            "In a muted direction the penalty does the work, and the penalty is never sketched.",
            {"d": 512},
        ),
        Question(
            "Each direction has 0.95 times the strength of the one before. You make ν ten times "
            "smaller. The number of unmuted directions…",
            ["grows tenfold", "grows by about 45"],
            "grows by about 45",
            "It takes 45 factors of 0.95 to make a tenth.",
            {"nu": 0.01},
        ),
    ],
    challenge=Challenge(
        "With ν at most 0.01, copy every strength within a factor of 1.5, using fewer rows than "
        "the 256 directions.",
        {"nu": 0.01, "m": 32},
        ["m", "nu"],
        judge_copy,
    ),
)
