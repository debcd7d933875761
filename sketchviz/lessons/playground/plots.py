"""The four plots as views: each by itself, so that it can be its own job, and all together."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from sketchviz.arrays import Array
from sketchviz.charts import Chart
from sketchviz.lessons.common.problem import build
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.spectrum import GENERATED
from sketchviz.lessons.common.view import View, Views
from sketchviz.lessons.playground import distortion, doubling, errors, recovery
from sketchviz.lessons.playground.experiment import Experiment
from sketchviz.lessons.playground.settings import Settings

PLOTS = {"distortion": distortion, "errors": errors, "doubling": doubling, "recovery": recovery}
# The settings that each does not depend on.
UNUSED = {
    "spectrum": ("sketches", "methods", "against", "m", "nu", "noise", "rows"),
    "distortion": ("methods", "against", "noise"),
    "errors": (),
    "doubling": ("methods", "against"),
    "recovery": ("sketches", "methods", "against"),
}


def run_spectrum(settings: Settings) -> Array:
    settings.require_small()
    return settings.spectrum() if settings.data in GENERATED else build(settings).sigma


def draw_nothing(sigma: Array) -> Chart:
    """The spectrum editor draws it."""
    return Chart([])


# A job's kind is its `run`, so each plot has one of its own.
def run_distortion(settings: Settings) -> Iterator[Progress[distortion.Result]]:
    return distortion.compute(settings.experiment())


def run_errors(settings: Settings) -> Iterator[Progress[errors.Result]]:
    return errors.compute(settings.experiment())


def run_doubling(settings: Settings) -> Iterator[Progress[doubling.Result]]:
    return doubling.compute(settings.experiment())


def run_recovery(settings: Settings) -> Iterator[Progress[recovery.Result]]:
    return recovery.compute(settings.experiment())


def compute_all(experiment: Experiment) -> Iterator[Progress[dict[str, Any]]]:
    results = {}
    for done, (name, plot) in enumerate(PLOTS.items()):
        for fraction, results[name] in plot.compute(experiment):
            yield Progress((done + fraction) / (len(PLOTS) + 0.01))
    yield Progress(1.0, results)


def run_all(settings: Settings) -> Iterator[Progress[dict[str, Any]]]:
    return compute_all(settings.experiment())


def together(charts: Sequence[Chart]) -> Chart:
    """Finished plots of one experiment, under one player."""
    players = [chart.player for chart in charts if chart.player]
    sentences = zip(*(player.sentences or () for player in players), strict=True)
    return Chart(
        [panel for chart in charts for panel in chart.panels],
        player=replace(players[0], sentences=[" ".join(four) for four in sentences]),
        notes=list(dict.fromkeys(note for chart in charts for note in chart.notes)),
    )


def draw_all(results: dict[str, Any]) -> Chart:
    return together([plot.draw(results[name]) for name, plot in PLOTS.items()])


SPECTRUM = View(Settings, run_spectrum, draw_nothing)
VIEWS: Views = {
    "all": View(Settings, run_all, draw_all, swept="m"),
    "distortion": View(Settings, run_distortion, distortion.draw, swept="m"),
    "errors": View(Settings, run_errors, errors.draw, swept="m"),
    "doubling": View(Settings, run_doubling, doubling.draw, swept="m"),
    "recovery": View(Settings, run_recovery, recovery.draw, swept="m"),
}
