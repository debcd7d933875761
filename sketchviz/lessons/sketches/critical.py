"""The rows that a target embedding error ε takes, measured and as the theorems ask."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series
from sketchviz.charts.palette import INK, SKETCH_STYLES, THEORY, Style
from sketchviz.charts.text import listed
from sketchviz.lessons.common.embedding import size_ladder
from sketchviz.lessons.common.lesson import Preset, Tab
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.lessons.sketches.draws import FAILURE, Regularised, embedding_error, repeated
from sketchviz.sketches import SKETCHES
from sketchviz.theory.embedding_sizes import gaussian_size, sjlt_size, srht_size

KINDS = ("gaussian", "srht", "countsketch")
TARGETS = (0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)
OPENING = TARGETS.index(0.5)
_TRIALS = 40


@dataclass(frozen=True)
class Settings(Regularised):
    rows: str = "even"


@dataclass(frozen=True)
class Result:
    settings: Settings
    n: int
    measured: Array  # [kind, target]; NaN where n rows were not enough
    proven: Array


def size_needed(sizes: list[int], errors: Array, target: float) -> float:
    """Where `errors` last fall through `target`, read off logarithmic axes."""
    above = np.flatnonzero(errors > target)
    if not above.size:
        return sizes[0]
    k = above[-1]
    if k == len(sizes) - 1:
        return math.nan
    last, first = errors[k], max(errors[k + 1], 1e-16)
    return sizes[k] * (sizes[k + 1] / sizes[k]) ** (
        math.log(last / target) / math.log(last / first)
    )


def run(settings: Settings) -> Iterator[Progress[Result]]:
    U, w = settings.basis(settings.rows), settings.weights
    n, d_e = len(U), w.sum() / w.max()
    sizes = size_ladder(1, n - 1, 20)
    proven = [
        (gaussian_size(t, d_e, FAILURE), srht_size(t, d_e, n, FAILURE), sjlt_size(t, d_e, FAILURE))
        for t in TARGETS
    ]

    def measure(rng: np.random.Generator) -> list[list[float]]:
        return [[embedding_error(kind, U, w, m, rng) for m in sizes] for kind in KINDS]

    for done, errors in repeated(measure, _TRIALS, settings.seed):
        curves = np.quantile(errors, 1 - FAILURE, axis=0)
        measured = [[size_needed(sizes, curve, target) for target in TARGETS] for curve in curves]
        yield Progress(done, Result(settings, n, np.array(measured), np.transpose(proven)))


def draw(result: Result) -> Chart:
    labels = [SKETCHES[kind].label for kind in KINDS]
    y = Axis(
        "Rows needed",
        "log",
        np.nanmin([*result.measured.flat, result.n]) / 2,
        2 * result.proven.max(),
    )
    rules = [Rule("all rows", "y", result.n), Rule("", "x", TARGETS, style=Style(INK), handle=True)]
    panels = []
    for k, kind in enumerate(KINDS):
        measured = Series("Measured", TARGETS, result.measured[k], SKETCH_STYLES[kind])
        proven = Series("Proven", TARGETS, result.proven[k], THEORY, "theory")
        panels.append(Panel(labels[k], Axis("ε allowed"), y, [measured, proven], rules))
    sentences = []
    for target, took, asked in zip(TARGETS, result.measured.T, result.proven.T, strict=True):
        rows = [f"over {result.n:,}" if math.isnan(m) else f"{m:,.0f}" for m in took]
        each = listed([f"{label} **{m}**" for label, m in zip(labels, rows, strict=True)])
        proofs = listed([f"{m:,.0f}" for m in asked])
        sentences.append(f"Rows for ε = {target}: {each}. The proofs ask for {proofs}.")
    notes = result.settings.notes
    if result.proven[1].min() > result.n:
        notes.append("An SRHT has at most n rows, so at this size its proof promises nothing.")
    if np.isnan(result.measured).any():
        notes.append("A point is missing where n rows were not enough.")
    player = Player("ε allowed", TARGETS, None, OPENING, sentences=sentences)
    return Chart(panels, player=player, notes=notes)


VIEW = View(Settings, run, draw)


TAB = Tab(
    "Proven sketch sizes",
    "How many rows keep every distortion within ε of 1, in nine draws out of ten? The proofs hold "
    "for any data, and in practice a Gaussian sketch needs far fewer.",
    ["d", "rows", "nu"],
    title="How many rows do the proofs ask for?",
    presets=[
        Preset(
            "Collisions",
            "On uneven rows, CountSketch needs room for the rows that matter to avoid each other. "
            "It then takes over twice the rows of a Gaussian sketch.",
            {"rows": "uneven"},
        ),
        Preset(
            "With a penalty",
            "With ν = 0.1 the 64 columns have an effective dimension near 10, and a Gaussian "
            "sketch needs no more rows than for 16 columns without ν.",
            {"d": 64, "nu": 0.1},
        ),
    ],
    from_paper=True,
)
