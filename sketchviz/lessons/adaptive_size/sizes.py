"""Three ways to choose m: knowing d_e, doubling, and knowing nothing. Measures Table 2."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series
from sketchviz.charts.palette import INK, METHOD_STYLES, Style
from sketchviz.charts.text import counted, number
from sketchviz.lessons.adaptive_size import runs
from sketchviz.lessons.adaptive_size.runs import Outline, set_up, solved
from sketchviz.lessons.common.embedding import SIZE_AXIS, size_handle
from sketchviz.lessons.common.lesson import Preset, Tab
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.standing import standing
from sketchviz.lessons.common.tracing import Trace
from sketchviz.lessons.common.view import View

BARE, FOUND, SAFE = "1.5·d<sub>e</sub>", "Doubling’s choice", "4d"


@dataclass(frozen=True)
class Settings(runs.Settings):
    d: int = 256
    decay: float = 0.75
    nu: float = 1e-3


@dataclass(frozen=True)
class Result:
    outline: Outline
    marked: dict[str, int]  # those of the three sizes that are below n
    fixed: dict[int, Trace]  # PCG at each size
    rivals: dict[str, Trace]

    def steps(self, m: int) -> float:
        """NaN if it did not reach the target, like `millions`."""
        step = self.fixed[m].reached()
        return step.iteration if step else math.nan

    def millions(self, trace: Trace) -> float:
        return self.outline.flops(trace)[-1] / 1e6 if trace.reached() else math.nan


def run(settings: runs.Settings) -> Iterator[Progress[Result]]:
    yield Progress(0.0)
    problem, outline = set_up(settings)
    settings, d_e = outline.settings, outline.d_e
    rivals = yield from runs.raced(problem, settings, {}, 0.3)
    found = rivals[runs.DOUBLING].steps[-1].sketch_size or outline.n
    named = {BARE: math.ceil(1.5 * d_e), FOUND: found, SAFE: 4 * outline.d}
    marked = {name: m for name, m in named.items() if m < outline.n}
    top = min(max(named.values()), outline.n - 1)
    ladder = np.geomspace(max(1, min(d_e, top / 2)), top, 8).round()
    apart = [int(m) for m in ladder if all(abs(math.log(m / k)) > 0.2 for k in marked.values())]
    sizes, fixed = sorted({*apart, *marked.values()}), {}
    bar = np.linspace(0.3, 1, len(sizes) + 1)
    for k, m in enumerate(sizes):
        fixed[m] = yield from solved(problem, settings, "pcg", m, (bar[k], bar[k + 1]))
    yield Progress(1.0, Result(outline, marked, fixed, rivals))


def _sentence(result: Result, m: int) -> str:
    racers = {"PCG at this size": result.fixed[m], **result.rivals}
    costs = {name: result.millions(t) if t.reached() else None for name, t in racers.items()}
    steps = result.fixed[m].reached()
    taken = f"takes **{counted(steps.iteration, 'step')}**" if steps else "is stopped unfinished"
    return (
        f"With {counted(m, 'row')} ({number(m / result.outline.d_e)}·d<sub>e</sub>) PCG {taken}. "
        + standing(costs, lambda cost: f"{number(cost)} million operations")
    )


def draw(result: Result) -> Chart:
    sizes, style = list(result.fixed), METHOD_STYLES["pcg"]
    steps = [result.steps(m) for m in sizes]
    work = [result.millions(trace) for trace in result.fixed.values()]
    marks = [Rule(name, "x", m, side="before") for name, m in result.marked.items()]
    rivals = [
        Rule(name, "y", result.millions(trace), 0.0, METHOD_STYLES[trace.method])
        for name, trace in result.rivals.items()
        if trace.reached()
    ]
    marker = np.array(sizes)[:, None], np.array(work)[:, None]
    panels = [
        Panel(
            "A larger sketch saves steps",
            SIZE_AXIS,
            Axis("Steps to the target", low=0, high=1.2 * np.nanmax([1, *steps])),
            [Series("PCG", sizes, steps, style)],
            [*marks, size_handle(sizes)],
        ),
        Panel(
            "But its set-up costs more",
            SIZE_AXIS,
            Axis("Millions of operations in all", low=0),
            [
                Series("PCG", sizes, work, style),
                Series("This size", *marker, Style(INK, "circle-open"), "points", size=16),
            ],
            rivals,
        ),
    ]
    best = ("least work", sizes[np.nanargmin(work)]) if np.isfinite(work).any() else None
    player = Player(
        "m",
        sizes,
        [f"m = {m:,}" for m in sizes],
        sizes.index(result.marked.get(FOUND, sizes[-1])),
        sentences=[_sentence(result, m) for m in sizes],
        best=best,
    )
    notes = list(result.outline.notes)
    if len(result.marked) < 3:
        notes.append(f"Sizes that reach all {result.outline.n:,} rows are not marked.")
    notes += [
        f"{name} was stopped unfinished, at {number(result.outline.flops(t)[-1] / 1e6)} million."
        for name, t in result.rivals.items()
        if not t.reached()
    ]
    return Chart(panels, player=player, notes=notes)


VIEW = View(Settings, run, draw)


TAB = Tab(
    "Three sketch sizes",
    "All three reach the same answer: **1.5·d<sub>e</sub>** is about where PCG merely works, and a "
    "strict doubling test typically ends near **10·d<sub>e</sub>**. The library’s PCG does not "
    "know d<sub>e</sub>, so it takes about **4d**.",
    main=["rho", "nu", "data"],
    title="Why 1.5·dₑ rows here, 10·dₑ there, and 4d by default?",
    presets=[
        Preset(
            "A flat spectrum",
            "The worst case, which the default is made for: 4d rows take under 25 steps.",
            {"d": 128, "data": "flat"},
        )
    ],
)
