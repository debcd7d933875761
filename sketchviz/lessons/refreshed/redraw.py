"""Where the error stays, with one sketch and with a new one at every step."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series
from sketchviz.charts.palette import METHOD_STYLES, THEORY
from sketchviz.charts.text import counted, number, percent
from sketchviz.lessons.common.lesson import Challenge, Preset, Tab
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.lessons.refreshed import words
from sketchviz.lessons.refreshed.trials import SteppedSettings, problem_of, runnable
from sketchviz.sketches import apply_sketch
from sketchviz.solvers.driver import Run
from sketchviz.theory import fixed_sketch
from sketchviz.theory.laws import Edges

NAMES = {"ihs": "Fixed IHS", "refreshed_ihs": "Refreshed IHS", "pcg": "PCG"}
_NOTE = (
    "Curves are means over the trials. λ is an eigenvalue of the first sketch’s C<sub>S</sub>, and "
    "μ the best step size for that sketch. Errors below about 10⁻²⁸ are set by rounding."
)


@dataclass(frozen=True)
class Settings(SteppedSettings):
    iterations: int = 20  # the error takes this long to gather at the two ends on nearly every seed


@dataclass(frozen=True)
class Result:
    settings: Settings
    eigenvalues: Array  # λ/μ for the first sketch and its best step size, ascending
    errors: dict[str, Array]  # by method: [step, eigenvector], as shares of the whole first error
    notes: tuple[str, ...]

    def total(self, method: str) -> Array:
        return self.errors[method].sum(axis=1)


def _trial(s: Settings, trial: int) -> tuple[Array, list[Array]]:
    """The first sketch's λ/μ, and each method's error along its eigenvectors."""
    problem = problem_of(s)
    SU = apply_sketch(s.sketch, problem.U, s.m, trial_rng(s.seed, trial))
    eigenvalues, eigenvectors = np.linalg.eigh(SU.T @ SU)
    steps = {"ihs": fixed_sketch.best_step(Edges(*eigenvalues[[0, -1]]))}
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
        misses = ((np.array(path) - problem.solution) @ problem.V * problem.sigma) @ eigenvectors
        errors.append(misses**2 / (2 * problem.initial_error))
    return eigenvalues / steps["ihs"], errors


def run(settings: Settings) -> Iterator[Progress[Result]]:
    s, notes = runnable(settings, settings.iterations + 3)
    trials = []
    for trial in range(s.trials):
        trials.append(_trial(s, trial))
        eigenvalues, errors = (np.mean(part, axis=0) for part in zip(*trials, strict=True))
        result = Result(s, eigenvalues, dict(zip(NAMES, errors, strict=True)), notes)
        yield Progress((trial + 1) / s.trials, result)


def _sentence(result: Result, t: int) -> str:
    kept, fresh, conjugate = (words.error_text(result.total(method)[t]) for method in NAMES)
    share = result.errors["ihs"][t, [0, -1]].sum() / result.total("ihs")[t]
    return (
        f"After {counted(t, 'step')}, fixed IHS leaves an error of **{kept}**, with "
        f"{percent(share)} of it at the smallest and largest eigenvalue. Refreshed IHS leaves "
        f"**{fresh}**, and PCG on the fixed sketch **{conjugate}**."
    )


def draw(result: Result) -> Chart:
    s, t = result.settings, np.arange(result.settings.iterations + 1)
    styled = [(method, name, METHOD_STYLES[method]) for method, name in NAMES.items()]
    parts = Panel(
        "The error, split by eigenvalue of C<sub>S</sub> (mean of runs)",
        Axis("Eigenvalue over step size, λ/μ", "log"),
        Axis("Part of the error", "log", high=3),
        [Series(n, result.eigenvalues, result.errors[m], style, size=5) for m, n, style in styled],
        [Rule("λ = μ", "x", 1.0, style=THEORY)],
    )
    totals = [Series(name, t, result.total(method), style) for method, name, style in styled]
    if s.sketch == "gaussian":
        totals.append(Series("(d/m)<sup>t</sup>", t, (s.d / s.m) ** t, THEORY, "theory"))
    error = words.error_axis(min(result.total(method).min() for method in NAMES))
    whole = Panel("The whole error", words.STEP_AXIS, error, totals, [words.step_handle(t)])
    sentences = [_sentence(result, step) for step in range(t.size)]
    player = Player("Step", t.tolist(), [f"Step {step}" for step in t], sentences=sentences)
    return Chart([parts, whole], player=player, notes=[_NOTE, *result.notes])


def numbers(result: Result, frame: int) -> dict[str, Any]:
    """The rates are those of Gaussian sketches for large d."""
    ratio = result.settings.d / result.settings.m
    errors = {method: result.total(method)[frame] for method in NAMES}
    return {
        **{method: number(error) for method, error in errors.items()},
        "ratio": ratio,
        "fixed_rate": 4 * ratio / (1 + ratio) ** 2,
    }


VIEW = View(Settings, run, draw, numbers=numbers)


def judge(result: Result, _: int) -> tuple[bool, str]:
    fresh = result.total("refreshed_ihs")[5]
    return bool(fresh < 1e-6), f"At step 5, refreshed IHS leaves {number(fresh)}."


TAB = Tab(
    "Fixed or refreshed",
    "With a **fixed** sketch, the error of IHS lingers at the extreme eigenvalues. A "
    "**refreshed** sketch shrinks all parts alike, but PCG does better still with the fixed one.",
    ["sketch", "m", "d"],
    presets=[
        Preset(
            "Barely enough rows",
            "With only four more rows than unknowns, every C<sub>S</sub> has an eigenvalue near "
            "zero. Steps must be tiny, and in ten of them refreshed IHS hardly moves.",
            {"m": 36, "iterations": 10},
        )
    ],
    challenge=Challenge(
        "Bring the error of refreshed IHS under 10⁻⁶ by step 5.", {}, ["sketch", "m"], judge
    ),
)
