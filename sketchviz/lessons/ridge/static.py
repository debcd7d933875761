"""Undo the blur one direction after another, with no penalty, until the noise takes over."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Gallery, Panel, Player, Rule, Series, nearest
from sketchviz.charts.palette import BLUE, INK, RED, Style
from sketchviz.charts.text import counted, number
from sketchviz.lessons.common.lesson import Tab
from sketchviz.lessons.common.picture import SMALL, blur, directions, pattern, picture
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.view import View
from sketchviz.lessons.ridge import sweep as shared
from sketchviz.lessons.ridge.sweep import SHOWN, NoiseSettings
from sketchviz.problems.picture import CREDIT

COUNTS = np.array([2, 5, 12, 25, 50, *range(100, 1601, 100)])
_OPENING = 1100


@dataclass(frozen=True)
class Result:
    restored: Array | None = None  # from the strongest directions, a row for each of COUNTS
    noise: Array | None = None  # its typical size along each direction, once the blur is undone


def run(settings: NoiseSettings) -> Iterator[Progress[Result]]:
    yield Progress(0.1, Result())
    (sigma, V), readings = directions(SMALL), shared.measured(settings)
    used = np.arange(sigma.size) < COUNTS[:, None]
    noise = shared.typical(readings - shared.signal()) / sigma
    yield Progress(1.0, Result((used * readings / sigma) @ V.T, noise))


def _sentence(count: int, strength: float, noise_share: float) -> str:
    outcome = (
        f"about **{number(noise_share)} times** the photograph’s detail"
        if noise_share > 1
        else f"only **{number(100 * noise_share)}%** of the photograph’s detail"
    )
    return (
        f"Direction {count:,} has strength {number(strength)}. Dividing by that multiplies its "
        f"noise by **{number(1 / strength)}**, which makes the noise {outcome} there."
    )


def draw(result: Result) -> Chart:
    if result.restored is None or result.noise is None:
        return shared.while_waiting()
    (sigma, V), last = directions(SMALL), COUNTS - 1
    detail, distances = (
        shared.typical(shared.signal() / sigma),
        blur(SMALL).distance(result.restored),
    )
    sizes = Panel(
        "",
        Axis(shared.DIRECTION_AXIS, low=0),
        Axis("Typical size", "log"),
        [
            Series("The photograph’s detail", SHOWN + 1, detail[SHOWN], Style(BLUE), "line"),
            Series("Noise ÷ strength", SHOWN + 1, result.noise[SHOWN], Style(RED), "line"),
        ],
        [Rule("used so far", "x", COUNTS, style=Style(INK), side="before", handle=True)],
        width=1.7,
    )
    latest = pattern("Last one used", V[:, last].T, [f"direction {count:,}" for count in COUNTS])
    captions = [f"{distance:.0%} off the photo" for distance in distances]
    panels = (
        Gallery("", [picture("Restored picture", result.restored, captions)], width=1.1),
        sizes,
        Gallery("", [latest], width=0.65),
    )
    player = Player(
        "Directions used",
        COUNTS.tolist(),
        [counted(count, "direction") for count in COUNTS],
        nearest(COUNTS, _OPENING),
        sentences=[_sentence(j + 1, sigma[j], result.noise[j] / detail[j]) for j in last],
        best=("sharpest", int(COUNTS[distances.argmin()])),
    )
    return Chart(panels, player=player, notes=[CREDIT])


VIEW = View(NoiseSettings, run, draw)


TAB = Tab(
    "Why static?",
    "Blur multiplies each direction by its strength, so to undo it we **divide** by that "
    "strength. The noise gets divided too, and a tiny strength makes it huge. Drag the "
    "line to use more directions, with none of them muted.",
    ["noise"],
    title="Where does the static come from?",
)
