"""An eigenvalue of C_S below μ/2 makes IHS overshoot and diverge."""

from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Chart, Rule
from sketchviz.charts.palette import METHOD_STYLES, RED, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.controls import Choice, Slider
from sketchviz.lessons.common.embedding import size_player
from sketchviz.lessons.common.lesson import Preset, Tab
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.view import View
from sketchviz.lessons.preconditioning import plane
from sketchviz.lessons.preconditioning.objective import SIZES, Objective, Sketched, StartSettings

UNLUCKY_SIZE = 4
STEPS = 7


@dataclass(frozen=True)
class Settings(StartSettings):
    condition: float = 4.0
    start_x: float = -2.4
    start_y: float = -0.85
    method: str = "ihs"
    step: float = 1.0


@dataclass(frozen=True)
class Result:
    settings: Settings
    sketches: list[Sketched]
    paths: Array  # [size, start, point, coordinate]
    growth: dict[int, float]  # of the distance over the whole path, from the worst start


def _unlucky_rows(rng: np.random.Generator) -> Array:
    """Rows that overstate H along the ellipses and understate it across, so the path fans out."""
    while True:
        rows = rng.standard_normal((2000, UNLUCKY_SIZE, 2))
        (along, skew), (_, across) = np.einsum("kri,krj->ijk", rows, rows) / UNLUCKY_SIZE
        if (found := (along > 2) & (abs(across - 0.44) < 0.02) & (abs(skew) < 0.1)).any():
            return rows[found.argmax()]


def run(settings: Settings) -> Result:
    objective, starts, rng = Objective(settings), plane.starts(settings), trial_rng(settings.seed)
    sketches = objective.sketches(rng, _unlucky_rows(rng))
    step, steps = (settings.step, STEPS) if settings.method == "ihs" else (None, 2)
    paths = np.array([each.paths(starts, step, steps) for each in sketches])
    units = np.linalg.inv(objective.root).astype(float)  # two conjugate starts at distance 1
    ends = [each.paths(units, step, steps)[:, -1] @ objective.root for each in sketches]
    growth = np.linalg.norm(ends, 2, axis=(1, 2))
    return Result(settings, sketches, paths, dict(zip(SIZES, growth.tolist(), strict=True)))


def _sentence(result: Result, m: int, sketched: Sketched) -> str:
    settings, low, growth = result.settings, sketched.eigenvalues[0], result.growth[m]
    if not settings.start.any():
        return plane.AT_THE_ANSWER
    words = f"With {m} rows the smaller eigenvalue is {number(low)}"
    if settings.method == "pcg":
        return (
            f"{words}. PCG finds each step size from f itself, and two steps multiply the "
            f"distance by at most **{number(growth)}**."
        )
    first, last = sketched.objective.distance(result.paths[SIZES.index(m), 0, [0, -1]])
    verdict = "**diverges**" if last > first else "**closes in**"
    lucky = last <= first and growth > 1
    worst = f" From the worst start they multiply it by {number(growth)}." if lucky else ""
    return (
        f"{words}, so a step that way goes {number(settings.step / low, 3)} times the distance to "
        f"x*. From this start IHS {verdict}: {STEPS} steps multiply the distance by "
        f"{number(last / first)}.{worst}"
    )


def draw(result: Result) -> Chart:
    settings, sketches, name = result.settings, result.sketches, result.settings.method
    series = [
        plane.sketched_level_set(sketches),
        plane.trail(name.upper(), result.paths, METHOD_STYLES[name]),
    ]
    limit = Rule("below this, IHS diverges", "y", settings.step / 2, 1.0, Style(RED), "before")
    panels = [
        plane.plane("Drag the start", sketches[0].objective, series, settings.start),
        plane.eigenvalue_panel(
            "The sketch’s distortion", sketches, *([limit] if name == "ihs" else [])
        ),
    ]
    sentences = [_sentence(result, m, each) for m, each in zip(SIZES, sketches, strict=True)]
    note = f"The first {UNLUCKY_SIZE} rows of this sketch were picked from many draws to overshoot."
    return Chart(
        panels, player=size_player(SIZES, sentences, SIZES.index(UNLUCKY_SIZE)), notes=[note]
    )


VIEW = View(Settings, run, draw)

METHOD_CONTROL = Choice(
    "method", "Solver", {"ihs": "IHS: a fixed step size", "pcg": "PCG: its own step sizes"}
)
STEP_CONTROL = Slider(
    "step",
    "Step size μ",
    0.1,
    1.5,
    0.1,
    when=lambda values: values["method"] == "ihs",
)

TAB = Tab(
    "Too poor a sketch",
    "Along an eigenvector of C<sub>S</sub> with eigenvalue λ, IHS goes μ/λ times the way to x*. If "
    "that is **over 2**, it lands higher on the far side, and diverges from almost every start.",
    main=["method", "step", "condition"],
    title="What if the sketch is too poor?",
    presets=[
        Preset("Shorter steps", "Half steps close in with the same poor sketch.", {"step": 0.5}),
        Preset(
            "Let PCG choose",
            "PCG needs no step size, and with two unknowns it lands in two steps.",
            {"method": "pcg"},
        ),
    ],
)
