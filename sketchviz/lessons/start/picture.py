"""The photograph appears out of m random combinations of its blurred measurements."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Gallery, Panel, Picture, Rule, Series
from sketchviz.charts.palette import BLUE, SIZE, Style
from sketchviz.charts.text import number, percent
from sketchviz.lessons.common.embedding import SIZE_AXIS, size_player
from sketchviz.lessons.common.lesson import Tab
from sketchviz.lessons.common.picture import (
    LARGE,
    SHARP_NU,
    PhotoSettings,
    credit,
    in_channels,
    pattern,
    ridge_answer,
)
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.problems.picture import Blur

SIZES = (16, 32, 64, 96, 128, 192, 256, 384, 512, 768, 1024)


@dataclass(frozen=True)
class Settings(PhotoSettings):
    seed: int = 0


@dataclass(frozen=True)
class Result:
    """Each tuple has an entry for each of SIZES so far. Errors are from the photograph."""

    settings: Settings
    first_rows: tuple[Array, ...] = ()  # of SA
    restored: tuple[Array, ...] = ()  # [channel, pixel]
    whole: float | None = None  # the error of x*

    @property
    def data(self) -> Blur:
        return self.settings.blur(LARGE)

    @property
    def sizes(self) -> tuple[int, ...]:
        return SIZES[: len(self.restored)]

    @property
    def errors(self) -> Array:
        return self.data.distance(np.array(self.restored))


def solve_sketched(SA: Array, Sy: Array, nu: float = SHARP_NU) -> Array:
    """The ridge answer for each row of Sy, from an m×m system and not a d×d one."""
    return np.linalg.solve(SA @ SA.T + nu**2 * np.eye(len(SA)), Sy.T).T @ SA


def run_sketches(settings: Settings) -> Iterator[Progress[Result]]:
    """Without x*, which on a new machine waits for the singular vectors."""
    data, result = settings.blur(LARGE), Result(settings)
    for m in SIZES:
        SA, Sy = data.sketched(m, np.random.default_rng([settings.seed, m]))
        restored = *result.restored, solve_sketched(SA, Sy)
        result = Result(settings, (*result.first_rows, SA[0].copy()), restored)
        del SA  # a run that waits for its turn holds no sketch
        yield Progress(0.9 * m / SIZES[-1], result)


def run(settings: Settings) -> Iterator[Progress[Result]]:
    for progress in run_sketches(settings):
        yield progress
    assert progress.result
    yield Progress(1.0, with_whole(progress.result))


def with_whole(result: Result) -> Result:
    return replace(result, whole=float(result.data.distance(ridge_answer(result.data))))


def original(data: Blur) -> Picture:
    return in_channels("Original", data.truth, f"{data.shape[1]:,} pixels")


def blurred(data: Blur) -> Picture:
    return in_channels("The data y", data.blurred, f"{data.shape[0]:,} measurements")


def restored(result: Result) -> Picture:
    return in_channels("Result", result.restored, [f"from {m:,} equations" for m in result.sizes])


def error_panel(result: Result, *rules: Rule) -> Panel:
    sizes, errors = np.array(result.sizes), 100 * result.errors
    marker = Series(
        "This picture", sizes[:, None], errors[:, None], SIZE, "points", legend=False, handle=True
    )
    if result.whole is not None:
        name = f"All {result.data.shape[0]:,} equations"
        rules = *rules, Rule(name, "y", 100 * result.whole, along=0.0)
    return Panel(
        "",
        replace(SIZE_AXIS, low=0.8 * SIZES[0], high=1.25 * SIZES[-1]),
        Axis("Error of the picture, %", low=0, high=100),
        [Series("Result", sizes, errors, Style(BLUE), legend=False), marker],
        rules,
    )


def draw(result: Result) -> Chart:
    data, sizes = result.data, result.sizes
    n = data.shape[0]
    middle = np.argsort(data.down[:, LARGE // 2] * data.across[:, LARGE // 2])[-40]
    added = [f"± {round(n / m)} rows of A" for m in sizes]
    rows = [
        pattern("A row of A", data.row(middle), "one spot"),
        pattern("A row of SA", result.first_rows, added),
    ]
    rival = "" if result.whole is None else f", against {percent(result.whole)} from all of them"
    sentences = [
        f"With **{number(n / m)} times fewer equations** (m = {m:,}), the picture is "
        f"**{percent(error)}** off the original{rival}."
        for m, error in zip(sizes, result.errors, strict=True)
    ]
    panels = (
        Gallery("", rows, columns=1, width=0.7),
        Gallery("", [original(data), blurred(data), restored(result)], width=3.2),
        replace(error_panel(result), width=1.4),
    )
    player = replace(size_player(sizes, sentences), autoplay=True)
    return Chart(panels, player=player, notes=[credit(result.settings.photo)])


VIEW = View(Settings, run, draw)

TAB = Tab(
    "A photograph",
    "We seek the 4,096 pixels x that best fit 8,192 blurred measurements y, with a small penalty "
    "ν = 0.001. The **sketch** S adds the equations up with random signs, until m are left.",
    ["colour"],
)
