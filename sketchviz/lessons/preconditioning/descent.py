"""Gradient descent and IHS over narrow level sets, and in the coordinates that H_S makes round."""

from dataclasses import dataclass
from itertools import islice

import numpy as np

from sketchviz.arrays import Array, norm
from sketchviz.charts import Chart, Panel, Rule, Series
from sketchviz.charts.palette import METHOD_STYLES, NAVY, Style
from sketchviz.charts.text import counted, number
from sketchviz.lessons.common.embedding import size_player
from sketchviz.lessons.common.lesson import Challenge, Preset, Tab
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.view import View
from sketchviz.lessons.preconditioning import plane
from sketchviz.lessons.preconditioning.objective import (
    ROWS,
    SIZES,
    Objective,
    Sketched,
    StartSettings,
)

MOST_STEPS = 1000
_NEAR = 0.01


@dataclass(frozen=True)
class Result:
    start: Array
    sketches: list[Sketched]
    plain_paths: Array
    ihs_paths: Array  # for each of SIZES
    plain_steps: int
    ihs_steps: dict[int, int]


def steps_needed(sketched: Sketched) -> int:
    """To come within 1%. The best fixed step makes the same progress from every start."""
    start, distance = np.ones(2), sketched.objective.distance
    goal = _NEAR * distance(start)
    points = enumerate(islice(sketched.walk(start, sketched.best_step), MOST_STEPS))
    return next((taken for taken, point in points if distance(point) <= goal), MOST_STEPS)


def run(settings: StartSettings) -> Result:
    objective, starts = Objective(settings), plane.starts(settings)
    plain, sketches = objective.unsketched(), objective.sketches(trial_rng(settings.seed))
    return Result(
        settings.start,
        sketches,
        plain.paths(starts, plain.best_step, 60),
        np.array([each.paths(starts, each.best_step, 12) for each in sketches]),
        steps_needed(plain),
        {m: steps_needed(each) for m, each in zip(SIZES, sketches, strict=True)},
    )


def _rescaled(result: Result) -> Panel:
    """Where IHS is plain gradient descent."""
    sketches, gap = result.sketches, np.full(2, np.nan)
    paths = np.array([p @ each.root for p, each in zip(result.ihs_paths, sketches, strict=True)])
    tips = [plane.LEVEL * np.sqrt(each.eigenvalues)[:, None] * each.axes for each in sketches]
    arrows = np.array([[np.zeros(2), short, gap, np.zeros(2), long] for short, long in tips])
    series = [
        *plane.level_sets(np.array([plane.ellipse(each.rescaled) for each in sketches])),
        plane.outline(plane.SKETCHED, plane.ellipse(np.eye(2))),
        Series(
            "Half-axes, ∝ √λ",
            arrows[..., 0],
            arrows[..., 1],
            Style(NAVY),
            "arrow",
        ),
        plane.trail("IHS", paths, METHOD_STYLES["ihs"]),
    ]
    reach = 1.2 * norm(result.start @ sketches[-1].root)
    return plane.rescaled_plane("Rescaled by H<sub>S</sub>", series, reach)


def _sentence(result: Result, m: int, sketched: Sketched) -> str:
    if not result.start.any():
        return plane.AT_THE_ANSWER
    plain, ihs = (
        f"{'at least ' * (steps == MOST_STEPS)}**{counted(steps, 'step')}**"
        for steps in (result.plain_steps, result.ihs_steps[m])
    )
    low, high = map(number, sketched.eigenvalues)
    return (
        f"To cut the error 10,000-fold, gradient descent takes {plain}. With a sketch of {m} rows "
        f"out of {ROWS}, IHS takes {ihs}. The eigenvalues of C<sub>S</sub> are {low} and {high}."
    )


def draw(result: Result) -> Chart:
    sketches = result.sketches
    series = [
        plane.sketched_level_set(sketches),
        plane.trail("Gradient descent", result.plain_paths, METHOD_STYLES["gd"]),
        plane.trail("IHS", result.ihs_paths, METHOD_STYLES["ihs"]),
    ]
    panels = [
        plane.plane("Drag the start", sketches[0].objective, series, result.start),
        _rescaled(result),
        plane.eigenvalue_panel(
            "More rows, less distortion", sketches, Rule("", "y", 1), width=0.85
        ),
    ]
    sentences = [_sentence(result, m, each) for m, each in zip(SIZES, sketches, strict=True)]
    return Chart(panels, player=size_player(SIZES, sentences, SIZES.index(12)))


VIEW = View(StartSettings, run, draw)


def small_and_quick(result: Result, frame: int) -> tuple[bool, str]:
    m, steps = SIZES[frame], result.ihs_steps
    words = f"With {m} rows it takes {counted(steps[m], 'step')}."
    if 10 * steps[m] > result.plain_steps:
        return False, f"{words} Gradient descent takes {result.plain_steps}."
    return (True, words) if m <= 16 else (False, f"{words} Quick, but that is over 16 rows.")


TAB = Tab(
    "Preconditioning",
    "Gradient descent zigzags across narrow level sets. Rescaled by a good sketched Hessian "
    "H<sub>S</sub>, they are nearly round, so **IHS** heads almost straight for x*.",
    main=["condition"],
    presets=[
        Preset(
            "A sketch that does harm",
            "With κ = 1, one plain step lands. A preconditioner from 3 rows only distorts.",
            {"condition": 1.0, "at": 3},
        ),
    ],
    challenge=Challenge(
        "Beat gradient descent tenfold in steps, with a sketch of at most 16 rows.",
        {"condition": 4.0, "at": 128},
        ["condition", "at"],
        small_and_quick,
    ),
)
