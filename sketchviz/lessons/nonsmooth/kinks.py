"""The rows that sit on a kink."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series
from sketchviz.charts.palette import GREY, Style
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.subspace_curves import (
    SIZE_AXIS,
)
from sketchviz.lessons.common.view import View
from sketchviz.lessons.nonsmooth.problem import (
    ARBITRARY,
    RESTRICTED,
    Settings,
    pose,
    refusal,
    sizes_for,
    uncertified,
)
from sketchviz.subspace import (
    DualityGapError,
    draw_subspace,
    recover_nonsmooth,
)


@dataclass(frozen=True)
class Kinks:
    """One draw. Arrays are [size, row], for the sizes whose solve was certified."""

    sizes: list[int]
    residuals: Array
    optimal: Array
    easiest: Array
    on_kink: NDArray[np.bool_]
    skipped: list[int]


def find_kinks(settings: Settings) -> Iterator[Progress[Kinks]]:
    program, sizes = pose(settings), sizes_for(settings)
    whole = draw_subspace("adaptive", program.A, sizes[-1], trial_rng(settings.seed, 0))
    solved, skipped, rows = [], [], []
    for done, m in enumerate(sizes, start=1):
        try:
            found = recover_nonsmooth(program, whole.leading(m))
        except DualityGapError as error:
            skipped.append(m)
            if skipped == sizes:
                raise refusal(error) from None
        else:
            residuals = program.A @ found.zero_order - program.loss.labels
            rows.append((residuals, found.optimal_slopes, found.easiest_slopes, found.on_kink))
            solved.append(m)
        if solved:
            residuals, optimal, easiest, on_kink = map(np.array, zip(*rows, strict=True))
            kinks = Kinks([*solved], residuals, optimal, easiest, on_kink, [*skipped])
            yield Progress(done / len(sizes), kinks)


def draw_kinks(kinks: Kinks) -> Chart:
    n, counts = kinks.residuals.shape[1], kinks.on_kink.sum(axis=1)

    def points(name: str, slopes: np.ndarray, rows: np.ndarray, style: Style, size: int) -> Series:
        y = np.where(rows, slopes, np.nan)
        return Series(name, kinks.residuals, y, style, "points", size=size)

    slopes = Panel(
        "Only rows on a kink leave a choice",
        Axis("Residual (AQα − b)<sub>i</sub>"),
        Axis("Slope y<sub>i</sub>"),
        [
            points("Fixed by the loss", kinks.optimal, ~kinks.on_kink, Style(GREY), 5),
            points("Dual’s choice", kinks.optimal, kinks.on_kink, RESTRICTED, 9),
            points("Arbitrary choice", kinks.easiest, kinks.on_kink, ARBITRARY, 11),
        ],
    )
    unknowns = Panel(
        "Unknowns in the dual",
        SIZE_AXIS,
        Axis("Unknowns", low=0, high=1.15 * n),
        [Series("Restricted dual", kinks.sizes, counts, RESTRICTED, reveal=kinks.sizes)],
        [Rule(f"plain dual: n = {n}", "y", n, along=0.0)],
    )
    sentence = (
        f"At m = {kinks.sizes[-1]}, the restricted dual has to find **{counts[-1]}** of the {n} "
        "slopes: those of the rows on a kink."
    )
    captions = [f"m = {m}: {k} of {n} on a kink" for m, k in zip(kinks.sizes, counts, strict=True)]
    frames = Player("Subspace size m", kinks.sizes, captions)
    return Chart([slopes, unknowns], sentence, frames, uncertified(kinks.skipped))


VIEW = View(Settings, find_kinks, draw_kinks)
