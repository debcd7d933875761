"""A poor map, the slow steps that give it away, and the doubling that mends it."""

from dataclasses import replace

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Rule, Series
from sketchviz.charts.palette import BLUE, GREY, METHOD_STYLES, THEORY, Style
from sketchviz.charts.text import counted, number
from sketchviz.lessons.adaptive_size.attempts import Attempts, run
from sketchviz.lessons.adaptive_size.runs import Settings
from sketchviz.lessons.common.distortion import EIGENVALUE_AXIS
from sketchviz.lessons.common.doubling import STEP_AXIS, doubling_panel, rejections, staircase
from sketchviz.lessons.common.lesson import Challenge, Preset, Question, Tab
from sketchviz.lessons.common.tracing import TARGET
from sketchviz.lessons.common.view import View


def _sentence(result: Attempts, k: int) -> str:
    m, error = result.sizes[k], number(result.trace.errors[k])
    stretches = f"stretches from {number(result.lowest[k])} to {number(result.highest[k])}"
    if k + 1 == len(result.sizes):
        doublings = counted(len(set(result.sizes)) - 1, "doubling")
        end = "reached" if result.trace.reached() else "ended short of the target, at"
        return (
            f"After {doublings} the sketch has **{counted(m, 'row')}** for "
            f"{counted(result.outline.d, 'unknown')}, with {stretches}. "
            f"In {counted(k + 1, 'step')} the error {end} {error}."
        )
    if np.isnan(result.threshold[k]):
        return f"The sketch has grown to all {m:,} rows, so the map is exact and needs no test."
    verdict = "**misses** the pace: undo it and double the sketch"
    return (
        f"With {counted(m, 'row')} the map has {stretches}. This step "
        f"{verdict if result.rejected[k] else '**keeps** the pace, so the map stays'}."
    )


def draw(result: Attempts) -> Chart:
    at, trace, d = result.numbers, result.trace, result.outline.d
    style, blue = METHOD_STYLES[trace.method], Style(BLUE)
    edges = np.repeat(at, 2) + np.tile([-0.5, 0.5], len(at))
    low, high, shown = (np.repeat(values, 2) for values in (result.lowest, result.highest, at))
    quality = Panel(
        "Cause: a poor map",
        STEP_AXIS,
        replace(EIGENVALUE_AXIS, scale="log"),
        [
            Series("Stretches", edges, low, blue, "band", high, shown, legend=False),
            Series("Largest", edges, high, blue, "line", reveal=shown),
            Series("Smallest", edges, low, blue, "line", reveal=shown),
        ],
        [Rule("perfect", "y", 1, along=0.0, side="before")],
    )
    # Each sketch sets its own pace, so the line breaks after each rejection.
    breaks = np.flatnonzero(result.rejected) + 1
    pace_at, pace = np.insert(at, breaks, breaks), np.insert(result.threshold, breaks, np.nan)
    test = Panel(
        "Symptom: slow progress",
        STEP_AXIS,
        Axis("Error, or squared slope", "log", TARGET / 100),
        [
            Series("True error", at, trace.errors, Style(GREY), "line", reveal=at),
            Series("Pace required", pace_at, pace, THEORY, "theory", reveal=pace_at),
            Series(
                "Squared slope, which it can see", at, result.estimate, style, "line", reveal=at
            ),
            rejections(trace, result.estimate),
        ],
        [result.handle()],
        width=1.5,
    )
    unknowns = Rule(counted(d, "unknown"), "y", d, along=0.0)
    cure = doubling_panel(staircase(trace, result.outline.n), [unknowns], "Cure: double the sketch")
    player = result.player([_sentence(result, k) for k in range(len(at))])
    notes = [*result.outline.notes, *trace.notes]
    return Chart([quality, test, replace(cure, width=0.9)], player=player, notes=notes)


VIEW = View(Settings, run, draw)


def small_and_quick(result: Attempts, frame: int) -> tuple[bool, str]:
    m, steps = result.sizes[-1], len(result.sizes)
    won = bool(result.trace.reached()) and steps <= 50 and m <= 256
    return won, f"It ended at m = {m:,} after trying {counted(steps, 'step')}."


TAB = Tab(
    "Too slow? Double it",
    "The solver steers by a sketch, its rough map of the valley, and cannot see how poor that map "
    "is. But a good map makes the valley round, so the slope must shrink by a known factor each "
    "step, the **pace**. Hence **slow progress proves the map poor**: undo the step and double the "
    "sketch’s size.",
    main=["rho", "first_m"],
    presets=[
        Preset(
            "A lenient test", "It settles for a smaller sketch and pays in steps.", {"rho": 0.8}
        ),
        Preset(
            "The photograph",
            "With ν = 0.1 and a lenient test, the sketch ends at half the 2,048 rows or fewer.",
            {"data": "picture", "nu": 0.1, "rho": 0.65, "first_m": 16},
        ),
        Preset(
            "No small map will do",
            "Every direction is strong, so it doubles until the sketch is larger than the number "
            "of unknowns. All the earlier sketches were wasted.",
            {"d": 128, "decay": 0.99, "nu": 1e-3},
        ),
        Preset(
            "An uneven penalty",
            "Some unknowns are penalised up to 10,000 times more (a diagonal Λ). That mutes more "
            "directions, and the solver needs no larger a sketch.",
            {"d": 128, "penalty": 1e4},
        ),
    ],
    questions=[
        Question(
            "Go from 128 unknowns to 512, adding only weak directions. The final sketch…",
            ["grows as much", "stays about the same", "shrinks"],
            "stays about the same",
            "The test sees only progress, and progress depends on the strong directions.",
            {"d": 512},
        ),
        Question(
            "Does the final m tell you how many directions are strong?",
            ["Yes, within a factor of 2", "No, it depends on the test too"],
            "No, it depends on the test too",
            "A strict test ends at many times the size that a lenient one accepts.",
            {"rho": 0.05},
        ),
    ],
    challenge=Challenge(
        "Set the test so that the solver finishes within 50 steps tried and m never passes 256.",
        {"rho": 0.05, "d": 256, "decay": 0.8, "nu": 1e-4},
        ["rho"],
        small_and_quick,
    ),
)
