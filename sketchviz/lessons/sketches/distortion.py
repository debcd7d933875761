"""‖C_S − I‖ against m, on rows of even and of uneven leverage."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series, over_trials
from sketchviz.charts.palette import INK, SKETCH_STYLES, THEORY, Style
from sketchviz.charts.text import listed, number
from sketchviz.lessons.common.embedding import size_ladder
from sketchviz.lessons.common.problem import UPLOAD, ProblemSettings, build
from sketchviz.lessons.common.progress import Progress, SettingsError
from sketchviz.lessons.common.view import View
from sketchviz.lessons.sketches.draws import Regularised, distortion, repeated
from sketchviz.problems.dataset import Dataset
from sketchviz.problems.generate import ROWS
from sketchviz.sketches import SKETCHES
from sketchviz.theory.laws import marchenko_pastur_edges

LARGEST_SIZE = 1024
_TRIALS = 20


@dataclass(frozen=True)
class Settings(Regularised):
    sketches: tuple[str, ...] = ("gaussian", "uniform", "leverage")
    nonzeros: int = 4
    data: str = "generated"
    upload: Dataset | None = None


@dataclass(frozen=True)
class Result:
    settings: Settings
    d: int
    sizes: list[int]
    distortions: Array  # [trial, even and uneven or the upload alone, sketch, size]


def run(settings: Settings) -> Iterator[Progress[Result]]:
    s = settings
    if not s.sketches:
        raise SettingsError("Choose at least one sketch.")
    if s.data == UPLOAD:
        problems = [build(ProblemSettings(UPLOAD, nu=s.nu, upload=s.upload))]
    else:
        problems = [s.problem(rows) for rows in ROWS]
    n, d = problems[0].long_basis.shape
    sizes = size_ladder(min(d, n // 2), min(n, max(LARGEST_SIZE, 4 * d)), 7)

    def measure(rng: np.random.Generator) -> list[list[list[float]]]:
        return [
            [[distortion(kind, problem, m, rng, s.nonzeros) for m in sizes] for kind in s.sketches]
            for problem in problems
        ]

    for done, distortions in repeated(measure, _TRIALS, s.seed):
        yield Progress(done, Result(s, d, sizes, distortions))


_TITLES = ("Even: every row matters alike", "Uneven: a few rows matter most")


def draw(result: Result) -> Chart:
    s, sizes = result.settings, result.sizes
    medians = np.median(result.distortions, axis=0)
    labels = [SKETCHES[kind].label for kind in s.sketches]
    own, law = s.data == UPLOAD, []
    if not s.nu and any(SKETCHES[kind].law == "marchenko_pastur" for kind in s.sketches):
        edge = [marchenko_pastur_edges(result.d, m).upper - 1 for m in sizes]
        law = [Series("Gaussian, large d", sizes, edge, THEORY, "theory")]
    y = Axis(
        "Distortion ‖C<sub>S</sub> − I‖", "log", max(0.6 * medians.min(), 1e-3), 3 * medians.max()
    )
    rules = [Rule("too distorted", "y", 1.0, along=0.92), Rule("", "x", sizes, style=Style(INK))]
    panels = []
    for side, title in enumerate(["Your upload"] if own else _TITLES):
        series = [
            part
            for k, (kind, label) in enumerate(zip(s.sketches, labels, strict=True))
            for part in over_trials(
                label, sizes, result.distortions[:, side, k], SKETCH_STYLES[kind]
            )
        ]
        panels.append(Panel(title, Axis("Sketch size m", "sizes"), y, series + law, rules))

    even, uneven = medians[[0, -1], :, -1]
    ranked = np.argsort(-uneven).tolist()
    named = ranked if len(ranked) <= 3 else [ranked[0], ranked[-1]]
    shown = [f"**{number(uneven[k])}** for {labels[k]}" for k in named]
    sentence = (
        f"At m = {sizes[-1]:,}, the median distortion is at most {number(even.max())} on even "
        f"rows; on uneven rows it is {listed(shown)}."
    )
    captions = [
        f"m = {m:,}: worst {number(worst_even)} on even rows, {number(worst_uneven)} on uneven"
        for m, (worst_even, worst_uneven) in zip(sizes, medians[[0, -1]].max(axis=1).T, strict=True)
    ]
    if own:
        sentence = f"At m = {sizes[-1]:,}, the median distortion is {listed(shown)}."
        captions = [f"m = {m:,}" for m in sizes]
    notes = ["No curve is drawn: the Gaussian formula is for ν = 0."] if s.nu else []
    return Chart(panels, sentence, Player("Sketch size m", sizes, captions), notes)


VIEW = View(Settings, run, draw)
