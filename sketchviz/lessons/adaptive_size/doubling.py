"""A poor sketch, the slow steps that give it away, and the doubling that mends it."""

from dataclasses import replace

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Rule, Series
from sketchviz.charts.palette import BLUE, GREY, METHOD_STYLES, THEORY, Style
from sketchviz.charts.text import counted, number
from sketchviz.lessons.adaptive_size.attempts import Attempts, run
from sketchviz.lessons.adaptive_size.runs import Settings
from sketchviz.lessons.common.distortion import EIGENVALUE_AXIS
from sketchviz.lessons.common.doubling import STEP_AXIS, doubling_panel, rejections, staircase
from sketchviz.lessons.common.lesson import Challenge, Preset, Tab
from sketchviz.lessons.common.tracing import TARGET
from sketchviz.lessons.common.view import View


def _sentence(result: Attempts, k: int) -> str:
    m, error = result.sizes[k], number(result.trace.errors[k])
    spread = f"eigenvalues from {number(result.lowest[k])} to {number(result.highest[k])}"
    if k + 1 == len(result.sizes):
        doublings = counted(len(set(result.sizes)) - 1, "doubling")
        end = "reached" if result.trace.reached() else "ended short of the target, at"
        return (
            f"After {doublings} the sketch has **{counted(m, 'row')}** for "
            f"{counted(result.outline.d, 'unknown')}, and C<sub>S</sub> has {spread}. "
            f"In {counted(k + 1, 'step')} the error {end} {error}."
        )
    if np.isnan(result.threshold[k]):
        return f"The sketch has grown to all {m:,} rows, so H<sub>S</sub> = H and needs no test."
    verdict = "**fails** the test: undo it and double the sketch"
    return (
        f"With {counted(m, 'row')}, C<sub>S</sub> has {spread}. This step "
        f"{verdict if result.rejected[k] else '**passes**, so the sketch stays'}."
    )


def draw(result: Attempts) -> Chart:
    at, trace, d = result.numbers, result.trace, result.outline.d
    style, blue = METHOD_STYLES[trace.method], Style(BLUE)
    edges = np.repeat(at, 2) + np.tile([-0.5, 0.5], len(at))
    low, high, shown = (np.repeat(values, 2) for values in (result.lowest, result.highest, at))
    quality = Panel(
        "Cause: a poor sketch",
        STEP_AXIS,
        replace(EIGENVALUE_AXIS, scale="log"),
        [
            Series("Eigenvalues", edges, low, blue, "band", high, shown, legend=False),
            Series("Largest", edges, high, blue, "line", reveal=shown),
            Series("Smallest", edges, low, blue, "line", reveal=shown),
        ],
        [Rule("perfect", "y", 1, along=0.0, side="before")],
    )
    # Each sketch has its own limit, so the line breaks after each rejection.
    breaks = np.flatnonzero(result.rejected) + 1
    limit_at, limit = np.insert(at, breaks, breaks), np.insert(result.threshold, breaks, np.nan)
    test = Panel(
        "Symptom: slow progress",
        STEP_AXIS,
        Axis("Error, or its estimate", "log", TARGET / 100),
        [
            Series("True error", at, trace.errors, Style(GREY), "line", reveal=at),
            Series("Limit", limit_at, limit, THEORY, "theory", reveal=limit_at),
            Series("Newton decrement", at, result.estimate, style, "line", reveal=at),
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
    "With a good sketch, the Newton decrement must shrink at a known rate. So **slow progress "
    "proves the sketch poor**: undo the step, and double m.",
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
            "No small sketch will do",
            "Here d<sub>e</sub> ≈ d, so it doubles until the sketch is larger than the number "
            "of unknowns. All the earlier sketches were wasted.",
            {"d": 128, "decay": 0.99, "nu": 1e-3},
        ),
        Preset(
            "An uneven penalty",
            "Some unknowns are penalised up to 10,000 times more (a diagonal Λ). That lowers "
            "d<sub>e</sub>, and the solver needs no larger a sketch.",
            {"d": 128, "penalty": 1e4},
        ),
    ],
    challenge=Challenge(
        "Set the test so that the solver finishes within 50 steps tried and m never passes 256.",
        {"rho": 0.05, "d": 256, "decay": 0.8, "nu": 1e-4},
        ["rho"],
        small_and_quick,
    ),
)
