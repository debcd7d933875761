"""Undo the blur one singular vector after another, with no penalty, until the noise takes over."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Gallery, Panel, Player, Rule, Series, nearest
from sketchviz.charts.palette import BLUE, INK, RED, Style
from sketchviz.charts.text import number, percent
from sketchviz.lessons.common.lesson import Tab
from sketchviz.lessons.common.picture import SMALL, credit, in_channels, pattern, singular_pairs
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.spectrum_panel import INDEX_AXIS
from sketchviz.lessons.common.view import View
from sketchviz.lessons.ridge import sweep as shared
from sketchviz.lessons.ridge.sweep import SHOWN, NoiseSettings

COUNTS = np.array([2, 5, 12, 25, 50, *range(100, 1601, 100)])
_OPENING = 1100


@dataclass(frozen=True)
class Result:
    settings: NoiseSettings
    restored: Array | None = None  # [count, channel, pixel], from the first singular vectors
    amounts: Array | None = None  # the typical amount of each singular vector in the photograph
    noise: Array | None = None  # and of noise, once it is divided by σⱼ


def run(settings: NoiseSettings) -> Iterator[Progress[Result]]:
    yield Progress(0.1, Result(settings))
    sigma, data = singular_pairs(SMALL)[0], settings.data
    signal, noise = shared.signal(data), shared.noise_in(data)
    used = np.arange(sigma.size) < COUNTS[:, None, None]
    restored = shared.combined(used * (signal + noise) / sigma)
    sizes = shared.typical(signal / sigma), shared.typical(noise) / sigma
    yield Progress(1.0, Result(settings, restored, *sizes))


def _sentence(count: int, sigma: float, noise_share: float) -> str:
    share = f"{number(noise_share)} times" if noise_share > 1 else f"{percent(noise_share)} of"
    return (
        f"Singular vector {count:,} has σ = {number(sigma)}. Dividing by that multiplies its noise "
        f"by **{number(1 / sigma)}**, to about **{share}** its amount in the original."
    )


def draw(result: Result) -> Chart:
    if result.restored is None or result.noise is None or result.amounts is None:
        return shared.while_waiting(result.settings)
    (sigma, V), last = singular_pairs(SMALL), COUNTS - 1
    errors = result.settings.data.distance(result.restored)
    sizes = Panel(
        "",
        INDEX_AXIS,
        Axis("Typical amount of v<sub>j</sub>", "log"),
        [
            Series("In the original", SHOWN + 1, result.amounts[SHOWN], Style(BLUE), "line"),
            Series("Noise ÷ σ<sub>j</sub>", SHOWN + 1, result.noise[SHOWN], Style(RED), "line"),
        ],
        [Rule("used up to here", "x", COUNTS, style=Style(INK), side="before", handle=True)],
        width=1.7,
    )
    latest = pattern("Last one used", V[:, last].T, [f"j = {count:,}" for count in COUNTS])
    captions = [f"error {percent(error)}" for error in errors]
    panels = (
        Gallery("", [in_channels("Result", result.restored, captions)], width=1.1),
        sizes,
        Gallery("", [latest], width=0.65),
    )
    player = Player(
        "Singular vectors used",
        COUNTS.tolist(),
        [f"j ≤ {count:,}" for count in COUNTS],
        nearest(COUNTS, _OPENING),
        sentences=[_sentence(j + 1, sigma[j], result.noise[j] / result.amounts[j]) for j in last],
        best=("best", int(COUNTS[errors.argmin()])),
    )
    return Chart(panels, player=player, notes=[credit(result.settings.photo)])


VIEW = View(NoiseSettings, run, draw)

TAB = Tab(
    "No penalty",
    "To undo the blur we **divide** by each singular value, and a tiny one makes the noise huge. "
    "Drag the line to use more singular vectors: this is the **truncated SVD**.",
    ["noise", "colour"],
    title="Where does the noise in the picture come from?",
)
