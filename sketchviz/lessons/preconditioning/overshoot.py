"""A map that shows a slope too gentle sends each step too far."""

from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Chart, Rule
from sketchviz.charts.palette import METHOD_STYLES, RED, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.controls import Choice, Slider
from sketchviz.lessons.common.lesson import Preset, Tab
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.view import View
from sketchviz.lessons.preconditioning import plane
from sketchviz.lessons.preconditioning.maps import SIZES, Map, StartSettings, Valley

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
    maps: list[Map]
    paths: Array  # [size, start, point, coordinate]
    growth: dict[int, float]  # of the distance over the whole path, from the worst start


def _unlucky_rows(rng: np.random.Generator) -> Array:
    """Rows that show the valley steep along it and too flat across, so the path fans out."""
    while True:
        rows = rng.standard_normal((2000, UNLUCKY_SIZE, 2))
        (along, skew), (_, across) = np.einsum("kri,krj->ijk", rows, rows) / UNLUCKY_SIZE
        if (found := (along > 2) & (abs(across - 0.44) < 0.02) & (abs(skew) < 0.1)).any():
            return rows[found.argmax()]


def run(settings: Settings) -> Result:
    valley, starts, rng = Valley(settings), plane.starts(settings), trial_rng(settings.seed)
    maps = valley.maps(rng, _unlucky_rows(rng))
    step, steps = (settings.step, STEPS) if settings.method == "ihs" else (None, 2)
    paths = np.array([each.paths(starts, step, steps) for each in maps])
    units = np.linalg.inv(valley.root).astype(float)  # two conjugate starts at distance 1
    ends = [each.paths(units, step, steps)[:, -1] @ valley.root for each in maps]
    growth = np.linalg.norm(ends, 2, axis=(1, 2))
    return Result(settings, maps, paths, dict(zip(SIZES, growth.tolist(), strict=True)))


def _sentence(result: Result, m: int, guide: Map) -> str:
    settings, low, growth = result.settings, guide.stretches[0], result.growth[m]
    if not settings.start.any():
        return plane.AT_THE_BOTTOM
    words = f"With {m} rows the smaller stretch is {number(low)}"
    if settings.method == "pcg":
        return (
            f"{words}. PCG measures how far to go on the true valley, and two steps multiply the "
            f"distance by at most **{number(growth)}**."
        )
    first, last = guide.valley.distance(result.paths[SIZES.index(m), 0, [0, -1]])
    verdict = "**runs away**" if last > first else "**closes in**"
    worst = f" From the worst start they multiply it by {number(growth)}."
    return (
        f"{words}, so a step that way goes {number(settings.step / low, 3)} times the distance to "
        f"the bottom. From this start IHS {verdict}: {STEPS} steps multiply the distance by "
        f"{number(last / first)}.{worst * bool(last <= first and growth > 1)}"
    )


def draw(result: Result) -> Chart:
    settings, maps, name = result.settings, result.maps, result.settings.method
    series = [plane.map_outline(maps), plane.trail(name.upper(), result.paths, METHOD_STYLES[name])]
    limit = Rule("below this, IHS runs away", "y", settings.step / 2, 1.0, Style(RED), "before")
    panels = [
        plane.plane("The valley: drag the start", maps[0].valley, series, settings.start),
        plane.stretch_panel("The map’s two stretches", maps, *[limit] * (name == "ihs")),
    ]
    sentences = [_sentence(result, m, each) for m, each in zip(SIZES, maps, strict=True)]
    note = f"The first {UNLUCKY_SIZE} rows of this sketch were picked from many draws to overshoot."
    return Chart(panels, player=plane.size_player(sentences, UNLUCKY_SIZE), notes=[note])


VIEW = View(Settings, run, draw)

METHOD_CONTROL = Choice("method", "Step length", {"ihs": "Fixed (IHS)", "pcg": "Measured (PCG)"})
STEP_CONTROL = Slider(
    "step",
    "Share of the map’s step",
    0.1,
    1.5,
    0.1,
    when=lambda values: values["method"] == "ihs",
)

TAB = Tab(
    "Too poor a map",
    "IHS trusts the map for how far to go. Where the map shows the valley too flat (a stretch "
    "under 1), the step is too long. If it is **over twice too long**, it lands higher on the far "
    "side, and from almost every start the path in the end runs away.",
    main=["method", "step", "condition"],
    title="What if the map is too poor?",
    presets=[
        Preset("Shorter steps", "Half steps close in with the same poor map.", {"step": 0.5}),
        Preset(
            "Let PCG choose",
            "PCG needs no step length, and with two unknowns it lands in two steps.",
            {"method": "pcg"},
        ),
    ],
)
