"""How well m Gaussian samples estimate their covariance Σ."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series, over_trials
from sketchviz.charts.palette import BLUE, INK, ORANGE, THEORY, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.lessons.sketches.draws import FAILURE, repeated
from sketchviz.problems.spectra import singular_values
from sketchviz.theory.embedding_sizes import covariance_bound

SIZES = (16, 32, 64, 128, 256, 512, 1024, 2048)
_TRIALS = 20


@dataclass(frozen=True)
class Settings:
    variables: int = 96
    decay: float = 0.8
    seed: int = 0


@dataclass(frozen=True)
class Result:
    settings: Settings
    dimensions: list[float]  # tr Σ/‖Σ‖, for equal and for decaying variances
    errors: Array  # ‖Σ̃ − Σ‖/‖Σ‖ [trial, size, equal or decaying]
    bounds: Array  # [size, equal or decaying]


def run(settings: Settings) -> Iterator[Progress[Result]]:
    count = settings.variables
    decaying = singular_values("exponential", count, decay=settings.decay)
    spreads = [np.ones(count), decaying / decaying[0]]
    dimensions = [float(spread @ spread) for spread in spreads]
    bounds = np.array([[covariance_bound(k, m, FAILURE) for k in dimensions] for m in SIZES])

    def errors_of(samples: Array) -> list[float]:
        gap = samples.T @ samples / len(samples) - np.eye(count)
        return [np.abs(np.linalg.eigvalsh(s[:, None] * gap * s)).max() for s in spreads]

    def measure(rng: np.random.Generator) -> list[list[float]]:
        samples = rng.standard_normal((SIZES[-1], count))
        return [errors_of(samples[:m]) for m in SIZES]

    for done, errors in repeated(measure, _TRIALS, settings.seed):
        yield Progress(done, Result(settings, dimensions, errors, bounds))


def draw(result: Result) -> Chart:
    sizes, medians = SIZES, np.median(result.errors, axis=0)
    y = Axis("Error ‖Σ̃ − Σ‖/‖Σ‖", "log", medians.min() / 2, 1.5 * result.bounds.max())
    cases = [("Equal", Style(ORANGE, "square")), ("Decaying", Style(BLUE))]
    panels = [
        Panel(
            f"{name} variances: d<sub>Σ</sub> = {number(result.dimensions[k])}",
            Axis("Samples m", "sizes"),
            y,
            [
                *over_trials("Measured", sizes, result.errors[..., k], style),
                Series("Theorem 5.3", sizes, result.bounds[:, k], THEORY, "theory"),
            ],
            [Rule("", "x", sizes, style=Style(INK))],
        )
        for k, (name, style) in enumerate(cases)
    ]
    (equal, decaying), bounds = medians[-1], result.bounds[-1]
    sentence = (
        f"From {sizes[-1]:,} samples of {result.settings.variables} variables, the median error is "
        f"**{number(equal)}** with equal variances and **{number(decaying)}** with decaying ones; "
        f"the bounds are {number(bounds[0])} and {number(bounds[1])}."
    )
    captions = [
        f"m = {m:,}: error {number(first)} if equal, {number(second)} if decaying"
        for m, (first, second) in zip(sizes, medians, strict=True)
    ]
    return Chart(panels, sentence, Player("Samples m", sizes, captions))


VIEW = View(Settings, run, draw)
