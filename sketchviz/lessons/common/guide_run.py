"""A whole lesson's steps as one run, so that a server computes them once for all visitors."""

import gzip
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from importlib import import_module

from sketchviz.charts import Chart
from sketchviz.lessons.common import guide
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.scene import takes_photo
from sketchviz.lessons.common.step import Step
from sketchviz.lessons.common.view import View
from sketchviz.problems.picture import Photo


@dataclass(frozen=True)
class Settings:
    """With a visitor's `photo`, only the steps that show it are computed, from step `first` on."""

    lesson: str
    steps: Sequence[Step] = field(compare=False, repr=False)
    photo: Photo | None = None
    first: int = field(default=1, compare=False)


def photo_steps(steps: Sequence[Step]) -> list[int]:
    """The numbers, from 1, of those that depend on the photograph."""

    def shows_it(step: Step) -> bool:
        then = step.question.then if step.question else None
        return takes_photo(step.figure) or bool(then and takes_photo(then))

    return [number for number, step in enumerate(steps, 1) if shows_it(step)]


def run(settings: Settings) -> Iterator[Progress[bytes]]:
    """The result is the compressed bundle of the steps so far."""
    lesson = import_module(f"sketchviz.lessons.{settings.lesson}.lesson").LESSON
    steps, photo = settings.steps, settings.photo
    numbers = photo_steps(steps) if photo else list(range(1, len(steps) + 1))
    numbers.sort(key=lambda number: number < settings.first)
    specs: dict[int, guide.Spec] = {}
    for fraction, computed in guide.compute([steps[k - 1] for k in numbers], photo=photo):
        if computed:
            specs[numbers[len(specs)]] = guide.step_spec(lesson, computed)
        yield Progress(fraction, computed and gzip.compress(guide.bundle(specs).encode(), 6))


def draw(_: bytes) -> Chart:
    """Nothing: the steps hold their own charts."""
    return Chart([])


VIEW = View(Settings, run, draw)
