"""Charts of the rows that are kept, and of how their scores are found."""

import numpy as np

from sketchviz.charts import Axis, Chart, Panel, Player, Rule, Series, over_trials
from sketchviz.charts.palette import BLUE, NEUTRAL, ORANGE, RED, SKETCH_STYLES, THEORY, Style
from sketchviz.charts.text import counted, number
from sketchviz.lessons.leverage import kept, scores
from sketchviz.lessons.leverage.common_chart import SAMPLED, constants_note

_LEVELS = (
    ("Kept: score under 0.005", 0.0, 0.005, Style(BLUE, "circle"), 8),
    ("0.005 to 0.03", 0.005, 0.03, Style(ORANGE, "diamond"), 11),
    ("over 0.03", 0.03, np.inf, Style(RED, "star"), 16),
)


def _scatter(result: kept.Result) -> Panel:
    x, y = result.points.T
    series = [Series("All rows", x, y, NEUTRAL, "points", size=3, legend=False)]
    first_kept = np.take(result.oversamplings, result.kept.argmax(axis=0))
    for name, low, high, style, size in _LEVELS:
        lit = result.kept[-1] & (low <= result.scores) & (result.scores < high)
        if lit.any():
            reveal = first_kept[lit]
            series.append(Series(name, x[lit], y[lit], style, "points", reveal=reveal, size=size))
    title = f"{kept.ROW_COUNT:,} rows, one point each"
    return Panel(title, Axis("First column"), Axis("Second column"), series)


def draw_kept(result: kept.Result) -> Chart:
    frame = result.oversamplings.index(result.settings.oversampling)
    names = {"uniform": "Uniformly", "leverage": "By leverage"}
    series = [
        curve
        for key, name in names.items()
        for curve in over_trials(name, result.expected, result.distortions[key], SKETCH_STYLES[key])
    ]
    quality = Panel(
        "How far the sample is from AᵀA",
        Axis("Rows kept, on average", "log"),
        Axis("Distortion", low=0),
        series,
        [Rule("this k′", "x", result.expected)],
    )
    uniform, leverage = (np.median(result.distortions[key][:, frame]) for key in names)
    sentence = (
        f"Keeping about **{number(result.expected[frame])} of {kept.ROW_COUNT:,} rows** by "
        f"leverage typically distorts AᵀA by **{leverage:.0%}**; as many rows picked uniformly "
        f"distort it by {uniform:.0%}."
    )
    captions = [
        f"k′ = {k:g}: {counted(int(count), 'row')} kept"
        for k, count in zip(result.oversamplings, result.kept.sum(axis=1), strict=True)
    ]
    note = (
        "Distortion is the largest relative error in ‖Ax‖² over all x. Bands span 10–90% of "
        f"{kept.TRIALS} samples. The scores here are exact."
    )
    player = Player("k′", result.oversamplings, captions, start=frame)
    return Chart([_scatter(result), quality], sentence, player, [note])


def draw_scores(result: scores.Result) -> Chart:
    stages, last = result.stages, result.stages[-1]
    exact, estimates = np.array([(s.exact, s.estimates) for s in stages]).swapaxes(0, 1)
    ends = [exact.min(), exact.max()]
    agreement = Panel(
        f"The first {scores.SHOWN_ROWS} rows",
        Axis("Exact score at this η", "log"),
        Axis("Estimated score", "log"),
        [
            Series("Rows", exact, estimates, SAMPLED, "points", size=6),
            Series("Estimate = exact", ends, ends, THEORY, "theory"),
        ],
    )
    numbers, etas = list(range(1, len(stages) + 1)), [s.eta for s in stages]
    sums = Panel(
        "Scores grow as η shrinks",
        Axis("Added ridge η", "log"),
        Axis("Sum of all scores", low=0),
        [
            Series("Estimated", etas, [s.estimated_sum for s in stages], SAMPLED, reveal=numbers),
            Series("Exact", etas, [s.exact_sum for s in stages], THEORY, "theory"),
        ],
        [Rule("λ<sub>min</sub>", "x", result.least_eigenvalue, along=0.0)],
    )
    sentence = (
        f"After {counted(len(stages), 'stage')}, **{last.share_close:.0%}** of the estimates are "
        f"within a factor {scores.FACTOR} of the exact scores; finding them touched as many rows "
        f"as **{number(last.touched / result.settings.n)} passes** over A."
    )
    captions = [f"η = {number(s.eta)}: {counted(s.kept, 'row')} kept" for s in stages]
    notes = [constants_note(result.settings.constants)]
    return Chart([agreement, sums], sentence, Player("Stage", numbers, captions), notes)
