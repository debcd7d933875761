"""Descent in a narrow valley, and in the same valley as a sketch reshapes it."""

from dataclasses import dataclass
from itertools import islice

import numpy as np

from sketchviz.arrays import Array, norm
from sketchviz.charts import Axis, Chart, Panel, Rule, Series
from sketchviz.charts.palette import METHOD_STYLES, NAVY, Style
from sketchviz.charts.text import counted, number
from sketchviz.lessons.common.lesson import Challenge, Preset, Question, Tab
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.view import View
from sketchviz.lessons.preconditioning import plane
from sketchviz.lessons.preconditioning.maps import ROWS, SIZES, Map, StartSettings, Valley

MOST_STEPS = 1000
_NEAR = 0.01


@dataclass(frozen=True)
class Result:
    start: Array
    maps: list[Map]
    plain_paths: Array
    steered_paths: Array  # for each of SIZES
    plain_steps: int
    steered_steps: dict[int, int]


def steps_needed(guide: Map) -> int:
    """To come within 1%. The best fixed step makes the same progress from every start."""
    start, distance = np.ones(2), guide.valley.distance
    goal = _NEAR * distance(start)
    points = enumerate(islice(guide.walk(start, guide.best_step), MOST_STEPS))
    return next((taken for taken, point in points if distance(point) <= goal), MOST_STEPS)


def run(settings: StartSettings) -> Result:
    valley, starts = Valley(settings), plane.starts(settings)
    plain, maps = valley.no_map(), valley.maps(trial_rng(settings.seed))
    return Result(
        settings.start,
        maps,
        plain.paths(starts, plain.best_step, 60),
        np.array([each.paths(starts, each.best_step, 12) for each in maps]),
        steps_needed(plain),
        {m: steps_needed(each) for m, each in zip(SIZES, maps, strict=True)},
    )


def _reshaped(result: Result) -> Panel:
    """In the coordinates H_S^½·x, where the map is a circle and IHS is plain descent."""
    maps, gap = result.maps, np.full(2, np.nan)
    paths = np.array([p @ each.root for p, each in zip(result.steered_paths, maps, strict=True)])
    tips = [plane.LEVEL * np.sqrt(each.stretches)[:, None] * each.axes for each in maps]
    arrows = np.array([[np.zeros(2), short, gap, np.zeros(2), long] for short, long in tips])
    series = [
        *plane.contours(np.array([plane.ellipse(each.reshaped) for each in maps])),
        plane.outline("Sketch’s map", plane.ellipse(np.eye(2)), plane.MAP),
        Series(
            "The map’s two stretches",
            arrows[..., 0],
            arrows[..., 1],
            Style(NAVY),
            "arrow",
        ),
        plane.trail("Descent with the map", paths, METHOD_STYLES["ihs"]),
    ]
    reach = 1.2 * max(1.3 * plane.LEVEL, norm(result.start @ maps[-1].root))
    x, y = (Axis(f"{k} unknown, rescaled", low=-reach, high=reach) for k in ("First", "Second"))
    return Panel("Axes rescaled until the map is a circle", x, y, series, equal=True, width=1.1)


def _sentence(result: Result, m: int, guide: Map) -> str:
    if not result.start.any():
        return plane.AT_THE_BOTTOM
    plain, steered = (
        f"{'at least ' * (steps == MOST_STEPS)}**{counted(steps, 'step')}**"
        for steps in (result.plain_steps, result.steered_steps[m])
    )
    low, high = map(number, guide.stretches)
    return (
        f"To get 99% of the way down, plain descent takes {plain}. With a map made from "
        f"{m} mixtures of the {ROWS} rows, it takes {steered}. That map’s stretches are {low} and "
        f"{high}."
    )


def draw(result: Result) -> Chart:
    maps = result.maps
    series = [
        plane.map_outline(maps),
        plane.trail("Plain descent", result.plain_paths, METHOD_STYLES["gd"]),
        plane.trail("Descent with the map", result.steered_paths, METHOD_STYLES["ihs"]),
    ]
    panels = [
        plane.plane("The valley: drag the start", maps[0].valley, series, result.start),
        _reshaped(result),
        plane.stretch_panel("More rows, better map", maps, Rule("", "y", 1), width=0.85),
    ]
    sentences = [_sentence(result, m, each) for m, each in zip(SIZES, maps, strict=True)]
    return Chart(panels, player=plane.size_player(sentences, 12))


VIEW = View(StartSettings, run, draw)


def smallest_quick_map(result: Result, frame: int) -> tuple[bool, str]:
    m, steps = SIZES[frame], result.steered_steps
    words = f"With {m} rows it takes {counted(steps[m], 'step')}."
    if 10 * steps[m] > result.plain_steps:
        return False, f"{words} Plain descent takes {result.plain_steps}."
    return (True, words) if m <= 16 else (False, f"{words} Quick, but that is over 16 rows.")


TAB = Tab(
    "A round valley",
    "Gradient descent zigzags in a narrow valley, because downhill points across it. A sketch "
    "gives a cheap, **rough map** of the valley: rescaled by a good map, the valley is nearly "
    "round, so downhill points at the bottom. This is **preconditioning**, and the answer stays "
    "exact because the slope still comes from all the data.",
    main=["condition"],
    presets=[
        Preset(
            "A narrower valley",
            "Plain descent takes four times as many steps. The steered one takes no more.",
            {"condition": 100.0},
        ),
        Preset(
            "A map that does harm",
            "This valley is round already, so one plain step lands. A map from 3 rows bends it.",
            {"condition": 1.0, "at": 3},
        ),
    ],
    questions=[
        Question(
            "Make the valley narrower and keep the sketch. How many steered steps are needed?",
            ["more", "the same", "fewer"],
            "the same",
            "The map narrows with the valley. Only its stretches matter, and they do not change.",
            {"condition": 100.0},
        ),
        Question(
            "The map from 8 rows is visibly wrong. Where does the steered descent end up?",
            ["at the true bottom", "a little off it"],
            "at the true bottom",
            "It stops only where the true slope is zero. A poor map costs steps, not accuracy.",
            {"at": 8},
        ),
    ],
    challenge=Challenge(
        "Beat plain descent tenfold in steps, with a sketch of at most 16 rows.",
        {"condition": 4.0, "at": 128},
        ["condition", "at"],
        smallest_quick_map,
    ),
)
