"""The photograph appears out of m random mixtures of its blurred measurements."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Gallery, Panel, Player, Rule, Series
from sketchviz.charts.palette import BLUE, INK, Style
from sketchviz.charts.text import number
from sketchviz.lessons.common.lesson import Tab
from sketchviz.lessons.common.picture import LARGE, SHARP_NU, blur, exact_answer, pattern, picture
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.problems.picture import CREDIT

SIZES = (16, 32, 64, 96, 128, 192, 256, 384, 512, 768, 1024)


@dataclass(frozen=True)
class Settings:
    seed: int = 0


@dataclass(frozen=True)
class Result:
    """Each tuple has an entry for each of SIZES so far. Distances are from the photograph."""

    mixtures: tuple[Array, ...] = ()  # the first row of SA
    restored: tuple[Array, ...] = ()
    whole: float | None = None  # the distance of x*

    @property
    def distances(self) -> Array:
        return blur(LARGE).distance(np.array(self.restored))


def solve_mixtures(SA: Array, Sy: Array) -> Array:
    """The ridge answer of a problem with few rows, from m equations rather than d."""
    return np.linalg.solve(SA @ SA.T + SHARP_NU**2 * np.eye(len(SA)), Sy) @ SA


def run(settings: Settings) -> Iterator[Progress[Result]]:
    data, result = blur(LARGE), Result()
    for m in SIZES:
        SA, Sy = data.mixed(m, np.random.default_rng([settings.seed, m]))
        result = Result(
            (*result.mixtures, SA[0].copy()), (*result.restored, solve_mixtures(SA, Sy))
        )
        del SA  # a run that waits for its turn holds no sketch
        yield Progress(0.9 * m / SIZES[-1], result)
    yield Progress(1.0, replace(result, whole=float(data.distance(exact_answer(LARGE)))))


def _sentence(m: int, distance: float, whole: float | None) -> str:
    n = blur(LARGE).shape[0]
    rival = f", against {whole:.0%} from all the data" if whole else ""
    return (
        f"With **{number(n / m)} times fewer equations** ({m:,} mixtures), the picture is "
        f"**{distance:.0%}** off the true photograph{rival}."
    )


def draw(result: Result) -> Chart:
    data, distances = blur(LARGE), result.distances
    n, sizes = data.shape[0], np.array(SIZES[: len(distances)])
    middle = np.argsort(data.down[:, LARGE // 2] * data.across[:, LARGE // 2])[-40]
    spot = np.outer(data.down[middle], data.across[middle]).ravel()
    dealt = [f"adds up {round(n / m)}, with ± signs" for m in sizes]
    parts = [
        pattern("One measurement", spot, "averages one spot"),
        pattern("One mixture", result.mixtures, dealt),
    ]
    pictures = [
        picture("Blurred data", data.blurred, f"{n:,} measurements"),
        picture("Restored", result.restored, [f"from only {m:,} mixtures" for m in sizes]),
    ]
    error = Panel(
        "",
        Axis("Mixtures m", "sizes", 0.8 * SIZES[0], 1.25 * SIZES[-1]),
        Axis("Pixel errors, as % of the true pixel values", low=0, high=100),
        [
            Series("Restored", sizes, 100 * distances, Style(BLUE), legend=False),
            Series(
                "This picture",
                sizes[:, None],
                100 * distances[:, None],
                Style(INK),
                "points",
                legend=False,
                handle=True,
            ),
        ],
        [Rule("using all data", "y", 100 * result.whole, along=0.0)] if result.whole else [],
        width=1.4,
    )
    sentences = [_sentence(m, off, result.whole) for m, off in zip(sizes, distances, strict=True)]
    captions = [f"m = {m:,}" for m in sizes]
    player = Player("Mixtures m", sizes.tolist(), captions, autoplay=True, sentences=sentences)
    panels = Gallery("", parts, columns=1, width=0.8), Gallery("", pictures, width=2.6), error
    return Chart(panels, player=player, notes=[CREDIT])


VIEW = View(Settings, run, draw)


TAB = Tab(
    "A photograph",
    "We seek the 4,096 pixels that best fit 8,192 blurred measurements: a large "
    "least-squares problem. **Sketching** shrinks it, by adding the measurements up with "
    "random signs into m **mixtures**. Overlapping spots say much the same and each is in "
    "some mixture, so with enough mixtures little is lost.",
)
