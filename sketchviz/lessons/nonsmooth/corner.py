"""One row on a corner of the loss: every slope that fits there, and the answer that each gives."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sketchviz.arrays import Array, norm
from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series, nearest
from sketchviz.charts.palette import GREY, INK, NAVY, Style
from sketchviz.charts.text import counted, number
from sketchviz.lessons.common.lesson import Challenge, Preset, Tab
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.progress import SettingsError
from sketchviz.lessons.common.view import View
from sketchviz.lessons.nonsmooth.problem import DUAL, EASY, TRIED, CornerSettings, pose, refusing
from sketchviz.subspace import draw_subspace, recover_nonsmooth, solve_nonsmooth

_MOVES = np.linspace(-1, 1, 41)


@dataclass(frozen=True)
class Settings(CornerSettings):
    m: int = 48


@dataclass(frozen=True)
class Corner:
    losses: Array  # as the row's prediction alone makes each of _MOVES
    slopes: Array
    errors: Array  # relative, for each slope, with the dual's choice on the other rows
    chosen: float  # by the dual
    easy_error: float
    notes: tuple[str, ...]
    residuals: Array  # of all rows, at the sketch's own answer
    on_corner: NDArray[np.bool_]

    @property
    def count(self) -> int:
        return int(self.on_corner.sum())

    @property
    def dual_error(self) -> float:
        return float(self.errors[nearest(self.slopes, self.chosen)])


def run(s: Settings) -> Corner:
    program, m = pose(s)[0], min(s.m, s.spectrum_size)
    with refusing():
        solution = solve_nonsmooth(program).x
        space = draw_subspace("adaptive", program.A, m, trial_rng(s.seed, 0))
        found = recover_nonsmooth(program, space)
    fitting, best = found.subgradients, found.optimal_slopes
    rows = np.flatnonzero(fitting.free)
    if len(rows) <= fitting.unit_l1 or not solution.any():
        raise SettingsError("No row lands on a corner here, so no slope is in doubt. Lower ν.")
    row = rows[nearest(np.abs(best[rows]), 0.6)]
    grid = np.round(np.linspace(fitting.lower[row], fitting.upper[row], 21), 2) + 0.0
    slopes = np.union1d(grid[np.abs(grid - best[row]) > 0.01], best[row])
    tried = np.tile(best, (len(slopes), 1))
    if fitting.unit_l1:  # these slopes' sizes add up to 1
        tried *= (1 - np.abs(slopes[:, None])) / (1 - abs(best[row]))
    tried[:, row] = slopes
    errors = np.linalg.norm(program.dual_map(tried.T).T - solution, axis=1) / norm(solution)
    predictions, unit = program.A @ found.zero_order, np.arange(s.n) == row
    losses = np.array([program.loss.value(predictions + move * unit) for move in _MOVES])
    losses -= program.loss.value(predictions)
    easy = norm(found.arbitrary_subgradient - solution) / norm(solution)
    notes = (*s.notes, f"m is cut to {m}, the shorter side of A.") if m < s.m else s.notes
    residuals = predictions - program.loss.labels
    return Corner(losses, slopes, errors, float(best[row]), easy, notes, residuals, fitting.free)


def draw(corner: Corner) -> Chart:
    slopes, percent = corner.slopes, 100 * corner.errors
    column, fan = slopes[:, None], np.linspace(slopes[0], slopes[-1], 9)[:, None]
    ends = np.array([-1.0, 1.0, np.nan])
    loss = Panel(
        "At the corner, the slope is not unique",
        Axis("Change in one row’s residual", low=-1.05, high=1.05),
        Axis("Change in the loss", low=-1.1, high=1.1),
        [
            Series("Subgradients", np.tile(ends, 9), (fan * ends).ravel(), Style(GREY), "contour"),
            Series("The loss", _MOVES, corner.losses, Style(INK), "line"),
            Series("Your slope", ends[:2], column * ends[:2], TRIED, "line"),
            Series(
                "Your slope’s handle",
                np.full(column.shape, 0.8),
                0.8 * column,
                TRIED,
                "points",
                legend=False,
                handle=True,
            ),
        ],
    )
    best = nearest(slopes, corner.chosen)
    error = Panel(
        "Each slope gives another answer",
        Axis("Slope taken for this row"),
        Axis("Recovery error (%)"),
        [
            Series("Error", slopes, percent, Style(NAVY), "line", legend=False),
            Series("The dual’s choice", slopes[[best]], percent[[best]], DUAL, "points", size=13),
        ],
        [Rule("your slope", "x", slopes, style=TRIED, handle=True)],
    )
    captions = [f"slope {number(round(slope, 3) + 0.0)}" for slope in slopes]
    sentences = [
        f"With {caption} for this one row, the answer is **{number(off)}%** off. "
        + (
            "This is the slope that the dual picks."
            if k == best
            else f"The dual picks {captions[best]}, which leaves **{number(percent[best])}%**."
        )
        for k, (caption, off) in enumerate(zip(captions, percent, strict=True))
    ]
    player = Player(
        "Slope",
        slopes.tolist(),
        captions,
        nearest(slopes, -corner.chosen / 2),
        sentences=sentences,
        best=("dual", corner.chosen),
    )
    others = (
        f"This is one of {counted(corner.count, 'row')} on a corner; the others keep the dual’s "
        f"slopes. The easiest slopes for all of them leave the answer "
        f"{number(100 * corner.easy_error)}% off."
    )
    return Chart([loss, error], player=player, notes=[*corner.notes, others])


def draw_residuals(corner: Corner) -> Chart:
    """Every row on the graph of |r|."""
    r, on = corner.residuals, corner.on_corner
    sides = {"Slope −1": ~on & (r < 0), "Slope +1": ~on & (r > 0)}
    series = [
        Series(f"{name}: {counted(int(rows.sum()), 'row')}", r[rows], abs(r[rows]), style, "points")
        for (name, rows), style in zip(sides.items(), (Style(GREY), Style(INK)), strict=True)
    ]
    name = f"On the corner: {counted(corner.count, 'row')}"
    series.append(Series(name, r[on], abs(r[on]), EASY, "points", size=16))
    return Chart([Panel("One dot a row", Axis("Residual r"), Axis("Loss |r|"), series)])


def numbers(corner: Corner, frame: int) -> dict[str, Any]:
    tried = {"z": corner.slopes[frame], "error": corner.errors[frame]}
    return tried | {"count": corner.count, "chosen": corner.chosen}


VIEW = View(Settings, run, draw, numbers=numbers)
RESIDUALS = View(Settings, run, draw_residuals, numbers=numbers)


def judge(corner: Corner, frame: int) -> tuple[bool, str]:
    error = corner.dual_error
    return error <= 0.01, f"The dual’s slopes leave the answer {number(100 * error)}% off."


TAB = Tab(
    "One corner",
    "The answer is a sum of A’s rows, each weighted by the **slope** of its loss. On a **corner** "
    "any subgradient could be that slope, but only one is right: drag it and see.",
    ["loss", "m"],
    presets=[
        Preset(
            "Too small a sketch",
            "With m = 8 the small problem puts the wrong rows on corners. No slope for this row "
            "can then bring the answer within 30%.",
            {"m": 8},
        )
    ],
    challenge=Challenge(
        "With m = 16, change the spectrum’s decay until the dual’s slopes are within 1%.",
        {"m": 16},
        ["decay"],
        judge,
    ),
)
