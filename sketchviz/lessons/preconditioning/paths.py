"""Paths to x* over the level sets of one problem in two unknowns, one idea to a figure."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sketchviz.arrays import EPSILON, Array
from sketchviz.charts import Axis, Chart, Panel, Player, Series
from sketchviz.charts.palette import METHOD_STYLES, NAVY, Style
from sketchviz.lessons.common.embedding import size_player
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.view import View
from sketchviz.lessons.preconditioning import descent, plane
from sketchviz.lessons.preconditioning.objective import (
    ROWS,
    SIZES,
    Objective,
    Sketched,
    StartSettings,
)

CONDITIONS = (1.0, 2.0, 4.0, 9.0, 16.0, 25.0, 50.0, 100.0)
STEPS = 40
FIRST = SIZES.index(4)  # smaller sketches need more than STEPS steps
OPENING = 12


@dataclass(frozen=True)
class Result:
    settings: StartSettings
    plain: Sketched  # with H_S = I
    sketches: Sequence[Sketched]

    def path(self, sketched: Sketched, steps: int = STEPS) -> Array:
        return sketched.path(self.settings.start, sketched.best_step, steps)


def run(settings: StartSettings) -> Result:
    objective = Objective(settings)
    sketches = objective.sketches(trial_rng(settings.seed))
    return Result(settings, objective.unsketched(), sketches[FIRST:])


def run_conditions(settings: StartSettings) -> list[Result]:
    return [run(replace(settings, condition=condition)) for condition in CONDITIONS]


def _path(name: str, points: Array, method: str, *, revealed: bool = False) -> Series:
    reveal = np.arange(len(points)) if revealed else None
    x, y = np.moveaxis(points, -1, 0)
    style = Style(METHOD_STYLES[method].colour)
    return Series(name, x, y, style, "path", reveal=reveal, size=10)


def _plane(result: Result, *series: Series) -> Panel:
    return plane.plane("", result.plain.objective, series)


def _step_player(steps: int) -> Player:
    return Player("Step", range(steps + 1), [f"Step {t}" for t in range(steps + 1)])


def _size_player() -> Player:
    return size_player(SIZES[FIRST:], [""] * len(SIZES[FIRST:]), SIZES.index(OPENING) - FIRST)


def draw_descent(result: Result) -> Chart:
    path = _path("Gradient descent", result.path(result.plain, 20), "gd", revealed=True)
    return Chart([_plane(result, path)], player=_step_player(20))


def draw_conjugate(result: Result) -> Chart:
    slow = _path("Gradient descent", result.path(result.plain, 12), "gd", revealed=True)
    quick = _path("CG", result.plain.path(result.settings.start, None, 2), "cg", revealed=True)
    return Chart([_plane(result, slow, quick)], player=_step_player(12))


def draw_conditions(results: Sequence[Result]) -> Chart:
    rims = np.array([plane.ellipse(each.plain.objective.root) for each in results])
    paths = np.array([each.path(each.plain, 240) for each in results])
    series = [*plane.level_sets(rims), _path("Gradient descent", paths, "gd")]
    captions = [f"κ = {condition:.0f}" for condition in CONDITIONS]
    player = Player("Condition number", CONDITIONS, captions, CONDITIONS.index(9.0))
    return Chart([replace(_plane(results[0]), series=series)], player=player)


def draw_newton(result: Result) -> Chart:
    objective, x = result.plain.objective, result.settings.start
    gradient = objective.A.T @ (objective.A @ x - objective.y)
    moves = [
        ("−μ∇f", result.plain.best_step * gradient, METHOD_STYLES["gd"]),
        ("−H⁻¹∇f", np.linalg.solve(objective.A.T @ objective.A, gradient), Style(NAVY)),
    ]
    arrows = [
        Series(name, [x[0], x[0] - move[0]], [x[1], x[1] - move[1]], style, "arrow")
        for name, move, style in moves
    ]
    return Chart([_plane(result, *arrows)])


def draw_ihs(result: Result) -> Chart:
    series = [
        _path("Gradient descent", result.path(result.plain), "gd"),
        plane.sketched_level_set(result.sketches),
        _path("IHS", np.array([result.path(each) for each in result.sketches]), "ihs"),
    ]
    return Chart([_plane(result, *series)], player=_size_player())


def draw_rescaled(result: Result) -> Chart:
    """Beside the plane, the same in z = H_S^½·x, for the opening sketch alone."""
    sketched = result.sketches[SIZES.index(OPENING) - FIRST]
    path = result.path(sketched)
    before = _plane(
        result,
        plane.outline(plane.SKETCHED, plane.ellipse(sketched.root)),
        _path("IHS", path, "ihs"),
    )
    series = [
        *plane.level_sets(plane.ellipse(sketched.rescaled)),
        plane.outline(plane.SKETCHED, plane.ellipse(np.eye(2))),
        _path("IHS", path @ sketched.root, "ihs"),
    ]
    after = plane.rescaled_plane(
        "Rescaled by H<sub>S</sub>", series, 1.2 * np.abs(path @ sketched.root).max()
    )
    return Chart([replace(before, title="Before rescaling", width=after.width), after])


def draw_once(result: Result) -> Chart:
    answers = np.array([each.minimum for each in result.sketches])[:, None]
    rims = np.array([plane.ellipse(each.root) for each in result.sketches]) + answers
    style = Style(METHOD_STYLES["sketch_and_solve"].colour, "square")
    steps = 2 * max(map(descent.steps_needed, result.sketches))  # so that the slowest arrives too
    series = [
        plane.outline("Level set of the sketched problem", rims),
        _path("IHS", np.array([result.path(each, steps) for each in result.sketches]), "ihs"),
        Series("Sketch-and-solve", answers[..., 0], answers[..., 1], style, "points", size=13),
    ]
    return Chart([_plane(result, *series)], player=_size_player())


def errors(result: Result, points: Array) -> Array:
    """f(x) − f(x*) at each point."""
    return np.maximum(result.plain.objective.distance(points) ** 2 / 2, EPSILON**2)


def draw_errors(result: Result) -> Chart:
    t = np.arange(STEPS + 1)
    once = errors(result, np.array([[each.minimum] * 2 for each in result.sketches]))
    ihs = errors(result, np.array([result.path(each) for each in result.sketches]))
    series = [
        Series(
            "Gradient descent", t, errors(result, result.path(result.plain)), METHOD_STYLES["gd"]
        ),
        Series("Sketch-and-solve", t[[0, -1]], once, METHOD_STYLES["sketch_and_solve"], "line"),
        Series("IHS", t, ihs, METHOD_STYLES["ihs"]),
    ]
    axes = Axis("Step", low=0, high=STEPS), Axis("Error f(x) − f(x*)", "log", 1e-12, 100)
    return Chart([Panel("", *axes, series)], player=_size_player())


def size_numbers(result: Result, frame: int) -> dict[str, Any]:
    sketched = result.sketches[frame]
    low, high = sketched.eigenvalues
    return {
        "n": ROWS,
        "d": 2,
        "m": SIZES[FIRST + frame],
        "low": low,
        "high": high,
        "kappa": high / low,
        "plain_steps": descent.steps_needed(result.plain),
        "steps": descent.steps_needed(sketched),
    }


def opening_numbers(result: Result, _frame: int) -> dict[str, Any]:
    return size_numbers(result, SIZES.index(OPENING) - FIRST)


def condition_numbers(results: Sequence[Result], frame: int) -> dict[str, Any]:
    kappa = CONDITIONS[frame]
    steps = descent.steps_needed(results[frame].plain)
    return {"kappa": round(kappa), "rate": ((kappa - 1) / (kappa + 1)) ** 2, "steps": steps}


DESCENT = View(StartSettings, run, draw_descent)
CONJUGATE = View(StartSettings, run, draw_conjugate)
BY_CONDITION = View(StartSettings, run_conditions, draw_conditions, numbers=condition_numbers)
NEWTON = View(StartSettings, run, draw_newton)
IHS = View(StartSettings, run, draw_ihs, numbers=size_numbers)
RESCALED = View(StartSettings, run, draw_rescaled, numbers=opening_numbers)
ONCE = View(StartSettings, run, draw_once, numbers=size_numbers)
ERRORS = View(StartSettings, run, draw_errors, numbers=size_numbers)
