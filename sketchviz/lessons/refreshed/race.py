"""The refreshed methods beside PCG with one sketch, Direct and CG: Figures 1 to 3 of the paper."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Player, Series, over_trials
from sketchviz.charts.palette import METHOD_STYLES, THEORY
from sketchviz.charts.text import counted
from sketchviz.lessons.common.controls import Slider
from sketchviz.lessons.common.lesson import Preset, Tab
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.race import plain_rivals
from sketchviz.lessons.common.standing import standing
from sketchviz.lessons.common.tracing import MOST_STEPS, TARGET, Trace
from sketchviz.lessons.common.view import View
from sketchviz.lessons.refreshed import words
from sketchviz.lessons.refreshed.trials import Runs, SteppedSettings, problem_of, repeat, runnable

NAMES = {
    "pcg": "PCG, fixed sketch",
    "refreshed_ihs": "Refreshed IHS",
    "refreshed_polyak_ihs": "Refreshed + momentum",
    "fcg": "Flexible CG",
    "gcc": "Flexible CG, all directions",
}


@dataclass(frozen=True)
class Settings(SteppedSettings):
    momentum: float = 0.3
    directions: int = 1


@dataclass(frozen=True)
class Result:
    settings: Settings
    runs: dict[str, Runs]
    rivals: tuple[Trace, ...]
    notes: tuple[str, ...]

    def final(self, method: str) -> float:
        return float(self.runs[method].mean[-1])

    def seconds(self) -> dict[str, float | None]:
        """To do as well as PCG does in the end, or to reach the usual target."""
        target = max(TARGET, self.final("pcg"))
        seconds = {}
        for method, runs in self.runs.items():
            reached = np.flatnonzero(runs.mean[1:] <= target)
            seconds[NAMES[method]] = runs.typical_seconds[1 + reached[0]] if reached.size else None
        for rival in self.rivals:
            step = rival.reached(target)
            seconds[rival.label] = step.seconds if step else None
        return seconds


def run(settings: Settings) -> Iterator[Progress[Result]]:
    s, notes = runnable(settings, len(NAMES) * settings.iterations)
    rivals = plain_rivals(problem_of(s), max_iter=MOST_STEPS, timed=True)
    solvers = [{"method": m, "momentum": s.momentum, "directions": s.directions} for m in NAMES]
    yield from repeat(
        s,
        solvers,
        s.iterations,
        lambda runs: Result(s, dict(zip(NAMES, runs, strict=True)), rivals, notes),
    )


def _sentence(result: Result, t: int) -> str:
    kept, *fresh = (runs.mean[t] for runs in result.runs.values())
    return (
        f"After {counted(t, 'step')}, PCG on one sketch leaves **{words.error_text(kept)}**, and "
        f"the best refreshed method **{words.error_text(min(fresh))}**. On the clock, "
        + standing(result.seconds()).replace("None", "none")
    )


def draw(result: Result) -> Chart:
    s, t = result.settings, np.arange(result.settings.iterations + 1)
    theory = s.moments.best_rate**t
    by_step = [Series("Theory, refreshed IHS", t, theory, THEORY, "theory")]
    by_time = []
    for method, runs in result.runs.items():
        name, style = NAMES[method], METHOD_STYLES[method]
        band, mean = over_trials(name, t, runs.errors, style, centre="mean", reveal=t)
        # Five bands would hide each other; this is the one that the formula describes.
        by_step += [band, mean] if method == "refreshed_ihs" else [mean]
        by_time.append(
            Series(name, 1000 * runs.typical_seconds, runs.mean, style, reveal=t, legend=False)
        )
    longest = max(np.max(series.x) for series in by_time)
    for rival in result.rivals:
        _, seconds, errors = rival.accepted()
        by_time.append(Series(rival.label, 1000 * seconds, errors, METHOD_STYLES[rival.method]))
    error = words.error_axis(min(theory[-1], *map(result.final, NAMES)))
    panels = [
        Panel("Against steps", words.STEP_AXIS, error, by_step, [words.step_handle(t)]),
        Panel(
            "Against time",
            Axis("Time, set-up included (ms)", low=0, high=1.1 * longest),
            error,
            by_time,
        ),
    ]
    notes = [*result.notes, *words.law_notes(s)]
    notes += words.tail_notes(result.final("refreshed_ihs"), theory[-1])
    if s.moments.momentum_rate(s.moments.best_step, s.momentum) >= 1:
        notes.append("With this much momentum the mean error grows in the long run: lower it.")
    sentences = [_sentence(result, step) for step in range(t.size)]
    player = Player("Step", t.tolist(), [f"Step {step}" for step in t], sentences=sentences)
    return Chart(panels, player=player, notes=notes)


VIEW = View(Settings, run, draw, timed=True)

MOMENTUM_CONTROL = Slider("momentum", "Momentum", 0.0, 0.9, 0.05)
DIRECTIONS_CONTROL = Slider(
    "directions",
    "Search directions that flexible CG keeps",
    1,
    10,
    help="The paper calls this method FCG, or IPCG if it keeps one direction.",
)

TAB = Tab(
    "On the clock",
    "At the default size a direct solve is quickest, so this race is about the order of the rest. "
    "Refreshed methods at best draw about level with PCG in steps, and momentum harms them.",
    ["sketch", "m", "momentum", "directions"],
    "Are refreshed sketches worth their price?",
    presets=[
        Preset(
            "The paper’s race",
            "Figure 3 of the paper, on a generated 2,048 × 128 problem. PCG ends lowest, and "
            "refreshed IHS with momentum highest.",
            {
                "sketch": "srht",
                "n": 2048,
                "d": 128,
                "m": 384,
                "iterations": 20,
                "momentum": 0.5,
                "trials": 2,
            },
        ),
        Preset(
            "Too much momentum",
            "Each sketch’s mistakes are carried into later steps, and the error stays large.",
            {"momentum": 0.9, "trials": 2},
        ),
    ],
)
