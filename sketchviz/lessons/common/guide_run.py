"""A whole lesson's steps as one run, so that a server computes them once for all visitors."""

import gzip
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from importlib import import_module

from sketchviz.charts import Chart
from sketchviz.lessons.common import guide
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.step import Step
from sketchviz.lessons.common.view import View


@dataclass(frozen=True)
class Settings:
    lesson: str
    steps: Sequence[Step] = field(compare=False, repr=False)


def run(settings: Settings) -> Iterator[Progress[bytes]]:
    """The result is the compressed bundle of the steps so far."""
    lesson = import_module(f"sketchviz.lessons.{settings.lesson}.lesson").LESSON
    specs = {}
    for fraction, computed in guide.compute(settings.steps):
        if computed:
            specs[len(specs) + 1] = guide.step_spec(lesson, computed)
        yield Progress(fraction, computed and gzip.compress(guide.bundle(specs).encode(), 6))


def draw(_: bytes) -> Chart:
    """Nothing: the steps hold their own charts."""
    return Chart([])


VIEW = View(Settings, run, draw)
