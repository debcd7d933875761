"""How well m Gaussian samples estimate their covariance Σ."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Series, over_trials
from sketchviz.charts.palette import BLUE, ORANGE, THEORY, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common import shared_controls as shared
from sketchviz.lessons.common.controls import Ladder, Values
from sketchviz.lessons.common.embedding import size_handle, size_player
from sketchviz.lessons.common.lesson import Tab
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.lessons.sketches.draws import FAILURE, Source, repeated
from sketchviz.theory.embedding_sizes import covariance_bound

SIZES = (16, 32, 64, 128, 256, 512, 1024, 2048)
MOST_VARIABLES = 256
_TRIALS = 20


@dataclass(frozen=True)
class Settings(Source):
    variables: int = 96

    @property
    def spectrum_size(self) -> int:
        return self.typed_count or self.variables


@dataclass(frozen=True)
class Result:
    variables: int
    dimensions: list[float]  # tr Σ/‖Σ‖, for equal variances and for the chosen spectrum
    errors: Array  # ‖Σ̃ − Σ‖/‖Σ‖ [trial, size, equal or chosen]
    bounds: Array  # [size, equal or chosen]


def run(settings: Settings) -> Iterator[Progress[Result]]:
    chosen = settings.spectrum()[:MOST_VARIABLES]
    count = chosen.size
    spreads = [np.ones(count), chosen / chosen[0]]
    dimensions = [float(spread @ spread) for spread in spreads]
    bounds = np.array([[covariance_bound(k, m, FAILURE) for k in dimensions] for m in SIZES])

    def errors_of(samples: Array) -> list[float]:
        gap = samples.T @ samples / len(samples) - np.eye(count)
        return [np.abs(np.linalg.eigvalsh(s[:, None] * gap * s)).max() for s in spreads]

    def measure(rng: np.random.Generator) -> list[list[float]]:
        samples = rng.standard_normal((SIZES[-1], count))
        return [errors_of(samples[:m]) for m in SIZES]

    for done, errors in repeated(measure, _TRIALS, settings.seed):
        yield Progress(done, Result(count, dimensions, errors, bounds))


def draw(result: Result) -> Chart:
    medians, panels = np.median(result.errors, axis=0), []
    y = Axis("Relative error", "log", medians.min() / 2, 1.5 * result.bounds.max())
    cases = {"Equal variances": Style(ORANGE, "square"), "The chosen spectrum": Style(BLUE)}
    for k, (name, style) in enumerate(cases.items()):
        title = f"{name}: d<sub>e</sub> = {number(result.dimensions[k])} of {result.variables}"
        series = over_trials("Measured", SIZES, result.errors[..., k], style)
        series.append(Series("Proven", SIZES, result.bounds[:, k], THEORY, "theory"))
        panels.append(Panel(title, Axis("Samples m", "sizes"), y, series, [size_handle(SIZES)]))
    sentences = [
        f"From {m:,} samples, the typical error is **{number(equal)}** with equal variances and "
        f"**{number(chosen)}** with the chosen ones. The proof allows {number(bounds[0])} and "
        f"{number(bounds[1])}."
        for m, (equal, chosen), bounds in zip(SIZES, medians, result.bounds, strict=True)
    ]
    return Chart(panels, player=size_player(SIZES, sentences, -3, "Samples"))


VIEW = View(Settings, run, draw)


def sized(values: Values, *, by: tuple[str, ...]) -> bool:
    """Whether the data leave this size to the visitor."""
    return values["view"] == "stall" or values["data"] not in by


VARIABLES_CONTROL = Ladder(
    "variables",
    "Variables",
    shared.half_doublings(8, 256),
    when=lambda v: sized(v, by=("typed", "upload")),
)

TAB = Tab(
    "Estimating a covariance",
    "Estimating a covariance matrix Σ from m samples is sketching too. The error follows the "
    "effective dimension, here tr Σ / ‖Σ‖.",
    ["data", "decay", "power", "rank", "typed", "variables"],
    title="How many samples does a covariance take?",
    from_paper=True,
)
