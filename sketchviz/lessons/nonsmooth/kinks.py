"""Every row's slope, and how few of them the loss leaves open."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sketchviz.arrays import Array
from sketchviz.charts import Axis, Chart, Panel, Rule, Series
from sketchviz.charts.palette import BROWN, GREY, Style
from sketchviz.charts.text import listed
from sketchviz.lessons.common.lesson import Preset, Tab
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.progress import Progress
from sketchviz.lessons.common.recovery import against_size, size_player
from sketchviz.lessons.common.subspace_controls import SPECTRUM_KEYS
from sketchviz.lessons.common.view import View
from sketchviz.lessons.nonsmooth.problem import DUAL, EASY, CornerSettings, pose, refusing
from sketchviz.subspace import DualityGapError, draw_subspace, recover_nonsmooth


@dataclass(frozen=True)
class Kinks:
    """One draw. Arrays are [size, row], for the sizes whose solve was certified."""

    sizes: list[int]
    residuals: Array
    optimal: Array
    easiest: Array
    on_kink: NDArray[np.bool_]
    hinge: bool
    notes: list[str]

    @property
    def supporting(self) -> NDArray[np.bool_]:
        """The rows that enter x: for the hinge loss, those on the margin or beyond it."""
        return self.on_kink | (self.optimal != 0)


def run(s: CornerSettings) -> Iterator[Progress[Kinks]]:
    program = pose(s)[0]
    whole = draw_subspace("adaptive", program.A, s.sizes[-1], trial_rng(s.seed, 0))
    rows, failures = {}, {}
    for done, m in enumerate(s.sizes):
        yield Progress(done / len(s.sizes))
        try:
            found = recover_nonsmooth(program, whole.leading(m))
        except DualityGapError as error:
            failures[str(m)] = last = error
            continue
        residuals = program.A @ found.zero_order - program.loss.labels
        open_ = found.subgradients.free
        slopes = np.where(open_, found.optimal_slopes, found.easiest_slopes)
        rows[m] = residuals, slopes, found.easiest_slopes, open_
    if not rows:
        with refusing():
            raise last
    notes = [f"m = {listed([*failures])} is left out: {last}."] if failures else []
    residuals, slopes, easiest, open_ = map(np.array, zip(*rows.values(), strict=True))
    hinge = s.loss == "hinge"
    yield Progress(
        1.0, Kinks([*rows], residuals, slopes, easiest, open_, hinge, [*s.notes, *notes])
    )


def draw(kinks: Kinks) -> Chart:
    on_kink, n = kinks.on_kink, kinks.residuals.shape[1]
    counts, support = on_kink.sum(axis=1), kinks.supporting.sum(axis=1)

    def points(name: str, slopes: Array, rows: np.ndarray, style: Style, size: int) -> Series:
        y = np.where(rows, slopes, np.nan)
        return Series(name, kinks.residuals, y, style, "points", size=size)

    fixed = ~on_kink
    dots = [points("Fixed by the loss", kinks.optimal, fixed, Style(GREY), 5)]
    tallies = [Series("On a corner", kinks.sizes, counts, DUAL)]
    if kinks.hinge:
        inside, brown = fixed & kinks.supporting, Style(BROWN, "diamond")
        dots = [
            points("Not a support vector", kinks.optimal, fixed & ~inside, Style(GREY), 5),
            points("Support vector, slope fixed", kinks.optimal, inside, brown, 6),
        ]
        tallies.append(Series("Support vectors", kinks.sizes, support, brown))
    dots.append(points("The dual’s choice", kinks.optimal, on_kink, DUAL, 9))
    dots.append(points("The easiest choice", kinks.easiest, on_kink, EASY, 9))
    every = Rule(f"all {n} rows", "y", n, along=0.0)
    panels = [
        Panel(
            "One dot a row",
            Axis("Residual: prediction less target"),
            Axis("Slope of the loss"),
            dots,
        ),
        against_size(
            "Counting the rows", Axis("Rows", low=0, high=1.15 * n), kinks.sizes, tallies, every
        ),
    ]

    def sentence(k: int) -> str:
        among = f"the **{support[k]}** support vectors" if kinks.hinge else f"the {n} rows"
        return f"the dual has to find the slopes of **{counts[k]}** of {among}: those on a corner."

    return Chart(panels, player=size_player(kinks.sizes, sentence), notes=kinks.notes)


VIEW = View(CornerSettings, run, draw)


TAB = Tab(
    "All the rows",
    "Each dot is one row of A, at the best x = Sα. Away from a corner the loss fixes the row’s "
    "slope, so the dual need only solve for the rows on a corner.",
    ["loss", "lam", *SPECTRUM_KEYS],
    title="How many slopes are in doubt?",
    presets=[
        Preset(
            "Support vectors",
            "With random labels, most rows are support vectors: on the margin or on its wrong "
            "side. Only the few exactly on it sit on a corner.",
            {"loss": "hinge"},
        )
    ],
)
