"""Where the error stays, with one sketch and with a new one at every step."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series
from sketchviz.charts.palette import METHOD_STYLES
from sketchviz.charts.text import counted, number, percent
from sketchviz.lessons.common.lesson import Challenge, Preset, Question, Tab
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.lessons.refreshed import words
from sketchviz.lessons.refreshed.trials import RESOLVED, SteppedSettings, problem_of, runnable
from sketchviz.sketches import apply_sketch
from sketchviz.solvers.driver import Run
from sketchviz.theory import fixed_sketch
from sketchviz.theory.laws import Edges

NAMES = {"ihs": "One map", "refreshed_ihs": "New maps", "pcg": "One map + memory"}
_SCALED = "The first map is scaled by the step length that suits it best. Curves are means."


@dataclass(frozen=True)
class Settings(SteppedSettings):
    iterations: int = 20  # the error takes this long to gather at the two ends on nearly every seed


@dataclass(frozen=True)
class Result:
    stretches: Array  # of the first sketch over the best step length for it, ascending
    errors: dict[str, Array]  # by method: [step, direction], as shares of the whole first error
    notes: tuple[str, ...]

    def total(self, method: str) -> Array:
        return self.errors[method].sum(axis=1)


def _trial(s: Settings, trial: int) -> tuple[Array, list[Array]]:
    """The first sketch's stretches, and each method's error along their directions."""
    problem = problem_of(s)
    SU = apply_sketch(s.sketch, problem.U, s.m, trial_rng(s.seed, trial))
    stretches, directions = np.linalg.eigh(SU.T @ SU)
    steps = {"ihs": fixed_sketch.best_step(Edges(*stretches[[0, -1]]))}
    errors = []
    for method in NAMES:
        path, rng = [np.zeros(s.d)], trial_rng(s.seed, trial)
        options: dict[str, Any] = {
            "sketch": s.sketch,
            "sketch_size": s.m,
            "max_iter": s.iterations,
            "tol": 0,
        }
        solver = Run(
            problem.A,
            problem.y,
            method=method,
            x0=path[0],
            rng=rng,
            step=steps.get(method),
            **options,
        )
        path += [solver.x.copy() for _ in solver]
        path += path[-1:] * (s.iterations + 1 - len(path))  # solved early
        misses = ((np.array(path) - problem.solution) @ problem.V * problem.sigma) @ directions
        errors.append(misses**2 / (2 * problem.initial_error))
    return stretches / steps["ihs"], errors


def run(settings: Settings) -> Iterator[Progress[Result]]:
    s, notes = runnable(settings, settings.iterations + 3)
    trials = []
    for trial in range(s.trials):
        trials.append(_trial(s, trial))
        stretches, errors = (np.mean(part, axis=0) for part in zip(*trials, strict=True))
        result = Result(stretches, dict(zip(NAMES, errors, strict=True)), notes)
        yield Progress((trial + 1) / s.trials, result)


def _sentence(result: Result, t: int) -> str:
    kept, fresh, remembering = (words.error_text(result.total(method)[t]) for method in NAMES)
    share = result.errors["ihs"][t, [0, -1]].sum() / result.total("ihs")[t]
    return (
        f"After {counted(t, 'step')}, one map leaves an error of **{kept}**, and "
        f"{percent(share)} of it "
        f"lies in the two directions that it misjudges most. New maps leave **{fresh}**, and one "
        f"map with memory **{remembering}**."
    )


def draw(result: Result) -> Chart:
    t = np.arange(len(result.total("ihs")))
    styled = [(method, name, METHOD_STYLES[method]) for method, name in NAMES.items()]
    lowest = max(RESOLVED, min(errors.min() for errors in result.errors.values()))
    error = Axis("Error left", "log", lowest, 3)
    by_direction = Panel(
        "Where the error stays: one marker a direction",
        Axis("The one map: too flat ← stretch → too steep", "log"),
        error,
        [Series(n, result.stretches, result.errors[m], style, size=5) for m, n, style in styled],
        [Rule("judged right", "x", 1.0, along=0.0)],
    )
    totals = [Series(name, t, result.total(method), style) for method, name, style in styled]
    in_all = Panel(
        "All directions together", words.STEP_AXIS, error, totals, [words.step_handle(t)]
    )
    sentences = [_sentence(result, step) for step in range(t.size)]
    player = Player("Step", t.tolist(), [f"Step {step}" for step in t], sentences=sentences)
    return Chart([by_direction, in_all], player=player, notes=[_SCALED, *result.notes])


VIEW = View(Settings, run, draw)


def judge(result: Result, _: int) -> tuple[bool, str]:
    fresh = result.total("refreshed_ihs")[5]
    return bool(fresh < 1e-6), f"At step 5, new maps leave {number(fresh)}."


TAB = Tab(
    "Keep or redraw",
    "A sketch is a rough map of the valley, too steep in some directions and too flat in others. "
    "Keep **one map**, and the error lingers in those same directions; **new maps** misjudge "
    "others each time, so none is left behind. But a solver with **memory** of its steps learns to "
    "correct a map that stays the same.",
    ["sketch", "m", "d"],
    presets=[
        Preset(
            "Barely enough rows",
            "With only four more rows than unknowns, every map is nearly flat in some direction. "
            "Steps must be tiny, and in ten of them new maps hardly move.",
            {"m": 36, "iterations": 10},
        )
    ],
    questions=[
        Question(
            "You make the valley a thousand times narrower. With new maps, the solver…",
            ["slows down", "keeps its pace"],
            "keeps its pace",
            "A map’s stretches depend on the sketch’s size and kind, and not on the valley.",
            {"power": 3.0},
        )
    ],
    challenge=Challenge(
        "Bring the error with new maps under 10⁻⁶ by step 5.", {}, ["sketch", "m"], judge
    ),
)
