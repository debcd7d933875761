"""One run of Algorithm 1 for each sketch, beside the eigenvalues that decide its fate."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series
from sketchviz.charts.palette import SKETCH_STYLES
from sketchviz.charts.text import listed
from sketchviz.lessons.common.lesson import Preset, Tab
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.lessons.wide_ridge.algorithm import Path, sketched_bases, solve
from sketchviz.lessons.wide_ridge.errors import advice, measures, outcomes, short_label, spoken
from sketchviz.lessons.wide_ridge.setting import AtSize, clamped_size, problem_for
from sketchviz.theory.wide_ridge import distortion_matrix


@dataclass(frozen=True)
class Result:
    settings: AtSize
    paths: dict[str, Path]
    eigenvalues: dict[str, Array]  # of C_S [sketch used, smallest first]
    notes: list[str]


def run(settings: AtSize) -> Iterator[Progress[Result]]:
    problem, notes = problem_for(settings, settings.sketches)
    m, clamp = clamped_size(settings.m, problem)
    result = Result(settings, {}, {}, notes + clamp)
    for kind in settings.sketches:
        yield Progress(len(result.paths) / len(settings.sketches))
        result.paths[kind] = solve(problem, kind, m, settings)
        grams = np.array([SV.T @ SV for SV in sketched_bases(problem, kind, m, settings)])
        w = problem.weights[: grams.shape[1]]
        result.eigenvalues[kind] = np.linalg.eigvalsh(distortion_matrix(grams, w)).astype(float)
    yield Progress(1.0, result)


def _sentence(result: Result, step: int) -> str:
    words = f"After step {step}, {outcomes(result.paths, step)}."
    if not step:
        words = "Every run starts from x = 0, with an error of 1."
    doomed = [spoken(kind) for kind, found in result.eigenvalues.items() if found.min() < 0.5]
    if doomed and not result.settings.redrawn:
        words += f" An eigenvalue under ½ dooms {listed(doomed)}."
    return words


def draw(result: Result) -> Chart:
    s, steps, seen = result.settings, np.arange(result.settings.steps + 1), []
    for kind, found in result.eigenvalues.items():
        frames = found[np.maximum(steps - 1, 0)] if s.redrawn else found[0]
        order = 1 + np.arange(found.shape[1])
        seen.append(Series(short_label(kind), order, frames, SKETCH_STYLES[kind], size=6))
    axes = Axis("Index, smallest first"), Axis("Eigenvalue (1 is perfect)", low=0, high=2)
    limit = Rule("below ½, steps overshoot and grow", "y", 0.5, side="before")
    panels = [Panel("The eigenvalues of C<sub>S</sub>", *axes, seen, [limit])]
    for measure, (title, y) in measures(s):
        series = []
        for kind, path in result.paths.items():
            at, style = steps[: path.solution.size], SKETCH_STYLES[kind]
            series.append(Series(short_label(kind), at, getattr(path, measure), style, reveal=at))
        panels.append(Panel(title, Axis("Step"), y, series, [Rule("", "x", steps, handle=True)]))
    frames = range(s.steps + 1)
    sentences = [_sentence(result, t) for t in frames]
    player = Player("Step", frames, [f"Step {t}" for t in frames], sentences=sentences)
    return Chart(panels, "", player, result.notes + advice([result.paths], s.steps))


VIEW = View(AtSize, run, draw)


TAB = Tab(
    "One run",
    "Where C<sub>S</sub> has an eigenvalue below ½, each step is over twice too long, and the "
    "error grows. Uniform sampling risks that, since it can miss the few columns that carry a "
    "singular vector.",
    ["sketches", "m", "nu", "redrawn"],
    title="Why does a poor sample make the error grow?",
    presets=[
        Preset(
            "Combine, don’t sample",
            "SRHT and SJLT combine all the columns, so they converge with no scores at all.",
            {"sketches": ("srht", "sjlt", "uniform")},
        ),
        Preset(
            "The paper’s experiment",
            "Its synthetic data, scaled from 500 × 50,000 to 96 × 16,384; they also stand in for "
            "its ARCENE data. All columns matter about equally, so all three samplings converge.",
            {"data": "signal_noise", "n": 96, "d": 16384, "m": 4096, "steps": 20},
        ),
    ],
)
