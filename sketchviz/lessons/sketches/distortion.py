"""The embedding error ε = ‖C_S − I‖ against m, on rows of even and of uneven leverage."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Rule, Series, over_trials
from sketchviz.charts.palette import SKETCH_STYLES, THEORY
from sketchviz.charts.text import listed, number
from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Choices
from sketchviz.lessons.common.embedding import SIZE_AXIS, size_handle, size_ladder, size_player
from sketchviz.lessons.common.lesson import Preset, Tab
from sketchviz.lessons.common.problem import UPLOAD
from sketchviz.lessons.common.progress import Progress, SettingsError
from sketchviz.lessons.common.view import View
from sketchviz.lessons.sketches.draws import LARGEST_SIZE, Regularised, embedding_error, repeated
from sketchviz.sketches import SKETCHES
from sketchviz.theory.laws import marchenko_pastur_edges

_TRIALS = 20
_ERROR_TITLE = "ε, the largest |distortion − 1|"
_TITLES = {"even": "Even: every row matters alike", "uneven": "Uneven: a few rows matter most"}


@dataclass(frozen=True)
class Settings(Regularised):
    sketches: tuple[str, ...] = ("gaussian", "uniform")
    nonzeros: int = 4


@dataclass(frozen=True)
class Result:
    settings: Settings
    sizes: list[int]
    errors: Array  # [trial, even and uneven or the upload alone, sketch, size]

    @property
    def medians(self) -> Array:
        return np.median(self.errors, axis=0)


def run(settings: Settings) -> Iterator[Progress[Result]]:
    s, w = settings, settings.weights
    if not s.sketches:
        raise SettingsError("Choose at least one sketch.")
    bases = [s.basis(rows) for rows in _TITLES][: 1 if s.data == UPLOAD else None]
    n, d = bases[0].shape
    sizes = size_ladder(min(d, n // 2), min(n, max(LARGEST_SIZE, 4 * d)), 7)

    def measure(rng: np.random.Generator) -> list[list[list[float]]]:
        return [
            [
                [embedding_error(kind, U, w, m, rng, s.nonzeros) for m in sizes]
                for kind in s.sketches
            ]
            for U in bases
        ]

    for done, errors in repeated(measure, _TRIALS, s.seed):
        yield Progress(done, Result(s, sizes, errors))


def _sentence(m: int, labels: list[str], medians: Array) -> str:
    ranked = np.argsort(-medians[-1]).tolist()
    named = ranked if len(ranked) <= 3 else [ranked[0], ranked[-1]]
    shown = listed([f"**{number(medians[-1, k])}** for {labels[k]}" for k in named])
    even = f"at most {number(medians[0].max())} on even rows. On uneven rows it is "
    return f"With m = {m:,}, the typical ε is {even if len(medians) > 1 else ''}{shown}."


def draw(result: Result) -> Chart:
    s, sizes, medians = result.settings, result.sizes, result.medians
    labels, law = [SKETCHES[kind].label for kind in s.sketches], []
    if not s.nu and any(SKETCHES[kind].law == "marchenko_pastur" for kind in s.sketches):
        edge = [marchenko_pastur_edges(s.weights.sum(), m).upper - 1 for m in sizes]
        law = [Series("Theory, large d", sizes, edge, THEORY, "theory")]
    y = Axis(_ERROR_TITLE, "log", max(0.6 * medians.min(), 1e-6), max(3 * medians.max(), 1.5))
    rules = [Rule("ε = 1", "y", 1.0, along=0.0, side="before"), size_handle(sizes)]
    panels = []
    for side, title in enumerate(["Your upload"] if s.data == UPLOAD else _TITLES.values()):
        series = []
        for k, (kind, label) in enumerate(zip(s.sketches, labels, strict=True)):
            series += over_trials(label, sizes, result.errors[:, side, k], SKETCH_STYLES[kind])
        panels.append(Panel(title, SIZE_AXIS, y, series + law, rules))
    sentences = [_sentence(m, labels, medians[..., k]) for k, m in enumerate(sizes)]
    notes = ["No theory is drawn: the Gaussian formula is for ν = 0."] if s.nu else s.notes
    return Chart(panels, player=size_player(sizes, sentences, len(sizes) * 2 // 3), notes=notes)


VIEW = View(Settings, run, draw)

SKETCHES_CONTROL = Choices("sketches", "Sketches", shared.SKETCH_LABELS)

TAB = Tab(
    "Many columns",
    "A **subspace embedding** keeps the distortion ‖SAx‖²/‖Ax‖² of every x within ε of 1. At "
    "ε = 1, some Ax may be sketched to zero.",
    ["sketches", "nonzeros", "d", "nu"],
    title="Which sketches can be trusted on any data?",
    presets=[
        Preset(
            "Two cures",
            "On uneven rows, uniform sampling fails even at 1,024 rows. Leverage sampling looks "
            "at A first, and an SRHT mixes the rows first.",
            {"sketches": ("srht", "uniform", "leverage")},
        ),
        Preset(
            "Sparse mixing can fail",
            "CountSketch adds each row into just one new row, where two that matter can collide. "
            "With 64 columns and uneven rows, its ε is still over 0.8 at 1,024 rows. The other "
            "two do better.",
            {"sketches": ("gaussian", "countsketch", "sjlt"), "d": 64},
        ),
    ],
)
