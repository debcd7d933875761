"""Doubling in a race with a large fixed sketch, a direct solve and plain CG."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from sketchviz.charts import Chart, Panel, Player, Rule
from sketchviz.charts.text import counted, duration, listed, number
from sketchviz.lessons.adaptive_size import runs
from sketchviz.lessons.adaptive_size.runs import DOUBLING, Outline, raced, set_up
from sketchviz.lessons.common.lesson import Preset, Tab
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.race import ERROR_AXIS, TARGET_RULE, TIME_AXIS, WORK_AXIS, curve
from sketchviz.lessons.common.standing import standing
from sketchviz.lessons.common.tracing import TARGET, Trace
from sketchviz.lessons.common.view import View

FIXED = "PCG with m = 2d"


@dataclass(frozen=True)
class Settings(runs.Settings):
    n: int = 2560
    d: int = 1024
    nu: float = 1e-4
    rho: float = 0.5
    first_m: int = 32


@dataclass(frozen=True)
class Result:
    outline: Outline
    traces: dict[str, Trace]

    @property
    def seconds(self) -> dict[str, float | None]:
        return {name: trace.seconds for name, trace in self.traces.items()}


def run(settings: Settings) -> Iterator[Progress[Result]]:
    yield Progress(0.0)
    problem, outline = set_up(settings)
    fixed = {FIXED: 2 * outline.d} if 2 * outline.d < outline.n else {}
    traces = yield from raced(problem, outline.settings, fixed, 1.0, timed=True)
    yield Progress(1.0, Result(outline, traces))


def _sentence(result: Result, now: float) -> str:
    done = [name for name, seconds in result.seconds.items() if seconds and seconds <= now]
    return f"After {duration(now)}, at the target: **{listed(done) or 'none'}**."


def draw(result: Result) -> Chart:
    outline, traces = result.outline, result.traces
    end = 1000 * max(trace.steps[-1].seconds for trace in traces.values())
    times = np.linspace(0, end, 41)[1:].round(4)
    timed, counted_work = [], []
    for name, trace in traces.items():
        against_time = curve(trace, 1000 * trace.accepted()[1], name)
        reveal = np.minimum(against_time.x, times[-1])
        timed.append(replace(against_time, reveal=reveal))
        counted_work.append(replace(curve(trace, outline.flops(trace) / 1e6, name), reveal=reveal))
    rules = [TARGET_RULE, Rule("", "x", times, handle=True)]
    panels = [
        Panel("Against time", TIME_AXIS, ERROR_AXIS, timed, rules),
        Panel("Against arithmetic", WORK_AXIS, ERROR_AXIS, counted_work, [TARGET_RULE]),
    ]
    rows = counted(traces[DOUBLING].steps[-1].sketch_size or outline.n, "row")
    verdict = (
        f"{standing(result.seconds)} Doubling ended with {rows}, for "
        f"{counted(outline.d, 'unknown')} and d<sub>e</sub> = {number(outline.d_e)}."
    )
    sentences = [*(_sentence(result, now / 1000) for now in times[:-1]), verdict]
    notes = [*outline.notes, *traces[DOUBLING].notes]
    if FIXED not in traces:
        notes.append(f"{FIXED} is left out: 2d rows would be all of A, which is the direct solve.")
    notes += [
        f"{name} was stopped short of {number(TARGET)}, after {counted(len(trace.steps), 'step')}."
        for name, trace in traces.items()
        if not trace.reached()
    ]
    captions = [duration(now / 1000) for now in times]
    player = Player("Time", times.tolist(), captions, sentences=sentences)
    return Chart(panels, player=player, notes=notes)


VIEW = View(Settings, run, draw, timed=True)


TAB = Tab(
    "Does it pay?",
    "Each doubling throws a sketch away, but small sketches are cheap. That pays when there are "
    "many unknowns, d<sub>e</sub> is small, and κ is too large for plain CG.",
    main=["rho", "first_m", "nu"],
    title="Is doubling faster than playing safe?",
    presets=[
        Preset(
            "Nothing to save",
            "Here d<sub>e</sub> is nearly d, so the small sketches are wasted, and doubling "
            "loses to Direct.",
            {"n": 2048, "d": 256, "decay": 0.99, "nu": 1e-3},
        ),
        Preset(
            "An easy problem",
            "A large ν makes κ small, so CG is as quick as any, with no sketch at all.",
            {"n": 2048, "d": 256, "nu": 1.0},
        ),
    ],
)
