"""One column with a few large rows, sampled and mixed: which keeps its length?"""

from dataclasses import dataclass

import numpy as np

from sketchviz.arrays import Array, Indices
from sketchviz.charts import Axis, Chart, Panel, Rule, Series, over_trials
from sketchviz.charts.palette import INK, NEUTRAL, SKETCH_STYLES, Style
from sketchviz.charts.text import counted
from sketchviz.lessons.common.controls import Ladder, Toggle
from sketchviz.lessons.common.embedding import SIZE_AXIS, size_handle, size_player
from sketchviz.lessons.common.lesson import Challenge, Preset, Tab
from sketchviz.lessons.common.problem import trial_rng
from sketchviz.lessons.common.view import View
from sketchviz.sketches import SKETCHES

ROWS = 200
SIZES = (2, 3, 4, 6, 8, 12, 16, 24, 32)
OPENING = SIZES.index(16)
_DRAWS, _DRAWS_SHOWN = 300, 30


@dataclass(frozen=True)
class Settings:
    large: int = 2
    aimed: bool = False  # leverage sampling in place of uniform
    seed: int = 0


@dataclass(frozen=True)
class Result:
    """The first draw is the one shown. A sketch of m rows is the first m of the largest."""

    settings: Settings
    column: Array
    large: Indices
    picked: Indices
    sampled: Array  # the new rows [draw, size, row], NaN beyond the size
    mixed: Array

    def lengths(self, new_rows: Array) -> Array:
        """Over the column's own [draw, size]."""
        return np.sqrt(np.nansum(new_rows**2, axis=-1) / (self.column @ self.column))

    def missed(self, m: int) -> Indices:
        return np.setdiff1d(self.large, self.picked[:m])


def run(settings: Settings) -> Result:
    rng = np.random.default_rng(settings.seed)
    column, large = rng.uniform(0.005, 0.03, ROWS), rng.permutation(ROWS)[: settings.large]
    column[large] = rng.uniform(0.8, 1.0, large.size)
    chances = column**2 / (column @ column) if settings.aimed else np.full(ROWS, 1 / ROWS)
    rng, shape = trial_rng(settings.seed), (_DRAWS, SIZES[-1])
    picked = rng.choice(ROWS, shape, p=chances)
    m = np.array(SIZES)[:, None]
    scale = np.where(np.arange(SIZES[-1]) < m, m**-0.5, np.nan)
    sampled = (column / np.sqrt(chances))[picked][:, None] * scale
    mixed = (rng.standard_normal((*shape, ROWS)) @ column)[:, None] * scale
    return Result(settings, column, large, picked[0], sampled, mixed)


def _bars(name: str, places: Array, heights: Array, style: Style) -> Series:
    tops = np.stack([0 * heights, np.abs(heights), np.nan * heights], axis=-1)
    y = tops.reshape(*heights.shape[:-1], -1)
    return Series(name, np.repeat(places, 3), y, style, "line", legend=False)


def _sentence(result: Result, m: int, sampled: Array, mixed: Array) -> str:
    count, missed = result.large.size, result.missed(m).size
    if count == 1:
        luck = f"{'missed' if missed else 'hit'} the large row"
    elif missed == count:
        luck = f"missed {'both' if count == 2 else f'all {count}'} large rows"
    else:
        luck = f"hit {count - missed} of the {counted(count, 'large row')}"
    return (
        f"With {counted(m, 'row')}, sampling {luck}, and has **{sampled[0]:.0%}** of the true "
        "length. "
        f"Mixing has **{mixed[0]:.0%}**. Typical draws give {np.median(sampled):.0%} and "
        f"{np.median(mixed):.0%}."
    )


def draw(result: Result) -> Chart:
    sampling = SKETCH_STYLES["leverage" if result.settings.aimed else "uniform"]
    mixing, column = SKETCH_STYLES["gaussian"], result.column
    picked, places = result.picked, np.arange(1.0, SIZES[-1] + 1)
    size = Axis(
        "Size of Ax − y in that row",
        low=0,
        high=1.15 * max(1, np.nanmax(np.abs(result.mixed[0, OPENING]))),
    )
    data = Panel(
        f"The data: {ROWS} rows",
        Axis("Row"),
        size,
        [
            _bars("Data", np.arange(1.0, ROWS + 1), column, Style(INK)),
            Series("Large", result.large + 1, column[result.large], Style(INK), "points"),
            Series("Sampled", picked + 1, column[picked], sampling, "points", reveal=places),
        ],
    )
    sketches = Panel(
        "Two sketches (samples scaled up)",
        Axis("New row", low=0, high=SIZES[-1] + 1),
        size,
        [
            _bars("Mixed rows", places, result.mixed[0], mixing),
            Series("Mixed", places, np.abs(result.mixed[0]), mixing, "points", size=6),
            _bars("Sampled rows", places + 0.3, result.sampled[0], sampling),
            Series("Sampled", places + 0.3, result.sampled[0], sampling, "points", size=7),
        ],
    )
    sampled, mixed = result.lengths(result.sampled), result.lengths(result.mixed)
    lengths = Panel(
        "Their length (80% of draws lie in the band)",
        SIZE_AXIS,
        Axis("% of the true length", low=0, high=200),
        [
            *over_trials("Mixed", SIZES, 100 * mixed, mixing),
            *over_trials("Sampled", SIZES, 100 * sampled, sampling),
        ],
        [Rule("true", "y", 100, along=0.0), size_handle(SIZES)],
    )
    sentences = [_sentence(result, *row) for row in zip(SIZES, sampled.T, mixed.T, strict=True)]
    player = size_player(SIZES, sentences, OPENING)
    note = (
        "Sampled rows are scaled up to stand for the rest, so a lucky hit can overshoot. Curves "
        f"are medians of {_DRAWS} draws, and signs are not drawn."
    )
    return Chart([data, sketches, lengths], player=player, notes=[note])


def draw_one_size(result: Result) -> Chart:
    """The column with the first draw's picks, and the distortion of each of the first draws."""
    m, column, draws = SIZES[OPENING], result.column, np.arange(1, _DRAWS_SHOWN + 1)
    sampling, picked = SKETCH_STYLES["uniform"], result.picked[:m]
    data = Panel(
        f"The {m} picks of the first S",
        Axis("Row"),
        Axis("Entry of Ax", low=-0.03, high=1.15),
        [
            _bars("Ax", np.arange(1.0, ROWS + 1), column, NEUTRAL),
            Series("Picked", picked + 1, column[picked], sampling, "points", size=11),
        ],
    )
    series = []
    for kind, new_rows in ("uniform", result.sampled), ("gaussian", result.mixed):
        ratios = result.lengths(new_rows)[:_DRAWS_SHOWN, OPENING] ** 2
        series.append(Series(SKETCHES[kind].label, draws, ratios, SKETCH_STYLES[kind], "points"))
    title = f"{_DRAWS_SHOWN} random S, each with m = {m}"
    return Chart([data, Panel(title, Axis("Which S"), Axis("Distortion", low=-0.2), series)])


VIEW = View(Settings, run, draw)
ONE_SIZE = View(Settings, run, draw_one_size)


def judge_rows(result: Result, frame: int) -> tuple[bool, str]:
    share = np.mean(np.abs(result.lengths(result.sampled)[:, frame] - 1) <= 0.3)
    large, m = result.large.size, SIZES[frame]
    feedback = (
        f"With {counted(large, 'large row')} and {counted(m, 'pick')}, {share:.0%} of the "
        "draws are within 30%."
    )
    return bool(share >= 0.8 and m <= 16 and large <= 100), feedback


LARGE_CONTROL = Ladder("large", "Large rows in the data", [1, 2, 4, 8, 16, 32, 64, 100, ROWS])
AIMED_CONTROL = Toggle("aimed", "Leverage sampling: pick large rows more often")

TAB = Tab(
    "Sample or mix",
    "A sketch must keep the length of Ax − y. **Uniform sampling** can miss the rare large rows, "
    "while a **Gaussian sketch** mixes all rows into each new one.",
    ["large", "aimed"],
    presets=[
        Preset(
            "One row holds it all",
            "With 16 uniform picks, sampling usually finds under half the length. A lucky hit is "
            "no better: rescaled, it gives over twice the length.",
            {"large": 1},
        ),
        Preset(
            "Look before picking",
            "Picking rows in proportion to their squared size keeps one column’s length exactly, "
            "but it has to read every row first.",
            {"aimed": True},
        ),
    ],
    challenge=Challenge(
        "Change the data so that 16 uniform picks get within 30% of the length in 8 draws of 10. "
        "At most half of the rows may be large.",
        {},
        ["large", "at"],
        judge_rows,
    ),
)
